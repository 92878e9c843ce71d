// Each access takes the next stamp, and kills the one that its line had. A distance is then the
// number of live stamps after the killed one (Bennett and Kruskal, 1975). A bitmap says which are
// dead, and a shallow tree over its words sums the live ones.
//
// Most accesses kill a stamp in the newest two words. Those are too near to miss at any size of
// the curve, so these words are "open": the tree learns of them only once they are older. When the
// stamps run out the live ones are renumbered, so memory does not grow with the trace.
#include "harness/model/reuse.h"

#include <stdlib.h>

enum {
  STAMPS_IN_WORD = 64,
  OPEN_WORDS = CURVE_LEAST_LINES / STAMPS_IN_WORD,
  FANOUT = 8,
  MOST_TREE_LEVELS = 9,
  LEAST_STAMPS = 1 << 18,
  STAMPS_FOR_EACH_LINE = 64,
  LOOK_AHEAD = BATCH_PADDING,
};

struct reuse {
  uint32_t *stamps; // by line; 0 if it has not been used
  uint32_t *used_lines;
  size_t used_count, used_capacity;
  size_t next_stamp, stamp_capacity;
  uint64_t *dead;
  size_t live_in_open_words;
  // For each word, or group of words, the live stamps in its later siblings.
  uint32_t *live_after[MOST_TREE_LEVELS];
  size_t tree_levels;
};

static unsigned live_count(uint64_t dead_bits) {
  return (unsigned)__builtin_popcountll(~dead_bits);
}

// Changes the word's number of live stamps, and returns the number in the closed words after it.
ALWAYS_INLINE size_t tree_add(struct reuse *reuse, size_t word, uint32_t change) {
  static const uint32_t earlier[2 * FANOUT] = {~0U, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U};
  size_t live = 0;
  for (size_t level = 0; level < reuse->tree_levels; level++, word /= FANOUT) {
    uint32_t *siblings = reuse->live_after[level] + word / FANOUT * FANOUT;
    live += siblings[word % FANOUT];
#pragma GCC unroll 2
    for (size_t i = 0; i < FANOUT; i += LANE_COUNT) {
      lanes sums =
          lanes_load(siblings + i) + (lanes_load(earlier + FANOUT - word % FANOUT + i) & change);
      memcpy(siblings + i, &sums, sizeof sums);
    }
  }
  return live;
}

static void free_stamps(struct reuse *reuse) {
  free(reuse->dead);
  while (reuse->tree_levels > 0)
    free(reuse->live_after[--reuse->tree_levels]);
}

// Starts afresh, with stamps 1 to used_count live, and open words that hold none.
static void reset_stamps(struct reuse *reuse) {
  free_stamps(reuse);
  size_t wanted = size_max(reuse->used_count * STAMPS_FOR_EACH_LINE, LEAST_STAMPS);
  reuse->stamp_capacity = size_min(wanted, UINT32_MAX);
  size_t words = divide_up(reuse->stamp_capacity, STAMPS_IN_WORD);
  reuse->dead = memory_zeroed(words, sizeof(uint64_t));
  for (size_t nodes = words; nodes > 1; nodes = divide_up(nodes, FANOUT))
    reuse->live_after[reuse->tree_levels++] =
        memory_zeroed(round_up(nodes, FANOUT), sizeof(uint32_t));

  size_t closed_words = divide_up(reuse->used_count + 1, STAMPS_IN_WORD);
  reuse->next_stamp = (closed_words + OPEN_WORDS) * STAMPS_IN_WORD;
  reuse->dead[0] = 1;
  for (size_t stamp = reuse->used_count + 1; stamp < reuse->next_stamp; stamp++)
    reuse->dead[stamp / STAMPS_IN_WORD] |= (uint64_t)1 << stamp % STAMPS_IN_WORD;
  for (size_t word = 0; word < closed_words; word++)
    tree_add(reuse, word, live_count(reuse->dead[word]));
  reuse->live_in_open_words = 0;
}

