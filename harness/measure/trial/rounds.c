#include "harness/measure/trial/rounds.h"

#include "harness/measure/machine/machine.h"
#include "harness/measure/trial/floors/floors.h"
#include "harness/measure/trial/passes.h"
#include "harness/result/result_file.h"

struct rounds {
  struct fixture fixture;
  struct trial *trials;
  uint32_t *turns; // the trials that are still going
  size_t turn_count;
  struct floors *floors; // or NULL
  FILE *reports;
};

size_t rounds_pieces_for_a_case(const struct run_environment *environment) {
  return environment->uses_model + 1 + environment->settings->repeat;
}

static void report_begin(const struct rounds *rounds, int collector) {
  fprintf(rounds->reports, "%c %d\n", REPORT_BEGIN, collector);
  fflush(rounds->reports);
}

static void report_case(const struct rounds *rounds, size_t collector) {
  struct trial *trial = &rounds->trials[collector];
  struct result_case *entry = trial->side && trial->fixture ? side_process_case(trial) : NULL;
  if (!entry)
    entry = case_from_trial(rounds->fixture.group, trial);
  if (rounds->floors && trial->status == CASE_OK)
    floors_describe(rounds->floors, collector_threads(&trial->choice->settings), entry);
  fprintf(rounds->reports, "%c %zu ", REPORT_CASE, collector);
  case_print_line(entry, rounds->reports);
  fflush(rounds->reports);
}

static bool find_minimum(struct trial *trial, __attribute__((unused)) size_t round) {
  bool found = trial_kind(trial)->find_minimum(trial);
  refault_after_fork();
  return found;
}

static bool warm_up(struct trial *trial, __attribute__((unused)) size_t round) {
  if (!trial_begin(trial))
    return false;
  trial_prepare_samples(trial);
  return trial_kind(trial)->warm_up(trial);
}

static bool run_model(struct trial *trial, __attribute__((unused)) size_t round) {
  const struct run_settings *settings = trial_settings(trial);
  if (trial_model_fault(trial))
    return true;
  const struct workload_kind *kind = trial_kind(trial);
  struct arena *arena = trial_arena(trial);
  size_t native_allowance = trial->work_list_allowance;
  if (kind->prepare_for_model && !kind->prepare_for_model(trial))
    return false;
  struct meter meter = {.model = cache_model_create(&settings->geometry, arena, settings->curves),
                        .empties_model = settings->cache_state == CACHE_COLD};
  bool ok = kind->run(trial, &traced_engine, &meter);
  trial->work_list_allowance = native_allowance;
  for (enum phase phase = 0; ok && phase < PHASE_COUNT; phase++)
    trial->model[phase] = cache_model_figures(
        meter.model, phase == PHASE_TOTAL ? 1U << PHASE_MUTATE | 1U << PHASE_COLLECT : 1U << phase);
  cache_model_destroy(meter.model);
  return ok;
}

static bool take_turn(struct trial *trial, size_t round) {
  return trial_kind(trial)->take_turn(trial, &trial->samples[round]);
}

// Gives each trial a turn, and reports those that stop. Returns false if one failed.
static bool give_turns(struct rounds *rounds, size_t round, trial_work *work) {
  size_t going = 0;
  for (size_t i = 0; i < rounds->turn_count; i++) {
    uint32_t collector = rounds->turns[i];
    report_begin(rounds, (int)collector);
    struct trial *trial = &rounds->trials[collector];
    if (trial->side ? side_process_work(trial, work, round) : work(trial, round))
      rounds->turns[going++] = collector;
    else
      report_case(rounds, collector);
    if (trial->status == CASE_FAILED)
      return false;
  }
  rounds->turn_count = going;
  return true;
}

static void measure(struct rounds *rounds) {
  struct fixture *fixture = &rounds->fixture;
  const struct run_settings *settings = fixture->environment->settings;
  if ((fixture->group->heap.rule == HEAP_MINIMUM && !give_turns(rounds, 0, find_minimum)) ||
      !give_turns(rounds, 0, warm_up) ||
      (fixture->environment->uses_model && !give_turns(rounds, 0, run_model)))
    return;
  if (group_kind(fixture->group)->has_layout && rounds->turn_count > 0) {
    report_begin(rounds, THE_FLOORS);
    rounds->floors = floors_create(fixture, rounds->turns, rounds->turn_count);
  }
  struct random random = {settings->seed};
  for (size_t round = 0; round < settings->repeat && rounds->turn_count > 0; round++) {
    random_shuffle(&random, rounds->turns, rounds->turn_count);
    if (!give_turns(rounds, round, take_turn))
      return;
    if (rounds->floors) {
      report_begin(rounds, THE_FLOORS);
      floors_measure(rounds->floors, rounds->trials, round);
    }
  }
  for (size_t i = 0; i < rounds->turn_count; i++)
    report_case(rounds, rounds->turns[i]);
}

void rounds_run(const struct run_environment *environment, const struct group *group,
                const bool *pending, FILE *reports) {
  struct rounds rounds = {.fixture.group = group,
                          .trials = memory_zeroed(group->collectors.count, sizeof(struct trial)),
                          .turns = memory_zeroed(group->collectors.count, sizeof(uint32_t)),
                          .reports = reports};
  for (uint32_t i = 0; i < group->collectors.count; i++) {
    rounds.trials[i].choice = &group->collectors.items[i];
    if (pending[i])
      rounds.turns[rounds.turn_count++] = i;
  }
  report_begin(&rounds, ALL_COLLECTORS);
  malloc_holes_fill();
  struct error error;
  bool ready = machine_pin(environment->cpu, &error) &&
               side_processes_start(rounds.trials, environment, group, pending, &error) &&
               fixture_create(&rounds.fixture, environment, group, &error);
  for (size_t i = 0; ready && i < group->collectors.count; i++)
    rounds.trials[i].fixture = &rounds.fixture;
  if (ready)
    measure(&rounds);
  for (size_t i = 0; !ready && i < rounds.turn_count; i++) {
    (void)TRIAL_STOP(&rounds.trials[rounds.turns[i]], CASE_FAILED, "%.900s", error.message);
    report_case(&rounds, rounds.turns[i]);
  }
  side_processes_stop(rounds.trials, group->collectors.count);
  _Exit(EXIT_SUCCESS);
}
