// The traversals that read every object once: depth first in three orders, and breadth first in
// two. They stand for a program that knows its own types, and whatever they cost beyond such a
// program hides the differences between layouts. `make bench-walks` measures that cost.
#include "workloads/traversal.h"

// Each walk has one of these as a local variable, so that it stays in registers. The first two
// members are constants in a timed walk, and the compiler drops the tests of them.
struct walk {
  enum traversal_order order;
  const struct traversal *watcher; // the traversal, if it has a visitor to tell
  struct heap *heap;
  word unvisited; // the parity of a shared object that this walk has not come to
  struct random random;
  struct work_list pending;
  struct outcome outcome;
};

ALWAYS_INLINE bool is_breadth_first(enum traversal_order order) {
  return order == TRAVERSE_BREADTH || order == TRAVERSE_BREADTH_SHUFFLED;
}

// Returns what the field refers to, or NULL. A number is added to the checksum.
ALWAYS_INLINE word *read_child(struct walk *walk, const word *object, size_t index) {
  word field = field_read(walk->heap, object, index);
  if (!(field & 1))
    return as_object(field);
  walk->outcome.checksum += field;
  return NULL;
}

// Each of the next four functions reads an object's fields, and returns the child to visit next or
// NULL. The other children go on the pending list.

ALWAYS_INLINE word *queue_children(struct walk *walk, const word *object, size_t fields) {
#pragma GCC unroll 4
  for (size_t i = 0; i < fields; i++) {
    const word *child = read_child(walk, object, i);
    if (child)
      work_list_push(&walk->pending, child);
  }
  return NULL;
}

// Fisher and Yates's shuffle: each child takes a random place among those before it, and the child
// that had the place moves to the end. The draws depend only on the graph, so the walk is the same
// in every layout.
ALWAYS_INLINE word *queue_shuffled_children(struct walk *walk, const word *object, size_t fields) {
  word *queued = walk->pending.top;
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < fields; i++) {
    const word *child = read_child(walk, object, i);
    if (!child)
      continue;
    work_list_push(&walk->pending, child);
    if (++count > 1) {
      word *place = queued + random_below(&walk->random, count);
      store(queued + count - 1, load(place));
      store(place, as_reference(child));
    }
  }
  return NULL;
}

// The child that is read last is visited first.
ALWAYS_INLINE word *stack_children(struct walk *walk, const word *object, size_t fields) {
  word *next = NULL;
#pragma GCC unroll 4
  for (size_t i = 0; i < fields; i++) {
    word *child = read_child(walk, object, walk->order == TRAVERSE_MIRROR ? i : fields - 1 - i);
    if (!child)
      continue;
    if (next)
      work_list_push(&walk->pending, next);
    next = child;
  }
  return next;
}

// The same shuffle, on the stack. Place 0 is `next`.
ALWAYS_INLINE word *shuffle_children(struct walk *walk, const word *object, size_t fields) {
  word next = 0;
  word *stacked = walk->pending.top;
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < fields; i++) {
    word child = as_reference(read_child(walk, object, i));
    if (!child)
      continue;
    if (count++ == 0) {
      next = child;
      continue;
    }
    size_t place = random_below(&walk->random, count);
    word exchange = (next ^ child) & -(word)(place == 0); // a branch here could not be predicted
    next ^= exchange;
    child ^= exchange;
    if (count > 2 && place > 0 && place < count - 1) {
      word displaced = load(stacked + place - 1);
      store(stacked + place - 1, child);
      child = displaced;
    }
    work_list_push(&walk->pending, as_object(child));
  }
  return as_object(next);
}

ALWAYS_INLINE word *read_fields(struct walk *walk, const word *object, size_t fields) {
  walk->outcome.operations++;
  walk->outcome.checksum = checksum_add(walk->outcome.checksum, fields + 1);
  if (walk->order == TRAVERSE_BREADTH)
    return queue_children(walk, object, fields);
  if (walk->order == TRAVERSE_BREADTH_SHUFFLED)
    return queue_shuffled_children(walk, object, fields);
  return walk->order == TRAVERSE_SHUFFLED ? shuffle_children(walk, object, fields)
                                          : stack_children(walk, object, fields);
}

ALWAYS_INLINE void read_bytes(struct walk *walk, const word *object, size_t words) {
  walk->outcome.operations++;
  walk->outcome.checksum = checksum_add(walk->outcome.checksum, words);
  for (size_t i = 1; i < words; i++)
    walk->outcome.checksum += load(object + i);
}

// True if the object has this many fields, and the walk cannot have been there before.
ALWAYS_INLINE bool is_plain(word header, size_t fields) {
  const word shape = ~(word)0 << HEADER_WORDS_SHIFT | HEADER_SHARED | HEADER_RAW | HEADER_TAG;
  return (header & shape) == header_for_fields(fields);
}

