// Graphs from files: gclab's own JSON graphs, V8 heap snapshots and Java HPROF dumps.
#pragma once

#include <jansson.h>

#include "collectors/runtime/error.h"
#include "workloads/graph.h"

// Tells the format, and gzip, by content. On success the graph is finished, and *source says what
// was read: {"name", "format", "sha256", "file_bytes", "objects", "edges", "bytes",
// "unreachable_share", "dropped": {what: count}}. The caller releases both. On failure there is
// nothing to release, and the error gives the file, the place and the cause.
bool graph_file_read(const char *path, struct graph *graph, json_t **source, struct error *error);
