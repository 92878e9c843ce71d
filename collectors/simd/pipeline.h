// vector-tuned's state and inner loop. The loop is compiled once for each instruction set, around
// that set's way of copying an object.
#pragma once

#include "collectors/simd/isa.h"
#include "collectors/simd/word_scan.h"

enum { PIECE_WORDS = 4, TO_SPACE_PREFETCH_WORDS = 128 };

struct pipeline {
  struct evacuation evacuation;
  const struct vector_kernels *kernels;
  void (*drain)(struct pipeline *self, size_t count);
  size_t length, distance;
  struct word_scan scan;
  word *slots, *objects; // references that have been picked out and not yet forwarded
  size_t count;
};

// Objects are copied in whole pieces. The last piece ends where its object does, and may overlap
// the one before, so that it touches no further cache line. Returns where the piece after the one
// at `offset` starts, or 0 if there is none.
ALWAYS_INLINE size_t next_piece(size_t offset, size_t words) {
  return offset + PIECE_WORDS < words ? size_min(offset + PIECE_WORDS, words - PIECE_WORDS) : 0;
}

// The words after an object of less than a piece are read and written too. They have been
// prefetched, and the next copy overwrites them. Returns whether the object is an obstacle to the
// scan.
typedef bool wide_copy(const struct evacuation *evacuation, word *copy, const word *object,
                       word header);

// Each forwards the oldest `count` references in the buffer.
void pipeline_drain_portable(struct pipeline *self, size_t count);
void pipeline_drain_avx2(struct pipeline *self, size_t count);
void pipeline_drain_avx512(struct pipeline *self, size_t count);

ALWAYS_INLINE void pipeline_drain(struct pipeline *self, size_t count, wide_copy *copy_object) {
  struct evacuation evacuation = self->evacuation;
  word *slots = self->slots;
  word *objects = self->objects;
  const word *coming = objects + self->distance;
  const word *end = objects + self->count;
  for (size_t i = 0; i < count; i++, coming++) {
    if (LIKELY(coming < end))
      prefetch_object(as_object(load(coming)));
    word *object = as_object(load(objects + i));
    word header = load(object);
    word *copy = as_object(header);
    if (LIKELY(is_header(header))) {
      copy = evacuation.cursor;
      evacuation.cursor += header_words(header);
      prefetch(copy + TO_SPACE_PREFETCH_WORDS);
      if (UNLIKELY(copy_object(&evacuation, copy, object, header)))
        word_scan_add_obstacle(&self->scan, copy, header_words(header));
      store(object, as_reference(copy));
    }
    store(as_object(load(slots + i)), as_reference(copy));
  }
  self->evacuation.cursor = evacuation.cursor;
  self->count -= count;
  move_words(slots, slots + count, self->count);
  move_words(objects, objects + count, self->count);
}
