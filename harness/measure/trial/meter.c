#include "harness/measure/trial/meter.h"

#include "base/clock.h"
#include "harness/measure/machine/resident.h"
#include "harness/measure/trial/preemption.h"

#include <sys/resource.h>

static int64_t page_faults(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

static int64_t process_cpu_ns(void) {
  struct timespec used;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
  return (int64_t)used.tv_sec * 1000000000 + used.tv_nsec;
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

static void count_interruption(struct meter *meter, bool ends) {
  int64_t counts[MAX_METRICS] = {0};
  meter->failed =
      meter->failed ||
      !counters_read(meter->counters, ends ? counts : meter->counts_at_pause, &meter->error);
  for (size_t i = 0; ends && i < MAX_METRICS; i++)
    meter->counts_in_pauses[i] += counts[i] - meter->counts_at_pause[i];
}

static void activity_changed(struct heap_observer *observer, enum activity from, enum activity to) {
  struct meter *meter = (struct meter *)observer;
  if (meter->timed)
    time_activity(meter, from, to);
  if (meter->phase != PHASE_TOTAL || (from != ACTIVITY_MUTATING && to != ACTIVITY_MUTATING))
    return;
  if (meter->counters)
    count_interruption(meter, to == ACTIVITY_MUTATING);
  if (meter->model)
    cache_model_charge(meter->model, to == ACTIVITY_MUTATING ? PHASE_MUTATE : PHASE_COLLECT);
}

void meter_begin(struct meter *meter, struct heap *heap, enum phase phase) {
  meter->heap = heap;
  meter->phase = phase;
  meter->observer.activity_changed = activity_changed;
  meter->observer.sample = meter->log ? sample_heap_use : NULL;
  heap->observer = &meter->observer;
  memset(meter->activity_ns, 0, sizeof meter->activity_ns);
  if (meter->log)
    pause_log_begin_run(meter->log);
  if (meter->model && meter->empties_model)
    cache_model_empty(meter->model);
  if (meter->model)
    cache_model_charge(meter->model, (int)(phase == PHASE_TOTAL ? PHASE_MUTATE : phase));
  if (meter->evictor)
    evictor_run(meter->evictor);
  meter->start_child_ns = child_cpu_ns();
  meter->start_faults = page_faults();
  meter->start_cpu_ns = process_cpu_ns();
  if (meter->counters)
    meter->failed = meter->failed || !counters_start(meter->counters, &meter->error);
  meter->start_ns = meter->changed_ns = clock_ns();
  if (meter->log)
    log_heap_use(meter, meter->start_ns);
}

static void record_times(struct meter *meter, int64_t total_ns) {
  int64_t(*values)[QUANTITY_COUNT] = meter->sample->values;
  values[meter->phase][TIME_NS] = total_ns;
  values[meter->phase][PAGE_FAULTS] = page_faults() - meter->start_faults;
  if (meter->phase != PHASE_TOTAL && meter->phase != PHASE_COLLECT)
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

// The process waits for its child on purpose. Without a spare processor, it also makes way for it.
static void check_for_preemption(struct meter *meter, int64_t total_ns) {
  struct time_use use = {total_ns, process_cpu_ns() - meter->start_cpu_ns,
                         meter->activity_ns[ACTIVITY_WAITING]};
  if (meter->heap->config.spare_cpu < 0)
    use.expected_ns += child_cpu_ns() - meter->start_child_ns;
  meter->preempted |= was_preempted(use);
}

// A pass leaves the metrics of other passes at zero, so adding keeps them.
static void record_counts(struct meter *meter, const int64_t *counts) {
  int64_t(*values)[QUANTITY_COUNT] = meter->sample->values;
  for (size_t i = 0; i < MAX_METRICS; i++) {
    values[meter->phase][FIRST_METRIC + i] += counts[i];
    if (meter->phase == PHASE_TOTAL) {
      values[PHASE_COLLECT][FIRST_METRIC + i] += meter->counts_in_pauses[i];
      values[PHASE_MUTATE][FIRST_METRIC + i] += counts[i] - meter->counts_in_pauses[i];
    }
  }
}

void meter_end(struct meter *meter) {
  int64_t end_ns = clock_ns();
  int64_t counts[MAX_METRICS] = {0};
  if (meter->counters)
    meter->failed = meter->failed || !counters_stop(meter->counters, counts, &meter->error);
  meter->heap->observer = NULL;
  if (meter->timed) {
    check_for_preemption(meter, end_ns - meter->start_ns);
    record_times(meter, end_ns - meter->start_ns);
  }
  if (meter->counters)
    record_counts(meter, counts);
  if (meter->model)
    cache_model_charge(meter->model, -1);
  if (meter->log) {
    log_heap_use(meter, end_ns);
    pause_log_end_run(meter->log, end_ns - meter->start_ns);
  }
  if (meter->heap->collector->traits & TRAIT_FORKS && meter->heap->collections > 0)
    refault_after_fork();
}
