// The one comparison of two runs: how they differ, apart from the figures that they measured.
#pragma once

#include "harness/result/identity.h"

// What is to be done with the two runs. That decides which differences matter.
enum purpose {
  TO_MERGE = 1 << 0,             // they are to be shards of one run
  TO_RESUME = 1 << 1,            // one is to finish the other
  TO_JOIN_QUIETLY = 1 << 2,      // either of those, without a warning
  TO_COMPARE = 1 << 3,           // any change in a figure is to be put down to the collectors
  TO_COMPARE_MISSES = 1 << 4,    // the model's counts are to be held against a limit
  TO_COMPARE_ESTIMATES = 1 << 5, // and so are its estimates
};

struct difference {
  const char *topic;    // what differs, such as "machine"
  const char *name;     // the value that shows it, such as "cpu.name"
  const char *was, *is; // that value in the first run and in the second
};

struct differences {
  LIST_OF(struct difference);
};

struct differences context_differences(const struct context *was, const struct context *is,
                                       enum purpose purpose);
// Of two cases that match: in the input file, the options and the hardware events.
struct differences case_differences(const struct catalogue *catalogue,
                                    const struct result_case *was, const struct result_case *is);

// `purpose` is TO_MERGE or TO_RESUME. The runs' plans must agree too, though they may be spelled
// differently. The error names the first difference and both values.
bool runs_can_join(const struct catalogue *catalogue, const struct context *a,
                   const struct context *b, enum purpose purpose, struct error *error);
// For two runs that can: warns of input files and loaded files that have changed between them.
void warn_of_changed_files(const struct context *a, const struct context *b);

// Joins the parts of a sharded run.

// Makes a case and its entry in another run's plan agree, so that a result has one name for one
// thing. The case takes the plan's spelling, and the plan takes the file that was measured.
void case_join_plan(struct case_spec *measured, struct case_spec *planned);

// Takes one or more results, read from `paths`. They must have the same settings and no case in
// common. The merged result has its cases in the order and the spelling of the first part's plan,
// and may lack some. It shares memory with the parts, which are of no further use.
bool results_merge(const struct catalogue *catalogue, const struct result *parts,
                   const char *const *paths, size_t count, struct result *merged,
                   struct error *error);
