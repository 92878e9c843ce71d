// Traces whose estimated cycles are worked out on paper.
#include "base/random.h"
#include "tests/harness/measure/model/fixture.h"

// A load from memory takes 200 cycles: 196 for its line to arrive, and 4 from L1.
#define CORE "access=1,l1_hit=4,l2_hit=14,llc_hit=50,memory=200,page_walk=40,stream=14,vector=4,"
#define WIDE_CORE CORE "window=64,in_flight=64,mispredict=1"
enum { MEMORY = 200, ARRIVAL = 196, HIT = 4, MISSES = 64, WORD = 8 };

// Two lines that are in L1.
enum { WARM = 0, OTHER_WARM = 10 * LINE };

// These lie in one huge page, but are neither neighbours nor evenly spaced.
static size_t scattered(size_t i) {
  return (100 + 5 * i * (i + 1)) * LINE;
}

static void load_at(size_t offset, word value) {
  trace_append(address_of(offset), 0, value);
}

static void store_at(size_t offset) {
  trace_append(address_of(offset), TRACE_STORE, 0);
}

static word reference_to(size_t offset) {
  return (word)address_of(offset);
}

static void compute(size_t accesses) {
  for (size_t i = 0; i < accesses; i++)
    load_at(i % 2 ? WARM : OTHER_WARM, 0);
}

// Brings in the warm lines and their page, and counts that in another account.
static void begin_warm(const char *spec) {
  asks_for_huge_pages = true;
  begin(spec);
  cache_model_charge(model, 1);
  compute(2);
  cache_model_charge(model, 0);
}

static json_int_t spent_on(const char *cause) {
  return member("cycles_by_cause", cause);
}

static json_int_t cycles(void) {
  read_accounts(1);
  assert_int_equal(spent_on("computing") + spent_on("serial_misses") +
                       spent_on("overlapped_misses") + spent_on("page_walks"),
                   total("estimated_cycles"));
  return total("estimated_cycles");
}

TEST(loads_that_hit_cost_only_their_issue) {
  begin_warm(WIDE_CORE);
  compute(1000);
  assert_int_equal(cycles(), 1000 + HIT);
  assert_int_equal(spent_on("computing"), 1000 + HIT);
  end();
}

TEST(each_miss_of_a_chain_waits_for_the_one_before) {
  begin_warm(WIDE_CORE);
  for (size_t i = 0; i < MISSES; i++)
    load_at(scattered(i), reference_to(scattered(i + 1)));
  assert_int_equal(cycles(), 1 + MISSES * MEMORY);
  assert_int_equal(total("serial_misses"), MISSES);
  assert_int_equal(spent_on("overlapped_misses"), 0);
  // Each load but the first has the cycle of its issue within the wait.
  assert_int_equal(spent_on("serial_misses"), MISSES * (ARRIVAL - 1) + 1);
  end();
}

static json_int_t independent_loads(const char *spec) {
  begin_warm(spec);
  for (size_t i = 0; i < MISSES; i++)
    load_at(scattered(i), 0);
  json_int_t estimate = cycles();
  assert_int_equal(total("llc_misses"), MISSES);
  assert_int_equal(total("serial_misses"), 0);
  assert_int_equal(spent_on("serial_misses"), 0);
  end();
  return estimate;
}

TEST(independent_loads_overlap_as_far_as_the_window_and_the_slots_allow) {
  assert_int_equal(independent_loads(WIDE_CORE), MISSES + MEMORY);
  assert_int_equal(independent_loads(CORE "window=8,in_flight=64"), 8 + MISSES / 8 * MEMORY);
  assert_int_equal(independent_loads(CORE "window=64,in_flight=4"), 4 + MISSES / 4 * ARRIVAL + HIT);
}

// The prefetch leaves at cycle 3: it costs two, and the predictor has never seen one.
static json_int_t prefetch_ahead_by(size_t accesses) {
  begin_warm(WIDE_CORE);
  trace_prefetch(address_of(scattered(0)));
  compute(accesses);
  load_at(scattered(0), 0);
  return cycles();
}

