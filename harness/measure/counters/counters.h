// Hardware counters. A plan says which event stands for each metric on this machine, and in which
// pass it is counted; `struct counters` counts one pass, in user mode, for one thread.
#pragma once

#include "harness/result/figures.h"

#include <sys/types.h>

// The metrics are l1d_misses, l2_misses, llc_misses, dtlb_misses, cycles and instructions, and
// then each extra event under its own name.
enum { MAX_METRICS = 32 };

// Tries every event in a child process pinned to `cpu`, so the caller never initialises PAPI.
// `extra_events` is NULL or NULL-terminated. Fails only if one of them is no event's name.
// Plans live in the pool.
struct counter_plan *counter_plan_create(int cpu, const char *const *extra_events,
                                         struct error *error);
// A new plan with the same events, which can count child processes and other threads. PAPI cannot
// be trusted with those. It pins its events, and a child whose CPU has too few free counters then
// counts nothing, without an error. Before version 7.1 it can also misread another thread's. So
// here every event goes through perf_event_open, or is not counted.
struct counter_plan *counter_plan_for_children(const struct counter_plan *plan);

// NULL if the misses of some cache level count; else one line with the cause and the cure.
const char *counter_plan_problem(const struct counter_plan *plan);
// Whether any of the first so many metrics counts. False if there is no plan.
bool counter_plan_counts_any(const struct counter_plan *plan, size_t first_metrics);
// 0 if nothing counts, or there is no plan. Extra software events may count even without hardware.
size_t counter_plan_passes(const struct counter_plan *plan);

// How a metric is counted, or why it is not: a statistic that has only its texts.
struct statistic counter_plan_describe(const struct counter_plan *plan, size_t metric);

// Counts the calling thread. Pin it to a CPU first, and keep only one set of counters open for it.
// `with_children` adds the threads and processes that are started from now on, and needs a plan
// from counter_plan_for_children.
struct counters *counters_open(const struct counter_plan *plan, size_t pass, bool with_children,
                               struct error *error);
// The same pass for another thread of this process, beside `like`. Those must be from
// counter_plan_for_children.
struct counters *counters_open_for_thread(const struct counters *like, pid_t thread,
                                          struct error *error);
bool counters_start(struct counters *counters, struct error *error);
// These give the counts since the start, and leave the other passes' metrics untouched. They fail
// if the kernel took the counters away or multiplexed them.
bool counters_read(struct counters *counters, int64_t values[MAX_METRICS], struct error *error);
bool counters_stop(struct counters *counters, int64_t values[MAX_METRICS], struct error *error);

void counters_close(struct counters *counters);

// What one counters_read of the pass costs, at best. NAN if it fails.
double counters_read_ns(const struct counter_plan *plan, size_t pass, bool with_children,
                        struct error *error);
