// Takes a session through its groups. Several do their untimed work at once, and then each in turn
// has the machine to itself.
#include "harness/measure/session/steps.h"

#include "base/jobs.h"
#include "harness/measure/load/load.h"
#include "harness/measure/session/supervisor.h"
#include "harness/result/cases.h"

size_t session_cases_to_measure(const struct session *session, const struct group *group) {
  size_t left = 0;
  for (size_t i = 0; session_owns(session->request, group) && i < group->collectors.count; i++)
    left += !session->adopted.items[group->first_case + i];
  return left;
}

// A case's time goes roughly with its size, above a fixed cost.
static double case_work(const struct group *group) {
  return (double)(group->size + 2 * MIB);
}

static double work_left(const struct session *session, const struct group *group) {
  return (double)session_cases_to_measure(session, group) * case_work(group);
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

// A group that is being measured.
struct open_group {
  const struct group *group;
  struct run_environment environment;
  struct result_case **cases; // NULL until finished
  bool *is_saved;
  size_t left;
  struct watch *watch;
};

static struct open_group open_group(const struct session *session, const struct group *group) {
  size_t count = group->collectors.count;
  struct open_group open = {
      group, session->environment, pool_take(count, sizeof(struct result_case *)),
      pool_take(count, sizeof(bool)), session_cases_to_measure(session, group)};
  for (size_t i = 0; i < count; i++) {
    const struct result_case *adopted = session->adopted.items[group->first_case + i];
    open.cases[i] = adopted ? case_copy(adopted) : NULL;
    open.is_saved[i] = adopted;
  }
  return open;
}

// Starts a child for each group. They do their untimed work side by side, on every free core, and
// all are idle when this returns. Twice as many jobs as CPUs keep those busy.
static bool prepare(struct open_group *batch, size_t count, struct progress *progress,
                    struct error *error) {
  size_t cpus = usable_cpus();
  for (struct open_group *open = batch; open < batch + count; open++) {
    size_t fitting = group_trials_in_memory(open->group) / count;
    open->environment.most_jobs =
        size_max(1, size_min(size_min(cpus, divide_up(2 * cpus, count)), fitting - (fitting > 0)));
    open->watch = supervise_start(&open->environment, open->group, open->cases, error);
    if (!open->watch)
      return false;
  }
  for (size_t i = 0; i < count; i++)
    supervise_untimed_work(batch[i].watch, i == 0 ? progress : NULL);
  return true;
}

// Lets the group's child finish, and saves its cases.
static bool finish_child(struct session *session, struct open_group *open,
                         struct progress *progress, struct error *error) {
  const struct group *group = open->group;
  open->environment.floors_failure =
      supervise_timed_work(open->watch, progress) ?: open->environment.floors_failure;
  for (size_t i = 0; i < group->collectors.count; i++) {
    if (open->is_saved[i] || !open->cases[i])
      continue;
    open->is_saved[i] = true;
    open->left--;
    session->cases_left--;
    if (case_has_failed(open->cases[i]) && !supervisor_stop_signal())
      screen_failed_case(&session->environment, group, &group->collectors.items[i], open->cases[i]);
  }
  share_true_size(open->cases, group->collectors.count);
  struct context *context = &session->store.result.context;
  context->complete.value = session->cases_left == 0;
  if (session->cores.shares_machine)
    context->shared_machine = (struct boolean){PRESENT, true};
  return store_add(&session->store, open->cases, group->first_case, group->collectors.count, error);
}

// What screening learns from a failure of loaded code is in the pool, which must then keep it.
static bool measure_batch(struct session *session, const struct group *groups, size_t count,
                          struct progress *progress, struct error *error) {
  size_t mark = pool_mark();
  struct open_group *batch = pool_take(count, sizeof *batch);
  for (size_t i = 0; i < count; i++)
    batch[i] = open_group(session, &groups[i]);
  for (size_t i = 0; i < count; i++) {
    if (!supervisor_stop_signal())
      progress_begin_group(progress, group_title(&groups[i]), work_left(session, &groups[i]));
    if ((i == 0 && !prepare(batch, count, progress, error)) ||
        !finish_child(session, &batch[i], progress, error))
      return false;
    while (batch[i].left > 0 && !supervisor_stop_signal()) // a case ended the child
      if (!prepare(&batch[i], 1, progress, error) ||
          !finish_child(session, &batch[i], progress, error))
        return false;
  }
  if (!loaded_file_at(0) || !session->store.has_failure)
    pool_free_since(mark);
  return true;
}

// The first group's cases should not wait long for another group. A graph's untimed work goes by
// its size, but a program's could take any time. Threads need the cores to themselves in a survey.
static bool may_join(const struct group *group, const struct group *first) {
  return !group_kind(group)->fills_heap && group_most_cores(group) == 1 &&
         case_work(group) <= 4 * case_work(first);
}

// How many of the groups to prepare at once. Each must have memory for its child and for one job.
static size_t batch_size(const struct group *groups, size_t count) {
  size_t most = size_min(count, usable_cpus()), size = 0;
  while (size < most && may_join(&groups[size], groups) &&
         size < (most = size_min(most, group_trials_in_memory(&groups[size]) / 2)))
    size++;
  return size_max(size, 1);
}

bool session_measure(struct session *session, struct error *error) {
  __auto_type groups = LIST_WHERE(group, session->request->plan->groups,
                                  session_cases_to_measure(session, &group) > 0);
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
  for (size_t done = 0, count = 0; going && done < groups.count && !supervisor_stop_signal();
       done += count) {
    count = batch_size(groups.items + done, groups.count - done);
    going = measure_batch(session, groups.items + done, count, &progress, error);
  }
  progress_clear(&progress);
  return going && store_close(&session->store, error);
}
