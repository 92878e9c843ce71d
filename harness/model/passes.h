// The passes over a batch that gain from SIMD, once for each instruction set. All give the same
// results.
#pragma once

#include "harness/model/cache.h"

// How addresses become lines. They are numbered from the arena's base, but for a gap before its
// upper part, so that this starts at the same line in any arena. Otherwise the sets of a work list
// would depend on the arena's size, and so on the other cases of a run.
struct numbering {
  uintptr_t base;
  unsigned line_shift;
  uint32_t lower_lines, all_lines; // without the gap
  uint32_t gap_lines;
};

// A sequential hardware prefetcher is taken to hide an L1 miss within STREAM_REACH lines, up or
// down, of another line among the last STREAM_WINDOW misses. It fetches nothing itself.
enum { STREAM_WINDOW = 32, STREAM_REACH = 2 };

struct streams {
  uint32_t lines[STREAM_WINDOW + TRACE_CAPACITY + BATCH_PADDING]; // the window, then a batch
};

struct passes {
  // Fills `batch` from the trace, and `plain_lines` with the same lines without gap or cover.
  // False, with both spoilt, if an entry lies outside the arena.
  bool (*number)(const struct numbering *numbering, const uintptr_t *entries, size_t count,
                 struct batch *batch, struct batch *plain_lines);
  // How many of (access & mask) lie in [first, first + length).
  size_t (*count_range)(struct batch *batch, uint32_t mask, uint32_t first, uint32_t length);
  // Makes each access in turn, and puts those that miss into `misses`, which may be `batch`.
  void (*find_misses)(struct cache *cache, const struct batch *batch, struct batch *misses);
  // Turns COVER_EXPOSED into COVER_SEQUENTIAL where the miss continues a stream.
  void (*cover_streams)(struct streams *streams, struct batch *misses);
};

extern const struct passes portable_passes, avx2_passes;

const struct passes *fastest_passes(void);
