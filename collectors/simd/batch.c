#include "collectors/simd/batch.h"

size_t batch_take_arrays(struct heap *heap, word **const arrays[], size_t count, size_t length) {
  size_t stride = length + VECTOR_PADDING;
  word *memory = heap_take(heap, count * stride * WORD_BYTES, REGION_WORK_LIST);
  if (!memory)
    return 0;
  for (size_t i = 0; i < count; i++)
    *arrays[i] = memory + i * stride;
  return count * stride * WORD_BYTES;
}

void batch_drop_repeats(struct object_batch *batch, const struct vector_kernels *kernels,
                        word *numbers) {
  size_t count = batch->count;
  for (size_t i = 0; i < count; i++)
    store(numbers + i, i);
  kernels->scatter(batch->objects, 0, numbers, count);
  kernels->gather(numbers, batch->objects, 0, count);
  for (size_t i = 0; i < count; i++)
    store(numbers + i, load(numbers + i) ^ i);
  kernels->compress(batch->headers, batch->headers, numbers, count, ~(word)0, 0);
  batch->count = kernels->compress(batch->objects, batch->objects, numbers, count, ~(word)0, 0);
  kernels->scatter(batch->objects, 0, batch->headers, batch->count);
}
