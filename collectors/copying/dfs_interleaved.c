// Many depth-first walks that take turns. A walk, or lane, prefetches its next object and yields,
// so the lanes' misses overlap; and it copies into a chunk of its own, so what it leaves is in
// depth-first order. An idle lane takes the oldest entry of another's stack, which is likely to be
// the most work. A lane whose next object lies near its last does not yield: in a heap that is
// already in order this is plain depth-first copying.
// Invariant: each slot in a copy that still refers to from-space is the next edge of a busy lane,
// or waits on a busy lane's stack or in the overflow. An idle lane's stack is empty.
// Space: that of dfs, a short stack for each lane, and the unused ends of chunks. Those are at most
// a 16th of from-space for the last chunks, and a 64th of each of the others.
#include "collectors/copying/depth_first.h"
#include "collectors/spaces/semispace.h"

enum {
  MAX_LANES = 128,
  STACK_WORDS = 72,        // no power of two, so that the stacks' tops fall in different cache sets
  WORDS_FOR_A_LANE = 2048, // of space; a smaller heap has fewer lanes
  SMALLEST_CHUNK_WORDS = 32,
  LAST_CHUNKS_SHARE = 16, // of from-space: the most that the lanes' last chunks may waste
  TAIL_SHARE = 64,        // of a chunk: the most that is given up because an object does not fit
  NEAR_BYTES = 2048,
  FAR_STEP_COST = 4,
  MOST_CREDIT = 256,
  CHUNK_PREFETCH_WORDS = 16,
  ROOT_PREFETCH = 16,
};

struct lane {
  struct edge next;       // prefetched
  word *cursor, *end;     // what is left of its chunk
  struct work_list stack; // others take from its base
  word *stack_end;
};

struct interleaver {
  struct evacuation evacuation;
  struct lane lanes[MAX_LANES]; // the busy ones first
  size_t lane_count, busy, victim;
  struct work_list overflow; // what the lanes' stacks had no room for
  size_t chunk_limit_words, expected_words;
  // Of the evacuation in progress:
  const word *start;
  size_t chunk_ceiling_words, tail_budget_words;
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct interleaver *self = (struct interleaver *)evacuation;
  self->lane_count = size_min(setting(settings, "lanes"), space_words / WORDS_FOR_A_LANE);
  self->chunk_limit_words = setting(settings, "chunk") / WORD_BYTES;
  self->expected_words = space_words;
  evacuation->fixed_bytes = self->lane_count * STACK_WORDS * WORD_BYTES;
  word *stacks = heap_take(heap, evacuation->fixed_bytes, REGION_WORK_LIST);
  for (size_t i = 0; stacks && i < self->lane_count; i++, stacks += STACK_WORDS)
    self->lanes[i] = (struct lane){.stack = {stacks, stacks}, .stack_end = stacks + STACK_WORDS};
  return stacks && heap_take_work_list(heap, space_words, &self->overflow);
}

// Gives up the rest of the lane's chunk, or hands it back if nothing lies beyond.
static void close_chunk(struct interleaver *self, struct lane *lane) {
  if (lane->end == self->evacuation.cursor)
    self->evacuation.cursor = lane->cursor;
  else
    evacuation_waste(&self->evacuation, (size_t)(lane->end - lane->cursor));
  lane->cursor = lane->end = NULL;
}

// Room for an object that does not fit in the lane's chunk. Chunks are sized by what survived the
// last time or has been copied so far, so that a few survivors do not get large ones.
static word *place_outside_chunk(struct interleaver *self, struct lane *lane, size_t words) {
  size_t survivors =
      size_max(self->expected_words, (size_t)(self->evacuation.cursor - self->start));
  size_t chunk =
      size_min(size_max(survivors / LAST_CHUNKS_SHARE / self->lane_count, SMALLEST_CHUNK_WORDS),
               self->chunk_ceiling_words);
  size_t tail = lane->end == self->evacuation.cursor ? 0 : (size_t)(lane->end - lane->cursor);
  if (words > chunk || tail > chunk / TAIL_SHARE || tail > self->tail_budget_words)
    return evacuation_take(&self->evacuation, words);
  self->tail_budget_words -= tail;
  close_chunk(self, lane);
  lane->cursor = evacuation_take(&self->evacuation, chunk) + words;
  lane->end = self->evacuation.cursor;
  return lane->cursor - words;
}

