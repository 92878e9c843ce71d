// Questions about the threads that collect, and what they gain.
#pragma once

#include "harness/judge/ratio.h"

// Whether it had helpers, but never any work to share with them.
bool case_left_helpers_asleep(const struct result_case *entry);

// The case of the group that is ok and has the same collector and options, but one thread. NULL if
// there is none.
const struct result_case *one_thread_case(struct cases group, const struct result_case *entry);

// The time of that case's collection over this one's, paired round by round. A program has no
// speed-up: threads take room in the heap, so its collections come at other moments, and may find
// far more or less to do.
struct ratio speed_up(struct cases group, const struct result_case *entry);
