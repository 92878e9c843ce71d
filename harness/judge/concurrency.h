// Questions about a collector that works while the program runs. Its phases do not divide the work
// as those of other collectors do, so none of its times is shown without saying how.
#pragma once

#include "harness/result/result.h"

// For wherever the access floor is explained beside such a case.
#define CONCURRENT_FLOOR_NOTE "A concurrent thread adds none to the access floor's threads."

// Whether a thread of its own collects beside the program.
bool case_is_concurrent(const struct result_case *entry);
// Whether a graph's collection left work that the load barrier did in the traversal after it.
bool case_leaves_barrier_work(const struct result_case *entry);
// Whether the time of `collect` is only a part of its collection, for either of those reasons or
// because a child process collects beside the program.
bool case_collects_elsewhere(const struct result_case *entry);

// A sentence from the pool that says where the rest of the collection is, or NULL if there is no
// rest. It leaves out the collector's options, so that its variants share one sentence.
const char *concurrency_caveat(const struct result_case *entry);
// The same, but NULL for a phase that comes before any collection.
const char *concurrency_caveat_in(const struct result_case *entry, enum phase phase);
