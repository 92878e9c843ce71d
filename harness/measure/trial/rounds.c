#include "harness/measure/trial/rounds.h"

#include "harness/measure/machine/machine.h"
#include "harness/measure/machine/malloc_holes.h"
#include "harness/measure/machine/processor.h"
#include "harness/measure/machine/resident.h"
#include "harness/measure/trial/floors/floors.h"
#include "harness/measure/trial/preemption.h"
#include "harness/measure/trial/side_process.h"
#include "harness/result/result_file.h"

#include <stdlib.h>

struct rounds {
  struct fixture fixture;
  struct trial *trials;
  uint32_t *turns; // the trials that are still going
  size_t turn_count;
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
  case_add_floors(entry, trial);
  fprintf(rounds->reports, "%c %zu ", REPORT_CASE, collector);
  case_print_line(entry, rounds->reports);
  fflush(rounds->reports);
}

static bool run_once(struct trial *trial, const struct engine *engine, struct meter *meter) {
  return trial->fixture->demand.is_program ? program_trial_run(trial, engine, meter)
                                           : graph_trial_run(trial, engine, meter, NULL);
}

static bool find_minimum(struct trial *trial, __attribute__((unused)) size_t round) {
  bool found = program_trial_find_minimum(trial);
  refault_after_fork();
  return found;
}

// Threads that copy together may leave another layout in each round.
static bool has_racing_copiers(const struct trial *trial) {
  unsigned traits = trial->choice->collector->traits;
  return trial_has_helpers(trial) && traits & TRAIT_MOVES && !(traits & TRAIT_KEEPS_ORDER);
}

static bool warm_up_graph(struct trial *trial) {
  const struct graph *graph = &trial->fixture->graph;
  struct placements placements = {0};
  bool ok = false;
  size_t runs = 0;
  do {
    placements_destroy(&placements);
    placements = (struct placements){0};
    ok = graph_trial_run(trial, trial_engine(trial), &(struct meter){0}, &placements);
  } while (ok && trial->report.tables_grew && ++runs < MOST_WARM_UPS);
  if (ok)
    trial->layout = (struct layouts){PRESENT, layout_measure(graph, &placements.before),
                                     layout_measure(graph, &placements.after)};
  if (trial->choice->collector->traits & TRAIT_OPAQUE) // a library may lay out each round anew
    trial->layout.before.fingerprint = trial->layout.after.fingerprint = NULL;
  if (has_racing_copiers(trial))
    trial->layout.after.fingerprint = NULL;
  placements_destroy(&placements);
  return ok;
}

static bool warm_up(struct trial *trial, __attribute__((unused)) size_t round) {
  if (!trial_begin(trial))
    return false;
  trial->samples =
      memory_zeroed(trial->fixture->environment->settings->repeat, sizeof *trial->samples);
  if (!trial->fixture->demand.is_program)
    return warm_up_graph(trial);
  trial->log = pause_log_create(trial->fixture->environment->settings->repeat);
  return program_trial_fit(trial, trial_engine(trial));
}

static bool run_model(struct trial *trial, __attribute__((unused)) size_t round) {
  const struct run_settings *settings = trial->fixture->environment->settings;
  if (trial_model_fault(trial))
    return true;
  // The counts must not depend on what raw bytes were left behind, or on the timing of a child or
  // of threads, which decides how much of the limit the work lists need.
  bool depends_on_timing = trial_forks(trial) || trial_has_helpers(trial);
  struct arena *arena = trial_arena(trial);
  size_t native_allowance = trial->work_list_allowance;
  if (trial->fixture->demand.is_program)
    arena_zero(arena);
  if (trial->fixture->demand.is_program && depends_on_timing &&
      !program_trial_fit(trial, &traced_engine))
    return false;
  struct meter meter = {.model = cache_model_create(&settings->geometry, arena, settings->curves),
                        .empties_model = settings->cache_state == CACHE_COLD};
  bool ok = run_once(trial, &traced_engine, &meter);
  trial->work_list_allowance = native_allowance;
  for (enum phase phase = 0; ok && phase < PHASE_COUNT; phase++)
    trial->model[phase] = cache_model_figures(
        meter.model, phase == PHASE_TOTAL ? 1U << PHASE_MUTATE | 1U << PHASE_COLLECT : 1U << phase);
  cache_model_destroy(meter.model);
  return ok;
}

