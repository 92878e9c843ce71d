#include "tests/support/bench.h"

#include "tests/support/unit.h"
#include "workloads/builder.h"

#include <stdlib.h>

enum { EXTRA_ROOTS = 1 << 14 }; // some graphs make a root of every object

void bench_open(struct bench *bench, const char *collector, size_t limit_bytes) {
  struct error error;
  *bench = (struct bench){.fixture = {.settings = &bench->settings, .extra_roots = EXTRA_ROOTS}};
  bench->fixture.collector = collector_parse(collector, &bench->settings, &error);
  if (!bench->fixture.collector || !fixture_open(&bench->fixture, limit_bytes, false, &error))
    fail_msg("%s: %s", collector, error.message);
}

void bench_collect(struct bench *bench) {
  struct fixture *fixture = &bench->fixture;
  struct object_list garbage;
  struct object_list hot;
  struct error error;
  graph_finish(&fixture->graph);
  fixture->addresses =
      memory_resize(fixture->addresses, fixture->graph.object_count, sizeof(word *));
  assert_true(graph_build(&fixture->graph, fixture->heap, fixture->addresses));
  assert_true(graph_list_garbage(&fixture->graph, fixture->heap, fixture->addresses, &garbage));
  assert_true(graph_list_hot(&fixture->graph, fixture->heap, fixture->addresses, &hot));
  graph_mark_hot(fixture->heap, &hot);
  graph_collect(fixture->heap, &garbage);
  if (!fixture_verify(fixture, &error))
    fail_msg("%s: %s", fixture->collector->about.name, error.message);
}

void generate(struct graph *graph, const char *workload, size_t size, uint64_t seed) {
  struct settings settings;
  struct error error;
  const struct workload *found = workload_parse(workload, &settings, &error);
  if (found)
    workload_generate(found, &(struct workload_input){&settings, size, seed}, graph);
  else
    fail_msg("%s", error.message);
}

void bench_run(struct bench *bench, const char *collector, const char *workload, size_t size,
               uint64_t seed) {
  bench_open(bench, collector, 8 * size + MIB);
  generate(&bench->fixture.graph, workload, size, seed);
  bench_collect(bench);
}

void bench_close(struct bench *bench) {
  heap_destroy(bench->fixture.heap);
  arena_destroy(&bench->fixture.arena);
  graph_destroy(&bench->fixture.graph);
  free(bench->fixture.addresses);
}

size_t bench_figure(const struct bench *bench, const char *name) {
  struct heap_report report;
  heap_report(bench->fixture.heap, bench->fixture.graph.live_bytes, &report);
  for (size_t i = 0; i < report.figure_count; i++)
    if (strcmp(report.figures[i].name, name) == 0)
      return report.figures[i].value;
  if (strcmp(name, "work_list_bytes") != 0)
    fail_msg("there is no figure called %s", name);
  return report.work_list_bytes;
}
