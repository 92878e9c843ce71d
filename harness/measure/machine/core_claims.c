#include "harness/measure/machine/machine.h"

#include "base/claims.h"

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

static void claim_chosen(int claims, size_t count) {
  int cpu = machine_measuring_cpu(), spare_cpu = machine_spare_cpu(cpu);
  struct cpu_list chosen = thread_cpus_choose(cpu).list;
  for (size_t i = 0; i < size_min(count, chosen.count); i++)
    claim_take(claims, (size_t)processor_core(chosen.cpus[i]));
  if (count > 1 && spare_cpu >= 0)
    claim_take(claims, (size_t)processor_core(spare_cpu));
  claims_settle(claims);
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
      claim_chosen(claims, count);
      return (struct core_claims){claims, shares_machine};
    }
    claims_close(claims);
    if (pauses == SILENT_PAUSES)
      fputs("Waiting for another gclab, which is measuring on the cores that this one needs.\n",
            stderr);
    usleep(PAUSE_US);
  }
}
