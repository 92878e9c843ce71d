// Times gclab's general depth-first walk against loops that are written for a single shape. They
// take turns on the same heap. The plain loop does the walk's work: it reads every word, and must
// give the same checksum. The bare loop is the least that a program could do: it never reads a
// header, so it touches fewer cache lines, and it only adds up the numbers.
#include "base/clock.h"
#include "base/units.h"
#include "harness/result/statistics.h"
#include "workloads/builder.h"
#include "workloads/traversal.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 9, OBJECTS_IN_A_SAMPLE = 2000000 };

struct pair {
  word header, first, second;
};

enum loop { LOOP_BARE, LOOP_PLAIN, LOOP_GENERAL, LOOP_COUNT };

ALWAYS_INLINE word enter_pair(word sum, const struct pair *pair, enum loop loop) {
  return loop == LOOP_BARE ? sum : checksum_add(sum, header_words(pair->header));
}

ALWAYS_INLINE word sum_tree(const struct traversal *traversal, enum loop loop) {
  word *stack = traversal->lists[0], *top = stack;
  word sum = 0;
  for (word value = traversal->heap->roots[0];; value = *--top) {
    while (!(value & 1)) {
      const struct pair *pair = (const struct pair *)value;
      sum = enter_pair(sum, pair, loop);
      if (pair->second & 1)
        sum += pair->second;
      else
        *top++ = pair->second;
      value = pair->first;
    }
    sum += value;
    if (top == stack)
      return sum;
  }
}

ALWAYS_INLINE word sum_lists(const struct traversal *traversal, enum loop loop) {
  word sum = 0;
  for (size_t i = 0; i < traversal->entry_count; i++)
    for (const struct pair *cell = (const struct pair *)traversal->heap->roots[i]; cell;
         cell = (const struct pair *)cell->second)
      sum = enter_pair(sum, cell, loop) + cell->first;
  return sum;
}

typedef word loop_function(struct traversal *traversal);

static word bare_tree(struct traversal *traversal) {
  return sum_tree(traversal, LOOP_BARE);
}

static word plain_tree(struct traversal *traversal) {
  return sum_tree(traversal, LOOP_PLAIN);
}

static word bare_lists(struct traversal *traversal) {
  return sum_lists(traversal, LOOP_BARE);
}

static word plain_lists(struct traversal *traversal) {
  return sum_lists(traversal, LOOP_PLAIN);
}

static word general_walk(struct traversal *traversal) {
  return traversal_run(traversal).checksum;
}

struct shape {
  const char *workload;
  loop_function *loops[LOOP_COUNT];
};

static word sum_of_graph(const struct graph *graph) {
  word sum = 0;
  for (size_t i = 0; i < graph->field_count; i++)
    sum += is_reference(graph->fields[i]) ? 0 : graph->fields[i];
  return sum;
}

static double median(const double *values) {
  return value_of(statistic_of(values, ROUNDS).median);
}

// Prints the median times, and the medians of the rounds' ratios. False if a loop gave a wrong sum.
static bool time_loops(const struct shape *shape, struct traversal *traversal,
                       const struct graph *graph) {
  size_t repeats = divide_up(OBJECTS_IN_A_SAMPLE, graph->live_objects);
  const word checksum = general_walk(traversal);
  const word expected[LOOP_COUNT] = {sum_of_graph(graph), checksum, checksum};
  double ns[LOOP_COUNT][ROUNDS], over_bare[ROUNDS], over_plain[ROUNDS];
  bool is_right = true;
  for (size_t round = 0; round < ROUNDS; round++) {
    for (size_t turn = 0; turn < LOOP_COUNT; turn++) {
      size_t loop = (round + turn) % LOOP_COUNT;
      int64_t start_ns = clock_ns();
      for (size_t i = 0; i < repeats; i++)
        is_right &= shape->loops[loop](traversal) == expected[loop];
      ns[loop][round] = (double)(clock_ns() - start_ns) / (double)(repeats * graph->live_objects);
    }
    over_bare[round] = ns[LOOP_GENERAL][round] / ns[LOOP_BARE][round];
    over_plain[round] = ns[LOOP_GENERAL][round] / ns[LOOP_PLAIN][round];
  }
  printf("%8.2f %8.2f %8.2f %10.2f %10.2f\n", median(ns[LOOP_BARE]), median(ns[LOOP_PLAIN]),
         median(ns[LOOP_GENERAL]), median(over_bare), median(over_plain));
  return is_right;
}

static bool measure(const struct shape *shape, size_t size, const char *layout,
                    struct error *error) {
  struct settings graph_settings, collector_settings;
  const struct workload *workload = workload_parse(shape->workload, &graph_settings, error);
  const struct collector *collector = collector_parse(layout, &collector_settings, error);
  struct arena arena;
  size_t limit_bytes = 3 * size + MIB;
  if (!workload || !collector || !arena_create(&arena, limit_bytes + size, 1, true, error))
    return false;
  struct graph graph;
  workload_generate(workload, &(struct workload_input){&graph_settings, size, 1}, &graph,
                    &(struct error){""});
  struct heap *heap = heap_create(collector, &collector_settings,
                                  &(struct heap_config){&arena, limit_bytes, graph.root_count});
  word **addresses = memory_zeroed(graph.object_count, sizeof *addresses);
  struct traversal traversal;
  bool ok = (heap && graph_build(&graph, heap, addresses) &&
             traversal_prepare(&traversal, &graph, workload, &graph_settings, &arena)) ||
            FAIL(error, "%s does not fit", shape->workload);
  if (ok) {
    heap_collect(heap);
    traversal.heap = heap;
    printf("%-26s %8s  %-8s", shape->workload, format_bytes((double)size), layout);
    ok = time_loops(shape, &traversal, &graph) || FAIL(error, "the loops disagree on the sum");
  }
  free(addresses);
  heap_destroy(heap);
  arena_destroy(&arena);
  graph_destroy(&graph);
  return ok;
}

// An argument replaces the size of the large heaps, in MiB.
int main(int count, char **arguments) {
  const struct shape shapes[] = {
      {"tree:garbage=0", {bare_tree, plain_tree, general_walk}},
      {"lists:garbage=0:count=7", {bare_lists, plain_lists, general_walk}},
      {"lists:garbage=0:count=127", {bare_lists, plain_lists, general_walk}}};
  const size_t sizes[] = {16 * KIB, (count > 1 ? strtoul(arguments[1], NULL, 10) : 96) * MIB};
  const char *const collectors[] = {"dfs", "cheney", "shuffle"};
  struct error error;
  printf("%-26s %8s  %-8s%8s %8s %8s %10s %10s\n", "graph", "size", "layout", "bare ns", "plain ns",
         "gclab ns", "over bare", "over plain");
  for (size_t i = 0; i < COUNT_OF(sizes); i++)
    for (size_t j = 0; j < COUNT_OF(shapes); j++)
      for (size_t k = 0; k < COUNT_OF(collectors); k++)
        if (!measure(&shapes[j], sizes[i], collectors[k], &error)) {
          fprintf(stderr, "bench-walks: %s\n", error.message);
          return EXIT_FAILURE;
        }
  return EXIT_SUCCESS;
}
