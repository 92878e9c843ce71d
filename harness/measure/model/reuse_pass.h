// The pass count_reuses; reuse_stamps.h explains the stamps.
//
// Most accesses are "near": they kill a stamp of their own batch, at most NEAR_STAMPS back, and so
// hit at every size of the curve. The stamps that they kill never enter the bitmap, and only the
// "far" accesses go through the tree, after the whole batch has its stamps. A far access cannot
// tell that some stamps died early. It counts only those from before the batch or from more than
// NEAR_STAMPS back, and any near access to one of those has come already.
#pragma once

#include "harness/measure/model/reuse_stamps.h"

enum { NEAR_STAMPS = CURVE_LEAST_LINES, NO_POSITION = TRACE_CAPACITY };

struct stamped_batch {
  // For each access: its line without the gap, and the position of the access whose stamp it kills
  // if it is near, or else NO_POSITION.
  VECTOR_ALIGNED uint32_t lines[BATCH_ROOM], near_kills[BATCH_ROOM];
  // For each far access: the stamp that it kills, which is 0 for a first use, and its position.
  uint32_t far_kills[BATCH_ROOM], far_positions[BATCH_ROOM];
  size_t count, far_count;
};

// The last vector is filled up with repeats, which are near and change no distance.
static inline void list_lines(const struct reuse *reuse, const struct access_batch *batch,
                              struct stamped_batch *stamped) {
  uint32_t lower_lines = reuse->lower_lines, gap_lines = reuse->gap_lines;
  for (size_t i = 0; i < batch->count; i += LANE_COUNT) {
    lanes numbers = lanes_load(batch->accesses + i) & LINE_MASK;
    lanes_store(stamped->lines + i, numbers - ((lanes)(numbers >= lower_lines) & gap_lines));
  }
  lanes_repeat_last(stamped->lines, batch->count);
  stamped->count = round_up(batch->count, LANE_COUNT);
}

// Sets the distances too, except those of the far accesses that are no first use.
ALWAYS_INLINE void give_stamps(lane_compressor *keep, struct reuse *reuse,
                               struct stamped_batch *stamped, uint32_t *distances) {
  uint32_t *stamps = reuse->stamps, first = (uint32_t)reuse->next_stamp;
  size_t count = stamped->count, far_count = 0;
  lanes positions = lanes_from(0);
  for (size_t i = 0; i < count; i += LANE_COUNT, positions += LANE_COUNT) {
    lanes killed = {0};
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANE_COUNT; lane++) {
      uint32_t *stamp = stamps + stamped->lines[i + lane];
      killed[lane] = *stamp;
      *stamp = first + (uint32_t)(i + lane);
    }
    lanes earlier = killed - first;
    lanes is_near = (lanes)((killed >= first) & (positions - earlier <= NEAR_STAMPS));
    lanes_store(distances + i, (lanes)(killed == 0) & NEVER_USED);
    lanes_store(stamped->near_kills + i, (earlier & is_near) | (NO_POSITION & ~is_near));
    keep(stamped->far_positions + far_count, positions, is_near);
    far_count += keep(stamped->far_kills + far_count, killed, is_near);
  }
  stamped->far_count = far_count;
}

// Adds the batch's stamps to the bitmap, but for those that near accesses kill.
static inline void add_stamps(struct reuse *reuse, const struct stamped_batch *stamped) {
  enum { HALF = STAMPS_IN_WORD / 2 };
  VECTOR_ALIGNED uint32_t is_live[NO_POSITION + STAMPS_IN_WORD];
  size_t count = stamped->count;
  memset(is_live, UINT8_MAX, count * sizeof *is_live);
  memset(is_live + count, 0, STAMPS_IN_WORD * sizeof *is_live);
#pragma GCC unroll 8
  for (size_t i = 0; i < count; i++)
    is_live[stamped->near_kills[i]] = 0;
  for (size_t first = 0; first < count; first += STAMPS_IN_WORD) {
    lanes low = {0}, high = {0};
#pragma GCC unroll 8
    for (size_t i = 0; i < HALF; i += LANE_COUNT) {
      low |= lanes_load(is_live + first + i) & 1 << lanes_from(i);
      high |= lanes_load(is_live + first + HALF + i) & 1 << lanes_from(i);
    }
    add_word(reuse, lanes_sum(low) | (uint64_t)lanes_sum(high) << HALF);
  }
}

// The last point whose size is at most `distance`, or else the first point.
static inline size_t point_below(size_t distance) {
  size_t halves = size_max(distance, CURVE_LEAST_LINES) / (CURVE_LEAST_LINES / 2);
  size_t doublings = (size_t)(62 - __builtin_clzll(halves));
  return 2 * doublings + (halves >> doublings & 1);
}

// First uses and reuses come in no predictable order, so each kind gets a list and a loop.
ALWAYS_INLINE void count_far(lane_compressor *keep, struct reuse *shared,
                             struct stamped_batch *stamped, uint32_t *distances,
                             struct reuse_histogram *histogram) {
  const struct reuse reuse = *shared;                  // a local copy stays in registers
  uint32_t reuses[BATCH_ROOM], first_uses[BATCH_ROOM]; // their numbers among the far accesses
  size_t reuse_count = 0;
  lanes_store(stamped->far_kills + stamped->far_count, (lanes){0});
  for (size_t i = 0; i < stamped->far_count; i += LANE_COUNT) {
    lanes is_first = (lanes)(lanes_load(stamped->far_kills + i) == 0);
    keep(first_uses + i - reuse_count, lanes_from(i), ~is_first);
    reuse_count += keep(reuses + reuse_count, lanes_from(i), is_first);
  }
  size_t first_count = stamped->far_count - reuse_count;
  for (size_t i = 0; i < reuse_count; i++) {
    size_t word_index = stamped->far_kills[reuses[i]] / STAMPS_IN_WORD;
    __builtin_prefetch(reuse.live + word_index);
    __builtin_prefetch(reuse.live_before[0] + word_index);
  }
  for (size_t i = 0; i < first_count; i++)
    reuse.used_lines[reuse.used_count + i] = stamped->lines[stamped->far_positions[first_uses[i]]];
  shared->used_count += first_count;
  histogram->first_uses += first_count;
  for (size_t i = 0; i < reuse_count; i++) {
    size_t far = reuses[i], used_by_then = reuse.used_count + (far - i);
    size_t distance = used_by_then - kill_stamp(&reuse, stamped->far_kills[far]);
    distances[stamped->far_positions[far]] = (uint32_t)distance;
    histogram->reuses[point_below(distance)] += distance >= CURVE_LEAST_LINES;
  }
}

ALWAYS_INLINE void count_reuses_with(lane_compressor *keep, struct reuse *reuse,
                                     const struct access_batch *batch, uint32_t *distances,
                                     struct reuse_histogram *histogram) {
  if (reuse->next_stamp + TRACE_CAPACITY > reuse->stamp_capacity)
    renumber(reuse);
  reuse->used_lines = memory_grow(reuse->used_lines, &reuse->used_capacity,
                                  reuse->used_count + TRACE_CAPACITY, sizeof(uint32_t));
  struct stamped_batch stamped;
  list_lines(reuse, batch, &stamped);
  give_stamps(keep, reuse, &stamped, distances);
  add_stamps(reuse, &stamped);
  count_far(keep, reuse, &stamped, distances, histogram);
}
