// A result: how a run was made, and what it measured for each case. Measuring fills it in and
// presenting reads it; the two meet nowhere else. All of it lives in the pool (base/pool.h).
#pragma once

#include "base/file_source.h"
#include "harness/result/figures.h"

enum case_kind { KIND_UNSTATED, KIND_GRAPH, KIND_PROGRAM };

// What a case runs. An entry of the plan has only the first four members and the source's identity.
struct case_spec {
  const char *collector, *workload; // as the user typed them; never NULL
  size_t size;
  const char *heap_setting; // NULL for a graph
  const char *collector_name, *workload_name;
  struct properties collector_options, workload_options;
  struct texts collector_traits; // traits.h has the names
  const char *runtime_flag;      // under which a dump's own runtime leaves the same order
  enum case_kind kind;
  struct file_source source;
  struct number true_size; // the live bytes, if the workload could not come near `size`
};

enum case_status { CASE_OK, CASE_SKIPPED, CASE_OUT_OF_MEMORY, CASE_TIMEOUT, CASE_FAILED };

extern const char *const case_status_names[]; // NULL-terminated

// One collector on one workload, at one size, with one heap setting.
struct result_case {
  struct case_spec spec;
  enum case_status status;
  const char *reason; // why it is not ok
  struct heap_figures heap;
  struct phase_figures phases[PHASE_COUNT];
  const char *checksum;
  struct number operations;
  const char *operation;                                      // what one of them is called
  struct layouts layout;                                      // only for a graph
  struct program_figures program;                             // only for a program
  struct statistic memcpy_ns, access_floor_ns, walk_floor_ns; // only for a graph
  struct number threads;                                      // that collect together in a pause
  struct number concurrent_threads; // that collect while the program runs; absent if none does
  struct number cores;              // that all those, and a child process, had among them
  struct preempted_turns preempted;
  struct last_level_figures last_level;
  struct number part; // in a merged result, the index of its context among the parts
};

struct cases {
  LIST_OF(const struct result_case *);
};

struct case_specs {
  LIST_OF(struct case_spec);
};

struct build_info {
  enum presence presence;
  const char *version, *compiler, *flags;
};

// A C file that was given to --load.
struct loaded_source {
  const char *name, *sha256;
  const char *code_sha256; // of its preprocessed text, so it covers the headers too
  const char *compiler, *flags;
  struct number api_version;
  struct texts collectors, workloads; // that it declares
};

struct loaded_sources {
  LIST_OF(struct loaded_source);
};

struct modelled_cache {
  enum presence presence;
  struct number bytes, ways;
};

struct modelled_tlb {
  enum presence presence;
  struct number entries, ways, page_bytes;
};

struct modelled_caches {
  enum presence presence;
  const char *name;
  struct number line_bytes;
  struct modelled_cache l1, l2, llc;
  struct modelled_tlb dtlb;
};

struct modelled_core {
  enum presence presence;
  const char *name;             // "reference", "host" or "custom"
  struct number version;        // of the model
  struct properties parameters; // numbers, named as the parts of --cache are
  struct texts calibrated;      // the names of those that were measured on the machine
  struct number clock_ghz;      // by which measured times were turned into cycles
};

struct counter_info {
  enum presence presence;
  struct boolean hardware, model;
  const char *reason; // why the hardware counts no misses; NULL if it does
  struct number passes, clock_cost_ns, read_cost_ns;
};

struct recorded_settings {
  enum presence presence;
  struct number repeat;
  const char *counters;
  struct texts events;
  const char *cache_state;
  struct boolean huge_pages, curves;
};

struct shard {
  enum presence presence;
  struct number index, count;
};

struct contexts {
  LIST_OF(struct context);
};

// How a run was made, and so how to repeat it.
struct context {
  enum presence presence;
  const char *label;
  struct texts command;
  struct integer seed;
  const char *suite, *started;
  struct properties cpu, system; // whatever the machine told about itself
  struct boolean shared_machine; // another gclab was measuring when the run began; else absent
  struct build_info build;
  struct loaded_sources loaded;  // absent if there were none
  struct properties environment; // the variables that were set and can change a figure
  struct modelled_caches cache_model;
  struct modelled_core core_model; // absent if the model was not used, or the parts' cores differ
  struct counter_info counters;
  struct recorded_settings settings;
  struct texts papers;
  struct shard shard; // null in a file, so UNKNOWN here, if the run is whole
  struct boolean complete;
  struct case_specs plan; // the cases of all shards
  struct contexts parts;  // in a merged result, the context of each part
};

struct result {
  struct context context;
  struct cases cases;
};
