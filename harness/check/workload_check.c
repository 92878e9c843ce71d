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
static void check_run(struct checker *checker, const struct check *check) {
  struct error error;
  int status = attempt_in_child(run_once, check->context, RUN_SECONDS, &error);
  check_count(checker, check, status != ATTEMPT_DIED && status != CASE_FAILED, error.message);
}

static void check_accesses(struct checker *checker, const struct check *check) {
  struct error error;
  check_count(checker, check, audit_workload(check->subject, &error), error.message);
}

static void add_run(struct checks *checks, struct lone_case lone_case, const char *command) {
  const char *name =
      pool_format("under %s at size %s%s", lone_case.collector, size_as_text(lone_case.size),
                  lone_case.stress ? ", collecting at every allocation" : "");
  struct settings settings;
  const struct collector *collector =
      collector_parse(lone_case.collector, &settings, &(struct error){""});
  LIST_ADD(checks,
           (struct check){lone_case.workload, name, command, check_run,
                          memcpy(pool_take(1, sizeof lone_case), &lone_case, sizeof lone_case),
                          collector_all_threads(collector, &settings)});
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
  struct checks checks = {0};
  for (size_t i = 0; i < COUNT_OF(sizes); i++)
    for (size_t j = 0; j < COUNT_OF(collectors); j++)
      add_run(&checks,
              (struct lone_case){collectors[j], name, sizes[i], checker->seed,
                                 .stress = can_be_stressed && sizes[i] <= 4 * KIB},
              command);
  LIST_ADD(&checks, (struct check){name, AUDIT_NAME, command, check_accesses, .threads = 1});
  size_t failed_before = checker->failed;
  checks_run(checker, checks, true);
  bool is_sound = checker->failed == failed_before;
  fprintf(checker->output, "%-7s %s (a workload)\n", is_sound ? "ok" : "FAILED", name);
}
