// How the threads of the traced build take turns. They go in the order of their numbers, and a turn
// ends when the trace's buffer is full or the thread has to wait for another.
// Invariant: only the thread that has the turn runs, and the buffer holds only its accesses.
#pragma once

#include "base/basics.h"

// The leader calls this before it wakes its helpers, and has the first turn.
void turns_begin(size_t threads);
// A helper calls this before its task, to wait for its first turn.
void turns_enter(size_t thread);
// Every thread calls this after its task. For the leader it returns when all the others have left.
void turns_leave(size_t thread);
// Lets each of the other threads have a turn.
void turns_pass(void);
