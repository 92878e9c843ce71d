#include "harness/measure/trial/preemption.h"

// It takes a while to wake a thread, above all on an idle processor of a virtual machine. That is a
// cost of collecting with threads, and no loss.
enum { WAKING_NS = 100000 };

static bool share_a_cpu(const struct team_time_use *use, size_t thread, size_t other) {
  return use->cpus > 0 && thread % use->cpus == other % use->cpus;
}

// A team's leader spins while it waits, so its processor should always be running the leader or a
// helper. A leader that waits asleep does so only while some helper works.
static bool leader_stood_still(const struct team_time_use *use) {
  struct time_use busy = use->leader;
  int64_t elsewhere_ns = 0;
  for (size_t helper = 1; helper < use->thread_count; helper++)
    *(share_a_cpu(use, 0, helper) ? &busy.expected_ns : &elsewhere_ns) +=
        use->threads[helper].cpu_ns;
  busy.expected_ns += elsewhere_ns < use->most_asleep_ns ? elsewhere_ns : use->most_asleep_ns;
  busy.expected_ns += use->threads[0].sleeps * WAKING_NS;
  return was_preempted(busy);
}

// To wait for the collector's other threads on the same processor is no loss.
static bool queued_behind_a_stranger(const struct team_time_use *use, size_t thread) {
  int64_t lost_ns = use->threads[thread].queued_ns - use->threads[thread].sleeps * WAKING_NS;
  for (size_t other = 0; other < use->thread_count; other++)
    if (other != thread && share_a_cpu(use, thread, other))
      lost_ns -= use->threads[other].cpu_ns;
  return is_a_loss(lost_ns, use->leader.wall_ns);
}

bool team_was_preempted(const struct team_time_use *use) {
  bool preempted = leader_stood_still(use);
  for (size_t thread = 0; thread < use->thread_count; thread++)
    preempted |= queued_behind_a_stranger(use, thread);
  return preempted;
}
