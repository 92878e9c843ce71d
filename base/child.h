// Child processes that cannot outlive their parent.
#pragma once

#include "base/basics.h"
#include "base/error.h"

#include <sys/types.h>

// As fork. The child is killed if the parent dies, and leaves stop signals to the parent.
pid_t child_start(void);

// Waits for the child, and returns its status as waitpid does. A failed start counts as killed.
int child_wait(pid_t child);

// Calls `work` in a child, and brings back the `bytes` of the answer that it fills in. The answer
// must not point to what the child allocates. If the work fails, or the child does, this returns
// false and leaves the answer as it was.
bool child_compute(bool (*work)(const void *question, void *answer), const void *question,
                   void *answer, size_t bytes);

// Zeroed memory that later children write to and their parent reads. It is never freed. Ends the
// process if the system has no memory left.
__attribute__((returns_nonnull)) void *memory_shared_with_children(size_t bytes);

// Says how a child that should not have ended did.
void child_describe_end(int status, struct error *error);
