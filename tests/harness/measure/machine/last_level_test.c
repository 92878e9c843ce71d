// The probe's decisions, with times for a miss that no machine's loads can be near.
#include "harness/measure/machine/last_level.h"
#include "tests/support/unit.h"

static char memory[3 * MIB];

TEST(loads_that_are_far_quicker_than_a_miss_are_cached_up_to_the_most_that_is_tried) {
  struct last_level_share share = last_level_probe(memory, sizeof memory, 4000);
  assert_int_equal(share.streamed_bytes, sizeof memory);
  assert_int_equal(share.chased_bytes, sizeof memory);
}

TEST(loads_that_take_as_long_as_a_miss_are_not_cached) {
  struct last_level_share share = last_level_probe(memory, sizeof memory, 0.1);
  assert_int_equal(share.streamed_bytes, 0);
  assert_int_equal(share.chased_bytes, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          loads_that_are_far_quicker_than_a_miss_are_cached_up_to_the_most_that_is_tried),
      cmocka_unit_test(loads_that_take_as_long_as_a_miss_are_not_cached),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
