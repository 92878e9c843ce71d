// Why a child process died: the signal, what it was doing, and for loaded code the cause and line.
#pragma once

#include "base/error.h"

// For the parent, before it starts a child.
void crash_reset(void);
// For the child, and those that it starts in turn. It does nothing unless code was loaded.
void crash_watch(void);
// For the parent: adds all that the child left behind to an error that says how it ended.
void crash_explain(struct error *error);