// The first CPU of the trial's child or helpers that has another PMU than the measuring one, or -1.
static int cpu_of_another_kind(const struct trial *trial) {
  const struct run_environment *environment = trial->fixture->environment;
  struct cpu_list used = environment->cpus;
  used.count = size_min(used.count,
                        collector_all_threads(trial->choice->collector, &trial->choice->settings));
  if (trial_forks(trial) && environment->spare_cpu >= 0)
    used = (struct cpu_list){1, {environment->spare_cpu}};
  struct core_pmu own = processor_pmu(environment->cpu);
  for (size_t i = 0; own.is_one_of_several && i < used.count; i++)
    if (processor_pmu(used.cpus[i]).type != own.type)
      return used.cpus[i];
  return -1;
}

// A child or a helper runs on another CPU, where the counters may be in use, or of another kind.
// That costs the pass its counts in the phases that it worked in, and leaves all else good.
static bool note_lost_counters(struct trial *trial, int pass, bool with_children,
                               const struct meter *meter) {
  if (!with_children && !trial_has_helpers(trial))
    return TRIAL_STOP(trial, CASE_FAILED, "%.900s", meter->error.message);
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
    if (meter->lost_phases >> phase & 1 && !(with_children && phase == PHASE_MUTATE))
      trial->lost_passes[phase] |= 1U << pass;
  int other_cpu = cpu_of_another_kind(trial);
  if (other_cpu < 0)
    trial->loss = meter->error;
  else
    error_set(&trial->loss,
              "CPU %d is a core of another kind, whose PMU does not have these events; use fewer "
              "threads, or choose cores of one kind with taskset",
              other_cpu);
  error_prefix(&trial->loss, "%s could not be counted in full",
               with_children ? "the child process" : "the threads");
  return true;
}

// Throws away a preempted run if the budget allows. The timed pass is a sample's first, so the
// sample holds nothing else yet.
static bool discard_if_preempted(struct trial *trial, const struct meter *meter) {
  if (!meter->preempted)
    return false;
  size_t budget = preemption_budget(trial->fixture->environment->settings->repeat);
  if (trial->turns_measured_again == budget) {
    trial->preempted_turns_kept++;
    return false;
  }
  trial->turns_measured_again++;
  *meter->sample = (struct sample){0};
  if (meter->log)
    pause_log_discard_run(meter->log);
  return true;
}

// `pass` is one of the counter plan's, or negative for none. A preempted run is repeated at once,
// so that it stays in its round.
static bool run_pass(struct trial *trial, struct sample *sample, int pass, bool timed,
                     bool with_children) {
  struct meter meter;
  bool ok = false;
  do {
    meter =
        (struct meter){.sample = sample,
                       .timed = timed,
                       .evictor = trial->fixture->evictor.memory ? &trial->fixture->evictor : NULL,
                       .log = timed ? trial->log : NULL};
    if (pass >= 0) {
      meter.counters =
          counters_open(trial_counters(trial), (size_t)pass, with_children, &meter.error);
      meter.lost_phases = meter.counters ? 0 : ~0U;
    }
    ok = run_once(trial, trial_engine(trial), &meter);
    counters_close(meter.counters);
  } while (ok && discard_if_preempted(trial, &meter));
  return ok && (!meter.lost_phases || note_lost_counters(trial, pass, with_children, &meter));
}

