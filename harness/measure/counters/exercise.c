#include "harness/measure/counters/microbenchmarks.h"

#include "base/random.h"

#include <sys/mman.h>

enum { LINE_BYTES = 64, PAGE_BYTES = 4 * KIB, FRESH_BYTES = 64 * KIB };

struct exercise exercise_create(size_t most_bytes) {
  for (size_t bytes = most_bytes; bytes >= FRESH_BYTES; bytes /= 2) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory != MAP_FAILED) {
      madvise(memory, bytes, MADV_NOHUGEPAGE);
      return (struct exercise){memory, bytes};
    }
  }
  return (struct exercise){0};
}

void exercise_destroy(struct exercise *exercise) {
  munmap((void *)exercise->memory, exercise->bytes);
}

// The first lines of all pages compete for the same few sets, so they overflow a cache as soon as
// the whole pages would.
void exercise_run(const struct exercise *exercise, size_t bytes) {
  size_t pages = size_min(bytes, exercise->bytes) / PAGE_BYTES;
  madvise((void *)exercise->memory, FRESH_BYTES, MADV_DONTNEED);
  for (size_t page = 0; page < pages; page++)
    exercise->memory[page * PAGE_BYTES] = 1;
  struct random random = {1};
  volatile double sum = 0;
  for (size_t at = 0; at < pages * PAGE_BYTES; at += LINE_BYTES) // for the hardware to prefetch
    sum += exercise->memory[at];
  for (size_t step = 0; step < 2 * pages; step++) {
    volatile char *place = exercise->memory + random_below(&random, pages) * PAGE_BYTES;
    __builtin_prefetch((char *)exercise->memory + random_below(&random, pages) * PAGE_BYTES);
    if (random_next(&random) & 1)
      *place = 1;
    else
      sum = sum * 0.5 + *place;
  }
}
