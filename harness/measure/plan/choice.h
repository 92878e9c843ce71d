// A collector or workload as the user named it, with its options resolved.
#pragma once

#include "collectors/runtime/collector.h"
#include "harness/measure/trial/kind.h"
#include "harness/result/identity.h"

struct collector_choice {
  const char *text;
  const struct collector *collector;
  struct settings settings;
  const char *model_fault; // why the model would not see all its accesses, or NULL
};

struct workload_choice {
  const char *text;
  const struct workload *workload;
  struct settings settings;
  const char *model_fault; // likewise
  // For a file, which is read when it is chosen:
  struct graph graph;
  struct file_source source;
};

bool collector_choose(struct collector_choice *choice, const char *text, struct error *error);

// A relative path is looked for in `folder`, unless that is NULL.
bool workload_choose(struct workload_choice *choice, const char *text, const char *folder,
                     struct error *error);

// The length of the leading part of `text` that names a file, before any options; 0 if none does.
size_t workload_path_length(const char *text, const char *folder);

// Generates the graph, or takes over the file's and applies its options.
bool workload_choice_take_graph(struct workload_choice *choice, size_t size, uint64_t seed,
                                struct graph *graph, struct error *error);

// The live bytes of a file workload, its copies included.
size_t workload_choice_file_size(const struct workload_choice *choice);

// What the user is told about a workload that was read from a file.

// Both print to standard error, and do nothing for a workload that is no file.
void source_describe(const struct workload_choice *choice);
// Warns if a dump lacks stacks, or if its own roots leave over a tenth of it unreachable.
void source_warn(const struct workload_choice *choice);

// Real runtimes' collectors, from runtimes.c.

// What a heap dump gets if no collectors are named: one for each order. Ends with NULL.
const char *const *dump_collectors(const char *format);
// The flag under which HotSpot leaves the same order, or NULL.
const char *hotspot_flag(const struct collector_choice *choice);
// Why gclab has no collector of this name, if it is a real runtime's; or else NULL.
const char *about_real_collector(const char *text);

// The collectors and workloads of this gclab, for code that matches the cases of results.

extern const struct catalogue built_in_catalogue;

// A collector's traits, as a result records them.
struct collector;
struct texts collector_trait_names(const struct collector *collector);

// Gives the options that were left out the defaults of a file in this source.format.
void file_settings_resolve(struct settings *settings, const char *format);