TEST(an_early_prefetch_hides_its_miss) {
  assert_int_equal(prefetch_ahead_by(300), 3 + 300 + 1 + HIT);
  assert_int_equal(spent_on("computing"), total("estimated_cycles"));
  assert_int_equal(total("serial_misses"), 0);
  end();
}

TEST(a_late_prefetch_leaves_the_rest_of_the_wait) {
  assert_int_equal(prefetch_ahead_by(50), 3 + MEMORY);
  assert_int_equal(spent_on("serial_misses"), ARRIVAL - 50 - 1 - HIT);
  assert_int_equal(total("serial_misses"), 1);
  end();
}

TEST(a_store_does_not_wait_for_its_line) {
  begin_warm(WIDE_CORE);
  store_at(scattered(0));
  assert_int_equal(cycles(), 3);
  assert_int_equal(total("serial_misses"), 0);
  end();
}

TEST(a_reference_leads_to_its_fields_and_to_the_word_before_its_header) {
  for (int field = -1; field <= 6; field++) {
    begin_warm(WIDE_CORE);
    load_at(scattered(0), reference_to(scattered(1)));
    load_at(scattered(1) + (size_t)field * WORD, 0);
    assert_int_equal(cycles(), 1 + 2 * MEMORY);
    end();
  }
}

TEST(a_reference_that_passes_through_a_work_list_comes_no_sooner) {
  begin_warm(WIDE_CORE);
  load_at(scattered(0), reference_to(scattered(1)));
  store_at(WARM);
  load_at(WARM, reference_to(scattered(1)));
  load_at(scattered(1), 0);
  assert_int_equal(cycles(), 1 + 2 * MEMORY);
  end();
}

// Each object starts with the address of a slot, and that slot holds the object's header.
TEST(a_sweep_waits_for_the_header_at_the_end_of_a_threaded_chain) {
  enum { OBJECTS = 20, OBJECT_WORDS = 3, START = 20 * LINE };
  begin_warm(WIDE_CORE);
  cache_model_charge(model, 1);
  for (size_t offset = 0; offset <= (OBJECTS + 1) * OBJECT_WORDS * WORD; offset += LINE)
    load_at(START + offset, 0);
  load_at(START, header_for_fields(OBJECT_WORDS - 1));
  cache_model_charge(model, 0);
  for (size_t i = 1; i <= OBJECTS; i++) {
    load_at(START + i * OBJECT_WORDS * WORD, reference_to(scattered(i)));
    load_at(scattered(i), header_for_fields(OBJECT_WORDS - 1));
  }
  assert_int_equal(cycles(), 1 + OBJECTS * (HIT + MEMORY));
  end();
}

// The copy's address follows from the header, and the slot may be one of the words just stored.
// The predictor has never seen a header, which costs the second cycle at the start.
TEST(a_load_of_a_fresh_store_waits_for_the_bump_pointer) {
  begin_warm(WIDE_CORE);
  load_at(scattered(0), header_for_fields(2));
  store_at(WARM);
  load_at(WARM, reference_to(scattered(1)));
  load_at(scattered(1), 0);
  assert_int_equal(cycles(), 2 + MEMORY + HIT + MEMORY);
  end();
}

// The prefetcher gets 14 lines ahead, so a line arrives every 196 / 14 cycles. On its way there it
// is 3, 6, 9 and 12 lines ahead, which costs 65 + 33 + 22 + 16 cycles for those four lines.
TEST(the_prefetcher_follows_a_chain_up_down_and_by_a_stride) {
  static const int strides[] = {1, -1, 7};
  for (size_t i = 0; i < COUNT_OF(strides); i++) {
    enum { LINES = 2000 };
    begin_warm(CORE "window=64,in_flight=64,l2=32K/8");
    size_t step = (size_t)strides[i] * LINE, offset = 3000 * LINE;
    for (size_t line = 0; line < LINES; line++, offset += step)
      load_at(offset, reference_to(offset + step));
    // A stride is known only from the third miss on.
    json_int_t unforeseen = strides[i] == 7 ? 2 : 1;
    json_int_t expected = 1 + unforeseen * MEMORY + 136 + (LINES - unforeseen - 4) * 14;
    assert_in_range(cycles(), expected - 2, expected + 2);
    assert_int_equal(part("by_cover", "exposed", "llc_misses"), unforeseen);
    end();
  }
}

