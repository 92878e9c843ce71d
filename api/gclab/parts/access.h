// How collectors and workloads touch memory. In the native build these are plain loads and stores.
// In the traced build they also feed the cache model, and the address must lie in the arena.
#pragma once

#include "gclab/parts/assert.h"
#include "gclab/parts/object.h"
#include "gclab/parts/trace.h"

#include <string.h>

// `as_lane` tells the model that the native build moves the word as one lane of a vector.
ALWAYS_INLINE word gclab_load_as(bool as_lane, const word *slot) {
  word value = *slot;
  if (GCLAB_IS_TRACED)
    gclab_trace_load(slot, as_lane, value);
  return value;
}

ALWAYS_INLINE void gclab_store_as(bool as_lane, word *slot, word value) {
  if (GCLAB_IS_TRACED)
    gclab_trace_store(slot, as_lane, value);
  *slot = value;
}

ALWAYS_INLINE word load(const word *slot) {
  return gclab_load_as(false, slot);
}

ALWAYS_INLINE void store(word *slot, word value) {
  gclab_store_as(false, slot, value);
}

// As load and store, for a word that another thread may be using.
ALWAYS_INLINE word gclab_load_shared(const word *slot) {
  word value = __atomic_load_n(slot, __ATOMIC_RELAXED);
  if (GCLAB_IS_TRACED)
    gclab_trace_load(slot, false, value);
  return value;
}

ALWAYS_INLINE void gclab_store_shared(word *slot, word value) {
  if (GCLAB_IS_TRACED)
    gclab_trace_store(slot, false, value);
  __atomic_store_n(slot, value, __ATOMIC_RELAXED);
}

// For a word of bits, which the model must not take for a reference or a header.
ALWAYS_INLINE word gclab_load_bits(const word *slot) {
  if (GCLAB_IS_TRACED)
    gclab_trace_load(slot, false, 0);
  return *slot;
}

ALWAYS_INLINE void prefetch(const void *address) {
  if (GCLAB_IS_TRACED)
    gclab_trace_prefetch(address);
  __builtin_prefetch(address);
}

// Fetches the first four words of an object, which may lie in two cache lines.
ALWAYS_INLINE void prefetch_object(const word *object) {
  prefetch(object);
  prefetch(object + 3);
}

// Copies upward, so the ranges may overlap if `to` is the lower.
ALWAYS_INLINE void move_words(word *to, const word *from, size_t count) {
  enum { GCLAB_WORTH_A_CALL = 32 };
  bool by_vectors = count >= GCLAB_WORTH_A_CALL;
  if (!GCLAB_IS_TRACED && GCLAB_UNLIKELY(by_vectors)) {
    memmove(to, from, count * WORD_BYTES);
    return;
  }
  for (size_t i = 0; i < count; i++) {
    word value = gclab_load_as(by_vectors, from + i);
    __asm__("" : "+r"(value)); // keeps the compiler from making a call of this short loop
    gclab_store_as(by_vectors, to + i, value);
  }
}

// The compiler makes vector stores of this, or a call of memset.
ALWAYS_INLINE void clear_words(word *start, size_t count) {
  for (size_t i = 0; i < count; i++)
    gclab_store_as(true, start + i, 0);
}

// The model charges the accesses that follow to `step`.
ALWAYS_INLINE void step_begin(enum step step) {
  if (GCLAB_IS_TRACED)
    gclab_trace_step(step);
}
