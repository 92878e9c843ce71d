// Each access gives its line a new time stamp, and kills the line's old one. So every line that has
// been used has one live stamp, and an access's reuse distance is the number of live stamps that
// are newer than the one that it kills (Bennett and Kruskal, 1975). That is the number of lines
// used so far, less the live stamps up to that one. A bitmap says which stamps are live, and a
// shallow tree over its words sums them. When the stamps run out the live ones are renumbered, so
// memory does not grow with the trace.
#pragma once

#include "harness/measure/model/lanes.h"
#include "harness/measure/model/reuse.h"

enum {
  STAMPS_IN_WORD = 64,
  FANOUT = 16,
  MOST_TREE_LEVELS = 7,
  LEAST_STAMPS = 1 << 22,
  STAMPS_FOR_EACH_LINE = 16,
};

struct reuse {
  uint32_t *stamps; // by line, without the gap; 0 if it has not been used
  uint32_t lower_lines, gap_lines;
  uint32_t *used_lines;
  size_t used_count, used_capacity;
  size_t next_stamp, stamp_capacity; // each batch starts a new word
  uint64_t *live;
  // For each word, or group of words, the live stamps in its earlier siblings.
  uint32_t *live_before[MOST_TREE_LEVELS];
  size_t tree_levels;
};

// Starts afresh, with stamps 1 to used_count live.
void reuse_reset_stamps(struct reuse *reuse);

// Changes the word's number of live stamps, and returns the number in the words before it. The
// loop has a constant bound so that it can be unrolled.
ALWAYS_INLINE uint32_t tree_add(const struct reuse *reuse, size_t word_index, uint32_t change) {
  static const uint32_t later[2 * FANOUT] = {[FANOUT... 2 * FANOUT - 1] = ~0U};
  uint32_t live = 0;
#pragma GCC unroll 7
  for (size_t level = 0; level < MOST_TREE_LEVELS; level++, word_index /= FANOUT) {
    if (level == reuse->tree_levels)
      break;
    uint32_t *siblings = reuse->live_before[level] + word_index / FANOUT * FANOUT;
    const uint32_t *is_later = later + (~word_index % FANOUT);
    live += reuse->live_before[level][word_index];
#pragma GCC unroll 4
    for (size_t i = 0; i < FANOUT; i += LANE_COUNT)
      lanes_store(siblings + i, lanes_load(siblings + i) + (lanes_load(is_later + i) & change));
  }
  return live;
}

// Appends the next word of stamps to the bitmap.
ALWAYS_INLINE void add_word(struct reuse *reuse, uint64_t live) {
  size_t word_index = reuse->next_stamp / STAMPS_IN_WORD;
  reuse->next_stamp += STAMPS_IN_WORD;
  reuse->live[word_index] = live;
  tree_add(reuse, word_index, (uint32_t)__builtin_popcountll(live));
}

// How many of the stamps in its word are live, up to and including this one.
ALWAYS_INLINE uint32_t live_up_to(const struct reuse *reuse, uint32_t stamp) {
  uint64_t live = reuse->live[stamp / STAMPS_IN_WORD];
  return (uint32_t)__builtin_popcountll(live << (~stamp % STAMPS_IN_WORD));
}

// Returns how many stamps were live, up to and including this one.
ALWAYS_INLINE uint32_t kill_stamp(const struct reuse *reuse, uint32_t stamp) {
  uint32_t live = live_up_to(reuse, stamp);
  reuse->live[stamp / STAMPS_IN_WORD] ^= (uint64_t)1 << stamp % STAMPS_IN_WORD;
  return live + tree_add(reuse, stamp / STAMPS_IN_WORD, -1U);
}

// Keeps the live stamps in their order, and makes them go from 1 to used_count.
static inline void renumber(struct reuse *reuse) {
  uint32_t *live_before = reuse->live_before[0], live = 0; // the tree is about to be rebuilt
  for (size_t i = 0; i < reuse->next_stamp / STAMPS_IN_WORD; i++) {
    live_before[i] = live;
    live += (uint32_t)__builtin_popcountll(reuse->live[i]);
  }
  for (size_t i = 0; i < reuse->used_count; i++) {
    uint32_t *stamp = &reuse->stamps[reuse->used_lines[i]];
    *stamp = live_before[*stamp / STAMPS_IN_WORD] + live_up_to(reuse, *stamp);
  }
  reuse_reset_stamps(reuse);
}
