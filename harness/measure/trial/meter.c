#include "harness/measure/trial/meter.h"

#include "base/clock.h"
#include "harness/measure/machine/resident.h"
#include "harness/measure/trial/breadcrumb.h"
#include "harness/measure/trial/preemption.h"

#include <sys/resource.h>

static int64_t page_faults(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

static int64_t child_cpu_ns(void) {
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  return (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000000000 +
         (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1000;
}

static void log_heap_use(struct meter *meter, int64_t now_ns) {
  pause_log_heap_use(meter->log, now_ns - meter->start_ns,
                     meter->heap->collector->used_bytes(meter->heap));
}

// Straight lines join the points, so a large object needs one on each side of its step.
static void sample_heap_use(struct heap_observer *observer, ptrdiff_t added_bytes) {
  struct meter *meter = (struct meter *)observer;
  int64_t at_ns = clock_ns() - meter->start_ns;
  ptrdiff_t bytes = (ptrdiff_t)meter->heap->collector->used_bytes(meter->heap);
  if (added_bytes <= bytes)
    pause_log_heap_use(meter->log, at_ns - 1, (size_t)(bytes - added_bytes));
  pause_log_heap_use(meter->log, at_ns, (size_t)bytes);
}

static void time_activity(struct meter *meter, enum activity from, enum activity to) {
  int64_t now_ns = clock_ns();
  meter->activity_ns[from] += now_ns - meter->changed_ns;
  meter->changed_ns = now_ns;
  if (from == ACTIVITY_MUTATING) {
    meter->interrupted_ns = now_ns;
    meter->in_pause = to != ACTIVITY_SWEEPING;
  }
  if (meter->log && meter->in_pause && (from == ACTIVITY_MUTATING || to == ACTIVITY_MUTATING))
    log_heap_use(meter, now_ns);
  if (meter->log && to == ACTIVITY_MUTATING)
    pause_log_interruption(meter->log, meter->interrupted_ns - meter->start_ns,
                           now_ns - meter->start_ns, meter->in_pause);
}

static bool is_concurrent(const struct meter *meter) {
  return meter->heap->collector->traits & TRAIT_CONCURRENT;
}

// The program's clock is stopped for the system call, so it adds to no phase and to no pause. But a
// concurrent thread works on meanwhile, and on a shared processor it may take its whole turn here,
// so for that the clock must keep running.
static int64_t own_cpu_ns_beside_a_pause(struct meter *meter) {
  if (is_concurrent(meter))
    return own_cpu_ns();
  int64_t before_ns = clock_ns();
  int64_t cpu_ns = own_cpu_ns();
  meter->start_ns += clock_ns() - before_ns;
  return cpu_ns;
}

static bool is_collecting(enum activity activity) {
  return activity == ACTIVITY_PAUSED || activity == ACTIVITY_SWEEPING;
}

// A leader may sleep in a pause, or make way for a helper. Only its CPU clock can tell. To wait for
// a concurrent thread is no part of the leader's work, so a wait ends the pause here.
static void time_activity_with_helpers(struct meter *meter, enum activity from, enum activity to) {
  bool begins = to == ACTIVITY_PAUSED && !is_collecting(from);
  if (begins)
    meter->cpu_at_pause_ns = own_cpu_ns_beside_a_pause(meter);
  time_activity(meter, from, to);
  if (begins)
    meter->paused_at_ns = meter->changed_ns;
  if (from != ACTIVITY_PAUSED || is_collecting(to))
    return;
  int64_t ran_ns = own_cpu_ns_beside_a_pause(meter) - meter->cpu_at_pause_ns;
  int64_t pause_ns = meter->changed_ns - meter->paused_at_ns;
  meter->away_in_pauses_ns += ran_ns < pause_ns ? pause_ns - ran_ns : 0;
}

// Keeps the first error. What a helper counts in a program is no part of the mutator's phase.
static void lose_counts(struct meter *meter, bool of_leader, const struct error *error) {
  if (!meter->lost_phases)
    meter->error = *error;
  meter->lost_phases |= 1U << meter->phase;
  if (meter->phase == PHASE_TOTAL)
    meter->lost_phases |= 1U << PHASE_COLLECT | (unsigned)of_leader << PHASE_MUTATE;
  meter->leader_is_counted &= !of_leader;
}

static void count_interruption(struct meter *meter, bool ends) {
  int64_t counts[MAX_METRICS] = {0};
  struct error error;
  if (meter->leader_is_counted &&
      !counters_read(meter->counters, ends ? counts : meter->counts_at_pause, &error))
    lose_counts(meter, true, &error);
  for (size_t i = 0; ends && i < MAX_METRICS; i++)
    meter->counts_in_pauses[i] += counts[i] - meter->counts_at_pause[i];
}

static void activity_changed(struct heap_observer *observer, enum activity from, enum activity to) {
  struct meter *meter = (struct meter *)observer;
  if (meter->timed && meter->has_helpers && (meter->phase == PHASE_TOTAL || is_concurrent(meter)))
    time_activity_with_helpers(meter, from, to);
  else if (meter->timed)
    time_activity(meter, from, to);
  if (meter->model)
    cache_model_set_program_running(meter->model, to == ACTIVITY_MUTATING);
  if (meter->phase != PHASE_TOTAL || (from != ACTIVITY_MUTATING && to != ACTIVITY_MUTATING))
    return;
  breadcrumb_leave(to == ACTIVITY_MUTATING ? CRUMB_RUNNING_PROGRAM : CRUMB_COLLECTING);
  if (meter->counters)
    count_interruption(meter, to == ACTIVITY_MUTATING);
  if (meter->model)
    cache_model_charge(meter->model, to == ACTIVITY_MUTATING ? PHASE_MUTATE : PHASE_COLLECT);
}

static bool phase_collects(enum phase phase) {
  return phase == PHASE_COLLECT || phase == PHASE_TOTAL;
}

static const enum breadcrumb crumb_of_phase[PHASE_COUNT] = {
    [PHASE_BUILD] = CRUMB_BUILDING,
    [PHASE_TRAVERSE_BEFORE] = CRUMB_TRAVERSING_BEFORE,
    [PHASE_MARK_HOT] = CRUMB_MARKING_HOT,
    [PHASE_COLLECT] = CRUMB_COLLECTING,
    [PHASE_TRAVERSE_AFTER] = CRUMB_TRAVERSING_AFTER,
    [PHASE_TOTAL] = CRUMB_RUNNING_PROGRAM,
};

void meter_begin(struct meter *meter, struct heap *heap, enum phase phase) {
  breadcrumb_leave(crumb_of_phase[phase]);
  meter->is_running = true;
  meter->heap = heap;
  meter->phase = phase;
  meter->observer.activity_changed = activity_changed;
  meter->observer.sample = meter->log ? sample_heap_use : NULL;
  heap->internal->observer = &meter->observer;
  memset(meter->activity_ns, 0, sizeof meter->activity_ns);
  if (meter->log)
    pause_log_begin_run(meter->log);
  if (meter->model && meter->empties_model)
    cache_model_empty(meter->model);
  if (meter->model) {
    cache_model_charge(meter->model, (int)(phase == PHASE_TOTAL ? PHASE_MUTATE : phase));
    cache_model_count_helpers_in(meter->model, PHASE_COLLECT);
    cache_model_set_program_running(meter->model, true);
  }
  meter->away_in_pauses_ns = 0;
  meter->has_helpers =
      phase_collects(phase) && (meter->timed || meter->counters) && heap_helpers(heap).count > 0;
  if (meter->evictor && meter->timed && phase == PHASE_TRAVERSE_AFTER)
    evictor_settle(meter->evictor);
  if (meter->evictor)
    evictor_run(meter->evictor);
  struct error error;
  if (meter->has_helpers &&
      !helper_meter_begin(&meter->helper_meter, heap, meter->counters, &error))
    lose_counts(meter, false, &error);
  meter->start_slow_paths = heap->internal->barrier_slow_paths;
  meter->start_child_ns = child_cpu_ns();
  meter->start_faults = page_faults();
  meter->start_cpu_ns = own_cpu_ns();
  meter->leader_is_counted = meter->counters;
  if (meter->counters && !counters_start(meter->counters, &error))
    lose_counts(meter, true, &error);
  meter->start_ns = meter->changed_ns = clock_ns();
  if (meter->log)
    log_heap_use(meter, meter->start_ns);
}

static void record_times(struct meter *meter, int64_t total_ns) {
  int64_t(*values)[QUANTITY_COUNT] = meter->sample->values;
  values[meter->phase][TIME_NS] = total_ns;
  values[meter->phase][PAGE_FAULTS] = page_faults() - meter->start_faults;
  values[meter->phase == PHASE_TOTAL ? PHASE_MUTATE : meter->phase][BARRIER_SLOW_PATHS] =
      (int64_t)(meter->heap->internal->barrier_slow_paths - meter->start_slow_paths);
  if (!phase_collects(meter->phase))
    return;
  int64_t *collect = values[PHASE_COLLECT];
  collect[SWEEP_NS] = meter->activity_ns[ACTIVITY_SWEEPING];
  collect[WAIT_NS] = meter->activity_ns[ACTIVITY_WAITING];
  if (meter->phase == PHASE_TOTAL) {
    collect[TIME_NS] = meter->activity_ns[ACTIVITY_PAUSED] + collect[SWEEP_NS] + collect[WAIT_NS];
    values[PHASE_MUTATE][TIME_NS] = total_ns - collect[TIME_NS];
  }
  collect[PAUSE_NS] = collect[TIME_NS] - collect[SWEEP_NS] - collect[WAIT_NS];
  collect[CHILD_CPU_NS] = child_cpu_ns() - meter->start_child_ns;
  collect[WORK_NS] = collect[PAUSE_NS] + collect[SWEEP_NS] + collect[CHILD_CPU_NS];
}

// The leader's share is the time for which it collected, less any of that in which it did not run.
// Its CPU clock alone would include the cost of reading the other clocks and the counters.
static void record_cpu_time(struct meter *meter, int64_t leader_cpu_ns) {
  int64_t *collect = meter->sample->values[PHASE_COLLECT];
  int64_t leader_ns = collect[PAUSE_NS] + collect[SWEEP_NS] - meter->away_in_pauses_ns;
  if (leader_cpu_ns > 0 && leader_cpu_ns < leader_ns)
    leader_ns = leader_cpu_ns;
  collect[CPU_NS] = leader_ns + collect[CHILD_CPU_NS];
  if (!meter->has_helpers)
    return;
  collect[THREAD_CPU_NS] = helper_meter_cpu_ns(&meter->helper_meter);
  collect[WORK_NS] = collect[CPU_NS] += collect[THREAD_CPU_NS];
}

// The process waits for its child on purpose. Without a spare processor, it also makes way for it.
// It waits for a thread by spinning, and that time is on its CPU clock already.
static void check_for_preemption(struct meter *meter, int64_t total_ns, int64_t leader_cpu_ns) {
  struct time_use use = {total_ns, leader_cpu_ns,
                         is_concurrent(meter) ? 0 : meter->activity_ns[ACTIVITY_WAITING]};
  if (meter->heap->internal->config.spare_cpu < 0)
    use.expected_ns += child_cpu_ns() - meter->start_child_ns;
  struct team_time_use team = {use, meter->helper_meter.uses, meter->helper_meter.helpers.count + 1,
                               meter->heap->internal->config.cpus.count};
  if (meter->heap->collector->library_helpers)
    team.most_asleep_ns = meter->phase == PHASE_TOTAL ? meter->away_in_pauses_ns : total_ns;
  meter->preempted |= meter->has_helpers ? team_was_preempted(&team) : was_preempted(use);
}

// A pass leaves the metrics of other passes at zero, so adding keeps them.
static void record_counts(struct meter *meter, const int64_t *counts) {
  int64_t(*values)[QUANTITY_COUNT] = meter->sample->values;
  for (size_t i = 0; i < MAX_METRICS; i++) {
    int64_t helpers = meter->has_helpers ? meter->helper_meter.counts[i] : 0;
    values[meter->phase][FIRST_METRIC + i] += counts[i] + helpers;
    if (meter->phase == PHASE_TOTAL) {
      values[PHASE_COLLECT][FIRST_METRIC + i] += meter->counts_in_pauses[i] + helpers;
      values[PHASE_MUTATE][FIRST_METRIC + i] += counts[i] - meter->counts_in_pauses[i];
    }
  }
}

void meter_end(struct meter *meter) {
  int64_t end_ns = clock_ns();
  int64_t counts[MAX_METRICS] = {0};
  struct error error;
  if (meter->counters && !counters_stop(meter->counters, counts, &error))
    lose_counts(meter, true, &error);
  meter->heap->internal->observer = NULL;
  meter->is_running = false;
  int64_t leader_cpu_ns = own_cpu_ns() - meter->start_cpu_ns;
  if (meter->timed)
    record_times(meter, end_ns - meter->start_ns);
  if (meter->has_helpers && !helper_meter_end(&meter->helper_meter, &error))
    lose_counts(meter, false, &error);
  if (meter->timed)
    check_for_preemption(meter, end_ns - meter->start_ns, leader_cpu_ns);
  if (meter->timed && phase_collects(meter->phase))
    record_cpu_time(meter, leader_cpu_ns);
  if (meter->counters)
    record_counts(meter, counts);
  if (meter->model)
    cache_model_charge(meter->model, -1);
  if (meter->log) {
    log_heap_use(meter, end_ns);
    pause_log_end_run(meter->log, end_ns - meter->start_ns);
  }
  if (meter->heap->collector->traits & TRAIT_FORKS && meter->heap->internal->collections > 0)
    refault_after_fork();
  breadcrumb_leave(CRUMB_NONE);
}
