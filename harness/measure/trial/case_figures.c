// Turns a finished trial into a case of the result.
#include "harness/measure/counters/plan.h"
#include "harness/measure/trial/trial.h"

#include "harness/result/fields.h"

struct statistic trial_statistic(const struct trial *trial, enum phase phase, size_t quantity) {
  struct phase_of_trial borrowed = trial->borrowed[phase];
  if (borrowed.trial) {
    trial = borrowed.trial;
    phase = borrowed.phase;
  }
  size_t count = trial_settings(trial)->repeat;
  double *values = memory_zeroed(count, sizeof *values);
  for (size_t round = 0; round < count; round++)
    values[round] = (double)trial->samples[round].values[phase][quantity];
  struct statistic statistic = statistic_of(values, count);
  free(values);
  return statistic;
}

static struct statistic hardware_count(const struct trial *trial, enum phase phase, size_t metric) {
  const struct counter_plan *plan = trial_counters(trial);
  struct statistic choice = counter_plan_describe(plan, metric);
  int pass = plan->metrics[metric].pass;
  if (pass < 0)
    return statistic_unknown(choice.reason);
  if (trial->lost_passes[phase] >> pass & 1)
    return statistic_unknown(trial->loss.message);
  struct statistic count = trial_statistic(trial, phase, FIRST_METRIC + metric);
  count.event = choice.event;
  count.via = choice.via;
  count.stand_in = choice.stand_in;
  count.suspect = choice.suspect;
  return count;
}

static struct hardware_figures hardware_figures(const struct trial *trial, enum phase phase) {
  const struct counter_plan *plan = trial->fixture->environment->counters;
  struct hardware_figures hardware = {PRESENT};
  for (size_t i = 0; !plan && i < STANDARD_METRICS; i++) {
    const char *name = metric_name((struct metric){SOURCE_HARDWARE, (enum metric_kind)i});
    LIST_ADD(&hardware, (struct named_statistic){name, statistic_unknown(NOT_ASKED_FOR)});
  }
  for (size_t i = 0; plan && i < plan->metric_count; i++)
    LIST_ADD(&hardware, (struct named_statistic){pool_text(plan->metrics[i].name),
                                                 hardware_count(trial, phase, i)});
  return hardware;
}

static struct model_figures model_figures(const struct trial *trial, enum phase phase) {
  if (IS_PRESENT(trial->model[phase]))
    return trial->model[phase];
  return model_figures_unknown(trial->fixture->environment->uses_model ? trial_model_fault(trial)
                                                                       : NOT_ASKED_FOR);
}

static bool has_phase(const struct trial *trial, enum phase phase) {
  return trial_kind(trial)->phases(trial) >> phase & 1;
}

static struct collection_parts collection_parts(const struct trial *trial, enum phase phase) {
  const struct collector *collector = trial->choice->collector;
  struct collection_parts parts = {PRESENT, .pause_ns = trial_statistic(trial, phase, PAUSE_NS),
                                   .sweep_ns = trial_statistic(trial, phase, SWEEP_NS),
                                   .work_ns = trial_statistic(trial, phase, WORK_NS),
                                   .cpu_ns = trial_statistic(trial, phase, CPU_NS)};
  if (collector->traits & (TRAIT_FORKS | TRAIT_CONCURRENT))
    parts.wait_ns = trial_statistic(trial, phase, WAIT_NS);
  if (trial_forks(trial))
    parts.child_cpu_ns = trial_statistic(trial, phase, CHILD_CPU_NS);
  if (collector->traits & TRAIT_CONCURRENT)
    parts.thread_cpu_ns = trial_statistic(trial, phase, THREAD_CPU_NS);
  if (has_phase(trial, PHASE_MUTATE) && collector->traits & TRAIT_OPAQUE && collector->finish_sweep)
    parts.sweep_ns =
        statistic_unknown("the library sweeps as it allocates, so that is part of mutate");
  return parts;
}

static struct phase_figures phase_figures(const struct trial *trial, enum phase phase) {
  struct phase_figures figures = {PRESENT, .time_ns = trial_statistic(trial, phase, TIME_NS),
                                  .hardware = hardware_figures(trial, phase),
                                  .model = model_figures(trial, phase)};
  if (trial->borrowed[phase].trial || trial->lent_phases >> phase & 1)
    figures.shared = (struct boolean){PRESENT, true};
  if (phase == PHASE_TOTAL || !has_phase(trial, PHASE_TOTAL)) // or else it is a part of that
    figures.page_faults = trial_statistic(trial, phase, PAGE_FAULTS);
  if (trial->choice->collector->heal && (phase_is_traversal(phase) || phase == PHASE_MUTATE))
    figures.barrier_slow_paths = trial_statistic(trial, phase, BARRIER_SLOW_PATHS);
  if (phase_is_collection(phase))
    figures.parts = collection_parts(trial, phase);
  return figures;
}

