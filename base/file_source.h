// What was read for a workload that comes from a file. A reader fills it, and a result records it.
#pragma once

#include "base/values.h"

// Of a dump's objects, or of its bytes. More orphans than this call for a warning.
#define FEW_ORPHANS_SHARE 0.1

// What a dump shows about most of the objects that its roots do not reach.
enum orphan_cause { CAUSE_UNKNOWN, HELD_SOFTLY, HELD_WEAKLY, FILLERS, ORPHAN_CAUSES };

// Keys of `dropped`: the virtual threads' stacks that a Java dump mentions, and the bytes of their
// frames.
#define DROPPED_STACKS "virtual_thread_stacks"
#define DROPPED_STACK_BYTES "virtual_thread_stack_bytes"

struct file_source {
  enum presence presence;
  const char *name;   // without the folders
  const char *member; // the file's name inside an archive
  const char *format; // "graph", "v8" or "hprof"
  const char *sha256, *path_sha256;
  struct number file_bytes, objects, edges, bytes;
  struct number unreachable_share; // of the bytes
  struct number unreachable_objects, orphan_roots;
  enum orphan_cause unreachable_cause;
  struct number original_bytes; // that a dump's objects took in their own runtime
  struct properties holders;    // the names that reach most of a dump, with their live shares
  // With `from`: the objects that it names, and the share of the walked ones that a depth-first
  // copy places by the roots' order.
  struct number starts, root_order_share;
  struct properties dropped; // counts of what the reader left out
};

static inline bool source_is_dump(const struct file_source *source) {
  return IS_PRESENT(*source) && !texts_are_equal(source->format, "graph");
}