// The small sizes have code of their own, in which the fields' offsets are constants, as they are
// in a compiled program. The processor can then load a field without waiting for the header.
ALWAYS_INLINE word *read_object(struct walk *walk, word *object) {
  if (walk->watcher)
    visit(walk->watcher, as_reference(object));
  word header = load(object);
  // A pair that starts with a number is a list cell. A run of them has a tight loop of its own.
  while (!walk->watcher && !is_breadth_first(walk->order) && is_plain(header, 2) &&
         LIKELY(object[1] & 1)) {
    object = read_fields(walk, object, 2);
    if (UNLIKELY(!object))
      return NULL;
    header = load(object);
  }
  if (LIKELY(is_plain(header, 2)))
    return read_fields(walk, object, 2);
  if (header & HEADER_SHARED) {
    if ((header & (HEADER_PARITY | HEADER_BARRED)) != walk->unvisited)
      return NULL;
    store(object, header ^ HEADER_PARITY);
  }
  if (header_is_raw(header)) {
    read_bytes(walk, object, header_words(header));
    return NULL;
  }
  size_t fields = header_fields(header);
  if (fields == 2)
    return read_fields(walk, object, 2);
  if (fields == 3)
    return read_fields(walk, object, 3);
  return read_fields(walk, object, fields);
}

// Preorder, from one entry after another.
ALWAYS_INLINE void walk_depth_first(struct walk *walk, const struct traversal *traversal) {
  const word *entries = traversal->starts ?: traversal->heap->roots,
             *end = entries + traversal->entry_count;
  walk->pending = (struct work_list){traversal->lists[0], traversal->lists[0]};
  for (const word *entry = entries; entry < end; entry++)
    for (word *object = root_object(entry);; object = work_list_pop(&walk->pending)) {
      do
        object = read_object(walk, object);
      while (object);
      if (work_list_is_empty(&walk->pending))
        break;
    }
}

// Level by level, from all the entries at once.
ALWAYS_INLINE void walk_breadth_first(struct walk *walk, const struct traversal *traversal) {
  word *entries = traversal->starts ?: traversal->heap->roots;
  struct work_list level = {entries, entries + traversal->entry_count};
  for (size_t depth = 0; !work_list_is_empty(&level); depth++) {
    walk->pending = (struct work_list){traversal->lists[depth % 2], traversal->lists[depth % 2]};
    for (const word *entry = level.base; entry < level.top; entry++)
      read_object(walk, root_object(entry));
    level = walk->pending;
  }
}

ALWAYS_INLINE struct outcome walk_in_order(const struct traversal *traversal,
                                           enum traversal_order order, bool is_watched) {
  struct walk walk = {order,
                      is_watched ? traversal : NULL,
                      traversal->heap,
                      traversal->parity ^ HEADER_PARITY,
                      {traversal->seed}};
  if (is_breadth_first(order))
    walk_breadth_first(&walk, traversal);
  else
    walk_depth_first(&walk, traversal);
  return walk.outcome;
}

// Each timed walk is a function of its own, so that its loop has all the registers.

__attribute__((noinline)) static struct outcome walk_depth(const struct traversal *traversal) {
  return walk_in_order(traversal, TRAVERSE_DEPTH, false);
}

__attribute__((noinline)) static struct outcome walk_breadth(const struct traversal *traversal) {
  return walk_in_order(traversal, TRAVERSE_BREADTH, false);
}

__attribute__((noinline)) static struct outcome walk_mirror(const struct traversal *traversal) {
  return walk_in_order(traversal, TRAVERSE_MIRROR, false);
}

__attribute__((noinline)) static struct outcome walk_shuffled(const struct traversal *traversal) {
  return walk_in_order(traversal, TRAVERSE_SHUFFLED, false);
}

__attribute__((noinline)) static struct outcome
walk_breadth_shuffled(const struct traversal *traversal) {
  return walk_in_order(traversal, TRAVERSE_BREADTH_SHUFFLED, false);
}

struct outcome traversal_walk(const struct traversal *traversal) {
  static struct outcome (*const timed_walks[])(const struct traversal *) = {
      [TRAVERSE_DEPTH] = walk_depth,
      [TRAVERSE_BREADTH] = walk_breadth,
      [TRAVERSE_MIRROR] = walk_mirror,
      [TRAVERSE_SHUFFLED] = walk_shuffled,
      [TRAVERSE_BREADTH_SHUFFLED] = walk_breadth_shuffled};
  return traversal->visitor ? walk_in_order(traversal, traversal->order, true)
                            : timed_walks[traversal->order](traversal);
}
