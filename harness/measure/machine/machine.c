#include "harness/measure/machine/machine.h"

#include "harness/measure/machine/processor.h"

#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#define CPU_FOLDER "/sys/devices/system/cpu/cpu%d"

static json_t *text_or_null(const char *text) {
  json_t *value = *text ? json_string(text) : NULL;
  return value ? value : json_null();
}

static json_t *number_or_null(int64_t number, int64_t least) {
  return number >= least ? json_integer(number) : json_null();
}

static json_t *caches_json(int cpu) {
  static const char *const names[MAX_CACHE_LEVELS] = {"l1", "l2", "l3", "l4"};
  struct reported_caches caches = processor_caches(cpu);
  json_t *levels = json_object();
  for (size_t i = 0; i < caches.levels; i++) {
    const struct reported_cache *cache = &caches.level[i];
    json_object_set_new(levels, names[i],
                        json_pack("{sI so so}", "bytes", (json_int_t)cache->bytes, "ways",
                                  number_or_null(cache->ways, 1), "line_bytes",
                                  number_or_null((int64_t)cache->line_bytes, 1)));
  }
  return levels;
}

json_t *machine_cpu_json(int cpu) {
  static const char *const core_types[] = {"uniform", "performance", "efficiency"};
  struct processor processor = processor_identify(cpu);
  struct utsname system = {0};
  uname(&system);
  json_t *json = json_object();
  json_object_set_new(json, "name", text_or_null(processor.name.text));
  json_object_set_new(json, "vendor", text_or_null(processor.vendor_name.text));
  json_object_set_new(json, "family", number_or_null(processor.family, 0));
  json_object_set_new(json, "model", number_or_null(processor.model, 0));
  json_object_set_new(json, "architecture", text_or_null(system.machine));
  json_object_set_new(json, "logical_cpus", number_or_null(sysconf(_SC_NPROCESSORS_ONLN), 1));
  json_object_set_new(json, "core_type", json_string(core_types[processor.core_type]));
  json_object_set_new(json, "pinned_cpu", number_or_null(cpu, 0));
  json_object_set_new(json, "reported_caches", caches_json(cpu));
  return json;
}

// The file lists the modes, with brackets around the one in force.
static json_t *huge_page_mode(void) {
  struct system_text modes = system_line("/sys/kernel/mm/transparent_hugepage/enabled");
  const char *bracket = strchr(modes.text, '[');
  return bracket ? json_stringn(bracket + 1, strcspn(bracket + 1, "]")) : json_null();
}

static struct system_text threads_of_core(int cpu) {
  return system_line(CPU_FOLDER "/topology/thread_siblings_list", cpu);
}

json_t *machine_system_json(int cpu) {
  struct utsname system = {0};
  uname(&system);
  struct system_text governor = system_line(CPU_FOLDER "/cpufreq/scaling_governor", cpu);
  struct system_text threads = threads_of_core(cpu);
  struct system_text paranoid = system_line("/proc/sys/kernel/perf_event_paranoid");
  int64_t memory_kib = system_number(system_value("MemTotal", "/proc/meminfo"), 0);
  json_t *json = json_object();
  json_object_set_new(json, "host", text_or_null(system.nodename));
  json_object_set_new(json, "kernel", text_or_null(system.release));
  json_object_set_new(json, "governor", text_or_null(governor.text));
  json_object_set_new(json, "huge_page_mode", huge_page_mode());
  json_object_set_new(json, "smt",
                      threads.text[0] ? json_boolean(strpbrk(threads.text, ",-")) : json_null());
  json_object_set_new(json, "memory_bytes", number_or_null(memory_kib * 1024, 1));
  json_object_set_new(json, "perf_event_paranoid",
                      number_or_null(system_number(paranoid, INT64_MIN), INT64_MIN + 1));
  return json;
}

// Drops the efficiency cores, unless there are no others. Their counters are another PMU's.
static void keep_fastest(cpu_set_t *cpus) {
  cpu_set_t fast = *cpus;
  for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET(cpu, cpus) && processor_core_type((int)cpu) == CORE_EFFICIENCY)
      CPU_CLR(cpu, &fast);
  if (CPU_COUNT(&fast) > 0)
    *cpus = fast;
}

// The last CPU measures, since the first ones take most interrupts.
void machine_choose_cpus(int *measuring_cpu, int *spare_cpu) {
  *measuring_cpu = sched_getcpu();
  *spare_cpu = -1;
  cpu_set_t cpus;
  if (sched_getaffinity(0, sizeof cpus, &cpus) != 0)
    return;
  keep_fastest(&cpus);
  int cpu = CPU_SETSIZE - 1;
  while (cpu > 0 && !CPU_ISSET((size_t)cpu, &cpus))
    cpu--;
  *measuring_cpu = cpu;
  struct system_text same_core = threads_of_core(cpu);
  while (--cpu >= 0 && (*spare_cpu < 0 || system_list_has(same_core, *spare_cpu)))
    if (CPU_ISSET((size_t)cpu, &cpus))
      *spare_cpu = cpu;
}

bool machine_pin(int cpu, struct error *error) {
  cpu_set_t cpus;
  CPU_ZERO(&cpus);
  CPU_SET((size_t)cpu, &cpus);
  if (sched_setaffinity(0, sizeof cpus, &cpus) != 0)
    return FAIL(error, "cannot pin to CPU %d: %s; choose an online CPU with taskset", cpu,
                strerror(errno));
  return true;
}

size_t machine_last_level_bytes(void) {
  int cpu = 0, spare = 0;
  machine_choose_cpus(&cpu, &spare);
  struct reported_caches caches = processor_caches(cpu);
  return caches.levels ? caches.level[caches.levels - 1].bytes : 0;
}
