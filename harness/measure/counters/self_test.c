#include "harness/measure/counters/self_test.h"

#include "harness/measure/counters/plan.h"
#include "harness/measure/machine/machine.h"

// A step that misses brings in its own line. It may bring in more: the other line of an aligned
// pair, and the page tables' lines if there are no huge pages, two of them under a hypervisor.
#define ONE_MISS 0.75, 4
// Interrupts, and another thread on the core, evict a few lines.
#define NO_MISS 0, 0.05
// The ring is a quarter to a half of L2, where some sets overflow.
#define FEW_MISSES 0, 0.3

const struct expectation expectations[EXPECTATIONS] = {
    {METRIC_L1_MISSES, MICROBENCHMARK_L1_HITS, NO_MISS},
    // An L1 that does not evict the least recently used line keeps up to a third of the ring.
    {METRIC_L1_MISSES, MICROBENCHMARK_L2_HITS, 0.5, 2},
    {METRIC_L1_MISSES, MICROBENCHMARK_MEMORY, ONE_MISS},
    {METRIC_L1_MISSES, MICROBENCHMARK_PREFETCHES, ONE_MISS},
    {METRIC_L2_MISSES, MICROBENCHMARK_L1_HITS, NO_MISS},
    {METRIC_L2_MISSES, MICROBENCHMARK_L2_HITS, FEW_MISSES},
    {METRIC_L2_MISSES, MICROBENCHMARK_MEMORY, ONE_MISS},
    {METRIC_L2_MISSES, MICROBENCHMARK_PREFETCHES, ONE_MISS},
    {METRIC_LLC_MISSES, MICROBENCHMARK_L1_HITS, NO_MISS},
    {METRIC_LLC_MISSES, MICROBENCHMARK_L2_HITS, FEW_MISSES},
    {METRIC_LLC_MISSES, MICROBENCHMARK_MEMORY, ONE_MISS},
    {METRIC_LLC_MISSES, MICROBENCHMARK_PREFETCHES, ONE_MISS},
    {METRIC_TLB_MISSES, MICROBENCHMARK_L1_HITS, NO_MISS},
    // A TLB can keep up to half of the pages, and some count the hypervisor's walks too.
    {METRIC_TLB_MISSES, MICROBENCHMARK_PAGES, 0.5, 3},
    // An L1 hit takes 3 to 5 cycles, and more in a build that is not optimised.
    {METRIC_CYCLES, MICROBENCHMARK_L1_HITS, 2, 12},
    // The loop adds a few instructions to every 256.
    {METRIC_INSTRUCTIONS, MICROBENCHMARK_NO_OPS, 0.99, 1.05},
};

const char *const microbenchmark_step_names[MICROBENCHMARK_COUNT] = {
    [MICROBENCHMARK_L1_HITS] = "load that hits L1",
    [MICROBENCHMARK_L2_HITS] = "load that hits L2",
    [MICROBENCHMARK_MEMORY] = "load from memory",
    [MICROBENCHMARK_PREFETCHES] = "line prefetched from memory",
    [MICROBENCHMARK_PAGES] = "load from a new page",
    [MICROBENCHMARK_NO_OPS] = "no-op instruction"};

static bool count_microbenchmark(const struct counter_plan *plan, size_t pass,
                                 const struct microbenchmarks *microbenchmarks,
                                 enum microbenchmark microbenchmark, int64_t *counts) {
  struct error ignored;
  struct counters *counters = counters_open(plan, pass, false, &ignored);
  microbenchmark_prepare(microbenchmarks, microbenchmark);
  bool counted = counters && counters_start(counters, &ignored);
  if (counted) {
    microbenchmark_run(microbenchmarks, microbenchmark);
    counted = counters_stop(counters, counts, &ignored);
  }
  counters_close(counters);
  return counted;
}

bool expectation_applies(const struct expectation *expectation, const struct counter_plan *plan) {
  const struct planned_metric *metric = &plan->metrics[expectation->metric];
  return metric->pass != NO_PASS && !(metric->omits_software_prefetches &&
                                      expectation->microbenchmark == MICROBENCHMARK_PREFETCHES);
}

static bool is_checked_by(const struct counter_plan *plan, const struct expectation *expectation,
                          size_t pass, enum microbenchmark microbenchmark) {
  return expectation->microbenchmark == microbenchmark && expectation_applies(expectation, plan) &&
         plan->metrics[expectation->metric].pass == (int)pass;
}

// The median of a few runs, since one may be interrupted.
static void check_pass(struct counter_plan *plan, size_t pass,
                       const struct microbenchmarks *microbenchmarks,
                       enum microbenchmark microbenchmark) {
  enum { RUNS = 3 };
  int64_t counts[RUNS][MAX_METRICS] = {0};
  bool is_needed = false;
  for (size_t i = 0; i < EXPECTATIONS; i++)
    is_needed |= is_checked_by(plan, &expectations[i], pass, microbenchmark);
  size_t steps = microbenchmark_steps(microbenchmarks, microbenchmark);
  for (size_t run = 0; run < RUNS; run++)
    if (!is_needed || steps == 0 ||
        !count_microbenchmark(plan, pass, microbenchmarks, microbenchmark, counts[run]))
      return;
  for (size_t i = 0; i < EXPECTATIONS; i++) {
    if (!is_checked_by(plan, &expectations[i], pass, microbenchmark))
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
  struct microbenchmarks microbenchmarks = microbenchmarks_create(
      caches.level[0].bytes, caches.level[1].bytes, machine_memory_bytes(NULL) / 2);
  for (size_t pass = 0; pass < plan->passes; pass++)
    for (enum microbenchmark microbenchmark = 0; microbenchmark < MICROBENCHMARK_COUNT;
         microbenchmark++)
      check_pass(plan, pass, &microbenchmarks, microbenchmark);
  microbenchmarks_destroy(&microbenchmarks);
}

bool expectation_is_met(const struct expectation *expectation, double per_step) {
  return isnan(per_step) || (per_step >= expectation->least && per_step <= expectation->most);
}

bool self_test_suspects(const double per_step[EXPECTATIONS], size_t metric, struct error *why) {
  for (size_t i = 0; i < EXPECTATIONS; i++) {
    const struct expectation *expectation = &expectations[i];
    if (expectation->metric == metric && !expectation_is_met(expectation, per_step[i])) {
      error_set(why, "in the self-test it counted %s for each %s, not %g to %g",
                format_number(per_step[i]), microbenchmark_step_names[expectation->microbenchmark],
                expectation->least, expectation->most);
      return true;
    }
  }
  return false;
}
