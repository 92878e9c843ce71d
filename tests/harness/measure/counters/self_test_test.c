// Imaginary events, each given by what it would count for one step of each microbenchmark.
#include "harness/measure/counters/self_test.h"

#include "tests/support/unit.h"

#include <math.h>

// The counts are in the order of enum microbenchmark: L1 hits, L2 hits, memory, prefetches, pages,
// no-ops.
static const char *verdict(enum metric_kind metric, const double counts[MICROBENCHMARK_COUNT]) {
  static struct error why;
  double per_step[EXPECTATIONS];
  for (size_t i = 0; i < EXPECTATIONS; i++)
    per_step[i] = counts[expectations[i].microbenchmark];
  return self_test_suspects(per_step, metric, &why) ? why.message : "trusted";
}

static const double l1_fills[] = {0.001, 1, 1.1, 1.2, 2, 0}, l2_fills[] = {0, 0.02, 2, 2, 2, 0};
static const double loads[] = {1, 1, 1, 2, 1, 0}, walks[] = {0, 0, 0.01, 0, 1, 0};
static const double cycles[] = {4, 14, 300, 70, 90, 0.25}, instructions[] = {3, 3, 3, 262, 3, 1.01};

TEST(an_event_that_counts_its_metric_is_trusted) {
  assert_string_equal(verdict(METRIC_L1_MISSES, l1_fills), "trusted");
  assert_string_equal(verdict(METRIC_L2_MISSES, l2_fills), "trusted");
  assert_string_equal(verdict(METRIC_LLC_MISSES, l2_fills), "trusted");
  assert_string_equal(verdict(METRIC_TLB_MISSES, walks), "trusted");
  assert_string_equal(verdict(METRIC_CYCLES, cycles), "trusted");
  assert_string_equal(verdict(METRIC_INSTRUCTIONS, instructions), "trusted");
}

TEST(an_event_that_omits_prefetched_lines_is_suspect) {
  assert_string_equal(
      verdict(METRIC_L1_MISSES, (double[]){0, 1, 1, 0.07, 1, 0}),
      "in the self-test it counted 0.070 for each line prefetched from memory, not 0.75 to 4");
}

TEST(an_event_that_counts_another_metric_is_suspect) {
  assert_contains(verdict(METRIC_L1_MISSES, loads), "load that hits L1");
  assert_contains(verdict(METRIC_L1_MISSES, l2_fills), "load that hits L2");
  assert_contains(verdict(METRIC_LLC_MISSES, l1_fills), "load that hits L2");
  assert_contains(verdict(METRIC_L2_MISSES, walks), "load from memory");
  assert_contains(verdict(METRIC_TLB_MISSES, loads), "load that hits L1");
  assert_contains(verdict(METRIC_CYCLES, loads), "load that hits L1");
  assert_contains(verdict(METRIC_INSTRUCTIONS, cycles), "no-op");
}

TEST(a_microbenchmark_that_could_not_be_run_accuses_no_event) {
  assert_string_equal(verdict(METRIC_TLB_MISSES, (double[]){0, 0, 0, 0, NAN, 0}), "trusted");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_event_that_counts_its_metric_is_trusted),
      cmocka_unit_test(an_event_that_omits_prefetched_lines_is_suspect),
      cmocka_unit_test(an_event_that_counts_another_metric_is_suspect),
      cmocka_unit_test(a_microbenchmark_that_could_not_be_run_accuses_no_event)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
