#pragma once

// A fork leaves all of the parent's pages write-protected, even after the child has gone. This
// makes those that are in memory writable again, so that no measured phase pays for it.
void refault_after_fork(void);
