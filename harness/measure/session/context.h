// The part of a result that says how to repeat it.
#pragma once

#include "harness/measure/session/session.h"
#include "harness/measure/trial/fixture.h"

// Chooses the processors and the sources of counts.
bool environment_create(struct run_environment *environment, const struct run_settings *settings,
                        struct error *error);
// Says in one line, on standard error, if the model stands in for hardware counters.
void environment_announce(const struct run_environment *environment);

// It leaves out the core, which may have yet to be calibrated.
struct context context_create(const struct session_request *request,
                              const struct run_environment *environment);

// The variables of the environment that can change a figure, for a result's context.environment.

// The name and value of each such variable that is set.
struct properties variables_that_matter(void);
