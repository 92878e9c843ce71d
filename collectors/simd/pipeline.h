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
  size_t feed_words; // how many to scan next
  size_t reach;      // the last word of an object that is prefetched
  struct word_scan scan;
  word *slots, *objects; // references that have been picked out
  size_t first, count;   // of those that have not been forwarded yet
};

// An object of more than a piece is copied in whole pieces. The last piece ends where its object
// does, and may overlap the one before, so that it touches no further cache line. Returns where the
// piece after the one at `offset` starts, or 0 if there is none.
ALWAYS_INLINE size_t next_piece(size_t offset, size_t words) {
  return offset + PIECE_WORDS < words ? size_min(offset + PIECE_WORDS, words - PIECE_WORDS) : 0;
}

// A smaller object is copied as two halves, which overlap in the same way. A lone header takes the
// next word with it, which the next copy overwrites.
ALWAYS_INLINE void copy_halves(word *copy, const word *object, size_t words) {
  enum { HALF_WORDS = PIECE_WORDS / 2 };
  size_t second = words > HALF_WORDS ? words - HALF_WORDS : 0;
  for (size_t i = 0; TRACED && i < size_max(words, HALF_WORDS); i++)
    store_as(true, copy + i, load_as(true, object + i));
  if (!TRACED) {
    memcpy(copy, object, HALF_WORDS * WORD_BYTES);
    memcpy(copy + second, object + second, HALF_WORDS * WORD_BYTES);
  }
}

// Copies an object of more than a piece, and returns whether it is an obstacle to the scan.
typedef bool wide_copy(const struct evacuation *evacuation, word *copy, const word *object,
                       word header);

// Each forwards the oldest `count` references in the buffer.
void pipeline_drain_portable(struct pipeline *self, size_t count);
void pipeline_drain_avx2(struct pipeline *self, size_t count);
void pipeline_drain_avx512(struct pipeline *self, size_t count);

ALWAYS_INLINE void pipeline_drain(struct pipeline *self, size_t count, wide_copy *copy_object) {
  struct evacuation evacuation = self->evacuation;
  const word *slots = self->slots + self->first;
  const word *objects = self->objects + self->first;
  const word *coming = objects + self->distance;
  const word *end = objects + self->count;
  size_t reach = self->reach;
  size_t copied = 0;
  for (size_t i = 0; i < count; i++, coming++) {
    if (LIKELY(coming < end))
      prefetch_ends(as_object(load(coming)), reach);
    word *object = as_object(load(objects + i));
    word header = load(object);
    word *copy = as_object(header);
    if (LIKELY(is_header(header))) {
      size_t words = header_words(header);
      copy = evacuation_take(&evacuation, words);
      copied++;
      prefetch(copy + TO_SPACE_PREFETCH_WORDS);
      bool obstacle = false;
      if (words > PIECE_WORDS) {
        obstacle = copy_object(&evacuation, copy, object, header);
      } else {
        copy_halves(copy, object, words);
        obstacle = header_is_raw(header) && is_obstacle(&evacuation, object, words);
      }
      if (UNLIKELY(obstacle))
        word_scan_add_obstacle(&self->scan, copy, words);
      store(object, as_reference(copy));
    }
    store(as_object(load(slots + i)), as_reference(copy));
  }
  if (copied > 0) // the next objects are taken to be of the same mean size as these
    self->reach =
        size_min(divide_up((size_t)(evacuation.cursor - self->evacuation.cursor), copied) - 1,
                 CACHE_LINE_WORDS);
  self->evacuation.cursor = evacuation.cursor;
  self->count -= count;
  self->first += count;
}
