// The part of a result that says how to repeat it.
#pragma once

#include "harness/run/session.h"
#include "harness/run/trial.h"

// Chooses the processors and the sources of counts. Free environment->counters afterwards.
bool environment_create(struct run_environment *environment, const struct run_settings *settings,
                        struct error *error);

json_t *context_json(const struct session_request *request,
                     const struct run_environment *environment);
