// Each access gives its line a new time stamp, and the line's old stamp becomes dead. The access's
// reuse distance is the number of live stamps that are newer than the old one (Bennett and Kruskal,
// 1975). A bitmap says which stamps are dead, and a shallow tree over its words sums the live ones.
//
// Most accesses kill a stamp in the newest two words. Those are too near to miss at any size of
// the curve, so these words are "open": the tree learns of them only once they are older. When the
// stamps run out the live ones are renumbered, so memory does not grow with the trace.
#pragma once

#include "harness/measure/model/lanes.h"
#include "harness/measure/model/reuse.h"

#include <endian.h>

enum {
  STAMPS_IN_WORD = 64,
  OPEN_WORDS = 2,
  OPEN_STAMPS = OPEN_WORDS * STAMPS_IN_WORD,
  FANOUT = 16,
  MOST_TREE_LEVELS = 7,
  LEAST_STAMPS = 1 << 18,
  STAMPS_FOR_EACH_LINE = 16,
};

_Static_assert((int)OPEN_STAMPS <= (int)CURVE_LEAST_LINES, "an open stamp must mean a hit");

struct reuse {
  uint32_t *stamps; // by line, without the gap; 0 if it has not been used
  uint32_t lower_lines, gap_lines;
  uint32_t *used_lines;
  size_t used_count, used_capacity;
  size_t next_stamp, stamp_capacity;
  uint64_t *dead;                     // only of the closed words
  uint8_t open_dead[OPEN_STAMPS + 1]; // 0 or 1; the last is a dummy
  size_t live_in_open_words;
  // For each word, or group of words, the live stamps in its later siblings.
  uint32_t *live_after[MOST_TREE_LEVELS];
  size_t tree_levels;
};

// For one more batch.
void reuse_make_room(struct reuse *reuse);

static inline unsigned live_count(uint64_t dead_bits) {
  return (unsigned)__builtin_popcountll(~dead_bits);
}

// Changes the word's number of live stamps, and returns the number in the closed words after it.
ALWAYS_INLINE size_t tree_add(struct reuse *reuse, size_t word_index, uint32_t change) {
  static const uint32_t earlier[2 * FANOUT] = {[0 ... FANOUT - 1] = ~0U};
  size_t live = 0;
  for (size_t level = 0; level < reuse->tree_levels; level++, word_index /= FANOUT) {
    uint32_t *siblings = reuse->live_after[level] + word_index / FANOUT * FANOUT;
    live += siblings[word_index % FANOUT];
#pragma GCC unroll 4
    for (size_t i = 0; i < FANOUT; i += LANE_COUNT) {
      lanes sums = lanes_load(siblings + i) +
                   (lanes_load(earlier + FANOUT - word_index % FANOUT + i) & change);
      lanes_store(siblings + i, sums);
    }
  }
  return live;
}

// Moves the older open word into the bitmap and the tree, and opens the one after the newer.
static inline void close_word(struct reuse *reuse, size_t word_index) {
  uint64_t dead = 0;
  for (size_t i = 0; i < STAMPS_IN_WORD; i += 8) {
    uint64_t bytes = 0;
    memcpy(&bytes, reuse->open_dead + i, sizeof bytes);
    dead |= le64toh(bytes) * 0x0102040810204080 >> 56 << i; // gathers the low bit of each byte
  }
  memcpy(reuse->open_dead, reuse->open_dead + STAMPS_IN_WORD, STAMPS_IN_WORD);
  memset(reuse->open_dead + STAMPS_IN_WORD, 0, STAMPS_IN_WORD);
  reuse->dead[word_index] = dead;
  tree_add(reuse, word_index, live_count(dead));
  reuse->live_in_open_words -= live_count(dead);
}

// The last point whose size is at most `distance`.
static inline size_t point_below(size_t distance) {
  size_t halves = distance / (CURVE_LEAST_LINES / 2);
  size_t doublings = (size_t)(62 - __builtin_clzll(halves));
  return 2 * doublings + (halves >> doublings & 1);
}

// Returns the distance.
static inline size_t count_far_reuse(struct reuse *reuse, size_t killed,
                                     struct reuse_histogram *histogram) {
  size_t word_index = killed / STAMPS_IN_WORD;
  uint64_t bit = (uint64_t)1 << killed % STAMPS_IN_WORD;
  reuse->dead[word_index] |= bit;
  size_t distance = live_count(reuse->dead[word_index] | (bit - 1)) +
                    tree_add(reuse, word_index, -1U) + reuse->live_in_open_words;
  if (distance >= CURVE_LEAST_LINES)
    histogram->reuses[point_below(distance)]++;
  return distance;
}

// Counts accesses whose new stamps all lie in one word.
static inline void count_in_word(struct reuse *reuse, const uint32_t *lines, const uint32_t *killed,
                                 size_t count, uint32_t *distances,
                                 struct reuse_histogram *histogram) {
  size_t first_open_word = reuse->next_stamp / STAMPS_IN_WORD + 1 - OPEN_WORDS;
  if (reuse->next_stamp % STAMPS_IN_WORD == 0)
    close_word(reuse, first_open_word - 1);
  reuse->next_stamp += count;

  uint8_t far[STAMPS_IN_WORD];
  size_t far_count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++) {
    size_t place = size_min(killed[i] - first_open_word * STAMPS_IN_WORD, OPEN_STAMPS);
    reuse->open_dead[place] = 1;
    far[far_count] = (uint8_t)i;
    far_count += place / OPEN_STAMPS;
  }
  for (size_t i = 0; i < far_count; i++) {
    __builtin_prefetch(reuse->dead + killed[far[i]] / STAMPS_IN_WORD);
    __builtin_prefetch(reuse->live_after[0] + killed[far[i]] / STAMPS_IN_WORD);
  }
  for (size_t i = 0; i < far_count; i++, reuse->live_in_open_words++)
    if (killed[far[i]]) {
      distances[far[i]] = (uint32_t)count_far_reuse(reuse, killed[far[i]], histogram);
    } else {
      reuse->used_lines[reuse->used_count++] = lines[far[i]];
      histogram->first_uses++;
      distances[far[i]] = NEVER_USED;
    }
}

static inline void count_reuses(struct reuse *reuse, const struct access_batch *batch,
                                uint32_t *distances, struct reuse_histogram *histogram) {
  size_t count = batch->count;
  memset(distances, 0, count * sizeof *distances);
  reuse_make_room(reuse);
  uint32_t lines[TRACE_CAPACITY], lower_lines = reuse->lower_lines, gap_lines = reuse->gap_lines;
  for (size_t i = 0; i < count; i += LANE_COUNT) {
    lanes numbers = lanes_load(batch->accesses + i) & LINE_MASK;
    lanes_store(lines + i, numbers - ((lanes)(numbers >= lower_lines) & gap_lines));
  }
  uint32_t killed[TRACE_CAPACITY], *stamps = reuse->stamps, next = (uint32_t)reuse->next_stamp;
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++)
    __builtin_prefetch(stamps + lines[i]);
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++) {
    uint32_t *stamp = stamps + lines[i];
    killed[i] = *stamp;
    *stamp = next++;
  }
  for (size_t done = 0, part = 0; done < count; done += part) {
    part = size_min(count - done, STAMPS_IN_WORD - reuse->next_stamp % STAMPS_IN_WORD);
    count_in_word(reuse, lines + done, killed + done, part, distances + done, histogram);
  }
}
