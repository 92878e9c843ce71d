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

// The phases by which a program is judged and shown, or one of a graph's two measured collections.
struct phase_set {
  const char *workloads; // that have them: "aged graphs"
  enum phase collect;
  enum phase cost;     // what the choice of collector costs: that collection, or a whole program
  enum phase use;      // what uses the heap as the collector left it
  enum phase repeated; // for a graph, the same once its time has settled
  struct phase_list shown; // the first two are `collect` and `use`, and a third is their sum
};

enum { FIRST_COLLECTION, AGED_HEAP, WHOLE_PROGRAM, PHASE_SETS };
extern const struct phase_set phase_sets[PHASE_SETS];

static inline bool case_is_aged(const struct result_case *entry) {
  return IS_PRESENT(entry->phases[PHASE_COLLECT_AGED]);
}

// The phases that the verdicts are about, which are those of a graph's aged heap if it has one.
static inline const struct phase_set *case_phases(const struct result_case *entry) {
  return &phase_sets[case_is_program(entry) ? WHOLE_PROGRAM
                     : case_is_aged(entry)  ? AGED_HEAP
                                            : FIRST_COLLECTION];
}

struct phase_sets {
  size_t count;
  const struct phase_set *items;
};

// All that the case has, of which those are the last.
static inline struct phase_sets case_phase_sets(const struct result_case *entry) {
  const struct phase_set *last = case_phases(entry);
  return last == &phase_sets[AGED_HEAP] ? (struct phase_sets){2, phase_sets}
                                        : (struct phase_sets){1, last};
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

// Whether its walk starts from several objects. Their order is then drawn from the seed, so the
// walk does not show what the program loses to its layout.
static inline bool case_starts_at_random(const struct result_case *entry) {
  return value_of(entry->spec.source.starts) > 1;
}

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
static inline const struct phase_set *group_phases(struct cases group) {
  return case_phases(group_example(group));
}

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
