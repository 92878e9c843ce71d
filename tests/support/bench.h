// A heap under test, with a graph built in it.
#pragma once

#include "harness/check/scenario.h"
#include "workloads/workload.h"

struct bench {
  struct test_heap tested;
  struct settings settings;
};

// An empty heap of the named collector. Each of these fails the test if anything goes wrong.
void bench_open(struct bench *bench, const char *collector, size_t limit_bytes);
// Builds bench->tested.graph, which the caller has filled in, collects it and verifies it.
void bench_collect(struct bench *bench);
// Both of those, on a generated graph.
void bench_run(struct bench *bench, const char *collector, const char *workload, size_t size,
               uint64_t seed);
void bench_close(struct bench *bench);

void generate(struct graph *graph, const char *workload, size_t size, uint64_t seed);
// One of the collector's own figures.
size_t bench_figure(const struct bench *bench, const char *name);
