// What a run needs to know about the machine, and records about it.
#pragma once

#include "collectors/runtime/team.h"
#include "harness/measure/machine/processor.h"

#include <sched.h>
#include <sys/utsname.h>

// What the system tells about itself. An unknown text is empty.
struct system_facts {
  struct system_text governor, huge_page_mode;
  struct utsname names;
  struct boolean has_smt;
};
struct system_facts machine_facts(int cpu);

// A result's context.cpu and context.system, as seen from `cpu`. What is unknown is null.
struct properties machine_cpu_properties(int cpu);
struct properties machine_system_properties(int cpu);

// Those that this thread may use; none if the system does not say.
cpu_set_t machine_allowed_cpus(void);
// The CPUs of the fastest kind that the set has.
cpu_set_t machine_fastest(cpu_set_t cpus);
// Both pick from the CPUs that this thread may use, so call them before pinning. On a hybrid
// processor both are of the fastest kind. The spare is on another core if possible, and -1 if there
// is none.
int machine_measuring_cpu(void);
int machine_spare_cpu(int measuring_cpu);
bool machine_pin(int cpu, struct error *error);

// The least of the available memory, the control groups' limits and the address-space limit.
// *what_limits names it in a few words, such as "available memory".
size_t machine_memory_bytes(const char **what_limits);

// As the system reports it, which may be far from true; 0 if unknown.
size_t machine_last_level_bytes(void);

// Two runs on one core would double each other's times, so each claims the cores that it uses.

struct core_claims {
  int claims;          // for claims_close
  bool shares_machine; // another gclab has some of the cores that this one was allowed
  cpu_set_t cpus;      // whose cores were claimed
};

// Waits until `count` cores of the fastest kind are free, or all cores are. Then it narrows this
// thread's CPUs to the free ones, and claims those that will be chosen for that many threads.
struct core_claims cores_claim(size_t count);
// Untimed work claims nothing, and may use any core on which no other gclab is measuring just now.
// This narrows the thread's CPUs to those. `own` are the ones that this run has claimed.
void cores_avoid_others(cpu_set_t own);

// Which CPUs a collector's threads get.

struct thread_cpus {
  // The measuring CPU, then one CPU of each other core, and then the cores' further CPUs (SMT).
  // Within each part the fast cores come first, and among those the nearest.
  struct cpu_list list;
  size_t cores; // how many physical cores the list covers
};

// Picks from the CPUs that this thread may use, so call it before pinning.
struct thread_cpus thread_cpus_choose(int measuring_cpu);
