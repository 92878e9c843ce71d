#include "harness/measure/trial/helper_meter.h"

#include "base/clock.h"

#include <sched.h>
#include <unistd.h>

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

static struct thread_use read_use(const struct helper_meter *meter, size_t thread) {
  return thread_use_read(thread == 0 ? gettid() : meter->helpers.ids[thread - 1]);
}

bool helper_meter_begin(struct helper_meter *meter, const struct heap *heap,
                        const struct counters *leaders_counters, struct error *error) {
  *meter = (struct helper_meter){heap_helpers(heap)};
  wait_until_asleep(&meter->helpers);
  bool counts = true;
  for (size_t i = 0; leaders_counters && counts && i < meter->helpers.count; i++) {
    meter->counters[i] = counters_open_for_thread(leaders_counters, meter->helpers.ids[i], error);
    counts = meter->counters[i] && counters_start(meter->counters[i], error);
  }
  for (size_t thread = meter->helpers.count + 1; thread-- > 0;)
    meter->uses[thread] = read_use(meter, thread);
  return counts;
}

static bool add_counts(struct helper_meter *meter, struct counters *counters, struct error *error) {
  int64_t counts[MAX_METRICS] = {0};
  bool counted = counters_stop(counters, counts, error);
  for (size_t i = 0; i < MAX_METRICS; i++)
    meter->counts[i] += counts[i];
  return counted;
}

bool helper_meter_end(struct helper_meter *meter, struct error *error) {
  wait_until_asleep(&meter->helpers);
  for (size_t thread = 0; thread <= meter->helpers.count; thread++) {
    struct thread_use start = meter->uses[thread], end = read_use(meter, thread);
    meter->uses[thread] = (struct thread_use){
        end.cpu_ns - start.cpu_ns, end.queued_ns - start.queued_ns, end.sleeps - start.sleeps};
  }
  bool counted = true;
  for (size_t i = 0; i < meter->helpers.count; i++) {
    counted = counted && (!meter->counters[i] || add_counts(meter, meter->counters[i], error));
    counters_close(meter->counters[i]);
  }
  return counted;
}

int64_t helper_meter_cpu_ns(const struct helper_meter *meter) {
  int64_t total_ns = 0;
  for (size_t thread = 1; thread <= meter->helpers.count; thread++)
    total_ns += meter->uses[thread].cpu_ns;
  return total_ns;
}
