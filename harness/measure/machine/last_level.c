#include "harness/measure/machine/last_level.h"

#include "base/random.h"
#include "collectors/runtime/access.h"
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

static size_t next_size(size_t bytes, size_t most_bytes) {
  return size_min(size_max(LEAST_BYTES, (size_t)ceil((double)bytes * M_SQRT2)), most_bytes);
}

static size_t find_streamed(const char *memory, size_t most_bytes, double miss_ns) {
  for (size_t held = 0, bytes = 0; held < most_bytes; held = bytes) {
    bytes = next_size(held, most_bytes);
    read_lines(memory, bytes);
    if (random_load_ns(memory, bytes) > miss_ns / 2)
      return held;
  }
  return most_bytes;
}

// A chase keeps its lines if they last for as long as it takes to come round. So it is enough to
// read some lines once, and to see whether they are still there after the lap of each size.
static size_t find_chased(const char *memory, size_t streamed_bytes, double miss_ns) {
  size_t read_bytes = size_min(streamed_bytes / 2, 4 * MIB); // twice the largest L2
  read_lines(memory, read_bytes);
  int64_t start_ns = clock_ns();
  for (size_t held = 0, bytes = 0; held < streamed_bytes; held = bytes) {
    bytes = next_size(held, streamed_bytes);
    while ((double)(clock_ns() - start_ns) < miss_ns * (double)bytes / RING_LINE_BYTES)
      PAUSE_PROCESSOR();
    if (random_load_ns(memory, read_bytes) > miss_ns / 2)
      return held;
  }
  return streamed_bytes;
}

struct last_level_share last_level_probe(const char *memory, size_t most_bytes, double miss_ns) {
  size_t streamed_bytes = find_streamed(memory, most_bytes, miss_ns);
  return (struct last_level_share){streamed_bytes, find_chased(memory, streamed_bytes, miss_ns)};
}
