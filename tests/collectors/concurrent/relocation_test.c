// Who moves the objects, and into what order. The tests play the program's part, and read fields
// through the load barrier.
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include "collectors/runtime/mutator.h"

// A heap of 2 MiB has regions of 2048 words. The vector fits in one, and its boxes in another.
enum { BOXES = 1000, BOX_WORDS = 2, STRIDE = 387, REGION_WORDS = 2048 };

// A vector of boxes, each of which holds its own index. `dead_boxes` lie after each live one.
static void collect_boxes(struct bench *bench, const char *collector, size_t dead_boxes) {
  bench_open(bench, collector, 2 * MIB);
  struct graph *graph = &bench->tested.graph;
  graph_add_root(graph, graph_add(graph, BOXES));
  for (size_t i = 0; i < BOXES; i++) {
    size_t box = graph_add(graph, 1);
    graph_fields(graph, box)[0] = as_immediate((int64_t)i);
    graph_fields(graph, 0)[i] = link_to(box);
    for (size_t dead = 0; dead < dead_boxes; dead++)
      graph_add(graph, 1);
  }
  bench_collect(bench);
}

static const word *read_box(const struct bench *bench, size_t index) {
  struct heap *heap = bench->tested.heap;
  const word *box = as_object(gclab_load_barrier(heap, root_object(heap->roots) + 1 + index));
  assert_int_equal(box[1], as_immediate((int64_t)index));
  return box;
}

// How many of the reads find their box just after the box of the read before.
static size_t count_neighbours(const struct bench *bench, size_t stride) {
  size_t count = 0;
  const word *previous = read_box(bench, 0);
  for (size_t i = 1; i < BOXES; i++) {
    const word *box = read_box(bench, i * stride % BOXES);
    count += box == previous + BOX_WORDS;
    previous = box;
  }
  return count;
}

// The 3001 live words cross from one region to the next once, and the boxes may part there.
TEST(the_program_lays_objects_out_in_the_order_of_its_first_reads) {
  struct bench bench;
  collect_boxes(&bench, "concurrent:relocate=program", 1);
  assert_int_equal(bench_figure(&bench, "moved_by_program_bytes"), (1 + BOXES) * WORD_BYTES);
  assert_in_range(count_neighbours(&bench, STRIDE), BOXES - 2, BOXES - 1);
  assert_int_equal(count_neighbours(&bench, 1), 0);
  assert_int_equal(bench_figure(&bench, "moved_by_program_bytes"), 3001 * WORD_BYTES);
  assert_int_equal(bench_figure(&bench, "moved_by_collector_bytes"), 0);
  bench_close(&bench);
}

TEST(the_collector_closes_the_gaps_and_keeps_the_order_of_addresses) {
  struct bench bench;
  collect_boxes(&bench, "concurrent", 3);
  assert_int_equal(count_neighbours(&bench, STRIDE), 0);
  assert_int_equal(count_neighbours(&bench, 1), BOXES - 1);
  assert_int_equal(bench_figure(&bench, "moved_by_collector_bytes"),
                   BOXES * BOX_WORDS * WORD_BYTES);
  bench_close(&bench);
}

TEST(a_field_takes_the_slow_path_once_in_a_cycle) {
  struct bench bench;
  collect_boxes(&bench, "concurrent", 1);
  struct heap *heap = bench.tested.heap;
  for (size_t cycles = 1; cycles <= 3; cycles++) {
    count_neighbours(&bench, 1);
    count_neighbours(&bench, STRIDE);
    assert_int_equal(heap->internal->barrier_slow_paths, cycles * BOXES);
    heap_collect(heap);
  }
  bench_close(&bench);
}

// Without garbage the first region is full but for one word, and the second holds the rest.
TEST(a_region_that_is_fuller_than_the_occupancy_stays_where_it_is) {
  struct bench bench;
  collect_boxes(&bench, "concurrent", 0);
  assert_ptr_equal(read_box(&bench, 0), root_object(bench.tested.heap->roots) + 1 + BOXES);
  assert_int_equal(bench_figure(&bench, "moved_by_collector_bytes"),
                   (3001 - (REGION_WORDS - 1)) * WORD_BYTES);
  bench_close(&bench);
}

TEST(the_collector_moves_what_the_program_has_left_when_the_next_cycle_is_due) {
  struct bench bench;
  collect_boxes(&bench, "concurrent:relocate=program", 1);
  for (size_t i = 0; i < 100; i++)
    read_box(&bench, i);
  heap_collect(bench.tested.heap);
  assert_int_equal(bench_figure(&bench, "moved_by_collector_bytes"),
                   (BOXES - 100) * BOX_WORDS * WORD_BYTES);
  bench_close(&bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_program_lays_objects_out_in_the_order_of_its_first_reads),
      cmocka_unit_test(the_collector_closes_the_gaps_and_keeps_the_order_of_addresses),
      cmocka_unit_test(a_field_takes_the_slow_path_once_in_a_cycle),
      cmocka_unit_test(a_region_that_is_fuller_than_the_occupancy_stays_where_it_is),
      cmocka_unit_test(the_collector_moves_what_the_program_has_left_when_the_next_cycle_is_due),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
