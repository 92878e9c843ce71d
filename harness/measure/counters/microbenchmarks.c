#include "harness/measure/counters/microbenchmarks.h"

#include "collectors/runtime/arena.h"

enum {
  WARM_STEPS = 1 << 16,
  MEMORY_LINES = 8192,
  FEWEST_MEMORY_LINES = 256,
  PAGES = 8192,     // twice the largest TLB
  PAGE_SPACING = 8, // AMD's TLBs hold up to this many neighbouring pages in one entry
  PREFETCH_DISTANCE = 8,
};

#define NO_OPS_IN_A_ROW 256
#define TEXT_OF(number) #number
#define DO_NOTHING(count) __asm__ volatile(".rept " TEXT_OF(count) "\nnop\n.endr")

// The ring in memory has a page for each line, because prefetchers guess at a line's neighbours,
// and asks for huge pages, because a page walk brings lines in too.
struct microbenchmarks microbenchmarks_create(size_t l1_bytes, size_t l2_bytes, size_t most_bytes) {
  size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
  size_t l2_ring_bytes = size_max(3 * l1_bytes, l2_bytes / 4);
  bool fits_l2 = l1_bytes > 0 && l2_ring_bytes <= size_min(l2_bytes / 2, most_bytes);
  size_t memory_lines = size_min(MEMORY_LINES, most_bytes / 2 / PAGE_BYTES);
  return (struct microbenchmarks){
      ring_create(4 * KIB / RING_LINE_BYTES, RING_LINE_BYTES, false),
      ring_create(fits_l2 ? l2_ring_bytes / RING_LINE_BYTES : 0, RING_LINE_BYTES, true),
      ring_create(memory_lines >= FEWEST_MEMORY_LINES ? memory_lines : 0, PAGE_BYTES, true),
      ring_create(PAGES * page_bytes <= most_bytes / 2 ? PAGES : 0, PAGE_SPACING * page_bytes,
                  false),
      evictor_create()};
}

void microbenchmarks_destroy(struct microbenchmarks *microbenchmarks) {
  ring_destroy(&microbenchmarks->in_l1);
  ring_destroy(&microbenchmarks->in_l2);
  ring_destroy(&microbenchmarks->in_memory);
  ring_destroy(&microbenchmarks->over_pages);
  evictor_destroy(&microbenchmarks->evictor);
}

static const struct ring *ring_of(const struct microbenchmarks *microbenchmarks,
                                  enum microbenchmark microbenchmark) {
  return microbenchmark == MICROBENCHMARK_L1_HITS   ? &microbenchmarks->in_l1
         : microbenchmark == MICROBENCHMARK_L2_HITS ? &microbenchmarks->in_l2
         : microbenchmark == MICROBENCHMARK_PAGES   ? &microbenchmarks->over_pages
                                                    : &microbenchmarks->in_memory;
}

static bool starts_cold(enum microbenchmark microbenchmark) {
  return microbenchmark == MICROBENCHMARK_MEMORY || microbenchmark == MICROBENCHMARK_PREFETCHES;
}

size_t microbenchmark_steps(const struct microbenchmarks *microbenchmarks,
                            enum microbenchmark microbenchmark) {
  if (microbenchmark == MICROBENCHMARK_NO_OPS)
    return 16 * WARM_STEPS;
  size_t count = ring_of(microbenchmarks, microbenchmark)->count;
  return starts_cold(microbenchmark) || microbenchmark == MICROBENCHMARK_PAGES || count == 0
             ? count
             : WARM_STEPS;
}

// The no-ops hold the loop back, so that no prefetch is dropped for want of a free buffer.
MEASURED static void chase_behind_prefetches(void **const *lines, size_t steps) {
  void **line = lines[0];
  for (size_t step = 0; step < steps; step++) {
    if (step + PREFETCH_DISTANCE < steps)
      __builtin_prefetch(lines[step + PREFETCH_DISTANCE]);
    DO_NOTHING(NO_OPS_IN_A_ROW);
    line = *(void *volatile *)line;
  }
}

MEASURED static void do_nothing(size_t steps) {
  for (size_t row = steps / NO_OPS_IN_A_ROW; row > 0; row--)
    DO_NOTHING(NO_OPS_IN_A_ROW);
}

void microbenchmark_run(const struct microbenchmarks *microbenchmarks,
                        enum microbenchmark microbenchmark) {
  size_t steps = microbenchmark_steps(microbenchmarks, microbenchmark);
  if (microbenchmark == MICROBENCHMARK_NO_OPS)
    do_nothing(steps);
  else if (microbenchmark == MICROBENCHMARK_PREFETCHES)
    chase_behind_prefetches(microbenchmarks->in_memory.lines, steps);
  else
    ring_chase(ring_of(microbenchmarks, microbenchmark)->lines[0], steps);
}

void microbenchmark_prepare(const struct microbenchmarks *microbenchmarks,
                            enum microbenchmark microbenchmark) {
  if (starts_cold(microbenchmark))
    ring_evict(ring_of(microbenchmarks, microbenchmark), &microbenchmarks->evictor);
  else
    microbenchmark_run(microbenchmarks, microbenchmark);
}
