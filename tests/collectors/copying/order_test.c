// The layout that each copier leaves, against orders worked out from the graph alone.
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include <stdlib.h>

enum { SEEDS = 4 };
static const char *const workloads[] = {"random-graph:order=scattered", "hash-table", "records",
                                        "fib-tree:share=0.2", "scattered-list"};

struct order {
  const struct graph *graph;
  bool *seen;
  size_t *objects, count;
};

static struct order order_create(const struct graph *graph) {
  return (struct order){graph, memory_zeroed(graph->object_count, sizeof(bool)),
                        memory_zeroed(graph->object_count, sizeof(size_t))};
}

static bool order_add(struct order *order, word field) {
  if (!is_reference(field) || order->seen[link_target(field)])
    return false;
  order->seen[order->objects[order->count++] = link_target(field)] = true;
  return true;
}

static void breadth_first(struct order *order) {
  for (size_t i = 0; i < order->graph->root_count; i++)
    order_add(order, link_to(order->graph->roots[i]));
  for (size_t next = 0; next < order->count; next++)
    for (size_t i = 0; i < order->graph->objects[order->objects[next]].field_count; i++)
      order_add(order, graph_fields(order->graph, order->objects[next])[i]);
}

static void descend(struct order *order, word field, bool last_first) {
  size_t count =
      order_add(order, field) ? order->graph->objects[link_target(field)].field_count : 0;
  for (size_t i = 0; i < count; i++)
    descend(order, graph_fields(order->graph, link_target(field))[last_first ? count - 1 - i : i],
            last_first);
}

static void first_first(struct order *order) {
  for (size_t i = 0; i < order->graph->root_count; i++)
    descend(order, link_to(order->graph->roots[i]), false);
}

static void last_first(struct order *order) {
  for (size_t i = 0; i < order->graph->root_count; i++)
    descend(order, link_to(order->graph->roots[i]), true);
}

static void hot_then_cold(struct order *order) {
  struct order all = order_create(order->graph);
  first_first(&all);
  for (size_t i = 0; i < 2 * all.count; i++) {
    size_t object = all.objects[i < all.count ? i : i - all.count];
    if (i >= all.count || order->graph->objects[object].flags & OBJECT_HOT)
      order_add(order, link_to(object));
  }
  free(all.seen);
  free(all.objects);
}

static void allocation_order(struct order *order) {
  for (size_t turn = 0; turn < order->graph->object_count; turn++)
    if (order->graph->objects[graph_allocated(order->graph, turn)].flags & OBJECT_LIVE)
      order_add(order, link_to(graph_allocated(order->graph, turn)));
}

// The survivors must lie in that order, with nothing between them.
static void assert_leaves(const char *collector, void (*arrange)(struct order *order)) {
  for (size_t i = 0; i < SEEDS * COUNT_OF(workloads); i++) {
    struct bench bench;
    bench_run(&bench, collector, workloads[i / SEEDS], 48 * KIB, i);
    const struct test_heap *tested = &bench.tested;
    struct order order = order_create(&tested->graph);
    arrange(&order);
    assert_int_equal(order.count, tested->graph.live_objects);
    for (size_t j = 1; j < order.count; j++) {
      const word *before = tested->addresses[order.objects[j - 1]];
      if (tested->addresses[order.objects[j]] !=
          before + header_words(*before) + tested->collector->extra_words)
        fail_msg("%s on %s, seed %zu: survivor %zu is out of place", collector,
                 workloads[i / SEEDS], i, j);
    }
    free(order.seen);
    free(order.objects);
    bench_close(&bench);
  }
}

TEST(the_breadth_first_copiers_leave_exactly_cheneys_order) {
  const char *const collectors[] = {"cheney",       "cheney-prefetch",           "vector:length=1",
                                    "vector-tuned", "vector-tuned:isa=portable", "generational"};
  for (size_t i = 0; i < COUNT_OF(collectors); i++)
    assert_leaves(collectors[i], breadth_first);
}

TEST(dfs_leaves_preorder_from_either_end) {
  assert_leaves("dfs", first_first);
  assert_leaves("dfs:order=last-first", last_first);
  assert_leaves("dfs-interleaved:lanes=1", first_first);
  assert_leaves("generational:order=dfs", first_first);
}

TEST(hot_cold_puts_the_cold_straight_after_the_hot) {
  assert_leaves("hot-cold", hot_then_cold);
}

