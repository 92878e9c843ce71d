// Graphs from files: gclab's own JSON graphs, V8 heap snapshots and Java HPROF dumps.
#pragma once

#include "base/error.h"
#include "base/file_source.h"
#include "workloads/graph.h"

// What a dump leaves open. All zero gives the defaults.
struct dump_options {
  bool chooses_orphans; // if not, the format decides
  bool roots_orphans;   // objects that no root reaches are kept alive by further roots
  bool soft_is_weak;    // Java's soft references keep nothing alive
  bool reverses_roots;
  const char *from; // the name from which walks start, or NULL
};

// Tells the format and any packing by content. On success the graph is finished, and *source says
// what was read. The caller destroys the graph. On failure there is nothing to destroy, and the
// error gives the file, the place and the cause.
bool graph_file_read(const char *path, struct dump_options options, struct graph *graph,
                     struct file_source *source, struct error *error);

// Whether a file with this source.format has its orphans rooted, unless the options choose.
bool format_roots_orphans(const char *format);
