#include "harness/measure/trial/meter.h"

#include "harness/measure/trial/breadcrumb.h"

// They start in this order and stop in the opposite one, so none sees the work of an earlier one.
static const struct probe *const all_probes[PROBE_COUNT] = {
    &fork_probe, &model_probe, &helper_probe, &child_probe, &leader_probe, &counter_probe};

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

static void activity_changed(struct heap_observer *observer, enum activity from, enum activity to) {
  struct meter *meter = (struct meter *)observer;
  if (meter->timed && to != ACTIVITY_PAUSED)
    time_activity(meter, from, to);
  for (size_t i = 0; i < meter->listener_count; i++)
    meter->listeners[i](meter, from, to);
  if (meter->timed && to == ACTIVITY_PAUSED)
    time_activity(meter, from, to);
  if (meter_changes_part(meter, from, to))
    breadcrumb_leave(to == ACTIVITY_MUTATING ? PHASE_TOTAL : PHASE_COLLECT);
}

void meter_begin(struct meter *meter, struct heap *heap, enum phase phase) {
  breadcrumb_leave(phase);
  meter->is_running = true;
  meter->heap = heap;
  meter->phase = phase;
  meter->observer.activity_changed = activity_changed;
  meter->observer.sample = meter->log ? sample_heap_use : NULL;
  heap->internal->observer = &meter->observer;
  memset(meter->activity_ns, 0, sizeof meter->activity_ns);
  meter->use = (struct team_time_use){0};
  meter->away_in_pauses_ns = 0;
  if (meter->log)
    pause_log_begin_run(meter->log);
  bool is_cold = meter->evictor && !phase_is_repeated(phase);
  if (is_cold && meter->timed && phase_is_traversal(phase))
    evictor_settle(meter->evictor);
  if (is_cold)
    evictor_run(meter->evictor);
  meter->started_count = meter->listener_count = 0;
  for (size_t i = 0; i < PROBE_COUNT; i++)
    if (all_probes[i]->start(meter))
      meter->started[meter->started_count++] = all_probes[i];
  meter->start_ns = meter->changed_ns = clock_ns();
  if (meter->log)
    log_heap_use(meter, meter->start_ns);
}

static void record_parts_of_collection(struct meter *meter) {
  int64_t(*values)[QUANTITY_COUNT] = meter->sample->values;
  int64_t *collect = values[meter_collection(meter)];
  collect[SWEEP_NS] = meter->activity_ns[ACTIVITY_SWEEPING];
  collect[WAIT_NS] = meter->activity_ns[ACTIVITY_WAITING];
  if (meter->phase == PHASE_TOTAL) {
    collect[TIME_NS] = meter->activity_ns[ACTIVITY_PAUSED] + collect[SWEEP_NS] + collect[WAIT_NS];
    values[PHASE_MUTATE][TIME_NS] = values[PHASE_TOTAL][TIME_NS] - collect[TIME_NS];
  }
  collect[PAUSE_NS] = collect[TIME_NS] - collect[SWEEP_NS] - collect[WAIT_NS];
}

// The leader's share is the time for which it collected, less any of that in which it did not run.
// Its CPU clock alone would include the cost of reading the other clocks and the counters.
static void record_cpu_time(struct meter *meter) {
  int64_t *collect = meter->sample->values[meter_collection(meter)];
  int64_t collected_ns = collect[PAUSE_NS] + collect[SWEEP_NS];
  int64_t leader_ns = collected_ns - meter->away_in_pauses_ns;
  if (meter->use.leader.cpu_ns > 0 && meter->use.leader.cpu_ns < leader_ns)
    leader_ns = meter->use.leader.cpu_ns;
  collect[CPU_NS] = leader_ns + collect[CHILD_CPU_NS] + collect[THREAD_CPU_NS];
  collect[WORK_NS] =
      meter->use.thread_count > 0 ? collect[CPU_NS] : collected_ns + collect[CHILD_CPU_NS];
}

static void record_times(struct meter *meter) {
  struct team_time_use *use = &meter->use;
  meter->sample->values[meter->phase][TIME_NS] = use->leader.wall_ns =
      meter->end_ns - meter->start_ns;
  if (use->thread_count > 0 ? team_was_preempted(use) : was_preempted(use->leader))
    meter->preempted_phases |= 1U << meter->phase;
  if (meter_sees_collection(meter)) {
    record_parts_of_collection(meter);
    record_cpu_time(meter);
  }
}

void meter_end(struct meter *meter) {
  meter->end_ns = clock_ns();
  for (size_t i = meter->started_count; i-- > 0;)
    meter->started[i]->stop(meter);
  meter->heap->internal->observer = NULL;
  meter->is_running = false;
  if (meter->timed)
    record_times(meter);
  if (meter->log) {
    log_heap_use(meter, meter->end_ns);
    pause_log_end_run(meter->log, meter->end_ns - meter->start_ns);
  }
  breadcrumb_leave(CRUMB_NONE);
}
