// What the collectors that do not copy give back, and where they put the next object.
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include <stdlib.h>

static word *place(struct heap *heap, word *slot, size_t words) {
  word *object = heap_allocate(heap, header_for_fields(words - 1));
  assert_non_null(object);
  root_write(heap, slot, as_reference(object_initialise(object, header_for_fields(words - 1))));
  return object;
}

static size_t naive_first_fit(const bool *used, size_t words) {
  size_t run = 0;
  size_t at = 0;
  while (run < words)
    run = used[at++] ? 0 : run + 1;
  return at - words;
}

static void assert_first_fit(const char *collector) {
  enum { SLOTS = 200, ROUNDS = 30, WORDS = 1 << 15 };
  struct bench bench;
  bench_open(&bench, collector, MIB);
  struct heap *heap = bench.tested.heap;
  word *frame = frame_enter(heap, SLOTS);
  const word *start = place(heap, frame, 2);
  struct random random = {7};
  bool *used = memory_zeroed(WORDS, sizeof *used);
  for (size_t round = 0; round < ROUNDS; round++) {
    heap_collect(heap);
    memset(used, 0, WORDS);
    for (size_t i = 0; i < SLOTS; i++)
      if (frame[i])
        memset(used + (root_object(frame + i) - start), 1, header_words(*root_object(frame + i)));
    for (size_t i = 0; i < SLOTS / 2; i++) {
      size_t words = 2 + random_below(&random, i % 4 ? 8 : 90);
      size_t expected = naive_first_fit(used, words);
      assert_ptr_equal(place(heap, frame + random_below(&random, SLOTS), words), start + expected);
      memset(used + expected, 1, words);
    }
  }
  free(used);
  bench_close(&bench);
}

TEST(scan_bitmap_and_free_list_all_give_the_first_gap_that_fits) {
  assert_first_fit("mark-sweep:alloc=scan");
  assert_first_fit("mark-sweep:alloc=bitmap");
  assert_first_fit("mark-sweep:alloc=bitmap:sweep=lazy:mark=bitmap");
  assert_first_fit("mark-sweep:alloc=free-list");
  assert_first_fit("mark-sweep:alloc=free-list:sweep=lazy");
}

TEST(exactly_the_garbage_is_reclaimed) {
  const char *const collectors[] = {"mark-sweep",
                                    "mark-sweep:sweep=lazy",
                                    "mark-sweep:trace=linear:alloc=bitmap",
                                    "mark-sweep:trace=span",
                                    "snapshot",
                                    "two-finger",
                                    "two-finger:clumps=on",
                                    "refcount",
                                    "reference-sweep"};
  for (size_t i = 0; i < COUNT_OF(collectors); i++) {
    struct bench bench;
    bench_run(&bench, collectors[i], "lists:order=scattered:garbage=0.5", 24000, 1);
    assert_int_equal(test_heap_used_bytes(&bench.tested),
                     1000 * (3 + bench.tested.collector->extra_words) * WORD_BYTES);
    bench_close(&bench);
  }
}

// Blocks hold 2048 words in a heap this large: 512 cells of four.
TEST(lazy_sweeping_frees_empty_blocks_at_once_and_the_rest_on_demand) {
  struct bench bench;
  bench_open(&bench, "mark-sweep:sweep=lazy", 8 * MIB);
  struct heap *heap = bench.tested.heap;
  word *frame = frame_enter(heap, 4);
  for (size_t i = 0; i < 4 * 512; i++)
    place(heap, frame + (i == 0 ? 0 : i == 1024 ? 1 : 2), 4);
  frame[2] = 0;
  heap_collect(heap);
  assert_int_equal(test_heap_used_bytes(&bench.tested), 2 * 512 * 32);
  assert_ptr_equal(place(heap, frame + 2, 4), root_object(frame) + 4);
  assert_int_equal(test_heap_used_bytes(&bench.tested), (512 + 2) * 32);
  heap_finish_sweep(heap);
  assert_int_equal(test_heap_used_bytes(&bench.tested), 3 * 32);
  bench_close(&bench);
}

// Cells 0, 4, 5 and 6 survive, and 1 to 3 are the gap.
static void assert_two_finger_order(const char *collector, const size_t *expected) {
  struct bench bench;
  bench_open(&bench, collector, MIB);
  for (size_t i = 0; i < 7; i++)
    if (graph_add(&bench.tested.graph, 1) == 0 || i > 3)
      graph_add_root(&bench.tested.graph, i);
  bench_collect(&bench);
  for (size_t i = 0; i < 4; i++)
    assert_ptr_equal(bench.tested.addresses[expected[i]], bench.tested.addresses[0] + 2 * i);
  bench_close(&bench);
}

