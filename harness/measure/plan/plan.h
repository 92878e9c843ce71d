// A run, checked and spelled out: its settings, and its cases in groups.
#pragma once

#include "harness/measure/plan/choice.h"
#include "harness/measure/plan/run_settings.h"

#define SMALLEST_SIZE ((size_t)64)
// Far past any machine, so that the memory check speaks first.
#define LARGEST_SIZE ((size_t)1 << 50)

enum heap_rule { HEAP_FOR_GRAPH, HEAP_DEFAULT, HEAP_FACTOR, HEAP_BYTES, HEAP_MINIMUM };

struct heap_setting {
  enum heap_rule rule;
  double amount; // the factor or the bytes
};

// The collectors that take turns on one workload, at one size, with one heap setting.
struct group {
  struct workload_choice *workload;
  size_t size;
  struct heap_setting heap;
  struct collector_choice *collectors;
  size_t collector_count;
  size_t unit; // groups of one workload share it, and go to the same shard
};

struct plan {
  struct run_settings settings;
  struct group *groups;
  size_t group_count, group_capacity;
  struct workload_choice **workloads; // each once; a group's unit is an index here
  size_t workload_count, workload_capacity;
};

// What the suite leaves unsaid comes from `defaults`. The plan points into both suites. Destroy it
// even if this fails.
bool plan_create(struct plan *plan, const struct suite *suite, const struct suite *defaults,
                 struct error *error);
void plan_destroy(struct plan *plan);

// The keys that tell a case from all others: collector, workload, size and heap_setting. A
// file also has the format and sha256 of its source.
json_t *case_identity_json(const struct group *group, size_t collector);
// A new string, such as "gcbench, 16 MiB, heap 3x".
char *group_title(const struct group *group);
