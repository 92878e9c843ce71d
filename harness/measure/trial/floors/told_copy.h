// The loop whose time is the access floor. It is told the address of every live object in advance,
// so it can prefetch as far ahead as it likes. It copies each object and leaves a forwarding word,
// but it neither looks for references nor updates them.
#pragma once

#include "collectors/runtime/team.h"
#include "workloads/graph.h"

// Threads take this many objects at a time.
enum { TOLD_PIECE_OBJECTS = 4096 };

struct told_copy {
  word *const *objects; // no object comes twice
  size_t count;
  word *to;                   // the copies go here, in the same order and without gaps
  const size_t *piece_starts; // for each piece, how many words the objects before it have
  size_t distance;            // in objects, between a prefetch and its use
  bool leaves_helpers_asleep; // as a collector may, if waking them would not pay
  size_t reach;               // an object's first word is prefetched, and the one this far on
};

// `team` is NULL for one thread.
void told_copy_run(struct told_copy *copy, struct team *team);

// Gives each object its header back. Returns false if a copy or a forwarding word was wrong.
bool told_copy_undo(const struct told_copy *copy);
