// Two runs on one core would double each other's times, so each claims the cores that it uses.
#pragma once

#include "base/basics.h"

struct core_claims {
  int claims;          // for claims_close
  bool shares_machine; // another gclab has some of the cores that this one was allowed
};

// Waits until `count` cores of the fastest kind are free, or all cores are. Then it narrows this
// thread's CPUs to the free ones, and claims those that machine_choose_cpus and thread_cpus_choose
// will give to that many threads.
struct core_claims cores_claim(size_t count);
