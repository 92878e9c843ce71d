// A graph is sound if it can be built, collected and verified. A program is sound if it gives the
// same answer under every collector, even when each allocation moves or frees all that it can.
#include "harness/check/check.h"

#include "harness/measure/load/attempt.h"
#include "harness/measure/load/audit.h"
#include "harness/measure/load/load.h"
#include "harness/measure/trial/lone_trial.h"

enum { RUN_SECONDS = 60 };

static int run_once(const void *lone_case, struct error *error) {
  return (int)lone_trial_run(lone_case, NULL, &(struct meter){0}, error);
}

// A collector that declines the workload, or has no room for it, shows no fault of the workload's.
static bool check_run(struct checker *checker, const struct lone_case *lone_case,
                      const char *command) {
  struct error error;
  int status = attempt_in_child(run_once, lone_case, RUN_SECONDS, &error);
  const char *check =
      pool_format("under %s at size %s%s", lone_case->collector, size_as_text(lone_case->size),
                  lone_case->stress ? ", collecting at every allocation" : "");
  return checker_count(checker, status != ATTEMPT_DIED && status != CASE_FAILED,
                       lone_case->workload, check, error.message, command);
}

void check_workload(struct checker *checker, const struct workload *workload) {
  // They move objects, reuse their memory, need the write barrier, and need the load barrier.
  static const char *const collectors[] = {"cheney", "mark-sweep", "generational", "refcount",
                                           "concurrent"};
  static const size_t sizes[] = {SMALLEST_SIZE, 4 * KIB, 256 * KIB};
  const char *name = workload->about.name;
  bool can_be_stressed = workload_kind_of(workload)->fills_heap;
  const char *command =
      pool_format("gclab check%s --seed %" PRIu64, load_flag_for(&workload->about), checker->seed);
  bool is_sound = true;
  for (size_t i = 0; is_sound && i < COUNT_OF(sizes); i++)
    for (size_t j = 0; is_sound && j < COUNT_OF(collectors); j++) {
      struct lone_case lone_case = {collectors[j], name, sizes[i], checker->seed,
                                    .stress = can_be_stressed && sizes[i] <= 4 * KIB};
      is_sound = check_run(checker, &lone_case, command);
    }
  struct error error;
  is_sound = is_sound && checker_count(checker, audit_workload(name, &error), name, AUDIT_NAME,
                                       error.message, command);
  fprintf(checker->output, "%-7s %s (a workload)\n", is_sound ? "ok" : "FAILED", name);
}