static json_int_t chain_over_small_pages(const char *spec, bool huge_pages) {
  asks_for_huge_pages = huge_pages;
  begin(spec);
  for (size_t i = 7; i < 7 + MISSES; i++) // from here on they are more than 4 KiB apart
    load_at(scattered(i), reference_to(scattered(i + 1)));
  return cycles();
}

TEST(a_miss_in_the_tlb_costs_a_walk_unless_the_timed_run_has_larger_pages) {
  json_int_t expected = 1 + MISSES * (MEMORY + 40); // but each cause is rounded
  assert_in_range(chain_over_small_pages(WIDE_CORE, false), expected - 1, expected + 1);
  assert_in_range(spent_on("page_walks"), MISSES * 39, MISSES * 40);
  end();
  assert_int_equal(chain_over_small_pages(WIDE_CORE, true), 1 + MISSES * MEMORY);
  assert_int_equal(total("dtlb_misses"), MISSES);
  end();
  assert_int_equal(chain_over_small_pages(WIDE_CORE ",page=2M", true), 1 + MISSES * MEMORY + 40);
  assert_int_equal(total("dtlb_misses"), 1);
  end();
}

// The two loads of the heap miss in the TLB too, but cost no walk.
TEST(a_work_list_has_small_pages_even_beside_a_heap_with_huge_ones) {
  begin_warm(WIDE_CORE);
  load_at(scattered(20), 0);
  load_at(scattered(21), 0);
  load_at(arena.lower_bytes, 0);
  assert_int_equal(cycles(), 3 + 40 + MEMORY);
  assert_int_equal(total("dtlb_misses"), 3);
  end();
}

TEST(a_vector_copy_costs_the_same_whatever_lanes_came_before) {
  for (size_t earlier = 0; earlier < 4; earlier++) {
    begin_warm(WIDE_CORE);
    for (size_t i = 0; i < earlier; i++)
      trace_append(address_of(WARM), TRACE_LANE, 0);
    for (size_t i = 0; i < 1000; i++) {
      trace_append(address_of(WARM), TRACE_LANE, 0);
      trace_append(address_of(OTHER_WARM), TRACE_LANE | TRACE_STORE, 0);
    }
    assert_in_range(cycles(), 1000 / 4 * 3 + HIT - 1, 1000 / 4 * 3 + HIT + 1);
    end();
  }
}

// The line is in L2, and comes while the prefetched one is on its way from memory.
TEST(a_hit_in_l2_is_not_serial_beside_a_miss_to_memory) {
  for (int prefetches = 0; prefetches <= 1; prefetches++) {
    begin_warm(WIDE_CORE ",l1=128/2");
    cache_model_charge(model, 1);
    load_at(scattered(1), 0);
    compute(2);
    cache_model_charge(model, 0);
    if (prefetches)
      trace_prefetch(address_of(scattered(5)));
    load_at(scattered(1), 0);
    cycles();
    assert_int_equal(spent_on(prefetches ? "overlapped_misses" : "serial_misses"), 14 - HIT);
    assert_int_equal(spent_on(prefetches ? "serial_misses" : "overlapped_misses"), 0);
    end();
  }
}

TEST(the_lanes_of_a_vector_cost_one_access) {
  begin_warm(WIDE_CORE);
  for (size_t i = 0; i < 1000; i++)
    trace_append(address_of(WARM + i % 4 * WORD), TRACE_LANE, 0);
  assert_int_equal(cycles(), 1000 / 4 + HIT);
  assert_int_equal(total("accesses"), 1000);
  end();
}

