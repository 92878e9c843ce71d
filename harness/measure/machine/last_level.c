#include "harness/measure/machine/last_level.h"

#include "base/random.h"
#include "harness/measure/machine/ring.h"

#include <limits.h>

// The sizes that are tried go up from here, by the square root of two.
#define LEAST_BYTES (512 * KIB)

// The mean time of a load from a random line, if each load must wait for the one before. The least
// of a few tries counts, since disturbances only add time.
MEASURED static double random_load_ns(const char *memory, size_t bytes) {
  enum { TRIES = 3, LOADS = 300 };
  struct random random = {(uint64_t)clock_ns()}; // the lines of an earlier try would all hit
  double least_ns = INFINITY;
  size_t zero = 0;
  for (int try = 0; try < TRIES; try++)
    KEEP_FASTEST(least_ns, {
      for (int i = 0; i < LOADS; i++) {
        size_t line = random_below(&random, bytes / RING_LINE_BYTES);
        zero = (size_t) * (const volatile unsigned char *)(memory + line * RING_LINE_BYTES + zero);
        __asm__("" : "+r"(zero));
        zero >>= CHAR_BIT;
      }
    });
  return least_ns / LOADS;
}

double last_level_miss_ns(const struct evictor *evictor, char *memory, size_t bytes) {
  bytes = size_min(bytes, 2 * MIB);
  if (evictor->flush)
    evictor->flush(memory, bytes);
  else
    evictor_run(evictor);
  return random_load_ns(memory, bytes);
}

MEASURED static void read_lines(const volatile char *memory, size_t bytes) {
  for (size_t at = 0; at < bytes; at += RING_LINE_BYTES)
    (void)memory[at];
}

size_t last_level_probe(const char *memory, size_t most_bytes, double miss_ns) {
  size_t held_bytes = 0;
  for (int step = 0; held_bytes < most_bytes; step++) {
    size_t bytes = size_min((size_t)(LEAST_BYTES * exp2(step / 2.0)), most_bytes);
    read_lines(memory, bytes);
    if (random_load_ns(memory, bytes) > miss_ns / 2)
      break;
    held_bytes = bytes;
  }
  return held_bytes;
}
