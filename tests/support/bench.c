#include "tests/support/bench.h"

#include "tests/support/unit.h"
#include "workloads/builder.h"

#include <stdlib.h>

void bench_open(struct bench *bench, const char *collector, size_t limit_bytes) {
  struct error error;
  *bench = (struct bench){.subject = {.settings = &bench->settings}};
  bench->subject.collector = collector_parse(collector, &bench->settings, &error);
  if (!bench->subject.collector || !subject_open(&bench->subject, limit_bytes, false, &error))
    fail_msg("%s: %s", collector, error.message);
}

void bench_collect(struct bench *bench) {
  struct subject *subject = &bench->subject;
  struct object_list garbage;
  struct object_list hot;
  struct error error;
  graph_finish(&subject->graph);
  subject->addresses =
      memory_resize(subject->addresses, subject->graph.object_count, sizeof(word *));
  assert_true(graph_build(&subject->graph, subject->heap, subject->addresses));
  assert_true(graph_list_garbage(&subject->graph, subject->heap, subject->addresses, &garbage));
  assert_true(graph_list_hot(&subject->graph, subject->heap, subject->addresses, &hot));
  graph_mark_hot(subject->heap, &hot);
  graph_collect(subject->heap, &garbage);
  if (!subject_verify(subject, &error))
    fail_msg("%s: %s", subject->collector->about.name, error.message);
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
  generate(&bench->subject.graph, workload, size, seed);
  bench_collect(bench);
}

void bench_close(struct bench *bench) {
  heap_destroy(bench->subject.heap);
  arena_destroy(&bench->subject.arena);
  graph_destroy(&bench->subject.graph);
  free(bench->subject.addresses);
}

size_t bench_figure(const struct bench *bench, const char *name) {
  struct heap_report report;
  heap_report(bench->subject.heap, bench->subject.graph.live_bytes, &report);
  for (size_t i = 0; i < report.figure_count; i++)
    if (strcmp(report.figures[i].name, name) == 0)
      return report.figures[i].value;
  if (strcmp(name, "work_list_bytes") != 0)
    fail_msg("there is no figure called %s", name);
  return report.work_list_bytes;
}
