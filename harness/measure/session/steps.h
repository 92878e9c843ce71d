// The state of a session, and its steps.
#pragma once

#include "harness/measure/machine/machine.h"
#include "harness/measure/session/session.h"
#include "harness/measure/session/store.h"
#include "harness/measure/trial/fixture.h"

struct session {
  const struct session_request *request;
  struct run_settings settings; // the plan's, but with the core that is calibrated or resumed
  struct run_environment environment;
  struct core_claims cores;
  struct store store;
  struct cases adopted; // from the run that it resumes, by their places in the plan; or NULL
  size_t cases_left;
};

// Those of the group's cases that are the session's own, and were not adopted.
size_t session_cases_to_measure(const struct session *session, const struct group *group);
// Measures them all, and closes the store.
bool session_measure(struct session *session, struct error *error);

// The part of a result that says how to repeat it.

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

// Which file a run writes, and whether it may: a new one, a replaced one, or one to resume.

struct destination {
  const char *path; // may be NULL after a failure
  bool resumes;
  bool replaces_result;                // by --force
  struct result earlier;               // if it resumes
  struct core_parameters earlier_core; // likewise
};

// If the request names a file, checks that the run may write it, and claims it.
bool destination_claim(const struct session_request *request, struct error *error);
// Call it after that. `context` is the new run's.
bool destination_open(struct destination *destination, const struct session_request *request,
                      const struct context *context, struct error *error);

// What a session finds out about loaded code beside its measurements. Built-in code needs none of
// this.

// Before the group runs. Warns of a collector that goes wrong on a small graph, and sets the
// model_fault of any choice whose accesses the model would not all see.
void screen_group(const struct run_environment *environment, const struct group *group);

// Adds the smallest built-in graph that shows a fault to the reason why a collector's case failed.
void screen_failed_case(const struct run_environment *environment, const struct group *group,
                        const struct collector_choice *choice, struct result_case *entry);
