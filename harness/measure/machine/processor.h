// Which processor a logical CPU is. On a hybrid machine the answer differs from CPU to CPU.
#pragma once

#include "harness/measure/machine/system_file.h"

#define CPUS_FOLDER "/sys/devices/system/cpu"
#define CPU_FOLDER CPUS_FOLDER "/cpu%d"

enum vendor { VENDOR_OTHER, VENDOR_INTEL, VENDOR_AMD, VENDOR_ARM };
enum core_type { CORE_UNIFORM, CORE_PERFORMANCE, CORE_EFFICIENCY };
extern const char *const core_type_names[];

struct processor {
  enum vendor vendor;
  int family, model; // on Arm, the architecture and the part number; -1 if unknown
  enum core_type core_type;
  struct system_text name, vendor_name;
};

struct processor processor_identify(int cpu);
enum core_type processor_core_type(int cpu);
// How fast the scheduler takes it to be, and its highest clock rate. Each is 0 if it is unknown.
int64_t processor_capacity(int cpu);
int64_t processor_highest_khz(int cpu);
// The list of the CPUs that are this one's physical core.
struct system_text processor_threads_of_core(int cpu);
// The lowest of those, by which the core is named.
int processor_core(int cpu);

// The kernel's performance monitoring unit for a CPU's core.
struct core_pmu {
  bool is_one_of_several; // the machine has cores of several kinds, each with its own PMU
  uint32_t type;          // for perf_event_attr, if so
};

struct core_pmu processor_pmu(int cpu);

// The data caches that a CPU reports, nearest first.
enum { MAX_CACHE_LEVELS = 4 };
struct reported_caches {
  size_t levels;
  struct reported_cache {
    size_t bytes, line_bytes;
    int ways;     // 0 if unknown
    size_t cores; // that share it
  } level[MAX_CACHE_LEVELS];
};

struct reported_caches processor_caches(int cpu);