// Half of the rounds have a store after their loads: every other round, or rounds drawn at random.
static json_int_t cycles_lost_to_branches(bool at_random) {
  enum { ROUNDS = 4000 };
  begin_warm(CORE "mispredict=20");
  struct random random = {1};
  json_int_t work = 0;
  for (size_t i = 0; i < ROUNDS; i++) {
    compute(2);
    bool stores = at_random ? random_below(&random, 2) : i % 2;
    if (stores)
      store_at(WARM + WORD);
    work += stores ? 4 : 2;
  }
  json_int_t lost = cycles() - work;
  end();
  return 100 * lost / (20 * ROUNDS);
}

TEST(a_pattern_is_learnt_and_a_coin_is_mispredicted_half_the_time) {
  assert_int_equal(cycles_lost_to_branches(false), 0);
  assert_in_range(cycles_lost_to_branches(true), 45, 60);
}

// Stretches of a chain, of independent loads and of computing take turns.
static json_int_t long_mixed_trace(const char *spec) {
  begin_warm(spec);
  struct random random = {2};
  size_t offset = 0;
  for (size_t i = 0; i < 400000; i++) {
    size_t next = random_below(&random, 64 * MIB / LINE) * LINE, stretch = i / 100 % 3;
    load_at(offset, stretch == 0 ? reference_to(next) : 0);
    compute(stretch == 2 ? 8 : 2);
    offset = next;
  }
  return cycles();
}

TEST(samples_of_a_long_trace_give_nearly_what_all_of_it_does) {
  json_int_t exact = long_mixed_trace("sampling=1"), serial = total("serial_misses");
  end();
  json_int_t sampled = long_mixed_trace("sampling=16");
  assert_int_not_equal(sampled, exact);
  assert_in_range(sampled, exact - exact / 50, exact + exact / 50);
  assert_in_range(total("serial_misses"), serial - serial / 50, serial + serial / 50);
  end();
}

TEST(a_short_phase_after_a_long_one_is_timed_in_full) {
  begin_warm(WIDE_CORE);
  cache_model_charge(model, 1);
  compute(1000000);
  cache_model_charge(model, 0);
  load_at(scattered(0), 0);
  assert_int_equal(cycles(), 1 + MEMORY);
  end();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(loads_that_hit_cost_only_their_issue),
      cmocka_unit_test(each_miss_of_a_chain_waits_for_the_one_before),
      cmocka_unit_test(independent_loads_overlap_as_far_as_the_window_and_the_slots_allow),
      cmocka_unit_test(an_early_prefetch_hides_its_miss),
      cmocka_unit_test(a_late_prefetch_leaves_the_rest_of_the_wait),
      cmocka_unit_test(a_store_does_not_wait_for_its_line),
      cmocka_unit_test(a_reference_leads_to_its_fields_and_to_the_word_before_its_header),
      cmocka_unit_test(a_reference_that_passes_through_a_work_list_comes_no_sooner),
      cmocka_unit_test(a_sweep_waits_for_the_header_at_the_end_of_a_threaded_chain),
      cmocka_unit_test(a_load_of_a_fresh_store_waits_for_the_bump_pointer),
      cmocka_unit_test(the_prefetcher_follows_a_chain_up_down_and_by_a_stride),
      cmocka_unit_test(a_miss_in_the_tlb_costs_a_walk_unless_the_timed_run_has_larger_pages),
      cmocka_unit_test(a_work_list_has_small_pages_even_beside_a_heap_with_huge_ones),
      cmocka_unit_test(a_vector_copy_costs_the_same_whatever_lanes_came_before),
      cmocka_unit_test(a_hit_in_l2_is_not_serial_beside_a_miss_to_memory),
      cmocka_unit_test(the_lanes_of_a_vector_cost_one_access),
      cmocka_unit_test(a_pattern_is_learnt_and_a_coin_is_mispredicted_half_the_time),
      cmocka_unit_test(samples_of_a_long_trace_give_nearly_what_all_of_it_does),
      cmocka_unit_test(a_short_phase_after_a_long_one_is_timed_in_full),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
