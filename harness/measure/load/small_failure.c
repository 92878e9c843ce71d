#include "harness/measure/load/attempt.h"

#include "base/program.h"
#include "harness/measure/load/load.h"
#include "harness/measure/trial/lone_trial.h"

unsigned seconds_to_collect(size_t bytes) {
  enum { LEAST_SECONDS = 4, MOST_SECONDS = 1000000 };
  return (unsigned)size_min(LEAST_SECONDS + bytes / (128 * KIB), MOST_SECONDS);
}

static int collect_once(const void *lone_case, struct error *error) {
  return (int)lone_trial_place(lone_case, &(struct graph){0}, &(struct placements){0}, error);
}

static struct small_failure describe(const struct lone_case *failed, const char *fault) {
  const struct collector *collector =
      collector_parse(failed->collector, &(struct settings){0}, &(struct error){""});
  return (struct small_failure){
      pool_utf8(fault),
      pool_format("%s at %s", failed->workload, format_bytes((double)failed->size)),
      pool_format("gclab layout%s -c %s -w %s --size %s --seed %" PRIu64,
                  load_flag_for(&collector->about), shell_word(failed->collector), failed->workload,
                  size_as_text(failed->size), failed->seed)};
}

// A collector that declines a graph, or has no room for it, has not gone wrong.
struct small_failure small_failure_find(const char *collector, size_t least_bytes,
                                        size_t most_bytes, uint64_t seed) {
  for (size_t size = least_bytes; size <= most_bytes; size *= 2)
    for (const struct workload *const *graph = built_in_workloads; *graph; graph++) {
      if (!(*graph)->generate)
        continue;
      struct lone_case lone_case = {collector, (*graph)->about.name, size, seed};
      struct error error;
      int status = attempt_in_child(collect_once, &lone_case, seconds_to_collect(size), &error);
      if (status == ATTEMPT_DIED || status == CASE_FAILED)
        return describe(&lone_case, error.message);
    }
  return (struct small_failure){0};
}