TEST(sliding_compactors_keep_allocation_order) {
  assert_leaves("lisp2", allocation_order);
  assert_leaves("threaded", allocation_order);
  assert_leaves("compressor", allocation_order);
}

TEST(a_collection_clears_the_hot_marks) {
  struct bench bench;
  struct error error;
  bench_open(&bench, "hot-cold", MIB);
  struct graph *graph = &bench.tested.graph;
  graph_add_root(graph, graph_add(graph, 1));
  graph_add_root(graph, graph_add(graph, 1));
  graph->objects[1].flags = OBJECT_HOT;
  bench_collect(&bench);
  assert_true(bench.tested.addresses[1] < bench.tested.addresses[0]);
  test_heap_collect(&bench.tested);
  assert_true(test_heap_verify(&bench.tested, &error));
  assert_ptr_equal(bench.tested.addresses[1], bench.tested.addresses[0] + 2);
  bench_close(&bench);
}

// Nodes of 32 bytes numbered as in a heap, so a block of 128 bytes holds four. The first takes the
// top and its children, then node 3; each later one starts from the oldest unscanned reference.
TEST(hierarchical_fills_each_block_with_the_top_of_a_subtree) {
  enum { NODES = 31 };
  const size_t expected[] = {0, 1, 2, 3, 4, 9, 10, 19, 5, 11, 12, 23, 6, 13, 14, 27, 7, 15, 16, 8};
  struct bench bench;
  bench_open(&bench, "hierarchical:block=128", MIB);
  struct graph *graph = &bench.tested.graph;
  for (size_t node = 0; node < NODES; node++) {
    graph_add(graph, 3);
    for (size_t i = 0; i < 2 && 2 * node + 1 < NODES; i++)
      graph_fields(graph, node)[i] = link_to(2 * node + 1 + i);
  }
  graph_add_root(graph, 0);
  bench_collect(&bench);
  for (size_t i = 0; i < COUNT_OF(expected); i++)
    assert_ptr_equal(bench.tested.addresses[expected[i]], bench.tested.addresses[0] + 4 * i);
  bench_close(&bench);
}

// How many cells are followed in memory by the next cell of their list.
static size_t adjacent_cells(const char *collector, const char *lists, size_t *cells) {
  struct bench bench;
  bench_run(&bench, collector, lists, 4 * MIB, 1);
  size_t adjacent = 0;
  *cells = bench.tested.graph.live_objects;
  for (size_t i = 0; i < *cells; i++)
    adjacent += bench.tested.addresses[i][2] == as_reference(bench.tested.addresses[i] + 3);
  bench_close(&bench);
  return adjacent;
}

TEST(interleaved_lanes_keep_each_list_together) {
  const char *const collectors[] = {"dfs-interleaved", "dfs-interleaved:threads=2"};
  for (size_t i = 0, cells = 0; i < COUNT_OF(collectors); i++) {
    size_t adjacent = adjacent_cells(collectors[i], "lists:order=scattered", &cells);
    assert_in_range(adjacent, cells * 99 / 100, cells - 129); // but not all
  }
}

// The end of a chunk is handed back if nothing lies beyond, so the chunks join up.
TEST(one_list_is_copied_in_one_piece_by_any_number_of_threads) {
  const char *const collectors[] = {"dfs-interleaved", "dfs-interleaved:threads=3",
                                    "cheney:threads=3", "generational:threads=2"};
  for (size_t i = 0, cells = 0; i < COUNT_OF(collectors); i++) {
    size_t adjacent = adjacent_cells(collectors[i], "lists:count=1:order=scattered", &cells);
    assert_int_equal(adjacent, cells - 1);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_breadth_first_copiers_leave_exactly_cheneys_order),
      cmocka_unit_test(dfs_leaves_preorder_from_either_end),
      cmocka_unit_test(hot_cold_puts_the_cold_straight_after_the_hot),
      cmocka_unit_test(sliding_compactors_keep_allocation_order),
      cmocka_unit_test(a_collection_clears_the_hot_marks),
      cmocka_unit_test(hierarchical_fills_each_block_with_the_top_of_a_subtree),
      cmocka_unit_test(interleaved_lanes_keep_each_list_together),
      cmocka_unit_test(one_list_is_copied_in_one_piece_by_any_number_of_threads),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
