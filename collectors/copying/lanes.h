// One thread's lanes: depth-first walks that take turns. dfs_interleaved.c explains the idea.
// Invariant: each slot in a copy that still refers to from-space is the next edge of a busy lane,
// or waits on a busy lane's stack or in the overflow. An idle lane's stack is empty.
#pragma once

#include "collectors/copying/depth_first.h"
#include "collectors/spaces/chunks.h"

enum {
  MAX_LANES = 128,
  LANE_STACK_WORDS = 72, // no power of two, so that the stacks' tops fall in different cache sets
};

struct lane {
  _Alignas(64) struct edge next; // prefetched
  struct chunk chunk;
  struct work_list stack; // others take from its base
  word *stack_end;
};

struct lanes {
  _Alignas(THREAD_GAP_BYTES) struct evacuation spaces; // a copy, for is_condemned
  struct chunk_supply supply;
  struct work_list *overflow; // what the lanes' stacks had no room for
  word *root, *roots_end;     // those that are still to be started
  size_t count, busy, victim;
  ptrdiff_t credit;             // above zero if the first lane's steps have lately been short
  struct lane lanes[MAX_LANES]; // the busy ones first
};

// `stacks` has LANE_STACK_WORDS for each lane.
void lanes_prepare(struct lanes *self, size_t count, word *stacks, struct work_list *overflow);

// Starts an evacuation with `count` of the lanes.
void lanes_begin(struct lanes *self, size_t count, struct chunk_supply supply, word *roots,
                 size_t root_count);

static inline bool lanes_have_work(const struct lanes *self) {
  return self->busy > 0 || self->root < self->roots_end || !work_list_is_empty(self->overflow);
}

// Gives the busy lanes their turns, and finds work for an idle one. Returns how many edges they
// followed.
size_t lanes_run_round(struct lanes *self);
// The same while other threads are copying, so that each object has to be claimed.
size_t lanes_run_contested_round(struct lanes *self);

// Closes the lanes' chunks.
void lanes_finish(struct lanes *self);
