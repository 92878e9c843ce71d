// Which CPUs a collector's threads get.
#pragma once

#include "collectors/runtime/team.h"

struct thread_cpus {
  // The measuring CPU, then one CPU of each other core, and then the cores' further CPUs (SMT).
  // Within each part the fast cores come first, and among those the nearest.
  struct cpu_list list;
  size_t cores; // how many physical cores the list covers
};

// Picks from the CPUs that this thread may use, so call it before pinning.
struct thread_cpus thread_cpus_choose(int measuring_cpu);
