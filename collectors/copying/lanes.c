// Which lanes get a turn, and where idle ones find work.
#include "collectors/copying/lanes.h"

#include "collectors/copying/lane_turn.h"

enum {
  NEAR_BYTES = 128,
  FAR_STEP_COST = 8,
  MOST_CREDIT = 32,
  ROOT_PREFETCH = 16,
};

void lanes_prepare(struct lanes *self, size_t count, word *stacks, struct work_list *overflow) {
  self->overflow = overflow;
  for (size_t i = 0; i < count; i++, stacks += LANE_STACK_WORDS)
    self->lanes[i] =
        (struct lane){.stack = {stacks, stacks}, .stack_end = stacks + LANE_STACK_WORDS};
}

void lanes_begin(struct lanes *self, size_t count, struct chunk_supply supply, word *roots,
                 size_t root_count) {
  self->spaces = *supply.evacuation;
  self->supply = supply;
  self->count = count;
  self->root = roots;
  self->roots_end = roots + root_count;
}

// A step to a nearby object earns a credit, and a step to a far one costs several.
ALWAYS_INLINE ptrdiff_t credit_after_step(ptrdiff_t credit, const word *from, const word *to) {
  bool is_near = (uintptr_t)to - (uintptr_t)from + NEAR_BYTES < 2 * NEAR_BYTES;
  credit += (is_near ? 1 + FAR_STEP_COST : 0) - FAR_STEP_COST;
  credit = credit > MOST_CREDIT ? MOST_CREDIT : credit;
  return credit < -MOST_CREDIT ? -MOST_CREDIT : credit;
}

static void start_lane(struct lanes *self, word *slot) {
  struct lane *lane = &self->lanes[self->busy++];
  lane->next = edge_at(slot);
  prefetch_object(lane->next.object);
}

// Swaps the lane with the last busy one.
ALWAYS_INLINE void stop_lane(struct lanes *self, struct lane *lane) {
  if (lane != &self->lanes[--self->busy]) {
    struct lane idle = *lane;
    *lane = self->lanes[self->busy];
    self->lanes[self->busy] = idle;
  }
}

// Looks in the overflow and at one busy lane for work that an idle lane could take.
static void find_work(struct lanes *self) {
  self->victim = self->victim + 1 < self->busy ? self->victim + 1 : 0;
  struct work_list *stack = &self->lanes[self->victim].stack;
  if (!work_list_is_empty(self->overflow))
    start_lane(self, work_list_pop(self->overflow));
  else if (!work_list_is_empty(stack))
    start_lane(self, as_object(load(stack->base++)));
}

// Starts a lane on the next root whose object has no copy yet. Only one root is started in each
// round. Later roots may point into the structure that this one leads to, and its walk should get
// there first.
static void start_root(struct lanes *self) {
  const struct evacuation spaces = self->spaces;
  word *root = self->root;
  for (const word *end = self->roots_end; root < end; root++) {
    if (end - root > ROOT_PREFETCH && is_condemned(&spaces, load(root + ROOT_PREFETCH)))
      prefetch_object(as_object(root[ROOT_PREFETCH]));
    word value = load(root);
    if (!is_condemned(&spaces, value))
      continue;
    word header = load_shared(as_object(value));
    if (is_header(header) || header == BEING_COPIED) {
      start_lane(self, root++);
      break;
    }
    store(root, header);
  }
  self->root = root;
}

static void start_more_lanes(struct lanes *self) {
  if (self->busy < self->count)
    find_work(self);
  if (self->busy < self->count && self->root < self->roots_end)
    start_root(self);
}

// The first lane walks alone while it is in credit, until its chunk is full or its stack empty.
ALWAYS_INLINE size_t walk_in_order(struct lanes *self, bool contested) {
  const struct evacuation spaces = self->spaces;
  struct lane *lane = self->lanes;
  struct walk walk = {lane->next, lane->chunk.cursor, lane->stack};
  ptrdiff_t credit = self->credit;
  size_t edges = 0;
  for (const word *last = walk.edge.object;
       credit > 0 && copy_one(self, &spaces, lane, &walk, IN_ORDER, contested, &edges) &&
       walk.edge.slot;
       last = walk.edge.object)
    credit = credit_after_step(credit, last, walk.edge.object);
  self->credit = credit;
  if (!end_turn(self, lane, walk))
    stop_lane(self, lane);
  return edges;
}

// A round need only last until the first lane's object has arrived, and more lanes than that would
// crowd the cache. Each edge was a prefetch, so a round ends after as many edges as there are
// lanes. Where objects have many children, the later lanes therefore wait.
ALWAYS_INLINE size_t take_turns(struct lanes *self, bool contested) {
  const struct evacuation spaces = self->spaces;
  const word *first_lanes_object = self->lanes->next.object;
  size_t edges = 0;
  size_t most_edges = self->count;
  const struct lane *end = self->lanes + self->busy;
  for (struct lane *lane = self->lanes; lane < end && edges < most_edges;) {
    struct walk walk = {lane->next, lane->chunk.cursor, lane->stack};
    copy_one(self, &spaces, lane, &walk, TAKING_TURNS, contested, &edges);
    if (LIKELY(end_turn(self, lane, walk))) {
      lane++;
    } else {
      stop_lane(self, lane);
      end--;
    }
  }
  if (self->busy > 0)
    self->credit = credit_after_step(self->credit, first_lanes_object, self->lanes->next.object);
  return edges;
}

ALWAYS_INLINE size_t run_round(struct lanes *self, bool contested) {
  if (self->credit > 0 && self->busy > 0)
    return walk_in_order(self, contested);
  size_t edges = take_turns(self, contested);
  if (edges < self->count) // the round had room for another lane
    start_more_lanes(self);
  return edges;
}

size_t lanes_run_round(struct lanes *self) {
  return run_round(self, false);
}

size_t lanes_run_contested_round(struct lanes *self) {
  return run_round(self, true);
}

void lanes_finish(struct lanes *self) {
  ASSERT(!lanes_have_work(self));
  for (size_t i = 0; i < self->count; i++) {
    ASSERT(work_list_is_empty(&self->lanes[i].stack));
    chunk_close(&self->supply, &self->lanes[i].chunk);
  }
  chunk_supply_end(&self->supply);
}