TEST(two_finger_reverses_what_it_moves_unless_it_moves_clumps) {
  assert_two_finger_order("two-finger", (size_t[]){0, 6, 5, 4});
  assert_two_finger_order("two-finger:clumps=on", (size_t[]){0, 4, 5, 6});
}

TEST(refcount_reports_the_bytes_of_a_dead_cycle_and_all_that_it_holds) {
  struct bench bench;
  bench_open(&bench, "refcount", MIB);
  struct graph *graph = &bench.tested.graph;
  for (size_t i = 0; i < 5; i++)
    graph_add(graph, 2);
  graph_add_root(graph, 0);
  graph_fields(graph, 1)[0] = link_to(2);
  graph_fields(graph, 2)[0] = link_to(1);
  graph_fields(graph, 2)[1] = link_to(3);
  graph_fields(graph, 4)[0] = link_to(1); // dead, and not part of the cycle
  bench_collect(&bench);
  assert_int_equal(bench_figure(&bench, "leaked_bytes"), 3 * 24);
  bench_close(&bench);
}

// The vector is allocated before its children, so the finger finds them all above it.
TEST(the_work_list_peak_tells_the_tracers_apart) {
  const char *const collectors[] = {"mark-sweep:trace=stack", "mark-sweep:trace=edge",
                                    "mark-sweep:trace=linear"};
  const size_t expected_entries[] = {500, 1000, 0};
  for (size_t i = 0; i < COUNT_OF(collectors); i++) {
    struct bench bench;
    bench_open(&bench, collectors[i], MIB);
    struct graph *graph = &bench.tested.graph;
    graph_add_root(graph, graph_add(graph, 1000));
    for (size_t field = 0; field < 1000; field += 2) {
      word child = link_to(graph_add(graph, 1));
      graph_fields(graph, 0)[field] = graph_fields(graph, 0)[field + 1] = child;
    }
    bench_collect(&bench);
    assert_int_equal(bench_figure(&bench, "work_list_bytes"), expected_entries[i] * WORD_BYTES);
    bench_close(&bench);
  }
}

TEST(immix_evacuates_sparse_blocks_once_it_has_seen_them) {
  struct bench bench;
  struct error error;
  struct heap_report before;
  struct heap_report after;
  bench_open(&bench, "immix", 8 * MIB);
  generate(&bench.tested.graph, "lists:garbage=0.95", 96 * KIB, 1);
  bench_collect(&bench);
  assert_int_equal(bench_figure(&bench, "evacuated_bytes"), 0);
  heap_report(bench.tested.heap, 0, &before);
  test_heap_collect(&bench.tested);
  assert_true(test_heap_verify(&bench.tested, &error));
  assert_int_equal(bench_figure(&bench, "evacuated_bytes"), 96 * KIB);
  heap_report(bench.tested.heap, 0, &after);
  assert_true(before.held_bytes > 1900 * KIB && after.held_bytes <= 128 * KIB);
  bench_close(&bench);
}

TEST(snapshot_lets_the_program_allocate_while_the_child_marks) {
  struct bench bench;
  bench_open(&bench, "snapshot", MIB);
  struct heap *heap = bench.tested.heap;
  word *frame = frame_enter(heap, 2);
  while (heap->internal->collections == 0)
    place(heap, frame, 4);
  assert_true(test_heap_used_bytes(&bench.tested) > 400 * KIB); // nothing has been swept yet
  word *newcomer = place(heap, frame + 1, 4);
  field_write(heap, newcomer, 0, as_immediate(42));
  heap_settle(heap);
  assert_in_range(test_heap_used_bytes(&bench.tested), 2 * 32, 4 * 32);
  assert_true(heap->collector->holds(heap, newcomer));
  assert_int_equal(field_read(heap, newcomer, 0), as_immediate(42));
  bench_close(&bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(scan_bitmap_and_free_list_all_give_the_first_gap_that_fits),
      cmocka_unit_test(exactly_the_garbage_is_reclaimed),
      cmocka_unit_test(lazy_sweeping_frees_empty_blocks_at_once_and_the_rest_on_demand),
      cmocka_unit_test(two_finger_reverses_what_it_moves_unless_it_moves_clumps),
      cmocka_unit_test(refcount_reports_the_bytes_of_a_dead_cycle_and_all_that_it_holds),
      cmocka_unit_test(the_work_list_peak_tells_the_tracers_apart),
      cmocka_unit_test(immix_evacuates_sparse_blocks_once_it_has_seen_them),
      cmocka_unit_test(snapshot_lets_the_program_allocate_while_the_child_marks),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
