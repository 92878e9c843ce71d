// What was read for a workload that comes from a file. A reader fills it, and a result records it.
#pragma once

#include "base/values.h"

struct file_source {
  enum presence presence;
  const char *name;   // without the folders
  const char *member; // the file's name inside an archive
  const char *format; // "graph", "v8" or "hprof"
  const char *sha256, *path_sha256;
  struct number file_bytes, objects, edges, bytes;
  struct number unreachable_share; // of the bytes
  struct number unreachable_objects, orphan_roots;
  struct properties dropped; // counts of what the reader left out
};
