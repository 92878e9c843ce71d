// Measures the threads that help the leader to collect: a team's, libgc's markers, or one that
// works beside the program. They work only for the collector, so all that they do in a phase is
// collection, and they need be read only at the two ends of the phase.
#include "harness/measure/trial/meter.h"

#include <sched.h>

struct helper_ids heap_helpers(const struct heap *heap) {
  if (heap->internal->team)
    return team_helpers(heap->internal->team);
  return heap->collector->library_helpers ? heap->collector->library_helpers()
                                          : (struct helper_ids){0};
}

// A helper may be on its way back to sleep, or may never have got its processor. Its use is known
// only once that is over.
static void wait_until_asleep(const struct helper_ids *helpers) {
  enum { PATIENCE_NS = 1000000000 };
  int64_t deadline_ns = clock_ns() + PATIENCE_NS;
  for (size_t i = 0; i < helpers->count; i++)
    while (thread_is_awake(helpers->ids[i]) && clock_ns() < deadline_ns)
      sched_yield();
}

static struct thread_use read_use(const struct helper_ids *helpers, size_t thread) {
  return thread_use_read(thread == 0 ? gettid() : helpers->ids[thread - 1]);
}

// Each helper gets counters like the leader's. If those fail, its time is still measured.
static void start_counters(struct meter *meter) {
  struct counters **counters = meter->helpers.counters;
  struct error error;
  for (size_t i = 0; i < meter->helpers.threads.count; i++) {
    counters[i] = counters_open_for_thread(meter->counters, meter->helpers.threads.ids[i], &error);
    if (!counters[i] || !counters_start(counters[i], &error))
      meter_lose_counts(meter, false, &error);
  }
}

static void stop_counters(struct meter *meter) {
  struct counters **counters = meter->helpers.counters;
  struct error error;
  for (size_t i = 0; i < meter->helpers.threads.count; i++) {
    int64_t counts[MAX_METRICS] = {0};
    if (counters[i] && !counters_stop(counters[i], counts, &error))
      meter_lose_counts(meter, false, &error);
    meter_add_counts(meter, counts, counts);
    counters_close(counters[i]);
  }
}

// The program's clock is stopped for the system call, so it adds to no phase and to no pause.
static int64_t own_cpu_ns_off_the_clock(struct meter *meter) {
  int64_t before_ns = clock_ns();
  int64_t cpu_ns = own_cpu_ns();
  meter->start_ns += clock_ns() - before_ns;
  return cpu_ns;
}

static bool is_collecting(enum activity activity) {
  return activity == ACTIVITY_PAUSED || activity == ACTIVITY_SWEEPING;
}

// A leader may sleep in a pause, or make way for a helper. Only its CPU clock can tell. To wait for
// a concurrent thread is no part of the leader's work, so a wait ends the pause here. That thread
// works on while the CPU clock is read, and on a shared processor it may take its whole turn then,
// so for it the program's clock must keep running.
static void activity_changed(struct meter *meter, enum activity from, enum activity to) {
  bool begins = to == ACTIVITY_PAUSED && !is_collecting(from);
  bool ends = from == ACTIVITY_PAUSED && !is_collecting(to);
  if (!begins && !ends)
    return;
  int64_t cpu_ns = meter_sees_concurrency(meter) ? own_cpu_ns() : own_cpu_ns_off_the_clock(meter);
  int64_t collected_ns =
      meter->activity_ns[ACTIVITY_PAUSED] + meter->activity_ns[ACTIVITY_SWEEPING];
  int64_t ran_ns = cpu_ns - meter->helpers.cpu_at_pause_ns;
  int64_t pause_ns = collected_ns - meter->helpers.collected_at_pause_ns;
  if (ends && ran_ns < pause_ns)
    meter->away_in_pauses_ns += pause_ns - ran_ns;
  meter->helpers.cpu_at_pause_ns = cpu_ns;
  meter->helpers.collected_at_pause_ns = collected_ns;
}

static bool start(struct meter *meter) {
  if (!meter_sees_collection(meter) || !(meter->timed || meter->counters))
    return false;
  struct helper_ids *helpers = &meter->helpers.threads;
  *helpers = heap_helpers(meter->heap);
  if (helpers->count == 0)
    return false;
  wait_until_asleep(helpers);
  if (meter->timed && (meter->phase == PHASE_TOTAL || meter_sees_concurrency(meter)))
    meter_listen(meter, activity_changed);
  if (meter->counters)
    start_counters(meter);
  for (size_t thread = helpers->count + 1; thread-- > 0;)
    meter->helpers.uses[thread] = read_use(helpers, thread);
  return true;
}

static void stop(struct meter *meter) {
  const struct helper_ids *helpers = &meter->helpers.threads;
  struct thread_use *uses = meter->helpers.uses;
  wait_until_asleep(helpers);
  for (size_t thread = 0; thread <= helpers->count; thread++) {
    struct thread_use begin = uses[thread], end = read_use(helpers, thread);
    uses[thread] = (struct thread_use){end.cpu_ns - begin.cpu_ns, end.queued_ns - begin.queued_ns,
                                       end.sleeps - begin.sleeps};
    if (meter->timed && thread > 0)
      meter->sample->values[meter_collection(meter)][THREAD_CPU_NS] += uses[thread].cpu_ns;
  }
  if (meter->counters)
    stop_counters(meter);
  meter->use = (struct team_time_use){meter->use.leader, uses, helpers->count + 1,
                                      meter->heap->internal->config.cpus.count};
  if (meter->heap->collector->library_helpers) // a library's leader may wait asleep
    meter->use.most_asleep_ns =
        meter->phase == PHASE_TOTAL ? meter->away_in_pauses_ns : meter->end_ns - meter->start_ns;
}

const struct probe helper_probe = {start, stop};
