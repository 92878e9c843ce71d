#include "harness/measure/machine/machine.h"

#include "base/claims.h"

#include <fcntl.h>

static cpu_set_t without_claimed(cpu_set_t cpus, int claims) {
  for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET(cpu, &cpus) && claim_is_held_elsewhere(claims, (size_t)processor_core((int)cpu)))
      CPU_CLR(cpu, &cpus);
  return cpus;
}

static size_t count_cores(cpu_set_t cpus) {
  cpu_set_t cores = {0};
  for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET(cpu, &cpus))
      CPU_SET((size_t)processor_core((int)cpu), &cores);
  return (size_t)CPU_COUNT(&cores);
}

static cpu_set_t choose_cpus(size_t count) {
  int cpu = machine_measuring_cpu(), spare_cpu = machine_spare_cpu(cpu);
  struct cpu_list for_threads = thread_cpus_choose(cpu).list;
  cpu_set_t chosen = {0};
  for (size_t i = 0; i < size_min(count, for_threads.count); i++)
    CPU_SET((size_t)for_threads.cpus[i], &chosen);
  if (count > 1 && spare_cpu >= 0)
    CPU_SET((size_t)spare_cpu, &chosen);
  return chosen;
}

static cpu_set_t claim_chosen(int claims, size_t count) {
  cpu_set_t chosen = choose_cpus(count);
  for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET(cpu, &chosen))
      claim_take(claims, (size_t)processor_core((int)cpu));
  claims_settle(claims);
  return chosen;
}

void cores_avoid_others(cpu_set_t own) {
  int claims = open(CPUS_FOLDER, O_RDONLY | O_CLOEXEC);
  cpu_set_t cpus = without_claimed(machine_allowed_cpus(), claims);
  close(claims);
  CPU_OR(&cpus, &cpus, &own);
  sched_setaffinity(0, sizeof cpus, &cpus);
}

struct core_claims cores_claim(size_t count) {
  enum { PAUSE_US = 20000, SILENT_PAUSES = 100 };
  cpu_set_t allowed = machine_allowed_cpus(), fastest = machine_fastest(allowed);
  for (size_t pauses = 0;; pauses++) {
    int claims = claims_open(CPUS_FOLDER);
    cpu_set_t free_cpus = without_claimed(allowed, claims);
    bool shares_machine = !CPU_EQUAL(&free_cpus, &allowed);
    if (!shares_machine || count_cores(without_claimed(fastest, claims)) >= count) {
      if (shares_machine)
        sched_setaffinity(0, sizeof free_cpus, &free_cpus);
      return (struct core_claims){claims, shares_machine, claim_chosen(claims, count)};
    }
    claims_close(claims);
    if (pauses == SILENT_PAUSES)
      fputs("Waiting for another gclab, which is measuring on the cores that this one needs.\n",
            stderr);
    usleep(PAUSE_US);
  }
}
