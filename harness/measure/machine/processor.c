#include "harness/measure/machine/processor.h"

#include <dirent.h>
#include <hwloc.h>

const char *const core_type_names[] = {"uniform", "performance", "efficiency"};

int64_t processor_capacity(int cpu) {
  return system_number(system_line(CPU_FOLDER "/cpu_capacity", cpu), 0);
}

int64_t processor_highest_khz(int cpu) {
  return system_number(system_line(CPU_FOLDER "/cpufreq/cpuinfo_max_freq", cpu), 0);
}

// Arm's big and little cores differ in the capacity that the scheduler gives them. Cores of one
// design can differ a little too, by their highest clock rate.
static enum core_type core_type_by_capacity(int cpu) {
  int64_t own = processor_capacity(cpu), least = own, most = own;
  for (int other = 0, count = (int)sysconf(_SC_NPROCESSORS_CONF); own && other < count; other++) {
    int64_t capacity = processor_capacity(other);
    least = capacity && capacity < least ? capacity : least;
    most = capacity > most ? capacity : most;
  }
  int64_t threshold = most * 4 / 5;
  if (least >= threshold)
    return CORE_UNIFORM;
  return own >= threshold ? CORE_PERFORMANCE : CORE_EFFICIENCY;
}

enum core_type processor_core_type(int cpu) {
  struct system_text performance = system_line("/sys/devices/cpu_core/cpus");
  if (!performance.text[0])
    return core_type_by_capacity(cpu);
  return system_list_has(performance, cpu) ? CORE_PERFORMANCE : CORE_EFFICIENCY;
}

struct system_text processor_threads_of_core(int cpu) {
  return system_line(CPU_FOLDER "/topology/thread_siblings_list", cpu);
}

int processor_core(int cpu) {
  return (int)system_number(processor_threads_of_core(cpu), cpu);
}

static struct processor identify_arm(int cpu, struct system_text implementer) {
  enum { ARM_LIMITED = 0x41 };
  struct processor processor = {
      .family = (int)system_number(system_cpu_value(cpu, "CPU architecture"), -1),
      .model = (int)system_number(system_cpu_value(cpu, "CPU part"), -1),
      .vendor_name = implementer};
  if (system_number(implementer, 0) == ARM_LIMITED) {
    processor.vendor = VENDOR_ARM;
    processor.vendor_name = (struct system_text){"Arm"};
  }
  snprintf(processor.name.text, sizeof processor.name.text, "%.20s part %#x",
           processor.vendor_name.text, (unsigned)processor.model);
  return processor;
}

static struct processor identify_x86(int cpu) {
  struct processor processor = {.family =
                                    (int)system_number(system_cpu_value(cpu, "cpu family"), -1),
                                .model = (int)system_number(system_cpu_value(cpu, "model"), -1),
                                .name = system_cpu_value(cpu, "model name"),
                                .vendor_name = system_cpu_value(cpu, "vendor_id")};
  if (strcmp(processor.vendor_name.text, "GenuineIntel") == 0)
    processor.vendor = VENDOR_INTEL;
  else if (strcmp(processor.vendor_name.text, "AuthenticAMD") == 0)
    processor.vendor = VENDOR_AMD;
  return processor;
}

struct processor processor_identify(int cpu) {
  struct system_text implementer = system_cpu_value(cpu, "CPU implementer");
  struct processor processor =
      implementer.text[0] ? identify_arm(cpu, implementer) : identify_x86(cpu);
  processor.core_type = processor_core_type(cpu);
  return processor;
}

#define PMU_FOLDER "/sys/bus/event_source/devices"

// Only the cores' PMUs have a file called "cpus". The others have a "cpumask".
struct core_pmu processor_pmu(int cpu) {
  DIR *folder = opendir(PMU_FOLDER);
  int64_t type = -1;
  size_t count = 0;
  for (const struct dirent *entry; folder && (entry = readdir(folder));) {
    struct system_text cpus = system_line(PMU_FOLDER "/%s/cpus", entry->d_name);
    count += cpus.text[0] != '\0';
    if (system_list_has(cpus, cpu))
      type = system_number(system_line(PMU_FOLDER "/%s/type", entry->d_name), -1);
  }
  if (folder)
    closedir(folder);
  return (struct core_pmu){count > 1 && type >= 0, (uint32_t)type};
}

struct reported_caches processor_caches(int cpu) {
  struct reported_caches caches = {0};
  hwloc_topology_t topology = NULL;
  if (hwloc_topology_init(&topology) != 0)
    return caches;
  // Cores that a container forbids still share the caches.
  hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED);
  hwloc_obj_t part = NULL;
  if (hwloc_topology_load(topology) == 0)
    part = hwloc_get_pu_obj_by_os_index(topology, (unsigned)cpu)
               ?: hwloc_get_obj_by_type(topology, HWLOC_OBJ_PU, 0);
  for (; part && caches.levels < MAX_CACHE_LEVELS; part = part->parent)
    if (hwloc_obj_type_is_dcache(part->type)) {
      const struct hwloc_cache_attr_s *cache = &part->attr->cache;
      if (cache->size == 0 || cache->depth != caches.levels + 1)
        break;
      int cores = hwloc_get_nbobjs_inside_cpuset_by_type(topology, part->cpuset, HWLOC_OBJ_CORE);
      caches.level[caches.levels++] = (struct reported_cache){
          cache->size, cache->linesize, cache->associativity > 0 ? cache->associativity : 0,
          cores > 0 ? (size_t)cores : 1};
    }
  hwloc_topology_destroy(topology);
  return caches;
}
