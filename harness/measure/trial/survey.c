// A trial's untimed work: its survey, and its run under the cache model. Each is a job in a process
// of its own, with a heap of its own, and all are over before anything is timed.
#include "harness/measure/trial/rounds.h"

#include "base/jobs.h"
#include "harness/measure/load/attempt.h"
#include "harness/measure/machine/machine.h"
#include "harness/result/result_file.h"

struct stage {
  struct trial *trials;
  struct reports reports;
  struct floors *floors; // if they have a job in this stage
  bool (*work)(struct trial *trial);
  struct {
    LIST_OF(int);
  } collectors; // of the jobs, or THE_FLOORS
};

// A job answers with this, and then with a case that holds the trial's layout and model.
struct findings {
  enum case_status status;
  struct error reason;
  struct answer answer;
  size_t limit_bytes, work_list_allowance;
  struct garbage_shares shares;
  struct arena_places places;
  bool forgets_age;
};

static void print_findings(const struct trial *trial, FILE *answer) {
  struct findings findings = {trial->status,
                              trial->reason,
                              trial->fixture->expected,
                              trial->limit_bytes,
                              trial->work_list_allowance,
                              trial->shares,
                              trial->places,
                              trial->forgets_age};
  struct result_case figures = {.spec = group_case_spec(trial->fixture->group, trial->choice),
                                .layout = trial->layout};
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
    if (IS_PRESENT(trial->model[phase]))
      figures.phases[phase] = (struct phase_figures){PRESENT, .model = trial->model[phase]};
  fwrite(&findings, sizeof findings, 1, answer);
  case_print_line(&figures, answer);
}

static void do_job(void *context, size_t job, FILE *answer) {
  const struct stage *stage = context;
  struct fixture *fixture = stage->trials->fixture;
  int collector = stage->collectors.items[job];
  report_work(stage->reports, REPORT_BEGIN_JOB, collector);
  crash_choose_note(stage->reports.notes, crash_note_of(fixture->group, collector));
  cores_avoid_others(fixture->environment->claimed);
  malloc_holes_fill();
  struct error error;
  bool has_memory = fixture_take_memory(fixture, &error);
  arena_stop_faulting_in(&fixture->shared_arena);
  if (collector != THE_FLOORS) {
    struct trial *trial = &stage->trials[collector];
    if (has_memory)
      stage->work(trial);
    else
      (void)TRIAL_STOP(trial, CASE_FAILED, "%.900s", error.message);
    print_findings(trial, answer);
  } else if (has_memory) {
    floors_survey(stage->floors);
  }
  report_work(stage->reports, REPORT_END_JOB, collector);
}

static void take_findings(struct trial *trial, const char *answer,
                          const struct result_case *figures) {
  struct findings findings;
  memcpy(&findings, answer, sizeof findings);
  trial->status = findings.status;
  trial->reason = findings.reason;
  trial->limit_bytes = findings.limit_bytes;
  trial->work_list_allowance = findings.work_list_allowance;
  trial->shares = findings.shares;
  trial->places = findings.places;
  trial->forgets_age = findings.forgets_age;
  if (trial->status == CASE_OK && !trial->fixture->expected.is_known)
    trial->fixture->expected = findings.answer;
  trial->layout = figures->layout;
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
    trial->model[phase] = figures->phases[phase].model;
}

static bool finish_job(void *context, size_t job, const struct job_end *end) {
  const struct stage *stage = context;
  int collector = stage->collectors.items[job];
  report_work(stage->reports, REPORT_END_JOB, collector); // in case it died
  if (collector == THE_FLOORS)
    return true;
  struct trial *trial = &stage->trials[collector];
  bool has_answered = end->status == 0 && end->bytes > sizeof(struct findings);
  const struct result_case *figures =
      has_answered ? case_from_line(end->answer + sizeof(struct findings)) : NULL;
  if (figures) {
    take_findings(trial, end->answer, figures);
  } else {
    trial_stop(trial, CASE_FAILED);
    child_describe_end(end->status, &trial->reason);
    crash_choose_note(stage->reports.notes, (size_t)collector);
    crash_explain(&trial->reason);
  }
  return true;
}

static void run_stage(struct stage stage, bool (*takes_part)(const struct trial *),
                      size_t most_at_once) {
  if (stage.floors)
    LIST_ADD(&stage.collectors, THE_FLOORS);
  for (int i = 0; i < (int)stage.trials->fixture->group->collectors.count; i++)
    if (trial_goes_on(&stage.trials[i]) && takes_part(&stage.trials[i]))
      LIST_ADD(&stage.collectors, i);
  jobs_run(&(struct jobs){stage.collectors.count, most_at_once, &stage, do_job, finish_job});
}

static bool survey(struct trial *trial) {
  return trial_kind(trial)->survey(trial);
}

// What threads make of a heap depends on their timing, so they get the cores that they will have in
// the rounds.
static bool survey_alone(struct trial *trial) {
  return machine_pin(trial->fixture->environment->cpu, &trial->reason)
             ? survey(trial)
             : trial_stop(trial, CASE_FAILED);
}

static bool has_one_thread(const struct trial *trial) {
  return !trial_depends_on_timing(trial);
}

static bool run_model(struct trial *trial) {
  const struct run_settings *settings = trial_settings(trial);
  const struct workload_kind *kind = trial_kind(trial);
  size_t native_allowance = trial->work_list_allowance;
  if (kind->prepare_for_model && !kind->prepare_for_model(trial))
    return false;
  struct meter meter = {
      .model = cache_model_create(&settings->geometry, trial_arena(trial), settings->curves),
      .empties_model = settings->cache_state == CACHE_COLD};
  unsigned untyped = 1U << PHASE_BUILD | 1U << PHASE_MARK_HOT | 1U << UNREPORTED_ACCOUNT;
  cache_model_book_types(meter.model, ~untyped, trial->choice->collector->extra_words);
  bool ok = kind->run(trial, &traced_engine, &meter);
  trial->work_list_allowance = native_allowance;
  for (enum phase phase = 0; ok && phase < PHASE_COUNT; phase++)
    trial->model[phase] = cache_model_figures(
        meter.model, phase == PHASE_TOTAL ? 1U << PHASE_MUTATE | 1U << PHASE_COLLECT : 1U << phase);
  return ok;
}

void trials_survey(struct trial *trials, struct floors *floors, struct reports reports) {
  size_t at_once = trials->fixture->environment->most_jobs;
  run_stage((struct stage){trials, reports, floors, survey}, has_one_thread, at_once);
  run_stage((struct stage){trials, reports, NULL, survey_alone}, trial_depends_on_timing, 1);
  trials_share_modelled_phases(trials);
  run_stage((struct stage){trials, reports, NULL, run_model}, trial_is_modelled, at_once);
  trials_copy_modelled_phases(trials);
}
