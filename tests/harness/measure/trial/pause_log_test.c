#include "base/random.h"
#include "harness/measure/trial/pause_log.h"
#include "tests/support/unit.h"

#include <math.h>

static struct program_figures finish(struct pause_log *log, int64_t end_ns) {
  pause_log_end_run(log, end_ns);
  return pause_log_figures(log);
}

static struct pause_log *begin(void) {
  struct pause_log *log = pause_log_create(1);
  pause_log_begin_run(log);
  return log;
}

TEST(sweeping_lowers_utilisation_but_is_no_pause) {
  struct pause_log *log = begin();
  pause_log_interruption(log, 1000, 3000, true);
  pause_log_interruption(log, 5000, 8000, false);
  pause_log_interruption(log, 50000, 54000, true);
  struct program_figures program = finish(log, 60000);
  assert_int_equal(program.pause_ns.count.value, 2);
  assert_int_equal(program.pause_ns.median.value, 3000);
  assert_int_equal(program.pause_ns.max.value, 4000);
  assert_int_equal(program.mmu.count,
                   2); // no window is longer than the run
  assert_float_equal(program.mmu.items[0].y.value, 0.5, 1e-6);
}

TEST(utilisation_matches_trying_every_window) {
  enum { TICKS = 3000, TICK_NS = 1000 };
  for (uint64_t seed = 0; seed < 20; seed++) {
    struct random random = {seed};
    struct pause_log *log = begin();
    int64_t stopped_before[TICKS + 1] = {0};
    for (int64_t tick = 0, start = 0, end = 0; tick < TICKS; tick++) {
      if (tick == end) {
        start = tick + 1 + (int64_t)random_below(&random, 60);
        end = start + 1 + (int64_t)random_below(&random, 1 + 3 * seed);
        if (end <= TICKS)
          pause_log_interruption(log, start * TICK_NS, end * TICK_NS, true);
      }
      stopped_before[tick + 1] = stopped_before[tick] + (tick >= start && end <= TICKS);
    }
    struct program_figures program = finish(log, TICKS * TICK_NS);
    assert_int_equal(program.mmu.count, 6);
    for (size_t i = 0; i < 6; i++) {
      size_t width = (size_t)program.mmu.items[i].x.value / TICK_NS;
      double least = 1;
      for (size_t start = 0; start + width <= TICKS; start++)
        least = fmin(least, 1 - (double)(stopped_before[start + width] - stopped_before[start]) /
                                    (double)width);
      assert_float_equal(program.mmu.items[i].y.value, least, 1e-4);
    }
  }
}

TEST(a_long_run_keeps_its_longest_pause_and_its_extremes_of_heap_use) {
  enum { PAUSES = 300000 };
  struct pause_log *log = begin();
  for (int64_t i = 0; i < PAUSES; i++) {
    pause_log_interruption(log, i * 1000, i * 1000 + (i == 200000 ? 900 : 100), true);
    pause_log_heap_use(log, i * 1000, i == 1234 ? 9999 : (size_t)i % 50);
  }
  struct program_figures program = finish(log, PAUSES * 1000);
  assert_int_equal(program.pause_ns.count.value, PAUSES);
  assert_int_equal(program.pause_ns.p99.value, 100);
  assert_int_equal(program.pause_ns.max.value, 900);
  assert_in_range(program.heap_use.count, 130, 400);
  assert_int_equal(program.heap_use.items[1].y.value, 9999);
  assert_int_equal(program.mmu.count, 8); // 100 ms holds too many to keep
}

// The discarded run has enough pauses to displace the first run's from the sample.
TEST(a_discarded_run_leaves_no_trace) {
  struct pause_log *log = pause_log_create(2);
  pause_log_begin_run(log);
  pause_log_interruption(log, 1000, 2000, true);
  pause_log_heap_use(log, 2000, 111);
  pause_log_end_run(log, 2000000000);
  pause_log_begin_run(log);
  for (int64_t i = 0; i < 200000; i++)
    pause_log_interruption(log, i * 9000, i * 9000 + 8000, true);
  pause_log_heap_use(log, 2000, 999);
  pause_log_end_run(log, 1800000000);
  pause_log_discard_run(log);
  pause_log_begin_run(log);
  pause_log_interruption(log, 1000, 4000, true);
  struct program_figures program = finish(log, 2100000000);
  assert_int_equal(program.pause_ns.count.value, 2);
  assert_int_equal(program.pause_ns.median.value, 2000);
  assert_int_equal(program.pause_ns.max.value, 3000);
  assert_float_equal(program.mmu.items[0].y.value, 0.8, 1e-6); // between 0.9 and 0.7
  assert_int_equal(program.heap_use.items[0].y.value, 111);
}

TEST(no_pause_is_null_and_not_zero) {
  struct program_figures program = finish(begin(), 1000);
  assert_int_equal(program.pause_ns.median.presence, UNKNOWN);
  assert_string_equal(program.pause_ns.reason, "there was no pause");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(sweeping_lowers_utilisation_but_is_no_pause),
      cmocka_unit_test(utilisation_matches_trying_every_window),
      cmocka_unit_test(a_long_run_keeps_its_longest_pause_and_its_extremes_of_heap_use),
      cmocka_unit_test(a_discarded_run_leaves_no_trace),
      cmocka_unit_test(no_pause_is_null_and_not_zero),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