// The kernel adds a running child's counts to every reading, so some would pass for the program's.
// Those are taken from further runs that leave children out, and the rest of the total is
// collection.
static bool recount_mutator(struct trial *trial, struct sample *sample) {
  struct sample alone = {0};
  for (size_t pass = 0; pass < counter_plan_passes(trial_counters(trial)); pass++)
    if (!run_pass(trial, &alone, (int)pass, false, false))
      return false;
  for (size_t i = FIRST_METRIC; i < QUANTITY_COUNT; i++) {
    sample->values[PHASE_MUTATE][i] = alone.values[PHASE_MUTATE][i];
    sample->values[PHASE_COLLECT][i] =
        sample->values[PHASE_TOTAL][i] - alone.values[PHASE_MUTATE][i];
  }
  return true;
}

// A graph is timed during its first counter pass. A program is timed in a pass without counters,
// because reading them at every pause would lengthen the short ones.
static bool run_sample(struct trial *trial, size_t round) {
  int passes = (int)counter_plan_passes(trial_counters(trial));
  int first = trial->fixture->demand.is_program || passes == 0 ? -1 : 0;
  bool forks = trial_forks(trial);
  struct sample *sample = &trial->samples[round];
  for (int pass = first; pass < passes; pass++)
    if (!run_pass(trial, sample, pass, pass == first, forks))
      return false;
  return !forks || !trial->fixture->demand.is_program || recount_mutator(trial, sample);
}

// Gives each trial a turn, and reports those that stop. Returns false if one failed.
static bool take_turns(struct rounds *rounds, size_t round, trial_work *work) {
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
  if ((fixture->group->heap.rule == HEAP_MINIMUM && !take_turns(rounds, 0, find_minimum)) ||
      !take_turns(rounds, 0, warm_up) ||
      (fixture->environment->uses_model && !take_turns(rounds, 0, run_model)))
    return;
  if (!fixture->demand.is_program && rounds->turn_count > 0) {
    report_begin(rounds, THE_FLOORS);
    fixture->floors = floors_create(fixture, rounds->turns, rounds->turn_count);
  }
  struct random random = {settings->seed};
  for (size_t round = 0; round < settings->repeat && rounds->turn_count > 0; round++) {
    random_shuffle(&random, rounds->turns, rounds->turn_count);
    if (!take_turns(rounds, round, run_sample))
      return;
    if (fixture->floors) {
      report_begin(rounds, THE_FLOORS);
      floors_measure(fixture->floors, rounds->trials, round);
    }
  }
  for (size_t i = 0; i < rounds->turn_count; i++)
    report_case(rounds, rounds->turns[i]);
}

void rounds_run(const struct run_environment *environment, const struct group *group,
                const bool *pending, FILE *reports) {
  struct rounds rounds = {.fixture.group = group,
                          .trials = memory_zeroed(group->collector_count, sizeof(struct trial)),
                          .turns = memory_zeroed(group->collector_count, sizeof(uint32_t)),
                          .reports = reports};
  for (uint32_t i = 0; i < group->collector_count; i++) {
    rounds.trials[i].choice = &group->collectors[i];
    if (pending[i])
      rounds.turns[rounds.turn_count++] = i;
  }
  report_begin(&rounds, ALL_COLLECTORS);
  malloc_holes_fill();
  struct error error;
  bool ready = machine_pin(environment->cpu, &error) &&
               side_processes_start(rounds.trials, environment, group, pending, &error) &&
               fixture_create(&rounds.fixture, environment, group, &error);
  for (size_t i = 0; ready && i < group->collector_count; i++)
    rounds.trials[i].fixture = &rounds.fixture;
  if (ready)
    measure(&rounds);
  for (size_t i = 0; !ready && i < rounds.turn_count; i++) {
    (void)TRIAL_STOP(&rounds.trials[rounds.turns[i]], CASE_FAILED, "%.900s", error.message);
    report_case(&rounds, rounds.turns[i]);
  }
  side_processes_stop(rounds.trials, group->collector_count);
  _Exit(EXIT_SUCCESS);
}
