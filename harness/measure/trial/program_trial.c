// The program, as a kind of workload. It allocates as it runs, and collections interrupt it.
#include "harness/measure/trial/passes.h"

#include "base/child.h"

enum {
  DEFAULT_HEAP_FACTOR = 3,
  LARGEST_MINIMUM_FACTOR = 16,
  HEAP_USE_SAMPLES = 1000,
  RUNS_WITH_THREADS = 3,
  MARGIN_FOR_THREADS = 16,
  MINIMUM_PRECISION = 64
};

// For --min-heap, the limit at which the search gives up.
static double program_limit(struct heap_setting heap, double live_bytes) {
  double factor = heap.rule == HEAP_MINIMUM ? LARGEST_MINIMUM_FACTOR : DEFAULT_HEAP_FACTOR;
  if (heap.rule == HEAP_BYTES || heap.rule == HEAP_FACTOR)
    return heap.rule == HEAP_BYTES ? heap.amount : heap.amount * live_bytes;
  return factor * live_bytes > MIB ? factor * live_bytes : MIB;
}

// The census takes up to three times the live data.
static struct memory_need estimate_memory(const struct group *group) {
  return (struct memory_need){program_limit(group->heap, (double)group->size),
                              3 * (double)group->size};
}

static bool prepare(struct fixture *fixture, struct error *error) {
  if (!program_take_census(fixture, error))
    return false;
  struct demand *demand = &fixture->demand;
  demand->limit_bytes = (size_t)program_limit(fixture->group->heap, (double)demand->live_bytes);
  return true;
}

bool program_run(const struct fixture *fixture, const struct workload *workload, struct heap *heap,
                 struct outcome *outcome) {
  jmp_buf out_of_memory;
  heap->internal->out_of_memory = &out_of_memory;
  struct workload_input input = {&fixture->group->workload->settings, fixture->group->size,
                                 fixture->environment->settings->seed};
  if (setjmp(out_of_memory) != 0)
    return false;
  *outcome = workload->run(heap, &input);
  return true;
}

static bool run_program(struct trial *trial, const struct engine *engine, struct meter *meter) {
  const struct fixture *fixture = trial->fixture;
  struct heap *heap = trial_open_heap(trial, engine, trial_arena(trial));
  if (!heap)
    return false;
  const struct workload *workload = engine_workload(engine, fixture->group->workload->workload);
  struct outcome outcome = {0};
  meter->observer.sample_bytes = fixture->demand.allocated_bytes / HEAP_USE_SAMPLES;
  meter_begin(meter, heap, PHASE_TOTAL);
  bool finished = program_run(fixture, workload, heap, &outcome);
  heap_settle(heap);
  meter_end(meter);
  trial->collections = heap->internal->collections;
  if (finished)
    frame_leave(heap, heap->roots); // so that nothing is live, even if the program left a frame
  heap_report(heap, 0, &trial->report);
  heap_destroy(heap);
  if (!finished)
    return TRIAL_STOP(trial, CASE_OUT_OF_MEMORY,
                      "a heap of %zu bytes is too small for %zu live bytes with this collector",
                      trial->limit_bytes, fixture->demand.live_bytes);
  return trial_check_outcome(trial, outcome);
}

// How deep a work list gets is known only afterwards, so the spaces shrink until it fits beside
// them. The runs also go on until the collector's tables have stopped growing.
static bool fit_work_lists(struct trial *trial, const struct engine *engine) {
  for (size_t run = 1; run <= MOST_WARM_UPS && trial->work_list_allowance < trial->limit_bytes;
       run++) {
    if (!run_program(trial, engine, &(struct meter){0}))
      return false;
    size_t needed = trial->report.work_list_bytes;
    if (needed > trial->work_list_allowance)
      trial->work_list_allowance = needed + needed / 8 + 64;
    else if (!trial->report.tables_grew || run == MOST_WARM_UPS)
      return true;
  }
  return TRIAL_STOP(trial, CASE_OUT_OF_MEMORY, "the work lists do not fit in a heap of %zu bytes",
                    trial->limit_bytes);
}

// With threads, the waste and the work lists differ from run to run, so one success could be luck.
static bool fit_in_limit(const void *question, void *status) {
  struct trial trial = *(const struct trial *)question;
  for (size_t run = 0; run < (trial_has_helpers(&trial) ? RUNS_WITH_THREADS : 1); run++) {
    trial.work_list_allowance = 0;
    if (!fit_work_lists(&trial, trial_engine(&trial)))
      break;
  }
  *(enum case_status *)status = trial.status;
  return true;
}

