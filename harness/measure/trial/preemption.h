// Notices that the process lost the processor while a phase was being timed: to another process,
// to a signal that stopped it, or to the host of a virtual machine. The rule never looks at how
// fast a collector was, but only at how much of the wall-clock time nobody was working for it.
#pragma once

#include "harness/measure/machine/thread_use.h"

struct time_use {
  int64_t wall_ns;
  int64_t cpu_ns;      // of the thread that runs the program
  int64_t expected_ns; // for which the process had to stand aside for a child of its own
};

// A long phase always loses a little, so only the loss of a twentieth or more counts. A loss of a
// few microseconds cannot be told from the cost of reading the clocks.
static inline bool is_a_loss(int64_t lost_ns, int64_t wall_ns) {
  enum { LEAST_LOST_NS = 20000, LEAST_LOST_PART = 20 };
  return lost_ns >= LEAST_LOST_NS && lost_ns * LEAST_LOST_PART >= wall_ns;
}

// If the CPU clock has not moved at all, it is too coarse to judge by.
static inline bool was_preempted(struct time_use use) {
  return use.cpu_ns > 0 && is_a_loss(use.wall_ns - use.cpu_ns - use.expected_ns, use.wall_ns);
}

// A phase in which several threads collect. The sum of their CPU times would hide a loss, and a
// helper may sleep for want of work, so each thread is judged by itself.
struct team_time_use {
  struct time_use leader;
  const struct thread_use *threads; // by number, so the leader's comes first
  size_t thread_count;
  size_t cpus; // thread i ran on the (i % cpus)th; 0 if they were not pinned
  // The longest that the leader may have slept while it waited for helpers. libgc's does that.
  int64_t most_asleep_ns;
};

bool team_was_preempted(const struct team_time_use *use);

// How many of a case's turns may be measured again: a third of the rounds, rounded up. Each case
// has its own budget, so that none can use up another's.
static inline size_t preemption_budget(size_t rounds) {
  return divide_up(rounds, 3);
}
