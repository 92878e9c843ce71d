// Questions about a result's cases, and ways to group them. Texts and lists are from the pool.
#pragma once

#include "harness/result/result.h"

// A file's size is not the user's choice but follows from its content, so it does not count here.
bool specs_share_size_and_heap(const struct case_spec *a, const struct case_spec *b);
// That, and the same spelling of collector and workload, which is what tells the cases of one
// result apart. identity.h matches cases across results.
bool specs_are_equal(const struct case_spec *a, const struct case_spec *b);
// Whether they differ at most in their collectors.
bool specs_share_group(const struct case_spec *a, const struct case_spec *b);
// The first case with an equal spec, or NULL.
const struct result_case *case_find(struct cases cases, const struct case_spec *wanted);

static inline bool case_is_ok(const struct result_case *entry) {
  return entry->status == CASE_OK;
}

// These are the two kinds of status that fail a run.
static inline bool case_has_failed(const struct result_case *entry) {
  return entry->status == CASE_FAILED || entry->status == CASE_TIMEOUT;
}

bool case_is_program(const struct result_case *entry);
// The name of its collector, without the options if the result records it so.
const char *spec_collector_name(const struct case_spec *spec);
// Whether its collector has this name, whatever the options.
bool case_has_collector(const struct result_case *entry, const char *name);
// The first case of that collector, or NULL.
const struct result_case *case_with_collector(struct cases cases, const char *name);
// True for `first-touch` and `shuffle`, whose layouts are yardsticks for those of the others.
bool case_is_layout_control(const struct result_case *entry);
// False for those two, `none` and `malloc`, which are never named the fastest collector.
bool case_collects(const struct result_case *entry);
// True for a program under `none` or `malloc`, which is a yardstick and no rival.
bool case_is_uncollected_program(const struct result_case *entry);
// False for the two controls, whose collections are no results, and for `none` on a graph, whose
// time is only that of reading the clock.
bool case_has_collection_to_show(const struct result_case *entry);
// True for `refcount`, whose collect phase therefore says little of its cost.
bool case_works_at_each_write(const struct result_case *entry);
// The case's heap.reclaimed_share, or NAN if that is not known.
double case_freed_share(const struct result_case *entry);
// Whether it collects, but less than half of a graph's garbage can then be allocated again. Such a
// collection may be quick only because it has done less, so its time is never shown without that.
bool case_frees_little(const struct result_case *entry);
// Whether it keeps dead objects, as a conservative scan or a counted cycle does.
bool case_leaks(const struct result_case *entry);
// Whether some of its times include a spell in which another process had the processor.
bool case_kept_preempted_turns(const struct result_case *entry);
// Whether a child process does part of its collection.
bool case_has_child(const struct result_case *entry);
// What a phase's figures are divided by: the live objects or the operations. NAN if unknown.
double case_divisor(const struct result_case *entry, enum phase phase);
// The singular name of that: "object", "look-up", ...
const char *case_divisor_name(const struct result_case *entry, enum phase phase);

// A copy that can be changed. Its texts and lists are still the original's.
__attribute__((returns_nonnull)) struct result_case *case_copy(const struct result_case *entry);
// Sets a program's lower_bound_overhead, the one figure that depends on other cases: its total time
// over the least that the program alone took in any of `all`, under any collector and heap.
void case_update_overhead(struct result_case *entry, struct cases all);

// True for a heap dump of which over a tenth of the objects or bytes are unreachable.
bool source_has_many_orphans(const struct file_source *source);
// Says that a Java dump lacks the stacks of virtual threads. NULL if it had none.
const char *source_missing_stacks(const struct file_source *source);

static inline double spec_live_bytes(const struct case_spec *spec) {
  return IS_PRESENT(spec->true_size) ? spec->true_size.value : (double)spec->size;
}

// "lists, 64 MiB" or "gcbench, 8 MiB (--size 12M), heap 3x"; and "dfs on lists, 64 MiB".
const char *group_label(const struct case_spec *spec);
const char *case_label(const struct case_spec *spec);
// The label with the size that was asked for, to name a file by.
const char *group_name(struct case_spec spec);

// A group is the cases with one workload, size and heap setting. They ran in the same rounds.
struct case_groups {
  LIST_OF(struct cases);
};

// In the order of first appearance. No group is empty.
struct case_groups cases_grouped(struct cases cases);
// Those for which `holds` gives the wanted answer.
struct cases cases_where(struct cases cases, bool (*holds)(const struct result_case *),
                         bool wanted);
struct cases cases_that_are_ok(struct cases cases);
bool cases_hold(struct cases cases, const struct result_case *entry);
// The distinct collectors, as they were typed.
struct texts cases_collectors(struct cases cases);

// The plan's entries that have no case.
struct case_specs result_missing_cases(const struct result *result);
// The context of the run that measured the case: in a merged result, that of its part.
const struct context *case_context(const struct result *result, const struct result_case *entry);
// Whether context.papers names this one.
bool result_has_paper(const struct result *result, const char *paper);

// "" if they are not known.
const char *context_cpu_name(const struct context *context);
const char *context_host(const struct context *context);
