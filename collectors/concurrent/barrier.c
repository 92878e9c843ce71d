// The slow path of the load barrier, which runs on the program's thread. The fast path is
// gclab_load_barrier in api/gclab/parts/mutator.h.
#include "collectors/concurrent/cycle.h"

// The program has no room for the copy, or the other thread is slow to finish making it.
static __attribute__((cold)) word *stall_until_moved(struct concurrent *self,
                                                     forwarding_entry *entry) {
  enum activity previous = heap_enter(&self->heap, ACTIVITY_WAITING);
  self->stalls++;
  if (self->phase == DEFERRING)
    self->phase = EVACUATING;
  background_start(self->background);
  word *copy = NULL;
  for (size_t spins = 0; !(copy = entry_read(&self->forwarding, entry));)
    spin_wait(&spins);
  heap_enter(&self->heap, previous);
  return copy;
}

// The object's address from now on. If it is to move and has not yet, the program moves it.
ALWAYS_INLINE word *relocate(struct concurrent *self, word *object) {
  enum { TRIES = 64 }; // enough to outlast the copying of a small object
  if (!forwarding_covers(&self->forwarding, object))
    return object;
  if (self->phase == DEFERRING)
    prefetch_object(object);
  forwarding_entry *entry = forwarding_find(&self->forwarding, object);
  for (size_t tries = 0, spins = 0; tries < TRIES; tries++, spin_wait(&spins)) {
    word *copy = try_to_move(&self->forwarding, entry, object, self->space, &self->copies,
                             FOR_PROGRAM, &self->moved_words);
    if (LIKELY(copy))
      return copy;
  }
  return stall_until_moved(self, entry);
}

// A bad colour from a marking means that the address dates from before the latest relocation. The
// marker can only write the same to the slot as this does, so a plain store is enough.
word *barrier_heal(struct heap *heap, word *slot, word value) {
  struct concurrent *self = (struct concurrent *)heap;
  ASSERT(self->phase != CHOOSING);
  word *object = uncoloured(value);
  if (colour_of(value) != COLOUR_REMAPPED)
    object = relocate(self, object);
  if (self->phase == MARKING)
    concurrent_marker_log(self->marker, object);
  store_shared(slot, as_reference(object) | heap->good_colour);
  return object;
}

word *barrier_peek(const struct heap *heap, word value) {
  bool may_be_stale = colour_of(value) != heap->good_colour && colour_of(value) != COLOUR_REMAPPED;
  return may_be_stale
             ? forwarding_peek(&((const struct concurrent *)heap)->forwarding, uncoloured(value))
             : uncoloured(value);
}

static void relocate_root(void *self, word *root) {
  word value = load(root);
  if (is_reference(value))
    store(root, as_reference(relocate(self, as_object(value))));
}

void barrier_relocate_roots(struct concurrent *self) {
  visit_roots(&self->heap, relocate_root, self);
}
