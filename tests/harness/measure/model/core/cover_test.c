// Traces whose split `by_cover` is worked out on paper.
#include "base/random.h"
#include "tests/harness/measure/model/fixture.h"

static void expect_cover(const char *level, json_int_t exposed, json_int_t prefetched,
                         json_int_t sequential) {
  read_accounts(1);
  assert_int_equal(part("by_cover", "exposed", level), exposed);
  assert_int_equal(part("by_cover", "prefetched", level), prefetched);
  assert_int_equal(part("by_cover", "sequential", level), sequential);
}

TEST(a_stream_may_go_up_or_down_and_skip_three_lines) {
  static const size_t lines[] = {0, 1, 5, 10, 900, 896};
  begin("reference");
  for (size_t i = 0; i < COUNT_OF(lines); i++)
    use_line(lines[i]);
  expect_cover("llc_misses", 3, 0, 3); // 1, 5 and 896 continue a stream
  end();
}

TEST(a_line_that_software_prefetches_is_not_sequential_too) {
  begin("reference");
  for (size_t line = 100; line < 110; line++) {
    trace_prefetch(address_of(line * LINE));
    use_line(line);
  }
  use_line(110);
  expect_cover("llc_misses", 0, 10, 1);
  end();
}

// The streams are unevenly spaced, so that no stride leads from one to the next.
static void advance_streams(size_t streams, size_t steps) {
  begin("reference");
  for (size_t step = 0; step < steps; step++)
    for (size_t stream = 0; stream < streams; stream++)
      use_line(100 * stream * (stream + 1) + step);
}

TEST(the_prefetcher_follows_a_few_streams_but_not_65) {
  advance_streams(8, 10);
  expect_cover("llc_misses", 8, 0, 8 * 9);
  end();
  advance_streams(65, 10);
  expect_cover("llc_misses", 65 * 10, 0, 0);
  end();
}

// The second sweep finds its lines in L2. It starts more than 64 misses after the first did.
TEST(each_level_has_the_cover_of_the_misses_that_reach_it) {
  begin("l1=1K/2");
  for (size_t i = 0; i < 200; i++)
    use_line(i % 100);
  expect_cover("l1d_misses", 2, 0, 198);
  expect_cover("l2_misses", 1, 0, 99);
  expect_cover("llc_misses", 1, 0, 99);
  end();
}

// Every third miss is the next line of a stream, and the others lie far apart at random.
TEST(the_samples_of_a_long_trace_give_its_shares_and_add_up_to_its_misses) {
  enum { ROUNDS = 200000 };
  begin_in("reference", GIB, GIB);
  struct random random = {3};
  for (size_t i = 0; i < 3 * ROUNDS; i++)
    use_line(i % 3 ? ROUNDS + random_below(&random, GIB / LINE - ROUNDS) : i / 3);
  read_accounts(1);
  json_int_t sequential = part("by_cover", "sequential", "l1d_misses");
  assert_in_range(sequential, ROUNDS - ROUNDS / 100, ROUNDS + ROUNDS / 100);
  assert_int_equal(part("by_cover", "exposed", "l1d_misses"), total("l1d_misses") - sequential);
  end();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_stream_may_go_up_or_down_and_skip_three_lines),
      cmocka_unit_test(a_line_that_software_prefetches_is_not_sequential_too),
      cmocka_unit_test(the_prefetcher_follows_a_few_streams_but_not_65),
      cmocka_unit_test(each_level_has_the_cover_of_the_misses_that_reach_it),
      cmocka_unit_test(the_samples_of_a_long_trace_give_its_shares_and_add_up_to_its_misses),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
