#include "harness/measure/machine/machine.h"

enum distance { SAME_LAST_LEVEL, SAME_PACKAGE, OTHER_PACKAGE };

struct candidate {
  int cpu;
  int core;
  bool is_slow;
  enum distance distance;
  size_t better_siblings; // CPUs of the same core that are used before this one
};

// The caches of a CPU are numbered from the nearest.
static struct system_text sharers_of_last_level(int cpu) {
  struct system_text last = {""};
  for (int index = 0;; index++) {
    struct system_text sharers =
        system_line(CPU_FOLDER "/cache/index%d/shared_cpu_list", cpu, index);
    if (!sharers.text[0])
      return last;
    last = sharers;
  }
}

// The last CPUs come first, since the first ones take most interrupts.
static size_t list_candidates(struct candidate *candidates, int measuring_cpu) {
  struct system_text last_level = sharers_of_last_level(measuring_cpu);
  struct system_text package =
      system_line(CPU_FOLDER "/topology/core_siblings_list", measuring_cpu);
  cpu_set_t allowed = machine_allowed_cpus(), fastest = machine_fastest(allowed);
  candidates[0] = (struct candidate){measuring_cpu, processor_core(measuring_cpu)};
  size_t count = 1;
  for (int cpu = CPU_SETSIZE - 1; cpu >= 0; cpu--) {
    if (cpu == measuring_cpu || !CPU_ISSET((size_t)cpu, &allowed))
      continue;
    struct candidate *candidate = &candidates[count++];
    *candidate = (struct candidate){cpu, processor_core(cpu), !CPU_ISSET((size_t)cpu, &fastest),
                                    OTHER_PACKAGE};
    if (system_list_has(last_level, cpu))
      candidate->distance = SAME_LAST_LEVEL;
    else if (system_list_has(package, cpu))
      candidate->distance = SAME_PACKAGE;
    for (const struct candidate *earlier = candidates; earlier < candidate; earlier++)
      candidate->better_siblings += earlier->core == candidate->core;
  }
  return count;
}

static int compare_candidates(const void *first, const void *second) {
  const struct candidate *a = first, *b = second;
  if (a->better_siblings != b->better_siblings)
    return a->better_siblings < b->better_siblings ? -1 : 1;
  if (a->is_slow != b->is_slow)
    return a->is_slow ? 1 : -1;
  if (a->distance != b->distance)
    return a->distance < b->distance ? -1 : 1;
  return b->cpu - a->cpu;
}

struct thread_cpus thread_cpus_choose(int measuring_cpu) {
  struct candidate *candidates = memory_zeroed(CPU_SETSIZE + 1, sizeof *candidates);
  size_t count = list_candidates(candidates, measuring_cpu);
  qsort(candidates + 1, count - 1, sizeof *candidates, compare_candidates);
  struct thread_cpus chosen = {.list.count = size_min(count, MAX_THREADS)};
  for (size_t i = 0; i < chosen.list.count; i++) {
    chosen.list.cpus[i] = candidates[i].cpu;
    chosen.cores += candidates[i].better_siblings == 0;
  }
  free(candidates);
  return chosen;
}
