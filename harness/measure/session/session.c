#include "harness/measure/session/session.h"

#include "base/output_file.h"
#include "base/streams.h"
#include "harness/measure/session/context.h"
#include "harness/measure/session/destination.h"
#include "harness/measure/session/supervisor.h"
#include "harness/result/parts.h"
#include "harness/result/result.h"

#include <stdlib.h>

struct session {
  const struct session_request *request;
  struct run_environment environment;
  json_t *result;
  char *path;
  json_t ***cases; // by group and collector; NULL until finished
};

bool session_owns(const struct session_request *request, const struct group *group) {
  return group->unit % request->shard_count == request->shard_index - 1;
}

static size_t cases_left(const struct session *session, size_t group_index) {
  const struct group *group = &session->request->plan->groups[group_index];
  size_t left = 0;
  for (size_t i = 0; session_owns(session->request, group) && i < group->collector_count; i++)
    left += !session->cases[group_index][i];
  return left;
}

// The cases go in the plan's order, whatever order they finished in, and in the plan's spelling,
// which is the first run's if this one resumes it. A file is written at every call but the last,
// which has nothing new; a stream only at the last.
static bool save(struct session *session, bool is_last, struct error *error) {
  const struct plan *plan = session->request->plan;
  json_t *cases = json_array();
  const json_t *planned = value_at(session->result, "context.plan");
  bool complete = true;
  for (size_t i = 0, place = 0; i < plan->group_count; i++) {
    complete = complete && cases_left(session, i) == 0;
    for (size_t j = 0; j < plan->groups[i].collector_count; j++, place++)
      if (session->cases[i][j]) {
        case_join_plan(session->cases[i][j], json_array_get(planned, place));
        json_array_append(cases, session->cases[i][j]);
      }
  }
  json_object_set_new(session->result, "cases", cases);
  json_object_set_new(json_object_get(session->result, "context"), "complete",
                      json_boolean(complete));
  return is_last != path_is_stream(session->path) ||
         result_write(session->result, session->path, error);
}

// Cases of a file that has changed could not be compared with those still to come.
static bool adopt_cases(struct session *session, const json_t *earlier, struct error *error) {
  const struct plan *plan = session->request->plan;
  const json_t *old_cases = value_at(earlier, "cases"),
               *old_plan = value_at(earlier, "context.plan");
  bool same_files = true;
  for (size_t i = 0, place = 0; i < plan->group_count; i++)
    for (size_t j = 0; j < plan->groups[i].collector_count; j++, place++) {
      session->cases[i][j] = json_incref(case_find(old_cases, json_array_get(old_plan, place)));
      const struct workload_choice *workload = plan->groups[i].workload;
      const json_t *old_hash = value_at(session->cases[i][j], "source.sha256");
      if (old_hash && !json_equal(old_hash, json_object_get(workload->source, "sha256")))
        same_files =
            FAIL(error,
                 "the file of the workload '%s' has changed since its cases were measured; "
                 "put it back, or start again with --force",
                 workload->text);
    }
  return same_files;
}

// Settles where the result goes, takes over what an earlier run left there, and saves it.
static bool open_result(struct session *session, struct error *error) {
  json_t *context = context_json(session->request, &session->environment);
  session->result = json_pack("{ss si so}", "format", "gclab-result", "version", RESULT_VERSION,
                              "context", context);
  struct destination destination;
  bool opened = destination_open(&destination, session->request, context, error);
  session->path = destination.path;
  if (opened && destination.earlier) {
    json_t *old_context = json_object_get(destination.earlier, "context");
    opened = adopt_cases(session, destination.earlier, error) ||
             FAIL_IN(error, "cannot resume '%s'", session->path);
    if (opened)
      warn_of_changed_files(old_context, context);
    json_object_set(session->result, "context", old_context);
  }
  supervisor_catch_signals();
  opened = opened && save(session, false, error);
  destination_close(&destination);
  return opened;
}

static bool prepare(const struct session_request *request, struct run_environment *environment,
                    struct error *error) {
  for (size_t i = 0; i < request->plan->group_count; i++)
    if (session_owns(request, &request->plan->groups[i]) &&
        !group_fits_in_memory(&request->plan->groups[i], error))
      return false;
  return environment_create(environment, &request->plan->settings, error);
}

bool session_is_possible(const struct session_request *request, struct error *error) {
  struct run_environment environment = {0};
  bool possible = prepare(request, &environment, error);
  environment_destroy(&environment);
  return possible;
}

// Time goes roughly with the cases and their size, above a fixed cost for each.
static double work_left(const struct session *session, size_t group) {
  return (double)cases_left(session, group) *
         (double)(session->request->plan->groups[group].size + 2 * MIB);
}

static bool measure(struct session *session, struct error *error) {
  const struct plan *plan = session->request->plan;
  size_t group_count = 0;
  double work = 0;
  for (size_t i = 0; i < plan->group_count; i++) {
    group_count += cases_left(session, i) > 0;
    work += work_left(session, i);
  }
  if (group_count > 0)
    environment_announce(&session->environment);
  struct progress progress = progress_create(group_count, work);
  bool going = true;
  for (size_t i = 0; going && i < plan->group_count && !supervisor_stop_signal(); i++) {
    if (cases_left(session, i) == 0)
      continue;
    char *title = group_title(&plan->groups[i]);
    progress_begin_group(&progress, title, work_left(session, i));
    free(title);
    while (going && cases_left(session, i) > 0 && !supervisor_stop_signal())
      going = supervise_child(&session->environment, &plan->groups[i], session->cases[i], &progress,
                              error) &&
              save(session, false, error);
  }
  progress_clear(&progress);
  return going && save(session, true, error);
}

bool session_run(const struct session_request *request, struct session_outcome *outcome,
                 struct error *error) {
  const struct plan *plan = request->plan;
  struct session session = {request, .cases = memory_zeroed(plan->group_count, sizeof(json_t **))};
  for (size_t i = 0; i < plan->group_count; i++)
    session.cases[i] = memory_zeroed(plan->groups[i].collector_count, sizeof(json_t *));
  bool ready = prepare(request, &session.environment, error) && open_result(&session, error);
  *outcome = (struct session_outcome){ready ? json_incref(session.result) : NULL, session.path};
  bool ran = ready && measure(&session, error);
  for (size_t i = 0; i < plan->group_count; i++) {
    for (size_t j = 0; j < plan->groups[i].collector_count; j++)
      json_decref(session.cases[i][j]);
    free(session.cases[i]);
  }
  free(session.cases);
  json_decref(session.result);
  environment_destroy(&session.environment);
  return ran;
}