// Each try has a process of its own, because libgc's tables can never shrink.
static bool find_minimum(struct trial *trial) {
  size_t too_small = trial->fixture->demand.live_bytes - 1;
  size_t enough = trial->fixture->demand.limit_bytes; // which the warm-up will put to the test
  while (enough - too_small > size_max(too_small / MINIMUM_PRECISION, 1)) {
    trial->limit_bytes = size_min(too_small + (enough - too_small) / 2, 2 * too_small);
    if (!trial_begin(trial))
      return FAIL_IN(&trial->reason, "the search came to %zu bytes", trial->limit_bytes);
    enum case_status status = CASE_FAILED; // which it stays if the child crashes
    child_compute(fit_in_limit, trial, &status, sizeof status);
    if (status == CASE_FAILED)
      return TRIAL_STOP(trial, status, "the program crashed or went wrong in a heap of %zu bytes",
                        trial->limit_bytes);
    *(status == CASE_OK ? &enough : &too_small) = trial->limit_bytes;
  }
  size_t margin_bytes = trial_has_helpers(trial) ? enough / MARGIN_FOR_THREADS : 0;
  trial->limit_bytes = size_min(enough + margin_bytes, trial->fixture->demand.limit_bytes);
  return true;
}

// The model needs the heap that the rounds will have, so the work lists are fitted here. Where they
// depend on timing, the model and the warm-up each fit their own.
static bool survey(struct trial *trial) {
  return (trial->fixture->group->heap.rule != HEAP_MINIMUM || find_minimum(trial)) &&
         trial_begin(trial) &&
         (trial_depends_on_timing(trial) || !trial_is_modelled(trial) ||
          fit_work_lists(trial, trial_engine(trial)));
}

static bool warm_up(struct trial *trial) {
  trial->log = pause_log_create(trial_settings(trial)->repeat);
  return fit_work_lists(trial, trial_engine(trial));
}

// The counts must not depend on the timing of a child or of threads, which decides how much of the
// limit the work lists need.
static bool prepare_for_model(struct trial *trial) {
  return !trial_depends_on_timing(trial) || fit_work_lists(trial, &traced_engine);
}

// The kernel adds a running child's counts to every reading, so some would pass for the program's.
// Those are taken from further runs that leave children out, and the rest of the total is
// collection.
static bool recount_mutator(struct trial *trial, struct sample *sample) {
  struct sample alone = {0};
  if (!trial_count_passes(trial, 0, false, &alone))
    return false;
  for (size_t i = FIRST_METRIC; i < QUANTITY_COUNT; i++) {
    sample->values[PHASE_MUTATE][i] = alone.values[PHASE_MUTATE][i];
    sample->values[PHASE_COLLECT][i] =
        sample->values[PHASE_TOTAL][i] - alone.values[PHASE_MUTATE][i];
  }
  return true;
}

// The timed pass has no counters, because reading them at every pause would lengthen the short
// ones.
static bool take_turn(struct trial *trial, size_t round) {
  struct sample *sample = &trial->samples[round];
  return trial_time_pass(trial, run_program, NO_COUNTERS, sample) &&
         trial_count_passes(trial, 0, trial_forks(trial), sample) &&
         (!trial_forks(trial) || recount_mutator(trial, sample));
}

static void add_figures(struct result_case *entry, const struct trial *trial) {
  struct program_figures program = pause_log_figures(trial->log);
  program.collections = known_count(trial->collections);
  if (trial->fixture->group->heap.rule == HEAP_MINIMUM)
    program.minimum_heap_bytes = known_count(trial->limit_bytes);
  entry->program = program;
}

static unsigned phases(const struct trial *trial) {
  (void)trial;
  return 1U << PHASE_MUTATE | 1U << PHASE_COLLECT | 1U << PHASE_TOTAL;
}

const struct workload_kind program_kind = {
    .name = "program",
    .in_result = KIND_PROGRAM,
    .phases = phases,
    .fills_heap = true,
    .estimate_memory = estimate_memory,
    .prepare = prepare,
    .run = run_program,
    .survey = survey,
    .prepare_for_model = prepare_for_model,
    .warm_up = warm_up,
    .take_turn = take_turn,
    .add_figures = add_figures,
};