// Makes room on the lane's stack. Its newest `keep` entries move to the bottom, and the older ones
// go to the overflow.
static void spill(struct interleaver *self, struct lane *lane, size_t keep) {
  word *bottom = lane->stack_end - STACK_WORDS;
  size_t depth = (size_t)(lane->stack.top - lane->stack.base);
  keep = size_min(keep, depth);
  move_words(self->overflow.top, lane->stack.base, depth - keep);
  self->overflow.top += depth - keep;
  move_words(bottom, lane->stack.top - keep, keep);
  lane->stack = (struct work_list){bottom, bottom + keep};
}

// Copies the lane's next object where its chunk or its stack is too short for the quick way.
__attribute__((noinline)) static struct edge copy_slowly(struct interleaver *self,
                                                         struct lane *lane, word header) {
  size_t words = header_words(header);
  word *copy = words <= (size_t)(lane->end - lane->cursor) ? (lane->cursor += words) - words
                                                           : place_outside_chunk(self, lane, words);
  size_t fields = header_fields(header);
  bool wide = fields > STACK_WORDS / 2;
  if (wide || fields > (size_t)(lane->stack_end - lane->stack.top))
    spill(self, lane, wide ? 0 : STACK_WORDS / 2);
  return copy_and_descend(&self->evacuation, lane->next, header, copy,
                          wide ? &self->overflow : &lane->stack, FIRST_FIELD_FIRST);
}

// Gives a lane with an empty stack its share of the overflow. The entries are taken side by side,
// so that the children of one object stay together.
static bool refill(struct interleaver *self, struct lane *lane) {
  size_t waiting = (size_t)(self->overflow.top - self->overflow.base);
  word *bottom = lane->stack_end - STACK_WORDS;
  lane->stack = (struct work_list){bottom, bottom};
  if (waiting == 0)
    return false;
  size_t count = size_min(divide_up(waiting, self->lane_count), STACK_WORDS / 2);
  self->overflow.top -= count;
  move_words(bottom, self->overflow.top, count);
  lane->stack.top += count;
  return true;
}

// Whether the lane keeps its turn. A step to a nearby object earns a credit and a step to a far one
// costs several, and the lane yields when its credit falls below zero. So it seldom yields in a
// heap that is mostly in order, where that would only upset the hardware's prefetching.
ALWAYS_INLINE bool goes_on(const word *next, const word *last, ptrdiff_t *credit) {
  bool is_near = (uintptr_t)next - (uintptr_t)last + NEAR_BYTES < 2 * NEAR_BYTES;
  *credit += is_near ? 1 : -FAR_STEP_COST;
  if (*credit > MOST_CREDIT)
    *credit = MOST_CREDIT;
  return *credit >= 0;
}

// Walks until the next object is far away. Returns false if the lane has run out of work.
ALWAYS_INLINE bool take_turn(struct interleaver *self, const struct evacuation *spaces,
                             struct lane *lane) {
  struct edge edge = lane->next;
  word *cursor = lane->cursor;
  struct work_list stack = lane->stack;
  const word *last = NULL;
  ptrdiff_t credit = 0;
  do {
    last = edge.object;
    word header = load(edge.object);
    size_t words = header_words(header);
    if (!is_header(header)) {
      store(edge.slot, header);
      edge.slot = NULL;
    } else if (LIKELY(words <= (size_t)(lane->end - cursor) &&
                      words <= (size_t)(lane->stack_end - stack.top))) {
      edge = copy_and_descend(spaces, edge, header, cursor, &stack, FIRST_FIELD_FIRST);
      cursor += words;
    } else {
      lane->next = edge, lane->cursor = cursor, lane->stack = stack;
      edge = copy_slowly(self, lane, header);
      cursor = lane->cursor, stack = lane->stack;
    }
    if (edge.slot)
      continue;
    if (UNLIKELY(work_list_is_empty(&stack))) {
      lane->cursor = cursor;
      if (!refill(self, lane))
        return false;
      stack = lane->stack;
    }
    edge = edge_at(work_list_pop(&stack));
  } while (goes_on(edge.object, last, &credit));
  prefetch_object(edge.object);
  if (lane->end - cursor > CHUNK_PREFETCH_WORDS)
    prefetch(cursor + CHUNK_PREFETCH_WORDS); // there are more chunks than the hardware follows
  lane->next = edge, lane->cursor = cursor, lane->stack.top = stack.top;
  return true;
}

