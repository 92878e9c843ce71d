#include "harness/measure/counters/self_test.h"

#include "base/units.h"
#include "harness/measure/counters/plan.h"
#include "harness/measure/machine/machine.h"
#include "harness/result/statistics.h"

#include <math.h>

// A step that misses brings in its own line. It may bring in more: the other line of an aligned
// pair, and the page tables' lines if there are no huge pages, two of them under a hypervisor.
#define ONE_MISS 0.75, 4
// Interrupts, and another thread on the core, evict a few lines.
#define NO_MISS 0, 0.05
// The ring is a quarter to a half of L2, where some sets overflow.
#define FEW_MISSES 0, 0.3

const struct expectation expectations[EXPECTATIONS] = {
    {METRIC_L1D_MISSES, DRILL_L1_HITS, NO_MISS},
    // An L1 that does not evict the least recently used line keeps up to a third of the ring.
    {METRIC_L1D_MISSES, DRILL_L2_HITS, 0.5, 2},
    {METRIC_L1D_MISSES, DRILL_MEMORY, ONE_MISS},
    {METRIC_L1D_MISSES, DRILL_PREFETCHES, ONE_MISS},
    {METRIC_L2_MISSES, DRILL_L1_HITS, NO_MISS},
    {METRIC_L2_MISSES, DRILL_L2_HITS, FEW_MISSES},
    {METRIC_L2_MISSES, DRILL_MEMORY, ONE_MISS},
    {METRIC_L2_MISSES, DRILL_PREFETCHES, ONE_MISS},
    {METRIC_LLC_MISSES, DRILL_L1_HITS, NO_MISS},
    {METRIC_LLC_MISSES, DRILL_L2_HITS, FEW_MISSES},
    {METRIC_LLC_MISSES, DRILL_MEMORY, ONE_MISS},
    {METRIC_LLC_MISSES, DRILL_PREFETCHES, ONE_MISS},
    {METRIC_DTLB_MISSES, DRILL_L1_HITS, NO_MISS},
    // A TLB can keep up to half of the pages, and some count the hypervisor's walks too.
    {METRIC_DTLB_MISSES, DRILL_PAGES, 0.5, 3},
    // An L1 hit takes 3 to 5 cycles, and more in a build that is not optimised.
    {METRIC_CYCLES, DRILL_L1_HITS, 2, 12},
    // The loop adds a few instructions to every 256.
    {METRIC_INSTRUCTIONS, DRILL_NO_OPS, 0.99, 1.05},
};

const char *drill_step_name(enum drill drill) {
  static const char *const names[DRILL_COUNT] = {
      [DRILL_L1_HITS] = "load that hits L1",  [DRILL_L2_HITS] = "load that hits L2",
      [DRILL_MEMORY] = "load from memory",    [DRILL_PREFETCHES] = "line prefetched from memory",
      [DRILL_PAGES] = "load from a new page", [DRILL_NO_OPS] = "no-op instruction"};
  return names[drill];
}

static bool count_drill(const struct counter_plan *plan, size_t pass, const struct drills *drills,
                        enum drill drill, int64_t *counts) {
  struct error ignored;
  struct counters *counters = counters_open(plan, pass, false, &ignored);
  drill_prepare(drills, drill);
  bool counted = counters && counters_start(counters, &ignored);
  if (counted) {
    drill_run(drills, drill);
    counted = counters_stop(counters, counts, &ignored);
  }
  counters_close(counters);
  return counted;
}

static bool is_checked_by(const struct counter_plan *plan, const struct expectation *expectation,
                          size_t pass, enum drill drill) {
  return expectation->drill == drill && plan->metrics[expectation->metric].pass == (int)pass;
}

// The median of a few runs, since one may be interrupted.
static void check_pass(struct counter_plan *plan, size_t pass, const struct drills *drills,
                       enum drill drill) {
  enum { RUNS = 3 };
  int64_t counts[RUNS][MAX_METRICS] = {0};
  bool is_needed = false;
  for (size_t i = 0; i < EXPECTATIONS; i++)
    is_needed |= is_checked_by(plan, &expectations[i], pass, drill);
  size_t steps = drill_steps(drills, drill);
  for (size_t run = 0; run < RUNS; run++)
    if (!is_needed || steps == 0 || !count_drill(plan, pass, drills, drill, counts[run]))
      return;
  for (size_t i = 0; i < EXPECTATIONS; i++) {
    if (!is_checked_by(plan, &expectations[i], pass, drill))
      continue;
    double per_step[RUNS];
    for (size_t run = 0; run < RUNS; run++)
      per_step[run] = (double)counts[run][expectations[i].metric] / (double)steps;
    sort_numbers(per_step, RUNS);
    plan->per_step[i] = per_step[RUNS / 2];
  }
}

void self_test_run(struct counter_plan *plan, int cpu) {
  struct reported_caches caches = processor_caches(cpu);
  struct drills drills =
      drills_create(caches.level[0].bytes, caches.level[1].bytes, machine_memory_bytes(NULL) / 2);
  for (size_t pass = 0; pass < plan->passes; pass++)
    for (enum drill drill = 0; drill < DRILL_COUNT; drill++)
      check_pass(plan, pass, &drills, drill);
  drills_destroy(&drills);
}

bool expectation_is_met(const struct expectation *expectation, double per_step) {
  return isnan(per_step) || (per_step >= expectation->least && per_step <= expectation->most);
}

bool self_test_suspects(const double per_step[EXPECTATIONS], size_t metric, struct error *why) {
  for (size_t i = 0; i < EXPECTATIONS; i++) {
    const struct expectation *expectation = &expectations[i];
    if (expectation->metric == metric && !expectation_is_met(expectation, per_step[i])) {
      error_set(why, "in the self-test it counted %s for each %s, not %g to %g",
                format_number(per_step[i]).text, drill_step_name(expectation->drill),
                expectation->least, expectation->most);
      return true;
    }
  }
  return false;
}
