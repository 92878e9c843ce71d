// The marking loop, for one thread and for many. It is inlined into each caller, and whatever that
// caller gives as a constant is never tested. So one thread pays nothing for the others' sake.
// Invariant: the marker's.
#pragma once

#include "collectors/marking/marker.h"
#include "collectors/parallel/claim.h"

enum child_rule {
  PUSH_UNMARKED, // node order: an object is marked before it is pushed, so it is pushed once
  PUSH_ALL,      // edge order: the test waits until the object has been prefetched
};

// One thread's view of the marking. It is a local variable, and so stays in registers.
struct marking {
  const struct marker *marker;
  enum mark_place place;
  enum child_rule rule;
  size_t distance; // the objects that the prefetch buffer may hold
  struct work_list pending;
  const word *root, *roots_end; // the roots that have yet to be taken
  bool has_finger;              // for trace=linear
  word finger;                  // only children below this address are pushed
  bool is_shared;               // the marker has several threads
  bool has_company;             // and the others have been woken
};

// As try_mark. A mark in a header needs no atomic claim, which saves a fifth of the time. If two
// threads find it clear at the same moment, both write the same word and both scan the object,
// which does no harm.
ALWAYS_INLINE bool claim_mark(const struct marking *self, word *object) {
  if (self->is_shared && self->place == MARK_HEADER) {
    word header = load_shared(object);
    if (header & HEADER_MARK)
      return false;
    store_shared(object, header | HEADER_MARK);
    return true;
  }
  return self->has_company ? claim_bit(self->marker->bits, (size_t)(object - self->marker->space))
                           : try_mark(self->marker, self->place, object);
}

// As finish_mark. Neighbouring objects share a word of the bitmap, and a block's mark.
ALWAYS_INLINE void finish_shared_mark(const struct marker *marker, enum mark_place place,
                                      const word *object, word header) {
  size_t offset = (size_t)(object - marker->space);
  ASSERT(is_object_header(header) && offset < marker->space_words);
  if (place == MARK_EXTENT) {
    for (struct bit_range range = {offset, header_words(header)}; range.count > 0;) {
      word *slot = marker->bits + range.first / WORD_BITS;
      set_shared_bits(slot, bit_range_take_word(&range));
    }
  } else if (marker->block_marks) {
    set_shared_byte(marker->block_marks + (offset >> marker->block_shift));
  }
}

// A slot_visitor, whose context is a struct marking.
ALWAYS_INLINE void marking_push(void *context, word *slot) {
  struct marking *self = context;
  word child = load(slot);
  if (self->rule == PUSH_ALL)
    work_list_push_if_reference(&self->pending, child);
  else if (is_reference(child) && claim_mark(self, as_object(child)) &&
           (!self->has_finger || child < self->finger))
    work_list_push(&self->pending, as_object(child));
}

// Pushes the children of an object that has been marked.
ALWAYS_INLINE void marking_scan(struct marking *self, word *object) {
  word header = self->is_shared ? load_shared(object) : load(object);
  if (self->is_shared)
    finish_shared_mark(self->marker, self->place, object, header);
  else
    finish_mark(self->marker, self->place, object, header);
  visit_fields_backward(object, header, marking_push, self);
}

// Fills the prefetch buffer from the stack, and from the roots when the stack is empty.
ALWAYS_INLINE void marking_fill(struct marking *self, struct prefetch_queue *queue,
                                struct queue_ends *ends) {
  while (queue_length(ends) < self->distance) {
    word *object = NULL;
    if (!work_list_is_empty(&self->pending)) {
      object = work_list_pop(&self->pending);
    } else if (self->root < self->roots_end) {
      object = as_object(load(self->root++));
      if (!is_reference(as_reference(object)) ||
          (self->rule == PUSH_UNMARKED && !claim_mark(self, object)))
        continue;
    } else {
      return;
    }
    queue_add(queue, ends, object, object);
    if (self->rule == PUSH_ALL && self->place != MARK_HEADER)
      prefetch(self->marker->bits + (size_t)(object - self->marker->space) / WORD_BITS);
  }
}

// Takes one step of a depth-first walk through a prefetch buffer, in node order (Cher and others,
// 2004) or edge order (Garner, Blackburn and Frampton, 2007). Returns false if no work was left.
ALWAYS_INLINE bool marking_step(struct marking *self, struct prefetch_queue *queue,
                                struct queue_ends *ends) {
  marking_fill(self, queue, ends);
  if (UNLIKELY(queue_length(ends) == 0))
    return false;
  word *object = queue_remove(queue, ends);
  if (self->rule == PUSH_UNMARKED || claim_mark(self, object))
    marking_scan(self, object);
  return true;
}
