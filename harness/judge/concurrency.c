#include "harness/judge/concurrency.h"

#include "harness/judge/threads.h"
#include "harness/result/cases.h"

bool case_is_concurrent(const struct result_case *entry) {
  return value_of(entry->concurrent_threads) > 0;
}

bool case_leaves_barrier_work(const struct result_case *entry) {
  return value_of(entry->phases[PHASE_TRAVERSE_AFTER].barrier_slow_paths.median) > 0;
}

// Nothing runs beside a graph's collection, so its time includes all the waiting for the thread.
bool case_collects_elsewhere(const struct result_case *entry) {
  return case_is_program(entry) ? case_is_concurrent(entry) || case_has_child(entry)
                                : case_leaves_barrier_work(entry);
}

const char *concurrency_caveat(const struct result_case *entry) {
  const char *name = spec_collector_name(&entry->spec);
  if (!case_collects_elsewhere(entry))
    return NULL;
  if (!case_is_program(entry))
    return pool_format("%s leaves part of a graph's collection to its load barrier, and the "
                       "traversal after pays for that work.",
                       name);
  if (case_has_child(entry) && value_of(entry->cores) > 1)
    return pool_format("%s collects on a second core while the program runs, in a child process. "
                       "Its wall times leave that work out.",
                       name);
  if (case_has_child(entry))
    return pool_format("%s collects in a child process while the program runs. Its wall times "
                       "leave out any of that work that ran on a second core.",
                       name);
  if (case_lacks_cores(entry))
    return pool_format("%s had no second core for its thread, whose work lengthens the pauses or "
                       "counts as the mutator's time, as the load barrier's does.",
                       name);
  return pool_format(
      "%s collects on a second core while the program runs. Its wall times leave that "
      "work out, and its mutator pays for the load barrier.",
      name);
}

const char *concurrency_caveat_in(const struct result_case *entry, enum phase phase) {
  bool is_early = phase == PHASE_BUILD || phase == PHASE_TRAVERSE_BEFORE || phase == PHASE_MARK_HOT;
  return is_early ? NULL : concurrency_caveat(entry);
}
