#include "tests/support/bench.h"
#include "tests/support/unit.h"
#include "workloads/traversal.h"

#include <stdlib.h>

static struct traversal prepare(struct bench *bench, const char *workload) {
  struct settings settings;
  struct error error;
  struct traversal traversal;
  const struct workload *found = workload_parse(workload, &settings, &error);
  assert_true(
      traversal_prepare(&traversal, &bench->tested.graph, found, &settings, &bench->tested.arena));
  traversal.heap = bench->tested.heap;
  return traversal;
}

// The walk as a textbook has it, on the graph's plan.
static void walk_plan(const struct graph *graph, size_t object, bool is_mirrored, bool *seen,
                      struct outcome *outcome) {
  if (seen[object])
    return;
  seen[object] = true;
  const struct graph_object *plan = &graph->objects[object];
  size_t words = graph_object_bytes(plan) / WORD_BYTES;
  outcome->operations++;
  outcome->checksum = checksum_add(outcome->checksum, words);
  for (size_t i = 0; plan->flags & OBJECT_RAW && i + 1 < words; i++)
    outcome->checksum += raw_content(plan->first_field, plan->length, i);
  for (size_t i = 0; i < plan->field_count; i++)
    if (!is_reference(graph_fields(graph, object)[i]))
      outcome->checksum += graph_fields(graph, object)[i];
  for (size_t i = 0; i < plan->field_count; i++) {
    word field = graph_fields(graph, object)[is_mirrored ? plan->field_count - 1 - i : i];
    if (is_reference(field))
      walk_plan(graph, link_target(field), is_mirrored, seen, outcome);
  }
}

static void assert_walks_like_the_plan(const char *name, bool is_mirrored) {
  char *workload = text_format("%s:traverse=%s", name, is_mirrored ? "mirror" : "depth");
  struct bench bench;
  bench_run(&bench, "cheney", workload, 32 * KIB, 4);
  const struct graph *graph = &bench.tested.graph;
  bool *seen = memory_zeroed(graph->object_count, sizeof *seen);
  struct outcome expected = {0};
  for (size_t i = 0; i < graph_entry_count(graph); i++)
    walk_plan(graph, graph->roots[i], is_mirrored, seen, &expected);
  struct traversal traversal = prepare(&bench, workload);
  struct outcome outcome = traversal_run(&traversal);
  assert_int_equal(outcome.checksum, expected.checksum);
  assert_int_equal(outcome.operations, expected.operations);
  free(seen);
  free(workload);
  bench_close(&bench);
}

TEST(the_depth_first_walk_and_its_mirror_are_those_of_a_recursive_function) {
  for (const struct workload *const *workload = workload_table; *workload; workload++)
    for (int is_mirrored = 0; (*workload)->generate && is_mirrored < 2; is_mirrored++)
      assert_walks_like_the_plan((*workload)->about.name, is_mirrored);
  assert_walks_like_the_plan("fib-tree:share=0.3", false);
  assert_walks_like_the_plan("tree:arity=3", true);
}

static void ignore_visit(const struct traversal *traversal, word *object) {
  (void)traversal;
  (void)object;
}

static struct outcome shuffled_walk(const char *collector, const char *workload, bool is_watched,
                                    uint64_t walk_seed) {

  struct bench bench;
  bench_run(&bench, collector, workload, 32 * KIB, 4);
  bench.tested.graph.walk_seed = walk_seed;
  struct traversal traversal = prepare(&bench, workload);
  traversal.visitor = is_watched ? ignore_visit : NULL;
  struct outcome outcome = traversal_run(&traversal);
  assert_int_equal(traversal_run(&traversal).checksum, outcome.checksum);
  assert_int_equal(outcome.operations, bench.tested.graph.live_objects);
  bench_close(&bench);
  return outcome;
}

