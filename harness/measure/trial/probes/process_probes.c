// What the kernel says of the leader, which is the thread that runs the program, and of any child
// process that a collector starts.
#include "harness/measure/trial/meter.h"

#include <sys/resource.h>

static int64_t page_faults(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

static bool start_leader(struct meter *meter) {
  if (!meter->timed)
    return false;
  meter->leader_at_start.slow_paths = meter->heap->internal->barrier_slow_paths;
  meter->leader_at_start.faults = page_faults();
  meter->leader_at_start.cpu_ns = own_cpu_ns();
  return true;
}

static void stop_leader(struct meter *meter) {
  meter->use.leader.cpu_ns = own_cpu_ns() - meter->leader_at_start.cpu_ns;
  int64_t(*values)[QUANTITY_COUNT] = meter->sample->values;
  values[meter->phase][PAGE_FAULTS] = page_faults() - meter->leader_at_start.faults;
  values[meter->phase == PHASE_TOTAL ? PHASE_MUTATE : meter->phase][BARRIER_SLOW_PATHS] =
      (int64_t)(meter->heap->internal->barrier_slow_paths - meter->leader_at_start.slow_paths);
}

const struct probe leader_probe = {start_leader, stop_leader};

static int64_t child_cpu_ns(void) {
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  return (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000000000 +
         (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1000;
}

static bool start_child(struct meter *meter) {
  meter->child_cpu_at_start_ns = child_cpu_ns();
  return true;
}

// The process waits for its child on purpose. Without a spare processor, it also makes way for it.
// It waits for a thread by spinning, and that time is on its CPU clock already.
static void stop_child(struct meter *meter) {
  int64_t cpu_ns = child_cpu_ns() - meter->child_cpu_at_start_ns;
  if (meter->timed && meter_sees_collection(meter))
    meter->sample->values[meter_collection(meter)][CHILD_CPU_NS] = cpu_ns;
  if (!meter_sees_concurrency(meter))
    meter->use.leader.expected_ns += meter->activity_ns[ACTIVITY_WAITING];
  if (meter->heap->internal->config.spare_cpu < 0)
    meter->use.leader.expected_ns += cpu_ns;
}

const struct probe child_probe = {start_child, stop_child};

// This one measures nothing. It keeps the next phase from paying for this one's forks.
static bool may_fork(struct meter *meter) {
  return meter->heap->collector->traits & TRAIT_FORKS;
}

static void undo_forks(struct meter *meter) {
  if (meter->heap->internal->collections > 0)
    refault_after_fork();
}

const struct probe fork_probe = {may_fork, undo_forks};
