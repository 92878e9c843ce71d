// What was measured in one case, as plain C types. Each member is the key of the same name in a
// result file, which docs/formats.md explains. fields.c lists them for the reader and the writer.
#pragma once

#include "base/base.h"

// A figure that was measured once in each round. Sample i of every case in a group is from round i.
struct statistic {
  enum presence presence;
  struct number median;
  const char *reason;  // why the median is unknown
  struct doubles ci95; // the low and the high end; unknown if there is only one sample
  const char *ci95_method, *ci95_reason;
  struct doubles samples;
  // Only for a hardware count:
  const char *event, *via;
  const char *stand_in; // how the event differs from the one that the figure's name promises
  const char *suspect;  // how the event failed its self-test
};

struct point {
  struct number x, y;
};

struct points {
  LIST_OF(struct point);
};

// The misses at each level of the cache model, and the accesses that caused them.
struct misses {
  enum presence presence;
  struct number accesses, l1d_misses, l2_misses, llc_misses, dtlb_misses;
  struct number waiting_cycles; // only for a type or a field
};

struct named_misses {
  const char *name;
  struct misses misses;
};

struct miss_breakdown {
  LIST_OF(struct named_misses);
};

struct named_breakdown {
  const char *name;
  struct miss_breakdown parts;
};

struct named_breakdowns {
  LIST_OF(struct named_breakdown);
};

// The names in by_type that are not those of a type.
#define NO_OBJECT_NAME "(no object)" // work lists, tables, roots, and memory that was never used
#define UNTYPED_NAME "(untyped)"
#define OTHER_TYPES_NAME "(other types)"

static inline bool is_type_name(const char *name) {
  return strcmp(name, NO_OBJECT_NAME) != 0 && strcmp(name, UNTYPED_NAME) != 0 &&
         strcmp(name, OTHER_TYPES_NAME) != 0;
}

// A count for each level of the cache model.
struct level_counts {
  enum presence presence;
  struct number l1d, l2, llc;
};

// Where the estimated cycles went. The four parts add up to the estimate.
struct cycles_by_cause {
  enum presence presence;
  struct number computing, serial_misses, overlapped_misses, page_walks;
};

struct model_figures {
  enum presence presence;
  struct misses total; // a file has these keys directly under "model"
  const char *reason;  // why the misses are unknown
  struct miss_breakdown by_region, by_step;
  struct miss_breakdown by_type;     // the longest wait first
  struct named_breakdowns by_field;  // for the leading types, the fields that led to their misses
  struct miss_breakdown by_prefetch; // "by_cover" in a file: exposed, prefetched or sequential
  struct number exposed_latency_cycles;
  struct level_counts conflict_misses;
  struct number serial_misses; // the last-level misses that nothing overlapped
  struct number estimated_cycles;
  struct cycles_by_cause cycles_by_cause;
  struct points curve; // cache bytes, misses
};

struct named_statistic {
  const char *name;
  struct statistic statistic;
};

// The six standard counts, and then each event that the user asked for under its own name.
struct hardware_figures {
  LIST_OF(struct named_statistic);
};

struct collection_parts {
  enum presence presence;
  struct statistic pause_ns, sweep_ns, wait_ns, child_cpu_ns, thread_cpu_ns, work_ns, cpu_ns;
};

// A graph's phases are in the order in which they run.
enum phase {
  PHASE_BUILD,
  PHASE_TRAVERSE_BEFORE,
  PHASE_MARK_HOT,
  PHASE_MUTATE,
  PHASE_COLLECT,
  PHASE_TRAVERSE_AFTER,
  PHASE_TRAVERSE_REPEATED,
  PHASE_COLLECT_AGED,
  PHASE_TRAVERSE_AGED,
  PHASE_TRAVERSE_AGED_REPEATED,
  PHASE_TOTAL, // a whole program, which is its mutate and collect phases together
  PHASE_COUNT,
};

