#include "collectors/copying/lanes.h"

#include "collectors/parallel/claim.h"

enum {
  NEAR_BYTES = 128,
  FAR_STEP_COST = 8,
  MOST_CREDIT = 32,
  PAIR_WORDS = 3,
  CHUNK_PREFETCH_WORDS = 16,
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

// Makes room on the lane's stack. Its newest `keep` entries move to the bottom, and the older ones
// go to the overflow.
static void spill(struct lanes *self, struct lane *lane, size_t keep) {
  word *bottom = lane->stack_end - LANE_STACK_WORDS;
  size_t depth = work_list_length(&lane->stack);
  keep = size_min(keep, depth);
  move_words(self->overflow->top, lane->stack.base, depth - keep);
  self->overflow->top += depth - keep;
  move_words(bottom, lane->stack.top - keep, keep);
  lane->stack = (struct work_list){bottom, bottom + keep};
}

// Gives a lane with an empty stack its share of the overflow. The entries are taken side by side,
// so that the children of one object stay together.
static bool refill(struct lanes *self, struct lane *lane) {
  size_t waiting = work_list_length(self->overflow);
  size_t count = size_min(divide_up(waiting, self->count), LANE_STACK_WORDS / 2);
  word *bottom = lane->stack_end - LANE_STACK_WORDS;
  lane->stack = (struct work_list){bottom, bottom};
  self->overflow->top -= count;
  for (size_t i = 0; i < count; i++) {
    struct edge edge = edge_at(as_object(load(self->overflow->top + i)));
    prefetch_object(edge.object);
    work_list_push(&lane->stack, edge.slot);
  }
  return count > 0;
}

// Copies an object's fields, prefetches its children, and pushes their slots, the first field last.
// Which fields hold children is hard to predict, so this has no branch for it: every slot is stored
// on the stack, and the top moves only for one that is to stay.
// A child's size is not known yet. That of a pair is taken to be a pair, and any other to reach
// into the next cache line.
ALWAYS_INLINE void copy_and_push(const struct evacuation *spaces, const word *object, word header,
                                 word *copy, struct work_list *stack, bool prefetches) {
  size_t words = header_words(header);
  size_t from_words = header_is_raw(header) ? 0 : spaces->from_words;
  size_t reach = words <= PAIR_WORDS ? PAIR_WORDS - 1 : CACHE_LINE_WORDS;
  for (size_t i = words - 1; i > 0; i--) {
    word value = load(object + i);
    store(copy + i, value);
    bool is_child = refers_into(value, spaces->from, from_words);
    store(stack->top, as_reference(copy + i));
    stack->top += is_child;
    const word *child = is_child ? as_object(value) : object;
    __asm__("" : "+r"(child)); // keeps the compiler from making a branch of that choice
    if (prefetches)
      prefetch_ends(child, reach);
  }
}

// Copies the lane's next object where its chunk or its stack is too short for the quick way.
__attribute__((noinline)) static void copy_slowly(struct lanes *self, struct lane *lane,
                                                  word header, bool contested) {
  struct edge edge = lane->next;
  if (!claim_to_copy(contested, edge.object, header, BEING_COPIED)) {
    store(edge.slot, forwarding_address(edge.object, load_shared(edge.object)));
    return;
  }
  word *copy = chunk_take(&self->supply, &lane->chunk, header_words(header));
  store_shared(edge.object, as_reference(copy));
  store(edge.slot, as_reference(copy));
  if (header_is_raw(header)) {
    fill_copy(edge.object, header, copy);
    return;
  }
  bool is_wide = header_fields(header) > LANE_STACK_WORDS / 2;
  if (is_wide || header_fields(header) > (size_t)(lane->stack_end - lane->stack.top))
    spill(self, lane, is_wide ? 0 : LANE_STACK_WORDS / 2);
  struct work_list *stack = is_wide ? self->overflow : &lane->stack;
  struct work_list local_stack = *stack;
  const struct evacuation spaces = self->spaces;
  store(copy, header);
  copy_and_push(&spaces, edge.object, header, copy, &local_stack, !is_wide);
  *stack = local_stack;
}

// What a turn changes of its lane, in registers.
struct walk {
  struct edge edge; // which has no slot once it has been followed, until the next is chosen
  word *cursor;
  struct work_list stack;
};

// Returns false if the stack is empty.
ALWAYS_INLINE bool pop_edge(struct walk *walk) {
  bool has_edge = !work_list_is_empty(&walk->stack);
  walk->edge = LIKELY(has_edge) ? edge_at(work_list_pop(&walk->stack)) : (struct edge){0};
  return has_edge;
}

enum pace {
  TAKING_TURNS,
  IN_ORDER, // as dfs, with branches and no prefetching: the hardware predicts such a walk well
};

// Copies the object of the walk's edge, which has been claimed, and chooses the next edge.
ALWAYS_INLINE void copy_quickly(const struct evacuation *spaces, struct walk *walk, word header,
                                enum pace pace) {
  const word *object = walk->edge.object;
  word *copy = walk->cursor;
  walk->cursor += header_words(header);
  store(walk->edge.slot, as_reference(copy));
  store(copy, header);
  walk->edge.slot = NULL;
  if (pace == IN_ORDER && !header_is_raw(header))
    walk->edge =
        copy_fields(spaces, object, header_words(header), copy, &walk->stack, FIRST_FIELD_FIRST);
  else
    copy_and_push(spaces, object, header, copy, &walk->stack, pace == TAKING_TURNS);
  if (!walk->edge.slot)
    pop_edge(walk);
}

// Follows edges until it has copied one object, and adds their number to `edges`. Returns false if
// it had to copy slowly, or if the stack ran out first.
ALWAYS_INLINE bool copy_one(struct lanes *self, const struct evacuation *spaces, struct lane *lane,
                            struct walk *walk, enum pace pace, bool contested, size_t *edges) {
  for (;;) {
    ++*edges;
    word *object = walk->edge.object;
    word header = contested ? load_shared(object) : load(object);
    if (!is_header(header)) {
      store(walk->edge.slot, contested ? forwarding_address(object, header) : header);
      if (!pop_edge(walk))
        return false;
    } else if (UNLIKELY(header_words(header) > (size_t)(lane->chunk.end - walk->cursor) ||
                        header_words(header) > (size_t)(lane->stack_end - walk->stack.top))) {
      lane->next = walk->edge, lane->chunk.cursor = walk->cursor, lane->stack = walk->stack;
      copy_slowly(self, lane, header, contested);
      walk->cursor = lane->chunk.cursor, walk->stack = lane->stack;
      pop_edge(walk);
      return false;
    } else if (LIKELY(claim_to_copy(contested, object, header, as_reference(walk->cursor)))) {
      copy_quickly(spaces, walk, header, pace);
      return true;
    }
  }
}

// Returns false if the lane has run out of work. The next object was prefetched when its slot was
// pushed, but that may be long ago.
ALWAYS_INLINE bool end_turn(struct lanes *self, struct lane *lane, struct walk walk) {
  lane->chunk.cursor = walk.cursor;
  if (UNLIKELY(!walk.edge.slot)) {
    if (!refill(self, lane))
      return false;
    walk.stack = lane->stack;
    walk.edge = edge_at(work_list_pop(&walk.stack));
  }
  prefetch_ends(walk.edge.object, PAIR_WORDS - 1);
  prefetch(walk.cursor + CHUNK_PREFETCH_WORDS); // there are more chunks than the hardware follows
  lane->next = walk.edge;
  lane->stack.top = walk.stack.top;
  return true;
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