static void start_lane(struct interleaver *self, word *slot) {
  struct lane *lane = &self->lanes[self->busy++];
  lane->next = edge_at(slot);
  prefetch_object(lane->next.object);
}

// Looks in the overflow and at one busy lane for work that an idle lane could take.
static void share_work(struct interleaver *self) {
  self->victim = self->victim + 1 < self->busy ? self->victim + 1 : 0;
  struct work_list *stack = &self->lanes[self->victim].stack;
  if (!work_list_is_empty(&self->overflow))
    start_lane(self, work_list_pop(&self->overflow));
  else if (!work_list_is_empty(stack))
    start_lane(self, as_object(load(stack->base++)));
}

// Starts a lane on the first root from `root` whose object has no copy yet, and returns the root
// after it. Only one root is started in each round. Later roots may point into the structure that
// this one leads to, and its walk should get there first.
ALWAYS_INLINE word *start_root(struct interleaver *self, const struct evacuation *spaces,
                               word *root, const word *end) {
  for (; root < end; root++) {
    if (end - root > ROOT_PREFETCH && is_condemned(spaces, load(root + ROOT_PREFETCH)))
      prefetch_object(as_object(root[ROOT_PREFETCH]));
    word value = load(root);
    if (!is_condemned(spaces, value))
      continue;
    word header = load(as_object(value));
    if (is_header(header)) {
      start_lane(self, root);
      return root + 1;
    }
    store(root, header);
  }
  return root;
}

static void interleave(struct interleaver *self, word *root, const word *roots_end) {
  const struct evacuation spaces = self->evacuation;
  do {
    if (self->busy > 0 && self->busy < self->lane_count)
      share_work(self);
    if (self->busy < self->lane_count)
      root = start_root(self, &spaces, root, roots_end);
    for (struct lane *lane = self->lanes; lane < self->lanes + self->busy;) {
      if (LIKELY(take_turn(self, &spaces, lane))) {
        lane++;
      } else if (lane != &self->lanes[--self->busy]) {
        struct lane idle = *lane;
        *lane = self->lanes[self->busy];
        self->lanes[self->busy] = idle;
      }
    }
  } while (self->busy > 0 || root < roots_end);
}

// The lanes' last chunks may waste half of the spare room, and the tails of the other chunks the
// other half, so to-space cannot overflow.
static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct interleaver *self = (struct interleaver *)evacuation;
  size_t budget = size_min(evacuation->spare_words / 2, evacuation->from_words / LAST_CHUNKS_SHARE);
  if (self->lane_count < 2 || budget / self->lane_count < SMALLEST_CHUNK_WORDS) {
    copy_depth_first(evacuation, roots, root_count, self->overflow, FIRST_FIELD_FIRST);
    return;
  }
  self->start = evacuation->cursor;
  self->chunk_ceiling_words = size_min(self->chunk_limit_words, budget / self->lane_count);
  self->tail_budget_words = evacuation->spare_words / 2;
  size_t old_waste = evacuation->wasted_words;
  interleave(self, roots, roots + root_count);
  for (size_t i = 0; i < self->lane_count; i++) {
    ASSERT(work_list_is_empty(&self->lanes[i].stack));
    close_chunk(self, &self->lanes[i]);
  }
  ASSERT(work_list_is_empty(&self->overflow));
  self->expected_words =
      (size_t)(evacuation->cursor - self->start) - (evacuation->wasted_words - old_waste);
}

static const struct copier copier = {.state_bytes = sizeof(struct interleaver),
                                     .wastes_space = true,
                                     .reserve_share = 16,
                                     .prepare = prepare,
                                     .evacuate = evacuate};

const struct collector dfs_interleaved_collector = {
    .about = {"dfs-interleaved",
              "depth-first walks that take turns, so that their misses overlap",
              {INTEGER_OPTION("lanes", "32", 1, MAX_LANES, "walks at a time; fewer in small heaps"),
               SIZE_OPTION("chunk", "256K", 256, 1 << 30,
                           "the most to-space that a lane takes at a time")}},
    SEMISPACE_COLLECTOR(copier),
};
