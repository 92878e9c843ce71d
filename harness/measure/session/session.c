#include "harness/measure/session/session.h"

#include "base/claims.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/session/steps.h"
#include "harness/measure/session/supervisor.h"
#include "harness/result/cases.h"
#include "harness/result/differences.h"

bool session_owns(const struct session_request *request, const struct group *group) {
  return group->workload_index % request->shard_count == request->shard_index - 1;
}

// Cases of a file that has changed could not be compared with those still to come.
static bool files_are_unchanged(const struct case_specs *plan, const struct result *earlier,
                                struct error *error) {
  struct cases planned = result_planned_cases(earlier);
  for (size_t i = 0; i < plan->count; i++) {
    const char *sha256 = planned.items[i] ? planned.items[i]->spec.source.sha256 : NULL;
    if (sha256 && !texts_are_equal(sha256, plan->items[i].source.sha256))
      return FAIL(error,
                  "the file of the workload '%s' has changed since its cases were measured; "
                  "put it back, or start again with --force",
                  plan->items[i].workload);
  }
  return true;
}

// Only a new run calibrates the core. One that resumes goes on with the core that it began with.
static void settle_core(struct session *session, const struct destination *destination) {
  struct cache_geometry *geometry = &session->settings.geometry;
  if (destination->resumes) {
    geometry->core = destination->earlier_core;
  } else if (session->environment.uses_model) {
    core_calibrate(geometry, session->environment.cpu);
    session->store.result.context.core_model =
        core_describe(&geometry->core, &geometry->core_origin);
  }
}

// Settles where the result goes, takes over what an earlier run left there, and saves it.
static bool open_result(struct session *session, struct error *error) {
  struct store *store = &session->store;
  struct context *context = &store->result.context;
  *context = context_create(session->request, &session->environment);
  struct destination destination;
  if (!destination_open(&destination, session->request, context, error))
    return false;
  store->path = destination.path;
  store->keeps_earlier = destination.replaces_result && !destination.resumes;
  if (destination.resumes) {
    if (!files_are_unchanged(&context->plan, &destination.earlier, error))
      return FAIL_IN(error, "cannot resume '%s'", store->path);
    warn_of_changed_files(&destination.earlier.context, context);
    store->result = destination.earlier;
  }
  settle_core(session, &destination);
  session->adopted = result_planned_cases(&store->result);
  FOR_EACH_POINTER (group, session->request->plan->groups)
    session->cases_left += session_cases_to_measure(session, group);
  context->complete = (struct boolean){PRESENT, session->cases_left == 0};
  supervisor_catch_signals();
  return store_open(store, error);
}

static bool fits_in_memory(const struct session_request *request, struct error *error) {
  return !LIST_ANY(group, request->plan->groups,
                   session_owns(request, &group) && !group_fits_in_memory(&group, error));
}

static size_t cores_needed(const struct session_request *request) {
  size_t most = 1;
  FOR_EACH_POINTER (group, request->plan->groups)
    if (session_owns(request, group))
      most = size_max(most, group_most_cores(group));
  return most;
}

bool session_is_possible(const struct session_request *request, struct error *error) {
  return fits_in_memory(request, error) &&
         environment_create(&(struct run_environment){0}, &request->plan->settings, error);
}

bool session_run(const struct session_request *request, struct session_outcome *outcome,
                 struct error *error) {
  struct session session = {request, request->plan->settings};
  bool may_begin = fits_in_memory(request, error) && destination_claim(request, error);
  session.cores = may_begin ? cores_claim(cores_needed(request)) : (struct core_claims){-1};
  bool has_begun = may_begin &&
                   environment_create(&session.environment, &session.settings, error) &&
                   open_result(&session, error);
  session.environment.claimed = session.cores.cpus;
  bool ran = has_begun && session_measure(&session, error);
  claims_close(session.cores.claims);
  *outcome = (struct session_outcome){has_begun, session.store.keeps_earlier, session.store.result,
                                      session.store.path};
  return ran;
}