static void renumber(struct reuse *reuse) {
  size_t words = divide_up(reuse->next_stamp, STAMPS_IN_WORD);
  uint32_t *live_before = reuse->live_after[0]; // the tree is about to be rebuilt
  for (size_t word = 0, live = 0; word < words; live += live_count(reuse->dead[word++]))
    live_before[word] = (uint32_t)live;
  for (size_t i = 0; i < reuse->used_count; i++) {
    uint32_t *stamp = &reuse->stamps[reuse->used_lines[i]];
    size_t word = *stamp / STAMPS_IN_WORD;
    uint64_t from_here_on = ~(uint64_t)0 << *stamp % STAMPS_IN_WORD;
    *stamp = 1 + live_before[word] + live_count(reuse->dead[word] | from_here_on);
  }
  reset_stamps(reuse);
}

struct reuse *reuse_create(size_t line_count) {
  struct reuse *reuse = memory_zeroed(1, sizeof *reuse);
  reuse->stamps = memory_zeroed(line_count, sizeof(uint32_t));
  reset_stamps(reuse);
  return reuse;
}

void reuse_destroy(struct reuse *reuse) {
  if (!reuse)
    return;
  free_stamps(reuse);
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

static void count_far_access(struct reuse *reuse, uint32_t line, size_t killed,
                             struct reuse_histogram *histogram) {
  if (killed == 0) {
    reuse->used_lines[reuse->used_count++] = line;
    histogram->first_uses++;
  } else {
    size_t word = killed / STAMPS_IN_WORD;
    uint64_t before = ((uint64_t)1 << killed % STAMPS_IN_WORD) - 1;
    size_t distance = live_count(reuse->dead[word] | before) + tree_add(reuse, word, -1U) +
                      reuse->live_in_open_words;
    if (distance >= CURVE_LEAST_LINES)
      histogram->reuses[point_below(distance)]++;
  }
  reuse->live_in_open_words++;
}

// Counts accesses whose stamps all lie in one word.
static void count_in_word(struct reuse *reuse, const uint32_t *lines, size_t count,
                          struct reuse_histogram *histogram) {
  uint32_t *stamps = reuse->stamps;
  uint64_t *dead = reuse->dead;
  size_t next = reuse->next_stamp, first_open_word = next / STAMPS_IN_WORD + 1 - OPEN_WORDS;
  if (next % STAMPS_IN_WORD == 0) {
    unsigned live = live_count(dead[first_open_word - 1]);
    tree_add(reuse, first_open_word - 1, live);
    reuse->live_in_open_words -= live;
  }
  for (size_t i = 0; i < count; i++) {
    __builtin_prefetch((void *)((uintptr_t)stamps + lines[i + LOOK_AHEAD] * sizeof(uint32_t)));
    size_t killed = stamps[lines[i]];
    stamps[lines[i]] = (uint32_t)next++;
    dead[killed / STAMPS_IN_WORD] |= (uint64_t)1 << killed % STAMPS_IN_WORD;
    if (killed / STAMPS_IN_WORD < first_open_word)
      count_far_access(reuse, lines[i], killed, histogram);
  }
  reuse->next_stamp = next;
}

void reuse_count(struct reuse *reuse, const struct batch *accesses,
                 struct reuse_histogram *histogram) {
  if (reuse->next_stamp + accesses->count > reuse->stamp_capacity)
    renumber(reuse);
  reuse->used_lines = memory_grow(reuse->used_lines, &reuse->used_capacity,
                                  reuse->used_count + TRACE_CAPACITY, sizeof(uint32_t));
  for (size_t done = 0, count = 0; done < accesses->count; done += count) {
    count = size_min(accesses->count - done, STAMPS_IN_WORD - reuse->next_stamp % STAMPS_IN_WORD);
    count_in_word(reuse, accesses->lines + done, count, histogram);
  }
}
