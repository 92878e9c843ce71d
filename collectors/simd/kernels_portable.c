// The vector operations in plain C, a lane at a time and without branches. In the traced build they
// also stand in for the SIMD code. `as_lanes` then marks the accesses that SIMD makes a vector at a
// time. A gather or a scatter still needs one access for each lane's target.
#include "collectors/simd/isa.h"

ALWAYS_INLINE size_t select_as(bool as_lanes, word *slots, word *values, const word *words,
                               size_t count, const word *space, size_t space_words) {
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    word value = load_as(as_lanes, words + i);
    store_as(as_lanes, slots + found, as_reference(words + i));
    store_as(as_lanes, values + found, value);
    found += refers_into(value, space, space_words);
  }
  return found;
}

ALWAYS_INLINE size_t compress_as(bool as_lanes, word *kept, const word *values, const word *keys,
                                 size_t count, word mask, word wanted) {
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    bool keep = (load_as(as_lanes, keys + i) & mask) == wanted;
    store_as(as_lanes, kept + found, load_as(as_lanes, values + i));
    found += keep;
  }
  return found;
}

ALWAYS_INLINE void gather_as(bool as_lanes, word *values, const word *addresses, size_t offset,
                             size_t count) {
  for (size_t i = 0; i < count; i++)
    store_as(as_lanes, values + i, load(as_object(load_as(as_lanes, addresses + i)) + offset));
}

ALWAYS_INLINE void scatter_as(bool as_lanes, const word *addresses, size_t offset,
                              const word *values, size_t count) {
  for (size_t i = 0; i < count; i++) {
    word value = load_as(as_lanes, values + i);
    store(as_object(load_as(as_lanes, addresses + i)) + offset, value);
  }
}

#define DEFINE_KERNELS(name, as_lanes)                                                             \
  static size_t select_##name(word *slots, word *values, const word *words, size_t count,          \
                              const word *space, size_t space_words) {                             \
    return select_as(as_lanes, slots, values, words, count, space, space_words);                   \
  }                                                                                                \
  static size_t compress_##name(word *kept, const word *values, const word *keys, size_t count,    \
                                word mask, word wanted) {                                          \
    return compress_as(as_lanes, kept, values, keys, count, mask, wanted);                         \
  }                                                                                                \
  static void gather_##name(word *values, const word *addresses, size_t offset, size_t count) {    \
    gather_as(as_lanes, values, addresses, offset, count);                                         \
  }                                                                                                \
  static void scatter_##name(const word *addresses, size_t offset, const word *values,             \
                             size_t count) {                                                       \
    scatter_as(as_lanes, addresses, offset, values, count);                                        \
  }                                                                                                \
  const struct vector_kernels kernels_##name = {select_##name, compress_##name, gather_##name,     \
                                                scatter_##name}

DEFINE_KERNELS(portable, false);
DEFINE_KERNELS(traced_simd, true);
