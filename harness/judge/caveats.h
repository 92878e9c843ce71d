// The one rule on who may be ranked, and all else that a reader must know before trusting a
// ranking. Both follow from declared traits and measured figures.
#pragma once

#include "harness/result/cases.h"

enum caveat_kind {
  NO_CAVEAT,
  // The case has no figures.
  CAVEAT_OUT_OF_MEMORY,
  CAVEAT_FAILED,
  CAVEAT_TIMED_OUT,
  CAVEAT_SKIPPED,
  // It may be quick only because it does less.
  CAVEAT_NO_COLLECTION,   // the program never filled the heap of any collector
  CAVEAT_CONTROL,         // it is only there for its layout
  CAVEAT_NO_COLLECTOR,    // it frees nothing, or is told what to free
  CAVEAT_NEVER_TRACES,    // it does its work at each write
  CAVEAT_KEEPS_GARBAGE,   // see MOST_KEPT_SHARE
  CAVEAT_NEVER_COLLECTED, // the program never filled this collector's heap
  // The time of `collect` is only a part of its collection. The rest is done:
  CAVEAT_BARRIER_WORK,   // by a load barrier, in a graph's traversal
  CAVEAT_SECOND_CORE,    // by a thread beside the program
  CAVEAT_NO_SECOND_CORE, // by such a thread, on the program's core
  CAVEAT_CHILD_ON_CORE,  // by a child process, on a second core
  CAVEAT_CHILD,          // by a child process, wherever it ran
  // These never exclude.
  CAVEAT_UNEQUAL_THREADS,
  CAVEAT_LEAKS,      // it keeps a few dead objects
  CAVEAT_PREEMPTED,  // some of its times include another process's
  CAVEAT_CACHE_EDGE, // its heap only just fits in the last level, or only just fails to
  CAVEAT_KINDS,
};

// Whether some collector was ready to trace the program's heap, and none had to. That is all that
// the rest of a group has to do with a case's being ranked.
bool nobody_collected(struct cases group);
// Why the case is not ranked in this phase among the others of its group; NO_CAVEAT if it is.
enum caveat_kind why_unranked(const struct result_case *entry, enum phase phase,
                              bool nobody_collected);

enum caveat_reach { EXCLUDES_NOTHING, EXCLUDES_COLLECTION, EXCLUDES_MORE };

struct caveat {
  enum caveat_kind kind;
  enum caveat_reach reach;
  const struct result_case *entry;
};

struct caveats {
  LIST_OF(struct caveat);
};

// Those of some cases of a group, if they are compared in these phases.
struct caveats caveats_of(struct cases compared, struct phase_list phases, bool nobody_collected);

// Where the rest of its collection is done, from CAVEAT_BARRIER_WORK to CAVEAT_CHILD; or NO_CAVEAT.
enum caveat_kind work_elsewhere(const struct result_case *entry);

// The garbage that the collection has not freed, as a share of the heap. NAN if that is not known.
double kept_share(const struct result_case *entry, enum phase collection);

// Whether the heap is too large for a slow reader to keep in the last level, but not for a quick
// one.
bool is_at_cache_edge(const struct result_case *entry);

// False for a control, and for a collector that frees nothing or is told what to free.
bool case_collects(const struct result_case *entry);
// False for a control, whose collection is no result, and for a graph's collector that frees
// nothing, whose time is only that of reading the clock.
bool case_has_collection_to_show(const struct result_case *entry);