TEST(a_shuffled_walk_depends_on_the_seed_and_not_on_the_layout) {
  const char *const names[] = {"tree", "tree:arity=5", "fib-tree:share=0.3", "random-graph",
                               "hash-table"};
  for (size_t i = 0; i < 2 * COUNT_OF(names); i++) {
    char *name = text_format("%s:traverse=%sshuffled", names[i / 2], i % 2 ? "breadth-" : "");
    uint64_t checksum = shuffled_walk("none", name, false, 1).checksum;
    assert_int_equal(shuffled_walk("shuffle", name, false, 1).checksum, checksum);
    assert_int_equal(shuffled_walk("mark-sweep", name, true, 1).checksum, checksum);
    assert_int_not_equal(shuffled_walk("none", name, false, 2).checksum, checksum);
    free(name);
  }
}

// Appends the number of the leaf as a digit in base 4.
static void note_leaf(const struct traversal *traversal, word *object) {
  size_t *digits = traversal->context;
  if (header_fields(*object) == 1)
    *digits = *digits * 4 + (size_t)as_number(object[1]);
}

// Each of the 24 orders is expected 500 times, with a standard deviation of 22.
static void assert_each_order_is_as_likely(const char *workload) {
  struct bench bench;
  bench_open(&bench, "none", MIB);
  struct graph *graph = &bench.tested.graph;
  graph_add_root(graph, graph_add(graph, 5));
  for (size_t i = 0; i < 4; i++) {
    size_t leaf = graph_add(graph, 1);
    graph_fields(graph, leaf)[0] = as_immediate((int64_t)i);
    graph_fields(graph, 0)[i + (i > 1)] = link_to(leaf);
  }
  bench_collect(&bench);
  struct traversal traversal = prepare(&bench, workload);
  size_t counts[256] = {0}, orders = 0;
  traversal.visitor = note_leaf;
  for (uint64_t seed = 0; seed < 24 * 500; seed++) {
    size_t digits = 0;
    traversal.context = &digits;
    traversal.seed = scramble(seed);
    traversal_run(&traversal);
    orders += counts[digits]++ == 0;
  }
  assert_int_equal(orders, 24);
  for (size_t i = 0; i < COUNT_OF(counts); i++)
    assert_true(counts[i] == 0 || (counts[i] > 410 && counts[i] < 590));
  bench_close(&bench);
}

TEST(a_shuffled_walk_takes_each_order_of_the_fields_equally_often) {
  assert_each_order_is_as_likely("tree:traverse=shuffled");
  assert_each_order_is_as_likely("tree:traverse=breadth-shuffled");
}

// Cheney's copy of a full binary tree lies level by level, and level n ends with node 2^(n+1) - 1.
static void assert_level_is_kept(const struct traversal *traversal, word *object) {
  size_t *visits = traversal->context;
  size_t node = (size_t)(object - root_object(traversal->heap->roots)) / header_words(*object) + 1;
  assert_int_equal(__builtin_clzll(node), __builtin_clzll(++*visits));
}

TEST(the_breadth_shuffled_walk_finishes_each_level_before_the_next) {
  struct bench bench;
  bench_open(&bench, "cheney", MIB);
  struct graph *graph = &bench.tested.graph;
  for (size_t node = 0; node < 255; node++)
    for (size_t object = graph_add(graph, 2), i = 0; i < 2 && node < 127; i++)
      graph_fields(graph, object)[i] = link_to(2 * node + 1 + i);
  graph_add_root(graph, 0);
  bench_collect(&bench);
  struct traversal traversal = prepare(&bench, "tree:traverse=breadth-shuffled");
  size_t visits = 0;
  traversal.visitor = assert_level_is_kept;
  traversal.context = &visits;
  traversal_run(&traversal);
  assert_int_equal(visits, 255);
  bench_close(&bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_depth_first_walk_and_its_mirror_are_those_of_a_recursive_function),
      cmocka_unit_test(a_shuffled_walk_depends_on_the_seed_and_not_on_the_layout),
      cmocka_unit_test(a_shuffled_walk_takes_each_order_of_the_fields_equally_often),
      cmocka_unit_test(the_breadth_shuffled_walk_finishes_each_level_before_the_next),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
