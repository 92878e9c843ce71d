// Runs code that may crash or hang in a child process, and says how and where it did.
#pragma once

#include "base/error.h"

enum { ATTEMPT_DIED = -1 };

// Returns any number but ATTEMPT_DIED.
typedef int attempt_work(const void *context, struct error *error);

// Returns what the work returned, with the error that it set. If the child crashed, or had not
// finished in time, it returns ATTEMPT_DIED. The error then names the phase and, for loaded code,
// the line.
int attempt_in_child(attempt_work *work, const void *context, unsigned seconds,
                     struct error *error);

// Ends the child from within the work, as if that had returned.
_Noreturn void attempt_finish(int verdict);
