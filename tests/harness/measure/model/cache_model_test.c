// Traces whose counts are worked out on paper.
#include "tests/harness/measure/model/fixture.h"

#include <malloc.h>

static void use_lines(const size_t *lines, size_t count) {
  for (size_t i = 0; i < count; i++)
    use_line(lines[i]);
  read_accounts(1);
}

#define USE_LINES(...)                                                                             \
  use_lines((const size_t[]){__VA_ARGS__}, COUNT_OF(((const size_t[]){__VA_ARGS__})))

static void sweep(size_t lines, size_t times) {
  for (size_t i = 0; i < lines * times; i++)
    use_line(i % lines);
  read_accounts(1);
}

TEST(a_scan_misses_once_for_each_line_and_page) {
  begin("reference");
  for (size_t offset = 0; offset < MIB; offset += 8)
    trace_access(address_of(offset));
  read_accounts(1);
  assert_int_equal(total("accesses"), 131072);
  assert_int_equal(total("l1d_misses"), 16384);
  assert_int_equal(total("l2_misses"), 16384);
  assert_int_equal(total("llc_misses"), 16384);
  assert_int_equal(total("dtlb_misses"), 256);
  end();
}

TEST(a_loop_misses_every_time_in_the_levels_that_are_too_small) {
  begin("reference");
  sweep(2 * MIB / LINE, 3);
  assert_int_equal(total("l1d_misses"), 3 * 32768);
  assert_int_equal(total("l2_misses"), 3 * 32768);
  assert_int_equal(total("llc_misses"), 32768);
  assert_int_equal(total("dtlb_misses"), 512);
  end();
}

TEST(one_line_too_many_thrashes_only_its_own_set) {
  begin("reference");
  sweep(513, 2);
  assert_int_equal(total("l1d_misses"), 513 + 9);
  end();
}

// L2 has 1024 sets of 16 ways. After the first round, every miss is for want of a 17th way.
TEST(seventeen_lines_in_a_set_of_sixteen_ways_are_conflict_misses) {
  for (size_t lines = 16; lines <= 17; lines++) {
    begin("reference");
    for (size_t i = 0; i < 10 * lines; i++)
      use_line(i % lines * 1024);
    read_accounts(1);
    assert_int_equal(member("conflict_misses", "l1d"), 9 * lines);
    assert_int_equal(member("conflict_misses", "l2"), lines == 17 ? 9 * 17 : 0);
    assert_int_equal(member("conflict_misses", "llc"), 0);
    end();
  }
}

TEST(a_loop_that_is_too_large_for_a_level_has_no_conflict_misses) {
  begin("reference");
  sweep(2 * MIB / LINE, 3);
  assert_int_equal(member("conflict_misses", "l1d"), 0);
  assert_int_equal(member("conflict_misses", "l2"), 0);
  end();
}

TEST(the_least_recently_used_line_goes_and_not_the_first_to_come) {
  begin("l1=128/2");
  USE_LINES(0, 1, 0, 2, 0); // 2 replaces 1
  assert_int_equal(total("l1d_misses"), 3);
  USE_LINES(1);
  assert_int_equal(total("l1d_misses"), 4);
  end();
}

TEST(a_hit_does_not_refresh_the_level_below) {
  begin("l1=128/2,l2=192/3");
  // L2 sees only 0 1 2 3, so it drops 0, although 0 was used between each of them.
  USE_LINES(0, 1, 0, 2, 0, 3, 2, 0);
  assert_int_equal(total("l1d_misses"), 6);
  assert_int_equal(total("l2_misses"), 5);
  assert_int_equal(total("llc_misses"), 4);
  end();
}

TEST(three_sets_take_lines_by_their_remainder) {
  begin("l1=192/1");
  USE_LINES(0, 4, 8, 0, 4, 8, 3, 4, 8, 0);
  assert_int_equal(total("l1d_misses"), 5);
  end();
}

TEST(the_tlb_sees_accesses_that_hit_in_l1) {
  begin("dtlb=2/2");
  USE_LINES(0, 65, 130, 0, 65, 130);
  assert_int_equal(total("l1d_misses"), 3);
  assert_int_equal(total("dtlb_misses"), 6);
  end();
}

TEST(line_and_page_sizes_can_be_changed) {
  begin("line=128,page=2M");
  sweep(4 * MIB / LINE, 1);
  assert_int_equal(total("l1d_misses"), 32768);
  assert_int_equal(total("dtlb_misses"), 2);
  end();
}

TEST(a_prefetch_fills_a_line_but_is_no_access) {
  begin("reference");
  trace_prefetch(address_of(100 * LINE));
  trace_prefetch(NULL);
  USE_LINES(100, 200);
  assert_int_equal(total("accesses"), 2);
  assert_int_equal(total("llc_misses"), 2);
  end();
}

