// What a child process was doing when it crashed or hung. The child leaves a note in memory that it
// shares with its parent, and the parent reads that afterwards.
#pragma once

#include "harness/result/figures.h"

// A note is an enum phase, or one of these.
enum { CRUMB_NONE = PHASE_COUNT, CRUMB_CREATING_HEAP, CRUMB_VERIFYING, CRUMB_AGEING, CRUMB_COUNT };

void breadcrumb_keep_in(unsigned *shared_memory);
// For the child. It is one store to memory.
void breadcrumb_leave(unsigned crumb);
// Adds words such as " during the collection" to the error, if the child left a note.
void breadcrumb_explain(struct error *error);
