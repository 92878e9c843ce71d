#include "harness/measure/trial/passes.h"

#include "harness/measure/machine/processor.h"

void trial_prepare_samples(struct trial *trial) {
  trial->samples = memory_zeroed(trial_settings(trial)->repeat, sizeof *trial->samples);
  trial->spare_turns = preemption_budget(trial_settings(trial)->repeat);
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
  if (pass == NO_COUNTERS || !meter->lost_phases)
    return true;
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

// Gives the meter the run's state of the caches and the pass's counters, and runs with it.
static bool run_metered(struct trial *trial, metered_run *run, int pass, bool with_children,
                        struct meter *meter) {
  if (trial_settings(trial)->cache_state == CACHE_COLD)
    meter->evictor = &trial->fixture->evictor;
  if (pass != NO_COUNTERS) {
    meter->counters =
        counters_open(trial_counters(trial), (size_t)pass, with_children, &meter->error);
    meter->lost_phases = meter->counters ? 0 : ~0U;
  }
  bool ok = run(trial, trial_engine(trial), meter);
  counters_close(meter->counters);
  return ok;
}

bool trial_time_pass(struct trial *trial, metered_run *run, int pass, struct sample *sample) {
  for (;; trial->spare_turns--) {
    *sample = (struct sample){0};
    struct meter meter = {.sample = sample, .timed = true, .log = trial->log};
    if (!run_metered(trial, run, pass, trial_forks(trial), &meter))
      return false;
    if (!meter.preempted_phases || trial->spare_turns == 0) {
      sample->preempted_phases = meter.preempted_phases;
      return note_lost_counters(trial, pass, trial_forks(trial), &meter);
    }
    if (meter.log)
      pause_log_discard_run(meter.log);
  }
}

bool trial_count_passes(struct trial *trial, int first, bool with_children, struct sample *sample) {
  for (int pass = first; pass < (int)counter_plan_passes(trial_counters(trial)); pass++) {
    struct meter meter = {.sample = sample};
    if (!run_metered(trial, trial_kind(trial)->run, pass, with_children, &meter) ||
        !note_lost_counters(trial, pass, with_children, &meter))
      return false;
  }
  return true;
}
