#include "tests/support/bench.h"
#include "tests/support/unit.h"
#include "workloads/traversal.h"

#include <stdlib.h>

TEST(every_graph_has_the_live_size_and_the_garbage_asked_for) {
  for (const struct workload *const *workload = workload_table; *workload; workload++) {
    char *text = text_format("%s:garbage=0.6", (*workload)->about.name);
    struct graph graph;
    if ((*workload)->generate) {
      generate(&graph, text, 400000, 3);
      assert_in_range(graph.live_bytes, 399500, 400700);
      assert_in_range(graph.bytes, 998500, 1002500);
      graph_destroy(&graph);
    }
    free(text);
  }
}

TEST(scattering_changes_the_order_and_nothing_else) {
  struct graph fresh;
  struct graph scattered;
  generate(&fresh, "random-graph", 64 * KIB, 5);
  generate(&scattered, "random-graph:order=scattered", 64 * KIB, 5);
  assert_int_equal(fresh.field_count, scattered.field_count);
  assert_memory_equal(fresh.fields, scattered.fields, fresh.field_count * WORD_BYTES);
  bool *seen = memory_zeroed(scattered.object_count, sizeof *seen);
  size_t unmoved = 0;
  for (size_t turn = 0; turn < scattered.object_count; turn++) {
    assert_false(seen[scattered.order[turn]]);
    seen[scattered.order[turn]] = true;
    unmoved += scattered.order[turn] == fresh.order[turn];
  }
  assert_in_range(unmoved, 0, 10);
  free(seen);
  graph_destroy(&fresh);
  graph_destroy(&scattered);
}

TEST(records_follow_the_papers_table) {
  struct graph graph;
  generate(&graph, "records:garbage=0", 4 * MIB, 1);
  size_t with_fields[14] = {0};
  size_t count = size_max(graph.object_count, 1);
  for (size_t i = 0; i < graph.object_count; i++)
    with_fields[size_min(graph.objects[i].length, 13)]++;
  assert_in_range(1000 * with_fields[2] / count, 735, 750);
  assert_in_range(1000 * with_fields[3] / count, 120, 128);
  assert_in_range(1000 * with_fields[12] / count, 18, 22);
  assert_int_equal(with_fields[8], 0);
  graph_destroy(&graph);
}

TEST(share_is_the_fraction_of_a_fibonacci_trees_pointers_that_are_extra) {
  struct graph graph;
  generate(&graph, "fib-tree:garbage=0:share=0.2", MIB, 1);
  assert_in_range(1000 * (graph.edges - (graph.object_count - 1)) / graph.edges, 190, 210);
  graph_destroy(&graph);
}

static void assert_inserted_in_order(const struct graph *graph, size_t node) {
  size_t at = 0;
  while (at != node) {
    assert_true(at < node);
    at = link_target(
        graph_fields(graph, at)[graph_fields(graph, node)[0] < graph_fields(graph, at)[0] ? 1 : 2]);
  }
}

TEST(the_search_tree_is_the_one_that_inserting_gives) {
  struct graph graph;
  generate(&graph, "search-tree:garbage=0", 32 * KIB, 9);
  assert_int_equal(graph.live_objects, 1024);
  for (size_t node = 0; node < graph.object_count; node++)
    assert_inserted_in_order(&graph, node);
  graph_destroy(&graph);
}

// 0 -> 1, 2;  1 -> 3;  2 -> 3;  3 -> 0.  Dead: 4 -> 5 -> 1.
static void add_diamond(struct graph *graph) {
  const size_t edges[][2] = {{0, 1}, {1, 3}, {2, 3}, {3, 0}, {4, 5}, {5, 1}};
  for (size_t i = 0; i < COUNT_OF(edges); i++) {
    graph_add(graph, 2);
    graph_fields(graph, edges[i][0])[0] = link_to(edges[i][1]);
  }
  graph_fields(graph, 0)[1] = link_to(2);
  graph_add_root(graph, 0);
}

TEST(finishing_finds_what_is_live_shared_and_held) {
  const unsigned expected[] = {OBJECT_LIVE | OBJECT_SHARED, OBJECT_LIVE, OBJECT_LIVE,
                               OBJECT_LIVE | OBJECT_SHARED, OBJECT_HELD, 0};
  struct graph graph = {0};
  add_diamond(&graph);
  graph_finish(&graph);
  for (size_t i = 0; i < COUNT_OF(expected); i++)
    assert_int_equal(graph.objects[i].flags, expected[i]);
  assert_int_equal(graph.live_bytes, 4 * 24);
  assert_int_equal(graph.edges, 7);
  graph_destroy(&graph);
}

static void write_down(const struct traversal *traversal, word *object) {
  char *visits = traversal->context;
  visits[strlen(visits)] = (char)('0' + (object - root_object(traversal->heap->roots)) / 3);
}

TEST(walks_go_in_their_order_and_enter_a_shared_object_once) {
  const char *const options[] = {"traverse=depth", "traverse=breadth", "traverse=mirror"};
  const char *const expected[] = {"013023", "012330", "023013"};
  for (size_t i = 0; i < COUNT_OF(options); i++) {
    struct bench bench;
    struct settings settings;
    struct error error;
    struct traversal traversal;
    bench_open(&bench, "none", MIB);
    add_diamond(&bench.tested.graph);
    bench_collect(&bench);
    assert_true(settings_parse(&settings, &file_workload.about, options[i], &error));
    assert_true(traversal_prepare(&traversal, &bench.tested.graph, &file_workload, &settings,
                                  &bench.tested.arena));
    for (size_t again = 0; again < 3; again++) {
      char visits[16] = "";
      traversal.heap = bench.tested.heap;
      traversal.visitor = write_down;
      traversal.context = visits;
      assert_int_equal(traversal_run(&traversal).operations, 4);
      assert_string_equal(visits, expected[i]);
    }
    bench_close(&bench);
  }
}

TEST(copies_are_separate_and_whole) {
  struct graph graph = {0};
  struct settings settings;
  struct error error;
  add_diamond(&graph);
  graph_finish(&graph);
  assert_true(settings_parse(&settings, &file_workload.about, "copies=3", &error));
  assert_true(workload_adapt_file(&(struct workload_input){&settings}, &graph, &error));
  assert_int_equal(graph.object_count, 18);
  assert_int_equal(graph.live_objects, 12);
  assert_int_equal(graph_fields(&graph, 15)[0], link_to(12));
  graph_destroy(&graph);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_graph_has_the_live_size_and_the_garbage_asked_for),
      cmocka_unit_test(scattering_changes_the_order_and_nothing_else),
      cmocka_unit_test(records_follow_the_papers_table),
      cmocka_unit_test(share_is_the_fraction_of_a_fibonacci_trees_pointers_that_are_extra),
      cmocka_unit_test(the_search_tree_is_the_one_that_inserting_gives),
      cmocka_unit_test(finishing_finds_what_is_live_shared_and_held),
      cmocka_unit_test(walks_go_in_their_order_and_enter_a_shared_object_once),
      cmocka_unit_test(copies_are_separate_and_whole),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
