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
  struct {
    LIST_OF(struct collector_choice);
  } collectors;
  size_t workload_index; // in the plan; the groups of one workload go to the same shard
  size_t first_case;     // how many cases the plan has before this group's
};

static inline const struct workload_kind *group_kind(const struct group *group) {
  return workload_kind_of(group->workload->workload);
}

struct plan {
  struct run_settings settings;
  struct {
    LIST_OF(struct group);
  } groups;
  struct {
    LIST_OF(struct workload_choice *);
  } workloads; // each once
};

// What the suite leaves unsaid comes from `defaults`. The plan lives in the pool.
bool plan_create(struct plan *plan, const struct suite *suite, const struct suite *defaults,
                 struct error *error);

// What one of the group's cases runs, as a result records it.
struct case_spec group_case_spec(const struct group *group,
                                 const struct collector_choice *collector);
// Such as "gcbench, 16 MiB, heap 3x".
const char *group_title(const struct group *group);
