// Questions about a result's cases, and ways to group them. Texts and lists are from the pool.
#pragma once

#include "harness/result/traits.h"

// A text that two specs have in common if they differ at most in their collectors.
const char *group_key(const struct case_spec *spec);

// Finds specs by their spelling, size and heap setting, which is what tells the cases of one result
// apart. identity.h matches cases across results. A file's size is not the user's choice but
// follows from its content, so it does not count between two specs that both have a source.
void spec_index_add(struct places_by_key *index, const struct case_spec *spec, size_t place);
// The place that was added first with an equal spec, or NOT_FOUND. Places must be added in order.
size_t spec_index_find(const struct places_by_key *index, const struct case_spec *spec);

static inline bool case_is_ok(const struct result_case *entry) {
  return entry->status == CASE_OK;
}

// These are the two kinds of status that fail a run.
static inline bool case_has_failed(const struct result_case *entry) {
  return entry->status == CASE_FAILED || entry->status == CASE_TIMEOUT;
}

static inline bool case_is_program(const struct result_case *entry) {
  return entry->spec.kind == KIND_PROGRAM;
}

struct phase_list {
  size_t count;
  enum phase items[PHASE_COUNT];
};

// The phases by which one kind of workload is judged and shown.
struct kind_phases {
  const char *kind;
  enum phase cost; // what the choice of collector costs: a graph's collection, or a whole program
  enum phase use;  // what uses the heap as the collector left it
  struct phase_list shown; // the first two are `collect` and `use`, and a third is their sum
};

extern const struct kind_phases phases_of_kinds[CASE_KINDS];

static inline const struct kind_phases *case_phases(const struct result_case *entry) {
  return &phases_of_kinds[entry->spec.kind];
}

// The first case whose collector has the trait, or NULL.
const struct result_case *case_that_declares(struct cases cases, enum declared_trait trait);

// How many threads collect together in a pause. A case that is not ok has as many as its options
// ask for.
size_t case_threads(const struct result_case *entry);
// Those, and the threads that collect beside the program.
size_t case_all_threads(const struct result_case *entry);

static inline bool case_is_parallel(const struct result_case *entry) {
  return case_threads(entry) > 1;
}

static inline bool case_is_concurrent(const struct result_case *entry) {
  return value_of(entry->concurrent_threads) > 0;
}

static inline bool case_has_one_thread(const struct result_case *entry) {
  return case_all_threads(entry) == 1;
}

// Whether it had more threads than cores, so that they had to take turns.
static inline bool case_lacks_cores(const struct result_case *entry) {
  return value_of(entry->cores) < (double)case_all_threads(entry);
}

// Whether a child process does part of its collection.
bool case_has_child(const struct result_case *entry);
// What a phase's figures are divided by: the live objects or the operations. NAN if unknown.
double case_divisor(const struct result_case *entry, enum phase phase);
// The singular name of that: "object", "look-up", ...
const char *case_divisor_name(const struct result_case *entry, enum phase phase);

// A copy that can be changed. Its texts and lists are still the original's.
__attribute__((returns_nonnull)) struct result_case *case_copy(const struct result_case *entry);
// Sets each program's lower_bound_overhead, the one figure that depends on other cases: its total
// time over the least that the program alone took in any of the cases. They must be the caller's
// own.
void cases_update_overheads(struct cases all);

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
// Adds such words as ", heap 3x", unless the heap is the default one.
const char *with_heap(const char *label, const struct case_spec *spec);
// The label with the size that was asked for, to name a file by.
const char *group_name(struct case_spec spec);

// A group is the cases with one workload, size and heap setting. They ran in the same rounds.
struct case_groups {
  LISTS_BY_KEY(struct cases);
};

// In the order of first appearance, each under its group_key. No group is empty.
struct case_groups cases_grouped(struct cases cases);
// Those for which `holds` gives the wanted answer.
struct cases cases_where(struct cases cases, bool (*holds)(const struct result_case *),
                         bool wanted);
struct cases cases_that_are_ok(struct cases cases);
// The case that stands for a group in titles and labels: its first that is ok, or else its first.
const struct result_case *group_example(struct cases group);
bool cases_hold(struct cases cases, const struct result_case *entry);
// The distinct collectors, as they were typed.
struct texts cases_collectors(struct cases cases);

// For each entry of the plan, its case or NULL.
struct cases result_planned_cases(const struct result *result);
// The plan's entries that have no case.
struct case_specs result_missing_cases(const struct result *result);
// The context of the run that measured the case: in a merged result, that of its part.
const struct context *case_context(const struct result *result, const struct result_case *entry);
// Whether context.papers names this one.
bool result_has_paper(const struct result *result, const char *paper);

// Questions about how a run was made. Texts and lists are from the pool.

// "" if they are not known.
const char *context_cpu_name(const struct context *context);
const char *context_host(const struct context *context);

// The loaded file that declared either name, or NULL if there is none. A name may be NULL.
const struct loaded_source *source_that_declares(const struct context *context,
                                                 const char *collector, const char *workload);
// The loaded file with that SHA-256, or NULL.
const struct loaded_source *source_with_hash(const struct context *context, const char *sha256);

// Whether they have the same parameters, however they came by them.
bool cores_are_equal(const struct modelled_core *a, const struct modelled_core *b);
// The parameters as parts of --cache, such as "window=64,memory=300". Those that `other` shares are
// left out, unless it is NULL.
const char *core_as_parts(const struct modelled_core *core, const struct modelled_core *other);
// The run's modelled core, or that of its first part that has one. NULL if the model was not used.
const struct modelled_core *context_core(const struct context *context);
// Whether the parts of a merged result modelled different cores.
bool context_has_several_cores(const struct context *context);
