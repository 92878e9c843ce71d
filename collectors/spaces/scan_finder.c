// The naive allocator: every allocation walks the heap from its start. It needs no table, and takes
// time in proportion to the objects that it passes.
#include "collectors/spaces/gaps.h"

static word *take(struct gap_space *space, size_t words) {
  for (word *at = space->start; at < space->swept;) {
    word header = load(at);
    if (header & HEADER_FREE && header_words(header) >= words) {
      gap_split(at, words);
      return at;
    }
    at += header_words(header);
  }
  return NULL;
}

const struct gap_finder scan_finder = {.take = take};
