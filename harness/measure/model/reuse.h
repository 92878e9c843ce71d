// Exact reuse distances (Mattson and others, 1970). The distance of an access is the number of
// other lines that were used since the last access to its line. It misses in a fully associative
// LRU cache of N lines exactly when that distance is N or more, so one histogram gives the misses
// of all sizes.
#pragma once

#include "harness/measure/model/batch.h"

// The sizes of the curve go 128, 192, 256, 384, ... lines.
enum { CURVE_LEAST_LINES = 128, CURVE_POINTS = 50 };

static inline size_t curve_lines(size_t point) {
  return (size_t)CURVE_LEAST_LINES / 2 * (2 + point % 2) << point / 2;
}

#define NEVER_USED UINT32_MAX // the distance of a line's first use

struct reuse_histogram {
  uint64_t first_uses;
  uint64_t reuses[CURVE_POINTS]; // that miss at this point's size, and hit at the next
};

// The state for the pass count_reuses. It takes memory only for the lines that are used.
struct reuse *reuse_create(const struct numbering *numbering);
void reuse_destroy(struct reuse *reuse);
void reuse_empty(struct reuse *reuse);
// Has the real processor fetch what count_reuses will need for these accesses.
void reuse_prefetch(const struct reuse *reuse, const struct access_batch *batch);
// Lists the lines that were used last, oldest first, and returns how many they are: at most `room`.
size_t reuse_list_newest(struct reuse *reuse, uint32_t *lines, size_t room);
