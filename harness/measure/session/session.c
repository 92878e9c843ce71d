#include "harness/measure/session/session.h"

#include "base/claims.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/session/steps.h"
#include "harness/measure/session/supervisor.h"
#include "harness/result/cases.h"
#include "harness/result/differences.h"
#include "harness/result/result_file.h"

struct session {
  const struct session_request *request;
  struct run_settings settings; // the plan's, but with the core that is calibrated or resumed
  struct run_environment environment;
  struct core_claims cores;
  struct result result;
  const char *path;
  bool keeps_earlier;         // the file has a result that is to be replaced, but is not yet
  struct result_case **cases; // in the order of the plan; NULL until finished
};

bool session_owns(const struct session_request *request, const struct group *group) {
  return group->workload_index % request->shard_count == request->shard_index - 1;
}

static size_t cases_left(const struct session *session, const struct group *group) {
  size_t left = 0;
  for (size_t i = 0; session_owns(session->request, group) && i < group->collectors.count; i++)
    left += !session->cases[group->first_case + i];
  return left;
}

// The cases go in the plan's order, whatever order they finished in. They take the plan's spelling,
// which is the first run's if this one resumes it.
static void gather_cases(struct session *session) {
  struct result *result = &session->result;
  result->context.complete = (struct boolean){
      PRESENT, !LIST_ANY(group, session->request->plan->groups, cases_left(session, &group) > 0)};
  result->cases.count = 0;
  for (size_t i = 0; i < result->context.plan.count; i++)
    if (session->cases[i]) {
      case_join_plan(&session->cases[i]->spec, &result->context.plan.items[i]);
      LIST_ADD(&result->cases, session->cases[i]);
    }
  cases_update_overheads(result->cases);
}

// After a run that succeeds, scripts read the file, even if it only says that no case had room.
static bool is_worth_having(const struct result *result) {
  bool has_failure = cases_where(result->cases, case_has_failed, true).count > 0;
  return cases_that_are_ok(result->cases).count > 0 ||
         (result->context.complete.value && !has_failure);
}

// A file is written whenever cases have finished, so the last call has nothing to add to it. A
// stream can be written only once, so it is written at the last call alone.
static bool save(struct session *session, bool is_last, struct error *error) {
  gather_cases(session);
  bool is_due = path_is_stream(session->path) ? is_last : !is_last;
  session->keeps_earlier = session->keeps_earlier && !is_worth_having(&session->result);
  return !is_due || session->keeps_earlier || result_write(&session->result, session->path, error);
}

// Cases of a file that has changed could not be compared with those still to come.
static bool adopt_cases(struct session *session, const struct result *earlier,
                        struct error *error) {
  const struct case_specs *plan = &session->result.context.plan;
  struct cases planned = result_planned_cases(earlier);
  for (size_t i = 0; i < plan->count; i++) {
    const struct result_case *old = planned.items[i];
    const char *sha256 = old ? old->spec.source.sha256 : NULL;
    if (sha256 && !texts_are_equal(sha256, plan->items[i].source.sha256))
      return FAIL(error,
                  "the file of the workload '%s' has changed since its cases were measured; "
                  "put it back, or start again with --force",
                  plan->items[i].workload);
    session->cases[i] = old ? case_copy(old) : NULL;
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
    session->result.context.core_model = core_describe(&geometry->core, &geometry->core_origin);
  }
}

// Settles where the result goes, takes over what an earlier run left there, and saves it.
static bool open_result(struct session *session, struct error *error) {
  struct context *context = &session->result.context;
  *context = context_create(session->request, &session->environment);
  session->cases = pool_take(context->plan.count, sizeof(struct result_case *));
  struct destination destination;
  bool opened = destination_open(&destination, session->request, context, error);
  session->path = destination.path;
  session->keeps_earlier = destination.replaces_result;
  if (opened && destination.resumes) {
    opened = adopt_cases(session, &destination.earlier, error) ||
             FAIL_IN(error, "cannot resume '%s'", session->path);
    if (opened)
      warn_of_changed_files(&destination.earlier.context, context);
    *context = destination.earlier.context;
  }
  if (opened)
    settle_core(session, &destination);
  supervisor_catch_signals();
  return opened && save(session, false, error);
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

// Time goes roughly with the cases and their size, above a fixed cost for each.
static double work_left(const struct session *session, const struct group *group) {
  return (double)cases_left(session, group) * (double)(group->size + 2 * MIB);
}

// A case that crashed could not learn the true size, but its group must have one label.
static void share_true_size(struct result_case **cases, size_t count) {
  struct number size = {ABSENT};
  for (size_t i = 0; i < count; i++)
    size = cases[i] && IS_PRESENT(cases[i]->spec.true_size) ? cases[i]->spec.true_size : size;
  for (size_t i = 0; i < count; i++)
    if (cases[i])
      cases[i]->spec.true_size = size;
}

// Starts one child, which finishes at least one of the group's cases, and saves those.
static bool advance_group(struct session *session, const struct group *group,
                          struct progress *progress, struct error *error) {
  struct result_case **cases = session->cases + group->first_case;
  bool *was_finished = pool_take(group->collectors.count, sizeof *was_finished);
  for (size_t i = 0; i < group->collectors.count; i++)
    was_finished[i] = cases[i];
  if (!supervise_child(&session->environment, group, cases, progress, error))
    return false;
  for (size_t i = 0; i < group->collectors.count; i++)
    if (!was_finished[i] && cases[i] && case_has_failed(cases[i]) && !supervisor_stop_signal())
      screen_failed_case(&session->environment, group, &group->collectors.items[i], cases[i]);
  share_true_size(cases, group->collectors.count);
  if (session->cores.shares_machine)
    session->result.context.shared_machine = (struct boolean){PRESENT, true};
  return save(session, false, error);
}

static bool measure(struct session *session, struct error *error) {
  __auto_type groups =
      LIST_WHERE(group, session->request->plan->groups, cases_left(session, &group) > 0);
  if (groups.count > 0)
    environment_announce(&session->environment);
  double work = 0;
  FOR_EACH_POINTER (group, groups) {
    work += work_left(session, group);
    if (!supervisor_stop_signal())
      screen_group(&session->environment, group);
  }
  struct progress progress = progress_create(groups.count, work);
  bool going = true;
  for (size_t i = 0; going && i < groups.count && !supervisor_stop_signal(); i++) {
    const struct group *group = &groups.items[i];
    progress_begin_group(&progress, group_title(group), work_left(session, group));
    while (going && cases_left(session, group) > 0 && !supervisor_stop_signal())
      going = advance_group(session, group, &progress, error);
  }
  progress_clear(&progress);
  return going && save(session, true, error);
}

bool session_run(const struct session_request *request, struct session_outcome *outcome,
                 struct error *error) {
  struct session session = {request, request->plan->settings};
  bool may_begin = fits_in_memory(request, error) && destination_claim(request, error);
  session.cores = may_begin ? cores_claim(cores_needed(request)) : (struct core_claims){-1};
  bool has_begun = may_begin &&
                   environment_create(&session.environment, &session.settings, error) &&
                   open_result(&session, error);
  bool ran = has_begun && measure(&session, error);
  claims_close(session.cores.claims);
  *outcome =
      (struct session_outcome){has_begun, session.keeps_earlier, session.result, session.path};
  return ran;
}
