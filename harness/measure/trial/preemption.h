// Notices that the process lost the processor while a phase was being timed: to another process,
// to a signal that stopped it, or to the host of a virtual machine. The rule never looks at how
// fast a collector was, but only at how much of the wall-clock time nobody was working for it.
#pragma once

#include "base/basics.h"

struct time_use {
  int64_t wall_ns;
  int64_t cpu_ns;      // of all the threads of the process, since one may wait for the others
  int64_t expected_ns; // for which the process had to stand aside for a child of its own
};

// A long phase always loses a little, so only the loss of a twentieth or more counts. A loss of a
// few microseconds cannot be told from the cost of reading the clocks. If the CPU clock has not
// moved at all, it is too coarse to judge by.
static inline bool was_preempted(struct time_use use) {
  enum { LEAST_LOST_NS = 20000, LEAST_LOST_PART = 20 };
  int64_t lost_ns = use.wall_ns - use.cpu_ns - use.expected_ns;
  return use.cpu_ns > 0 && lost_ns >= LEAST_LOST_NS && lost_ns * LEAST_LOST_PART >= use.wall_ns;
}

// How many of a case's turns may be measured again: a third of the rounds, rounded up. Each case
// has its own budget, so that none can use up another's.
static inline size_t preemption_budget(size_t rounds) {
  return divide_up(rounds, 3);
}
