#include "harness/measure/machine/ring.h"

#include "collectors/runtime/arena.h"
#include "harness/measure/machine/machine.h"

enum {
  TRIES = 3,
  COLD_LINES = 16384, // each has a page to itself, and no TLB holds that many small pages
  STREAM_BYTES = 4 * MIB,
};

// Makes the compiler forget what it knows of a variable, and keep the code that computes it.
#define HIDE(variable) __asm__ volatile("" : "+r"(variable))

// The addend is hidden, because some processors add constants in no time at all.
MEASURED static void add_in_a_chain(size_t additions) {
  size_t sum = 0, addend = 1;
  HIDE(addend);
#pragma GCC unroll 32
  for (size_t i = 0; i < additions; i++) {
    sum += addend;
    HIDE(sum);
  }
}

// The tries are many and short, so that some fall in a moment when the core is not shared.
double time_cycle_ns(void) {
  enum { CLOCK_TRIES = 200, ADDITIONS = 1 << 16 };
  double least_ns = INFINITY;
  for (int try = 0; try < CLOCK_TRIES; try++)
    KEEP_FASTEST(least_ns, add_in_a_chain(ADDITIONS));
  return least_ns / ADDITIONS;
}

// A line has a page to itself, because prefetchers guess at a line's neighbours.
bool cold_memory_create(struct cold_memory *memory, bool with_small_pages) {
  size_t ring_bytes = (size_t)COLD_LINES * PAGE_BYTES;
  if (2 * ring_bytes + evictor_bytes() > machine_memory_bytes(NULL) / 2)
    return false;
  memory->ring = ring_create(COLD_LINES, PAGE_BYTES, true);
  if (memory->ring.count == 0)
    return false;
  memory->small_pages = ring_create(with_small_pages ? COLD_LINES : 0, PAGE_BYTES, false);
  memory->evictor = evictor_create();
  return true;
}

void cold_memory_destroy(struct cold_memory *memory) {
  ring_destroy(&memory->ring);
  ring_destroy(&memory->small_pages);
  evictor_destroy(&memory->evictor);
}

// The time for each line of a function that loads every line of the ring once.
static double time_lap_ns(const struct ring *ring, const struct evictor *evictor,
                          void (*lap)(const struct ring *ring)) {
  double least_ns = INFINITY;
  for (int try = 0; try < TRIES; try++) {
    ring_evict(ring, evictor);
    KEEP_FASTEST(least_ns, lap(ring));
  }
  return least_ns / COLD_LINES;
}

static void chase_one_chain(const struct ring *ring) {
  ring_chase(ring->lines[0], COLD_LINES);
}

MEASURED static void chase_many_chains(const struct ring *ring) {
  enum { CHAINS = 64, STEPS = COLD_LINES / CHAINS };
  void **chains[CHAINS];
  for (size_t i = 0; i < CHAINS; i++)
    chains[i] = ring->lines[i * STEPS];
  for (size_t step = 0; step < STEPS; step++)
#pragma GCC unroll 64
    for (size_t i = 0; i < CHAINS; i++)
      chains[i] = *(void *volatile *)chains[i];
}

double time_serial_miss_ns(const struct cold_memory *memory) {
  return time_lap_ns(&memory->ring, &memory->evictor, chase_one_chain);
}

double time_small_page_miss_ns(const struct cold_memory *memory) {
  return time_lap_ns(&memory->small_pages, &memory->evictor, chase_one_chain);
}

double time_overlapped_miss_ns(const struct cold_memory *memory) {
  return time_lap_ns(&memory->ring, &memory->evictor, chase_many_chains);
}

// Each address seems to depend on the load before it, so the core itself cannot run ahead.
MEASURED static void read_stream(const char *line) {
  size_t zero = 0;
  HIDE(zero);
  for (size_t i = 0; i < STREAM_BYTES / RING_LINE_BYTES; i++)
    line += RING_LINE_BYTES + (*(const volatile size_t *)line & zero);
}

double time_streamed_line_ns(const struct cold_memory *memory) {
  char *start = (char *)round_up((uintptr_t)memory->ring.mapping, HUGE_PAGE_BYTES);
  double least_ns = INFINITY;
  for (size_t try = 0; try < TRIES; try++, start += STREAM_BYTES) {
    if (memory->evictor.flush)
      memory->evictor.flush(start, STREAM_BYTES);
    else
      evictor_run(&memory->evictor);
    KEEP_FASTEST(least_ns, read_stream(start));
  }
  return least_ns / STREAM_BYTES * RING_LINE_BYTES;
}

// Two chains take turns. Between their misses come loads that hit, each with three other
// instructions. The misses overlap only while the core can hold all that lies between them. The
// inner loop is unrolled, because a core can hold far fewer taken branches than loads.
MEASURED static void chase_two_chains(void **first, void **second, size_t misses, size_t between) {
  enum { UNROLLED = 8 };
  static const volatile size_t in_l1 = 1;
  size_t sum = 0;
  for (; misses > 0; misses--) {
    void **next = *(void *volatile *)first;
    first = second;
    second = next;
    for (size_t groups = between / UNROLLED; groups > 0; groups--)
#pragma GCC unroll 8
      for (size_t i = 0; i < UNROLLED; i++) {
        size_t value = in_l1;
        HIDE(value);
        sum += value;
        __asm__ volatile("nop\nnop" : "+r"(sum));
      }
  }
}

size_t find_window(const struct cold_memory *memory, double serial_miss_ns) {
  static const size_t windows[] = {8,   16,  24,  32,  40,  48,  56,  64,  80, 96,
                                   112, 128, 160, 192, 224, 256, 320, 384, 512};
  enum { STEPS = COLD_LINES / COUNT_OF(windows) / 2 }; // each chain has lines of its own
  double least_ns[COUNT_OF(windows)];
  for (size_t i = 0; i < COUNT_OF(windows); i++)
    least_ns[i] = INFINITY;
  for (int try = 0; try < TRIES; try++) {
    ring_evict(&memory->ring, &memory->evictor);
    void **const *lines = memory->ring.lines;
    for (size_t i = 0; i < COUNT_OF(windows); i++, lines += 2 * STEPS)
      KEEP_FASTEST(least_ns[i], chase_two_chains(lines[0], lines[STEPS], 2 * STEPS, windows[i]));
  }
  // A miss takes half of a serial one's time while two overlap, and all of it once they do not.
  size_t window = 0;
  for (size_t i = 0; i < COUNT_OF(windows); i++)
    if (least_ns[i] / (2 * STEPS) < 0.85 * serial_miss_ns)
      window = windows[i];
  return window;
}