TEST(misses_go_to_the_region_and_step_of_their_time) {
  begin("reference");
  add_region(0, 4000, REGION_ROOTS);
  add_region(8192, 8192, REGION_FROM_SPACE);
  add_region(arena.lower_bytes, MIB, REGION_WORK_LIST);
  trace_step(STEP_MARK);
  USE_LINES(0, 0, 128, arena.lower_bytes / LINE);
  arena.regions[1].kind = REGION_HEAP;
  trace_step(STEP_SWEEP);
  USE_LINES(128, 129, 255);
  assert_int_equal(part("by_region", "roots", "accesses"), 2);
  assert_int_equal(part("by_region", "roots", "l1d_misses"), 1);
  assert_int_equal(part("by_region", "from_space", "l1d_misses"), 1);
  assert_int_equal(part("by_region", "work_list", "dtlb_misses"), 1);
  assert_int_equal(part("by_region", "heap", "l1d_misses"), 2);
  assert_int_equal(part("by_step", "mark", "l1d_misses"), 3);
  assert_int_equal(part("by_step", "sweep", "accesses"), 3);
  assert_int_equal(json_object_size(json_object_get(counts, "by_region")), 4);
  assert_int_equal(json_object_size(json_object_get(counts, "by_step")), 2);
  end();
}

TEST(accounts_share_the_caches_and_add_up) {
  begin("reference");
  use_line(0);
  cache_model_charge(model, -1);
  use_line(10); // leaves no trace
  cache_model_charge(model, MODEL_ACCOUNTS - 1);
  use_line(0);
  use_line(10);
  read_accounts(1 << (MODEL_ACCOUNTS - 1));
  assert_int_equal(total("l1d_misses"), 1);
  read_accounts(~0U);
  assert_int_equal(total("accesses"), 3);
  assert_int_equal(total("l1d_misses"), 2);
  end();
}

TEST(emptying_makes_everything_cold) {
  begin("reference");
  use_line(5);
  cache_model_empty(model);
  USE_LINES(5, 100);
  assert_int_equal(total("llc_misses"), 3);
  assert_int_equal(total("dtlb_misses"), 3);
  assert_int_equal(curve_at(8 * MIB), 3);
  end();
}

TEST(the_curve_of_a_loop_falls_just_where_it_fits) {
  begin("llc=1M/16");
  sweep(3 * MIB / LINE, 4);
  assert_int_equal(curve_at(8 * KIB), 4 * 49152);
  assert_int_equal(curve_at(2 * MIB), 4 * 49152);
  assert_int_equal(curve_at(3 * MIB), 49152);
  assert_int_equal(curve_at(4 * MIB), -1); // it has ended
  end();
}

static json_t *counts_in_arena(uintptr_t base, size_t lower_bytes) {
  begin_in("l1=448/1,dtlb=7/1", base, lower_bytes);
  for (size_t i = 0; i < 1000; i++) {
    use_line(i / 10);
    use_line(lower_bytes / LINE + i % 3);
  }
  json_t *json = accounts_json(1);
  end();
  return json;
}

TEST(counts_depend_on_neither_the_place_nor_the_size_of_the_arena) {
  json_t *small = counts_in_arena(GIB, 2 * MIB), *large = counts_in_arena(GIB + 2 * MIB, 6 * MIB);
  assert_true(json_equal(small, large));
  json_decref(small);
  json_decref(large);
}

TEST(an_access_outside_the_arena_gives_a_reason_and_no_counts) {
  begin("reference");
  USE_LINES(0, arena.total_bytes / LINE);
  assert_true(json_is_null(json_object_get(counts, "l1d_misses")));
  assert_contains(json_string_value(json_object_get(counts, "reason")), "outside");
  end();
}

static size_t allocated_bytes(void) {
  struct mallinfo2 use = mallinfo2();
  return use.uordblks + use.hblkhd;
}

TEST(memory_does_not_grow_with_the_trace) {
  begin("reference");
  if (allocated_bytes() == 0) { // a sanitizer has replaced malloc
    end();
    skip();
  }
  sweep(1000, 1000);
  size_t bytes = allocated_bytes();
  sweep(1000, 10000);
  assert_in_range(allocated_bytes(), 1, bytes + 16 * KIB);
  end();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_scan_misses_once_for_each_line_and_page),
      cmocka_unit_test(a_loop_misses_every_time_in_the_levels_that_are_too_small),
      cmocka_unit_test(one_line_too_many_thrashes_only_its_own_set),
      cmocka_unit_test(seventeen_lines_in_a_set_of_sixteen_ways_are_conflict_misses),
      cmocka_unit_test(a_loop_that_is_too_large_for_a_level_has_no_conflict_misses),
      cmocka_unit_test(the_least_recently_used_line_goes_and_not_the_first_to_come),
      cmocka_unit_test(a_hit_does_not_refresh_the_level_below),
      cmocka_unit_test(three_sets_take_lines_by_their_remainder),
      cmocka_unit_test(the_tlb_sees_accesses_that_hit_in_l1),
      cmocka_unit_test(line_and_page_sizes_can_be_changed),
      cmocka_unit_test(a_prefetch_fills_a_line_but_is_no_access),
      cmocka_unit_test(misses_go_to_the_region_and_step_of_their_time),
      cmocka_unit_test(accounts_share_the_caches_and_add_up),
      cmocka_unit_test(emptying_makes_everything_cold),
      cmocka_unit_test(the_curve_of_a_loop_falls_just_where_it_fits),
      cmocka_unit_test(counts_depend_on_neither_the_place_nor_the_size_of_the_arena),
      cmocka_unit_test(an_access_outside_the_arena_gives_a_reason_and_no_counts),
      cmocka_unit_test(memory_does_not_grow_with_the_trace),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