extern const char *const phase_names[PHASE_COUNT + 1]; // NULL-terminated

static inline bool phase_is_aged(enum phase phase) {
  return phase >= PHASE_COLLECT_AGED && phase <= PHASE_TRAVERSE_AGED_REPEATED;
}

// For a phase of the aged heap, the one that does the same in the first collection.
static inline enum phase phase_unaged(enum phase phase) {
  return phase_is_aged(phase) ? phase - PHASE_COLLECT_AGED + PHASE_COLLECT : phase;
}

static inline bool phase_is_collection(enum phase phase) {
  return phase_unaged(phase) == PHASE_COLLECT;
}

static inline bool phase_is_repeated(enum phase phase) {
  return phase_unaged(phase) == PHASE_TRAVERSE_REPEATED;
}

static inline bool phase_is_traversal(enum phase phase) {
  return phase == PHASE_TRAVERSE_BEFORE || phase_unaged(phase) == PHASE_TRAVERSE_AFTER ||
         phase_is_repeated(phase);
}

struct phase_figures {
  enum presence presence;
  struct statistic time_ns, page_faults;
  struct boolean shared;               // the samples also stand for other, identical work
  struct statistic barrier_slow_paths; // only where a program reads through a load barrier
  struct collection_parts parts;       // only in a collection
  struct hardware_figures hardware;
  struct model_figures model;
};

struct heap_figures {
  enum presence presence;
  struct number limit_bytes, factor;
  struct number live_objects, live_bytes, allocated_objects, allocated_bytes;
  struct number footprint_bytes, work_list_bytes, used_bytes, held_bytes, fragmentation;
  struct number reclaimed_share; // only for a graph that has garbage
  struct number aged_kept_share; // of the aged heap, that cannot be allocated again
  struct properties others;      // those that a collector names itself, such as "wasted_words"
};

// A picture of the heap as text, with one character for each of its equal cells.
struct heap_map {
  enum presence presence;
  struct number cell_bytes;
  const char *order, *hot;
};

struct layout_figures {
  enum presence presence;
  struct number edges, same_line_share, same_page_share, line_use_share;
  const char *reason;      // why a share is unknown
  struct points distances; // upper bound in bytes, edges
  struct heap_map map;
  const char *fingerprint; // of the live objects' offsets; NULL if they may differ between rounds
};

struct layouts {
  enum presence presence;
  struct layout_figures before, after, aged;
  struct boolean as_given; // before the collection, the objects lay end to end in the graph's order
};

// The layout that a traversal meets; absent for any other phase.
static inline struct layout_figures layout_in(const struct layouts *layouts, enum phase phase) {
  return !phase_is_traversal(phase)       ? (struct layout_figures){ABSENT}
         : phase == PHASE_TRAVERSE_BEFORE ? layouts->before
         : phase_is_aged(phase)           ? layouts->aged
                                          : layouts->after;
}

// How much of the machine's last-level cache the process could use, after each round.
struct last_level_figures {
  enum presence presence;
  struct statistic streamed_bytes, chased_bytes; // that the quickest and the slowest reader keep
  struct number probed_bytes; // the most that was tried, so a sample that has it is a lower bound
};

// The turns in which the process lost the processor while it was being timed.
struct preempted_turns {
  enum presence presence;
  struct number measured_again, budget; // how many were thrown away, and how many might have been
  struct number kept;                   // how many are among the samples because the budget ran out
};

struct numbers {
  LIST_OF(struct number);
};

struct pause_figures {
  enum presence presence;
  struct number count, median, p99, max;
  struct numbers quantiles; // for each percent from 0 to 100
  const char *reason;       // why the lengths are unknown
};

struct program_figures {
  enum presence presence;
  struct number collections, minimum_heap_bytes;
  struct pause_figures pause_ns;
  struct points mmu;      // window in ns, minimum mutator utilisation
  struct points heap_use; // ns from the start, used bytes
  struct number lower_bound_overhead;
};
