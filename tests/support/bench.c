#include "tests/support/bench.h"

#include "tests/support/unit.h"
#include "workloads/builder.h"

#include <stdlib.h>

enum { EXTRA_ROOTS = 1 << 14 }; // some graphs make a root of every object

void bench_open(struct bench *bench, const char *collector, size_t limit_bytes) {
  struct error error;
  *bench = (struct bench){.tested = {.settings = &bench->settings, .extra_roots = EXTRA_ROOTS}};
  bench->tested.collector = collector_parse(collector, &bench->settings, &error);
  if (!bench->tested.collector || !test_heap_open(&bench->tested, limit_bytes, false, &error))
    fail_msg("%s: %s", collector, error.message);
}

void bench_collect(struct bench *bench) {
  struct test_heap *tested = &bench->tested;
  struct object_list garbage;
  struct object_list hot;
  struct error error;
  graph_finish(&tested->graph);
  tested->addresses = memory_resize(tested->addresses, tested->graph.object_count, sizeof(word *));
  assert_true(graph_build(&tested->graph, tested->heap, tested->addresses));
  assert_true(graph_list_garbage(&tested->graph, tested->heap, tested->addresses, &garbage));
  assert_true(graph_list_hot(&tested->graph, tested->heap, tested->addresses, &hot));
  graph_mark_hot(tested->heap, &hot);
  graph_collect(tested->heap, &garbage);
  if (!test_heap_verify(tested, &error))
    fail_msg("%s: %s", tested->collector->about.name, error.message);
}

void generate(struct graph *graph, const char *workload, size_t size, uint64_t seed) {
  struct settings settings;
  struct error error;
  const struct workload *found = workload_parse(workload, &settings, &error);
  if (!found ||
      !workload_generate(found, &(struct workload_input){&settings, size, seed}, graph, &error))
    fail_msg("%s", error.message);
}

void bench_run(struct bench *bench, const char *collector, const char *workload, size_t size,
               uint64_t seed) {
  bench_open(bench, collector, 8 * size + MIB);
  generate(&bench->tested.graph, workload, size, seed);
  bench_collect(bench);
}

void bench_close(struct bench *bench) {
  heap_destroy(bench->tested.heap);
  arena_destroy(&bench->tested.arena);
  graph_destroy(&bench->tested.graph);
  free(bench->tested.addresses);
}

size_t bench_figure(const struct bench *bench, const char *name) {
  struct heap_report report;
  heap_report(bench->tested.heap, bench->tested.graph.live_bytes, &report);
  for (size_t i = 0; i < report.figure_count; i++)
    if (strcmp(report.figures[i].name, name) == 0)
      return report.figures[i].value;
  if (strcmp(name, "work_list_bytes") != 0)
    fail_msg("there is no figure called %s", name);
  return report.work_list_bytes;
}
