// What vector copying and vector marking share: a batch of objects, held as parallel arrays.
#pragma once

#include "collectors/runtime/heap.h"
#include "collectors/simd/isa.h"

// Appel and Bendiksen's S: records of up to twelve fields go through the vector unit.
enum { LONGEST_VECTOR_WORDS = 13 };

#define HEADER_SIZE_BITS (~(word)0 << HEADER_WORDS_SHIFT)

struct object_batch {
  word *objects, *headers;
  size_t count;
};

// Takes `count` arrays of `length` words from the heap. Returns their bytes, or 0 if too large.
size_t batch_take_arrays(struct heap *heap, word **const arrays[], size_t count, size_t length);

// Leaves only one entry for each object in the batch. Every entry writes its own number over its
// object's header and then reads it back; of the entries for one object, only the last to write
// finds its own number. The headers are then restored. `numbers` is an array to work in.
void batch_drop_repeats(struct object_batch *batch, const struct vector_kernels *kernels,
                        word *numbers);
