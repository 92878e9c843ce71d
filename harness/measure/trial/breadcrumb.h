// What a child process was doing when it crashed or hung. The child leaves a note in memory that it
// shares with its parent, and the parent reads that afterwards.
#pragma once

#include "base/base.h"

enum breadcrumb {
  CRUMB_NONE,
  CRUMB_CREATING_HEAP,
  CRUMB_BUILDING,
  CRUMB_TRAVERSING_BEFORE,
  CRUMB_MARKING_HOT,
  CRUMB_RUNNING_PROGRAM,
  CRUMB_COLLECTING,
  CRUMB_TRAVERSING_AFTER,
  CRUMB_VERIFYING,
  CRUMB_COUNT,
};

// For the parent, before it starts a child.
void breadcrumb_reset(void);
// For the child. It is one store to memory.
void breadcrumb_leave(enum breadcrumb crumb);
// Adds words such as " during the collection" to the error, if the child left a note.
void breadcrumb_explain(struct error *error);
