// The vector operations in plain C, a lane at a time and without branches.
#include "collectors/simd/isa.h"

static size_t select_references(word *slots, word *values, const word *words, size_t count,
                                const word *space, size_t space_words) {
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    word value = load(words + i);
    store(slots + found, as_reference(words + i));
    store(values + found, value);
    found += refers_into(value, space, space_words);
  }
  return found;
}

static size_t compress(word *kept, const word *values, const word *keys, size_t count, word mask,
                       word wanted) {
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    bool keep = (load(keys + i) & mask) == wanted;
    store(kept + found, load(values + i));
    found += keep;
  }
  return found;
}

static void gather(word *values, const word *addresses, size_t offset, size_t count) {
  for (size_t i = 0; i < count; i++)
    store(values + i, load(as_object(load(addresses + i)) + offset));
}

static void scatter(const word *addresses, size_t offset, const word *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    store(as_object(load(addresses + i)) + offset, load(values + i));
}

const struct vector_kernels kernels_portable = {select_references, compress, gather, scatter};
