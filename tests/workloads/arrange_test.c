// The options that choose the order of allocation, and what is shared.
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include <stdlib.h>

static void assert_is_permutation(const struct graph *graph) {
  bool *seen = memory_zeroed(graph->object_count, sizeof *seen);
  for (size_t turn = 0; turn < graph->object_count; turn++) {
    assert_false(seen[graph->order[turn]]);
    seen[graph->order[turn]] = true;
  }
  free(seen);
}

// The thousandths of the turns in which the two workloads allocate different objects.
static size_t turns_that_differ(const char *first, const char *second) {
  struct graph a, b;
  generate(&a, first, MIB, 7);
  generate(&b, second, MIB, 7);
  assert_is_permutation(&b);
  size_t differ = 0;
  for (size_t turn = 0; turn < a.object_count; turn++)
    differ += a.order[turn] != b.order[turn];
  differ = divide_up(1000 * differ, size_max(a.object_count, 1));
  graph_destroy(&a);
  graph_destroy(&b);
  return differ;
}

TEST(scatter_is_the_share_of_objects_allocated_out_of_order) {
  assert_int_equal(turns_that_differ("tree", "tree:scatter=0"), 0);
  assert_in_range(turns_that_differ("tree", "tree:scatter=0.03"), 30, 31);
  assert_in_range(turns_that_differ("tree", "tree:scatter=0.5"), 499, 501);
  assert_int_equal(turns_that_differ("tree:order=scattered", "tree:scatter=1"), 0);
}

TEST(order_and_scatter_are_made_to_agree_or_refused) {
  struct settings settings;
  struct error error;
  assert_non_null(workload_parse("lists:order=scattered", &settings, &error));
  assert_int_equal(setting(&settings, "scatter"), 1);
  assert_true(settings_parse(&settings, &file_workload.about, "scatter=1", &error));
  assert_int_equal(setting(&settings, "order"), ORDER_SCATTERED);
  assert_null(workload_parse("lists:order=scattered:scatter=0.5", &settings, &error));
  assert_string_equal(error.message,
                      "lists: order=scattered means scatter=1, not 0.5; give only one of the two");
}

static bool is_dead(const struct graph *graph, size_t turn) {
  return !(graph->objects[graph->order[turn]].flags & OBJECT_LIVE);
}

// In hundredths of an object. Also checks that each half of the heap has its part of the dead.
static size_t mean_run_of_dead(const char *workload) {
  struct graph graph;
  generate(&graph, workload, 8 * MIB, 2);
  assert_is_permutation(&graph);
  size_t runs = 0, early = 0, dead = graph.object_count - graph.live_objects;
  for (size_t turn = 0; turn < graph.object_count; turn++) {
    runs += is_dead(&graph, turn) && (turn == 0 || !is_dead(&graph, turn - 1));
    early += is_dead(&graph, turn) && turn < graph.object_count / 2;
  }
  assert_in_range(100 * dead / size_max(graph.object_count, 1), 24, 25);
  assert_in_range(100 * early / size_max(dead, 1), 42, 58);
  graph_destroy(&graph);
  return 100 * dead / size_max(runs, 1);
}

// If each object is dead with a chance of 1/4, a run has 4/3 objects on average.
TEST(clustered_deaths_lie_in_long_runs_however_scattered_the_heap) {
  assert_in_range(mean_run_of_dead("lists"), 131, 135);
  assert_in_range(mean_run_of_dead("lists:deaths=clustered"), 21000, 30000);
  assert_in_range(mean_run_of_dead("lists:deaths=clustered:order=scattered"), 21000, 30000);
}

static void assert_digits(const uint32_t *objects, size_t count, const char *expected) {
  assert_int_equal(count, strlen(expected));
  for (size_t i = 0; i < count; i++)
    assert_int_equal(objects[i], expected[i] - '0');
}

// The seven nodes are numbered in postorder: 6 has the children 2 and 5, which have 0, 1 and 3, 4.
TEST(a_tree_is_allocated_in_its_build_order_and_rooted_newest_first) {
  const char *const cases[][3] = {
      {"tree:garbage=0:roots=all", "0123456", "6543210"},
      {"tree:garbage=0:roots=all:build=preorder", "6201534", "6435102"},
      {"tree:garbage=0:roots=all:build=levels", "0134256", "6524310"},
      {"tree:garbage=0:roots=allocated:build=levels", "0134256", "66524310"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    struct graph graph;
    generate(&graph, cases[i][0], 7 * 24, 1);
    assert_digits(graph.order, graph.object_count, cases[i][1]);
    assert_digits(graph.roots, graph.root_count, cases[i][2]);
    graph_destroy(&graph);
  }
}

TEST(allocated_roots_follow_the_scattered_order_and_leave_out_the_dead) {
  struct graph graph;
  generate(&graph, "tree:roots=allocated:order=scattered:build=levels:arity=3", 8 * KIB, 1);
  assert_is_permutation(&graph);
  assert_int_equal(graph.live_objects, 256);
  assert_int_equal(graph.root_count, 257);
  size_t root = graph.root_count;
  for (size_t turn = 0; turn < graph.object_count; turn++)
    if (!is_dead(&graph, turn))
      assert_int_equal(graph.roots[--root], graph.order[turn]);
  graph_destroy(&graph);
}

// Whether under 1% of the references are to a second child that is over 1,000 objects older.
static bool second_children_are_near(const char *workload) {
  struct graph graph;
  generate(&graph, workload, MIB, 1);
  size_t far = 0;
  for (size_t i = 0; i < graph.object_count; i++) {
    word child = graph_fields(&graph, i)[1];
    far += is_reference(child) && i - link_target(child) > 1000;
  }
  assert_in_range(1000 * (graph.edges - (graph.object_count - 1)) / graph.edges, 190, 210);
  assert_int_equal(graph.live_objects, graph.object_count);
  bool are_near = far < graph.edges / 100;
  graph_destroy(&graph);
  return are_near;
}

TEST(random_sharing_reaches_far_back_and_shares_as_much) {
  assert_true(second_children_are_near("fib-tree:garbage=0:share=0.2"));
  assert_false(second_children_are_near("fib-tree:garbage=0:share=0.2:sharing=random"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(scatter_is_the_share_of_objects_allocated_out_of_order),
      cmocka_unit_test(order_and_scatter_are_made_to_agree_or_refused),
      cmocka_unit_test(clustered_deaths_lie_in_long_runs_however_scattered_the_heap),
      cmocka_unit_test(a_tree_is_allocated_in_its_build_order_and_rooted_newest_first),
      cmocka_unit_test(allocated_roots_follow_the_scattered_order_and_leave_out_the_dead),
      cmocka_unit_test(random_sharing_reaches_far_back_and_shares_as_much),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
