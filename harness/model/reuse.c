// Each access takes the next stamp, and kills the one that its line had. A distance is then the
// number of live stamps after the killed one (Bennett and Kruskal, 1975). A bitmap says which are
// dead, and a shallow tree over its words sums the live ones.
//
// Most accesses kill a stamp in the newest two words. Those are too near to miss at any size of
// the curve, so these words are "open": the tree learns of them only once they are older. When the
// stamps run out the live ones are renumbered, so memory does not grow with the trace.
#include "harness/model/reuse.h"

#include "collectors/runtime/arena.h"
#include "harness/model/lanes.h"

#include <endian.h>
#include <stdlib.h>

enum {
  STAMPS_IN_WORD = 64,
  OPEN_WORDS = 2,
  OPEN_STAMPS = OPEN_WORDS * STAMPS_IN_WORD,
  FANOUT = 8,
  MOST_TREE_LEVELS = 9,
  LEAST_STAMPS = 1 << 18,
  STAMPS_FOR_EACH_LINE = 32,
};

_Static_assert((int)OPEN_STAMPS <= (int)CURVE_LEAST_LINES, "an open stamp must mean a hit");

struct reuse {
  uint32_t *stamps; // by line; 0 if it has not been used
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

static unsigned live_count(uint64_t dead_bits) {
  return (unsigned)__builtin_popcountll(~dead_bits);
}

// Changes the word's number of live stamps, and returns the number in the closed words after it.
ALWAYS_INLINE size_t tree_add(struct reuse *reuse, size_t word_index, uint32_t change) {
  static const uint32_t earlier[2 * FANOUT] = {~0U, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U};
  size_t live = 0;
  for (size_t level = 0; level < reuse->tree_levels; level++, word_index /= FANOUT) {
    uint32_t *siblings = reuse->live_after[level] + word_index / FANOUT * FANOUT;
    live += siblings[word_index % FANOUT];
#pragma GCC unroll 2
    for (size_t i = 0; i < FANOUT; i += LANE_COUNT) {
      lanes sums = lanes_load(siblings + i) +
                   (lanes_load(earlier + FANOUT - word_index % FANOUT + i) & change);
      lanes_store(siblings + i, sums);
    }
  }
  return live;
}

// Keeps what it can of the old pages, which costs less than to fault in new ones.
static void *resize_and_zero(void *memory, size_t count, size_t item_bytes) {
  return memset(memory_resize(memory, count, item_bytes), 0, count * item_bytes);
}

// Moves the older open word into the bitmap and the tree, and opens the one after the newer.
static void close_word(struct reuse *reuse, size_t word_index) {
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

// Starts afresh, with stamps 1 to used_count live, and open words that hold none.
static void reset_stamps(struct reuse *reuse) {
  size_t wanted = size_max(reuse->used_count * STAMPS_FOR_EACH_LINE, LEAST_STAMPS);
  reuse->stamp_capacity = size_min(wanted, UINT32_MAX);
  size_t words = divide_up(reuse->stamp_capacity, STAMPS_IN_WORD);
  reuse->dead = resize_and_zero(reuse->dead, words, sizeof(uint64_t));
  reuse->tree_levels = 0;
  for (size_t nodes = words; nodes > 1; nodes = divide_up(nodes, FANOUT)) {
    uint32_t **level = &reuse->live_after[reuse->tree_levels++];
    *level = resize_and_zero(*level, round_up(nodes, FANOUT), sizeof(uint32_t));
  }

  size_t closed_words = divide_up(reuse->used_count + 1, STAMPS_IN_WORD);
  reuse->next_stamp = (closed_words + OPEN_WORDS) * STAMPS_IN_WORD;
  reuse->dead[0] = 1;
  for (size_t stamp = reuse->used_count + 1; stamp < closed_words * STAMPS_IN_WORD; stamp++)
    reuse->dead[stamp / STAMPS_IN_WORD] |= (uint64_t)1 << stamp % STAMPS_IN_WORD;
  for (size_t word_index = 0; word_index < closed_words; word_index++)
    tree_add(reuse, word_index, live_count(reuse->dead[word_index]));
  memset(reuse->open_dead, 1, OPEN_STAMPS);
  reuse->live_in_open_words = 0;
}

static void renumber(struct reuse *reuse) {
  size_t words = divide_up(reuse->next_stamp, STAMPS_IN_WORD);
  for (size_t word_index = words - OPEN_WORDS; word_index < words; word_index++)
    close_word(reuse, word_index);
  uint32_t *live_before = reuse->live_after[0]; // the tree is about to be rebuilt
  for (size_t word_index = 0, live = 0; word_index < words;
       live += live_count(reuse->dead[word_index++]))
    live_before[word_index] = (uint32_t)live;
  for (size_t i = 0; i < reuse->used_count; i++) {
    uint32_t *stamp = &reuse->stamps[reuse->used_lines[i]];
    size_t word_index = *stamp / STAMPS_IN_WORD;
    uint64_t from_here_on = ~(uint64_t)0 << *stamp % STAMPS_IN_WORD;
    *stamp = 1 + live_before[word_index] + live_count(reuse->dead[word_index] | from_here_on);
  }
  reset_stamps(reuse);
}

struct reuse *reuse_create(size_t line_count) {
  struct reuse *reuse = memory_zeroed(1, sizeof *reuse);
  reuse->stamps = memory_zeroed(line_count, sizeof(uint32_t));
  pages_advise_huge(reuse->stamps, line_count * sizeof(uint32_t), true);
  reset_stamps(reuse);
  return reuse;
}

void reuse_destroy(struct reuse *reuse) {
  if (!reuse)
    return;
  for (size_t level = 0; level < MOST_TREE_LEVELS; level++)
    free(reuse->live_after[level]);
  free(reuse->dead);
  free(reuse->stamps);
  free(reuse->used_lines);
  free(reuse);
}

void reuse_empty(struct reuse *reuse) {
  while (reuse->used_count > 0)
    reuse->stamps[reuse->used_lines[--reuse->used_count]] = 0;
  reset_stamps(reuse);
}

// The last point whose size is at most `distance`.
static size_t point_below(size_t distance) {
  size_t halves = distance / (CURVE_LEAST_LINES / 2);
  size_t doublings = (size_t)(62 - __builtin_clzll(halves));
  return 2 * doublings + (halves >> doublings & 1);
}

static void count_far_reuse(struct reuse *reuse, size_t killed, struct reuse_histogram *histogram) {
  size_t word_index = killed / STAMPS_IN_WORD;
  uint64_t bit = (uint64_t)1 << killed % STAMPS_IN_WORD;
  reuse->dead[word_index] |= bit;
  size_t distance = live_count(reuse->dead[word_index] | (bit - 1)) +
                    tree_add(reuse, word_index, -1U) + reuse->live_in_open_words;
  if (distance >= CURVE_LEAST_LINES)
    histogram->reuses[point_below(distance)]++;
}

// Counts accesses whose new stamps all lie in one word.
static void count_in_word(struct reuse *reuse, const uint32_t *lines, const uint32_t *killed,
                          size_t count, struct reuse_histogram *histogram) {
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
      count_far_reuse(reuse, killed[far[i]], histogram);
    } else {
      reuse->used_lines[reuse->used_count++] = lines[far[i]];
      histogram->first_uses++;
    }
}

void reuse_count(struct reuse *reuse, const struct batch *lines,
                 struct reuse_histogram *histogram) {
  size_t count = lines->count;
  if (reuse->next_stamp + count > reuse->stamp_capacity)
    renumber(reuse);
  reuse->used_lines = memory_grow(reuse->used_lines, &reuse->used_capacity,
                                  reuse->used_count + TRACE_CAPACITY, sizeof(uint32_t));
  uint32_t killed[TRACE_CAPACITY], *stamps = reuse->stamps, next = (uint32_t)reuse->next_stamp;
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++)
    __builtin_prefetch(stamps + lines->accesses[i]);
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++) {
    uint32_t *stamp = stamps + lines->accesses[i];
    killed[i] = *stamp;
    *stamp = next++;
  }
  for (size_t done = 0, part = 0; done < count; done += part) {
    part = size_min(count - done, STAMPS_IN_WORD - reuse->next_stamp % STAMPS_IN_WORD);
    count_in_word(reuse, lines->accesses + done, killed + done, part, histogram);
  }
}
