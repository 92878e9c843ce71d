#include "harness/measure/machine/machine.h"

// The file lists the modes, with brackets around the one in force.
static struct system_text huge_page_mode(void) {
  struct system_text modes = system_line("/sys/kernel/mm/transparent_hugepage/enabled");
  struct system_text mode = {""};
  const char *bracket = strchr(modes.text, '[');
  if (bracket)
    memcpy(mode.text, bracket + 1, strcspn(bracket + 1, "]"));
  return mode;
}

struct system_facts machine_facts(int cpu) {
  struct system_text threads = processor_threads_of_core(cpu);
  struct system_facts facts = {
      .governor = system_line(CPU_FOLDER "/cpufreq/scaling_governor", cpu),
      .huge_page_mode = huge_page_mode(),
      .has_smt = {threads.text[0] ? PRESENT : UNKNOWN, strpbrk(threads.text, ",-")}};
  uname(&facts.names);
  return facts;
}

static void set_text(struct properties *properties, const char *name, const char *text) {
  property_set_text(properties, name, *text ? text : NULL);
}

// A number below `least` stands for one that the system did not give.
static void set_number(struct properties *properties, const char *name, int64_t number,
                       int64_t least) {
  property_set_number(properties, name, number >= least ? known((double)number) : unknown_number);
}

static struct properties cache_properties(int cpu) {
  struct reported_caches caches = processor_caches(cpu);
  struct properties levels = {PRESENT};
  for (size_t i = 0; i < caches.levels; i++) {
    struct property level = {pool_format("l%zu", i + 1), PROPERTY_GROUP};
    set_number(&level.members, "bytes", (int64_t)caches.level[i].bytes, 0);
    set_number(&level.members, "ways", caches.level[i].ways, 1);
    set_number(&level.members, "line_bytes", (int64_t)caches.level[i].line_bytes, 1);
    property_set(&levels, level);
  }
  return levels;
}

struct properties machine_cpu_properties(int cpu) {
  struct processor processor = processor_identify(cpu);
  struct properties properties = {PRESENT};
  set_text(&properties, "name", processor.name.text);
  set_text(&properties, "vendor", processor.vendor_name.text);
  set_number(&properties, "family", processor.family, 0);
  set_number(&properties, "model", processor.model, 0);
  set_text(&properties, "architecture", machine_facts(cpu).names.machine);
  set_number(&properties, "logical_cpus", sysconf(_SC_NPROCESSORS_ONLN), 1);
  set_text(&properties, "core_type", core_type_names[processor.core_type]);
  set_number(&properties, "pinned_cpu", cpu, 0);
  property_set(&properties, (struct property){"reported_caches", PROPERTY_GROUP,
                                              .members = cache_properties(cpu)});
  return properties;
}

struct properties machine_system_properties(int cpu) {
  struct system_facts facts = machine_facts(cpu);
  struct system_text paranoid = system_line("/proc/sys/kernel/perf_event_paranoid");
  int64_t memory_kib = system_number(system_value("MemTotal", "/proc/meminfo"), 0);
  struct properties properties = {PRESENT};
  set_text(&properties, "host", facts.names.nodename);
  set_text(&properties, "kernel", facts.names.release);
  set_text(&properties, "governor", facts.governor.text);
  set_text(&properties, "huge_page_mode", facts.huge_page_mode.text);
  property_set(&properties, (struct property){
                                "smt", IS_PRESENT(facts.has_smt) ? PROPERTY_BOOLEAN : PROPERTY_NULL,
                                known(facts.has_smt.value)});
  set_number(&properties, "memory_bytes", memory_kib * 1024, 1);
  set_number(&properties, "perf_event_paranoid", system_number(paranoid, INT64_MIN), INT64_MIN + 1);
  return properties;
}

// Cores of one kind differ by a few percent, as their makers favour some.
static void keep_best(cpu_set_t *cpus, int64_t (*merit)(int cpu)) {
  int64_t merits[CPU_SETSIZE], best = 0;
  for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++) {
    merits[cpu] = CPU_ISSET(cpu, cpus) ? merit((int)cpu) : 0;
    best = merits[cpu] > best ? merits[cpu] : best;
  }
  for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (merits[cpu] * 20 < best * 19)
      CPU_CLR(cpu, cpus);
}

static int64_t is_no_efficiency_core(int cpu) {
  return processor_core_type(cpu) != CORE_EFFICIENCY;
}

// Intel names its two kinds of core. Arm's may be of three kinds, which differ in capacity. AMD's
// compact cores differ from the others only in their highest clock rate.
cpu_set_t machine_fastest(cpu_set_t cpus) {
  keep_best(&cpus, is_no_efficiency_core);
  keep_best(&cpus, processor_capacity);
  keep_best(&cpus, processor_highest_khz);
  return cpus;
}

cpu_set_t machine_allowed_cpus(void) {
  cpu_set_t cpus = {0};
  sched_getaffinity(0, sizeof cpus, &cpus);

  return cpus;
}

// The last CPU measures, since the first ones take most interrupts.
int machine_measuring_cpu(void) {
  cpu_set_t cpus = machine_fastest(machine_allowed_cpus());
  for (int cpu = CPU_SETSIZE - 1; cpu >= 0; cpu--)
    if (CPU_ISSET((size_t)cpu, &cpus))
      return cpu;
  return sched_getcpu();
}

int machine_spare_cpu(int measuring_cpu) {
  cpu_set_t cpus = machine_fastest(machine_allowed_cpus());
  struct system_text same_core = processor_threads_of_core(measuring_cpu);
  int spare = -1;
  for (int cpu = measuring_cpu - 1; cpu >= 0 && (spare < 0 || system_list_has(same_core, spare));
       cpu--)
    if (CPU_ISSET((size_t)cpu, &cpus))
      spare = cpu;
  return spare;
}

bool machine_pin(int cpu, struct error *error) {
  cpu_set_t cpus = {0};
  CPU_SET((size_t)cpu, &cpus);
  if (sched_setaffinity(0, sizeof cpus, &cpus) != 0)
    return FAIL(error, "cannot pin to CPU %d: %s; choose an online CPU with taskset", cpu,
                strerror(errno));
  return true;
}

size_t machine_last_level_bytes(void) {

  struct reported_caches caches = processor_caches(machine_measuring_cpu());
  return caches.levels ? caches.level[caches.levels - 1].bytes : 0;
}
