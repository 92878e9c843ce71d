#include "harness/measure/machine/ring.h"

#include "tests/support/unit.h"

// A core with 32 KiB, 1 MiB and 4 MiB of cache in effect.
static const struct latency_curve curve = {8,
                                           {{16 * KIB, 1.2},
                                            {32 * KIB, 1.3},
                                            {64 * KIB, 4},
                                            {MIB, 5},
                                            {4 * MIB, 14},
                                            {8 * MIB, 110},
                                            {32 * MIB, 150},
                                            {128 * MIB, 190}}};

static struct error error;

static bool is_plausible(size_t l1_bytes, size_t l2_bytes, size_t l3_bytes, size_t level) {
  struct reported_caches caches = {3, {{l1_bytes}, {l2_bytes}, {l3_bytes}}};
  return cache_is_plausible(&caches, level, &curve, &error);
}

TEST(steps_are_where_the_caches_end) {
  for (size_t point = 0; point < curve.count; point++)
    assert_int_equal(latency_steps_up(&curve, point), point == 2 || point == 4 || point == 5);
}

TEST(true_sizes_are_plausible) {
  for (size_t level = 0; level < 3; level++)
    assert_true(is_plausible(32 * KIB, MIB, 4 * MIB, level));
}

TEST(a_cache_as_slow_as_memory_is_implausible) {
  assert_false(is_plausible(32 * KIB, MIB, 508 * MIB, 2));
  assert_contains(error.message, "110 ns at 8 MiB");
  assert_false(is_plausible(32 * KIB, 32 * MIB, 64 * MIB, 1));
}

TEST(one_disturbed_point_does_not_condemn_a_cache) {
  struct latency_curve disturbed = curve;
  disturbed.points[2].load_ns = 300;
  struct reported_caches caches = {3, {{32 * KIB}, {MIB}, {4 * MIB}}};
  assert_true(cache_is_plausible(&caches, 2, &disturbed, &error));
}

TEST(impossible_sizes_are_implausible) {
  assert_false(is_plausible(MIB, 2 * MIB, 4 * MIB, 0));
  assert_false(is_plausible(32 * KIB, MIB, MIB, 2));
}

TEST(the_chase_doubles_up_to_the_size_given) {
  struct latency_curve measured;
  assert_true(latency_measure(100 * KIB, &measured, &error));
  assert_int_equal(measured.count, 4);
  assert_int_equal(measured.points[3].bytes, 64 * KIB);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(steps_are_where_the_caches_end),
                                     cmocka_unit_test(true_sizes_are_plausible),
                                     cmocka_unit_test(a_cache_as_slow_as_memory_is_implausible),
                                     cmocka_unit_test(one_disturbed_point_does_not_condemn_a_cache),
                                     cmocka_unit_test(impossible_sizes_are_implausible),
                                     cmocka_unit_test(the_chase_doubles_up_to_the_size_given)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