static void add_own_figure(struct heap_figures *heap, const struct trial *trial,
                           struct collector_figure figure) {
  const char *name = pool_utf8(text_or_empty(figure.name));
  if (shape_field(&heap_shape, name))
    print_warning("%s reports a figure called '%s', which is left out because gclab has its own; "
                  "choose another name",
                  trial->choice->text, name);
  else
    property_set_number(&heap->others, name, known_count(figure.value));
}

static struct heap_figures heap_figures(const struct trial *trial) {
  struct heap_figures heap = {PRESENT};
  if (!trial->fixture || trial->status == CASE_SKIPPED)
    return heap;
  const struct demand *demand = &trial->fixture->demand;
  const struct heap_report *report = &trial->report;
  heap.limit_bytes = known_count(trial->limit_bytes);
  if (trial_kind(trial)->fills_heap)
    heap.factor = rounded_share((double)trial->limit_bytes / (double)demand->live_bytes);
  if (trial->status != CASE_OK)
    return heap;
  heap.live_objects = known_count(demand->live_objects);
  heap.live_bytes = known_count(demand->live_bytes);
  heap.allocated_objects = known_count(demand->allocated_objects);
  heap.allocated_bytes = known_count(demand->allocated_bytes);
  heap.footprint_bytes = known_count(report->footprint_bytes);
  heap.work_list_bytes = known_count(report->work_list_bytes);
  for (size_t i = 0; i < report->figure_count; i++)
    add_own_figure(&heap, trial, report->figures[i]);
  return heap;
}

// A borrowed sample counts too.
static bool has_preempted_sample(const struct trial *trial, size_t round) {
  bool has_one = trial->samples[round].preempted_phases;
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++) {
    struct phase_of_trial from = trial->borrowed[phase];
    has_one |= from.trial && from.trial->samples[round].preempted_phases >> from.phase & 1;
  }
  return has_one;
}

static struct preempted_turns preempted_turns(const struct trial *trial) {
  size_t kept = 0;
  for (size_t round = 0; round < trial_settings(trial)->repeat; round++)
    kept += has_preempted_sample(trial, round);
  size_t budget = preemption_budget(trial_settings(trial)->repeat);
  return (struct preempted_turns){PRESENT, known_count(budget - trial->spare_turns),
                                  known_count(budget), known_count(kept)};
}

static void add_measurements(struct result_case *entry, const struct trial *trial) {
  const struct fixture *fixture = trial->fixture;
  entry->checksum = pool_format("%016" PRIx64, fixture->expected.outcome.checksum);
  entry->operations = known_count(fixture->expected.outcome.operations);
  entry->operation = fixture->group->workload->workload->operation;
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
    if (has_phase(trial, phase))
      entry->phases[phase] = phase_figures(trial, phase);
  entry->preempted = preempted_turns(trial);
  size_t threads = collector_threads(&trial->choice->settings);
  entry->threads = known_count(threads);
  size_t all_threads = collector_all_threads(trial->choice->collector, &trial->choice->settings);
  if (all_threads > threads)
    entry->concurrent_threads = known_count(all_threads - threads);
  bool child_has_a_core = trial_forks(trial) && fixture->environment->spare_cpu >= 0;
  entry->cores = known_count(size_min(all_threads + child_has_a_core, fixture->environment->cores));
  trial_kind(trial)->add_figures(entry, trial);
}

// A workload may be unable to make the size that was asked for, as gcbench's trees can only double.
// This is for labels, so it is rounded: 4,194,272 bytes are 4 MiB.
static struct number true_size(const struct fixture *fixture) {
  if (!fixture)
    return (struct number){ABSENT};
  double live = (double)fixture->demand.live_bytes, ratio = live / (double)fixture->group->size;
  double step = fmax(1, exp2(floor(log2(live)) - 10));
  return fabs(ratio - 1) > 0.05 ? known(round(live / step) * step) : (struct number){ABSENT};
}

struct result_case *case_from_trial(const struct group *group, const struct trial *trial) {
  struct result_case *entry = pool_take(1, sizeof *entry);
  entry->spec = group_case_spec(group, trial->choice);
  entry->spec.true_size = true_size(trial->fixture);
  entry->status = trial->status;
  entry->heap = heap_figures(trial);
  if (trial->fixture && trial->status == CASE_OK)
    add_measurements(entry, trial);
  else
    entry->reason = pool_utf8(trial->reason.message);
  return entry;
}
