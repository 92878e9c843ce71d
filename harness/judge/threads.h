// Questions about the threads that collect, and what they gain.
#pragma once

#include "harness/result/metric.h"

static inline bool phase_has_collection(enum phase phase) {
  return phase == PHASE_COLLECT || phase == PHASE_TOTAL;
}

// How many threads collect together in a pause. A case that does not record it has as many as its
// options ask for.
size_t case_threads(const struct result_case *entry);
bool case_is_parallel(const struct result_case *entry);
// Those, and the threads that collect beside the program.
size_t case_all_threads(const struct result_case *entry);
bool case_has_one_thread(const struct result_case *entry);
// Whether it had more threads than cores, so that they had to take turns.
bool case_lacks_cores(const struct result_case *entry);
// Whether it had helpers, but never any work to share with them.
bool case_left_helpers_asleep(const struct result_case *entry);
bool cases_differ_in_threads(struct cases cases);

// The case of the group that is ok and has the same collector and options, but one thread. NULL if
// there is none.
const struct result_case *one_thread_case(struct cases group, const struct result_case *entry);

// The time of that case's collection over this one's, paired round by round. A program has no
// speed-up: threads take room in the heap, so its collections come at other moments, and may find
// far more or less to do.
struct ratio speed_up(struct cases group, const struct result_case *entry);
