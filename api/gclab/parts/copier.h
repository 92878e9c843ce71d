// Evacuation moves the live objects out of one space and into another, and a copier is an order in
// which to do it. The semispace and generational heaps provide the spaces, so every copier serves
// in both. The objects that are to move are called condemned.
// Invariant: the first word of a condemned object is its header until it has been copied, and the
// address of its copy (the forwarding address) from then on.
#pragma once

#include "gclab/parts/heap.h"

// The first member of a copier's own state.
struct evacuation {
  word *from; // every reachable object in [from, from + from_words) is to move
  size_t from_words;
  word *cursor;        // where copies go; there is room for from_words + spare_words
  size_t spare_words;  // how much the copier may still waste
  size_t wasted_words; // in this collection, and already taken off spare_words
  size_t fixed_bytes;  // what the copier took for buffers
  double table_share;  // its side tables, as a share of one space
};

struct copier {
  size_t state_bytes;
  bool wastes_space;
  size_t reserve_share; // unless 0, this fraction of a space is kept spare
  // Optional. Takes tables and work lists for spaces of at most `space_words`.
  bool (*prepare)(struct evacuation *evacuation, struct heap *heap, const struct settings *settings,
                  size_t space_words);
  // Copies all that the roots reach, and updates them. May be called again with more roots.
  void (*evacuate)(struct evacuation *evacuation, word *roots, size_t root_count);
  // The copier that leaves this order with several threads, or NULL. It may be this one.
  const struct copier *parallel;
};

ALWAYS_INLINE bool is_condemned(const struct evacuation *evacuation, word value) {
  return refers_into(value, evacuation->from, evacuation->from_words);
}

// Takes room for a copy at the cursor.
ALWAYS_INLINE word *gclab_evacuation_take(struct evacuation *evacuation, size_t words) {
  word *room = evacuation->cursor;
  evacuation->cursor += words;
  return room;
}

// The caller passes the header, since the object's first word may have been overwritten by now.
ALWAYS_INLINE void gclab_fill_copy(const word *object, word header, word *copy) {
  ASSERT(gclab_is_object_header(header));
  store(copy, header);
  move_words(copy + 1, object + 1, header_words(header) - 1);
}

// Copies the object to `copy`, and leaves that address in place of its header.
ALWAYS_INLINE void gclab_relocate(word *object, word header, word *copy) {
  gclab_fill_copy(object, header, copy);
  store(object, as_reference(copy));
}

// The new address of a condemned object, which is copied to the cursor unless it has been.
ALWAYS_INLINE word forward(struct evacuation *evacuation, word *object) {
  word header = load(object);
  if (!is_header(header)) {
    ASSERT(!is_condemned(evacuation, header)); // a copy is never copied again
    return header;
  }
  word *copy = gclab_evacuation_take(evacuation, header_words(header));
  gclab_relocate(object, header, copy);
  return as_reference(copy);
}

// A slot_visitor, whose context is a struct evacuation.
ALWAYS_INLINE void forward_slot(void *evacuation, word *slot) {
  word value = load(slot);
  if (is_condemned(evacuation, value))
    store(slot, forward(evacuation, as_object(value)));
}
