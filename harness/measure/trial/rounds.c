#include "harness/measure/trial/rounds.h"

#include "harness/measure/load/attempt.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/trial/passes.h"
#include "harness/result/result_file.h"

struct rounds {
  struct fixture fixture;
  struct trial *trials;
  uint32_t *turns; // the trials that have not been reported
  size_t turn_count;
  struct floors *floors; // or NULL
  struct reports reports;
};

size_t rounds_pieces_for_a_case(const struct run_environment *environment) {
  enum { SURVEY_AND_WARM_UP = 2 };
  return SURVEY_AND_WARM_UP + environment->uses_model + environment->settings->repeat;
}

void report_work(struct reports reports, enum report report, int collector) {
  fprintf(reports.socket, "%c %d\n", report, collector);
  fflush(reports.socket);
}

static void report_begin(const struct rounds *rounds, int collector) {
  report_work(rounds->reports, REPORT_BEGIN, collector);
  crash_choose_note(rounds->reports.notes, crash_note_of(rounds->fixture.group, collector));
}

static void report_case(const struct rounds *rounds, size_t collector) {
  struct trial *trial = &rounds->trials[collector];
  struct result_case *entry = trial->side && trial->fixture ? side_process_case(trial) : NULL;
  if (!entry)
    entry = case_from_trial(rounds->fixture.group, trial);
  if (rounds->floors && trial->status == CASE_OK)
    floors_describe(rounds->floors, collector_threads(&trial->choice->settings), entry);
  if (trial->status == CASE_OK)
    entry->last_level = fixture_last_level(&rounds->fixture);
  fprintf(rounds->reports.socket, "%c %zu ", REPORT_CASE, collector);
  case_print_line(entry, rounds->reports.socket);
  fflush(rounds->reports.socket);
}

static void report_stopped(struct rounds *rounds) {
  size_t going = 0;
  for (size_t i = 0; i < rounds->turn_count; i++)
    if (trial_goes_on(&rounds->trials[rounds->turns[i]]))
      rounds->turns[going++] = rounds->turns[i];
    else
      report_case(rounds, rounds->turns[i]);
  rounds->turn_count = going;
}

static bool warm_up(struct trial *trial, __attribute__((unused)) size_t round) {
  trial_prepare_samples(trial);
  return trial_kind(trial)->warm_up(trial);
}

static bool take_turn(struct trial *trial, size_t round) {
  return trial_kind(trial)->take_turn(trial, round);
}

// Gives each trial a turn, and reports those that stop. Returns false if the others cannot go on,
// because it failed or because they need its samples.
static bool give_turns(struct rounds *rounds, size_t round, trial_work *work) {
  bool may_go_on = true;
  for (size_t i = 0; may_go_on && i < rounds->turn_count; i++) {
    report_begin(rounds, (int)rounds->turns[i]);
    struct trial *trial = &rounds->trials[rounds->turns[i]];
    if (!(trial->side ? side_process_work(trial, work, round) : work(trial, round)))
      may_go_on = trial->status != CASE_FAILED && !trial->lent_phases;
  }
  report_stopped(rounds);
  return may_go_on;
}

static void measure(struct rounds *rounds) {
  const struct run_settings *settings = rounds->fixture.environment->settings;
  if (!give_turns(rounds, 0, warm_up) || rounds->turn_count == 0)
    return;
  report_work(rounds->reports, REPORT_READY, ALL_COLLECTORS);
  if (read(fileno(rounds->reports.socket), &(char){0}, 1) != 1)
    return;
  if (rounds->floors) {
    report_begin(rounds, THE_FLOORS);
    struct phase_of_trial walk =
        trials_share_timed_phases(rounds->trials, floors_walk_layout(rounds->floors));
    floors_warm_up(rounds->floors, rounds->trials, walk);
  }
  struct random random = {settings->seed};
  for (size_t round = 0; round < settings->repeat && rounds->turn_count > 0; round++) {
    random_shuffle(&random, rounds->turns, rounds->turn_count);
    if (!give_turns(rounds, round, take_turn))
      return;
    if (rounds->floors) {
      report_begin(rounds, THE_FLOORS);
      floors_measure(rounds->floors, round);
    }
    fixture_probe_last_level(&rounds->fixture);
  }
  for (size_t i = 0; i < rounds->turn_count; i++)
    report_case(rounds, rounds->turns[i]);
}

// What goes wrong here is no collector's fault, and fails them all.
static bool get_ready(struct rounds *rounds, const struct run_environment *environment,
                      const struct group *group, struct error *error) {
  cores_avoid_others(environment->claimed);
  if (!fixture_create(&rounds->fixture, environment, group, error))
    return false;
  for (size_t i = 0; i < group->collectors.count; i++)
    rounds->trials[i].fixture = &rounds->fixture;
  if (group_kind(group)->has_layout)
    rounds->floors = floors_create(&rounds->fixture);
  trials_survey(rounds->trials, rounds->floors, rounds->reports);
  report_stopped(rounds);
  report_begin(rounds, ALL_COLLECTORS);
  return side_processes_start(rounds->trials, rounds->reports.notes, error) &&
         fixture_prepare_timing(&rounds->fixture, error);
}

void rounds_run(const struct run_environment *environment, const struct group *group,
                const bool *pending, struct reports reports) {
  struct rounds rounds = {.fixture.group = group,
                          .trials = memory_zeroed(group->collectors.count, sizeof(struct trial)),
                          .turns = memory_zeroed(group->collectors.count, sizeof(uint32_t)),
                          .reports = reports};
  for (uint32_t i = 0; i < group->collectors.count; i++) {
    rounds.trials[i] = (struct trial){.choice = &group->collectors.items[i],
                                      .status = pending[i] ? CASE_OK : CASE_SKIPPED};
    if (pending[i])
      rounds.turns[rounds.turn_count++] = i;
  }
  report_begin(&rounds, ALL_COLLECTORS);
  struct error error;
  bool ready = get_ready(&rounds, environment, group, &error);
  if (ready)
    measure(&rounds);
  side_processes_stop(rounds.trials, group->collectors.count);
  for (size_t i = 0; !ready && i < rounds.turn_count; i++) {
    struct trial *trial = &rounds.trials[rounds.turns[i]];
    *trial = (struct trial){.choice = trial->choice, .status = CASE_FAILED, .reason = error};
    report_case(&rounds, rounds.turns[i]);
  }
  _Exit(EXIT_SUCCESS);
}
