#include "harness/measure/machine/ring.h"

#include "base/random.h"
#include "collectors/runtime/arena.h"

#include <sys/mman.h>

struct ring ring_create(size_t count, size_t spacing, bool huge_pages) {
  struct ring ring = {.mapping_bytes = count * spacing + HUGE_PAGE_BYTES};
  ring.mapping = count == 0 ? MAP_FAILED
                            : mmap(NULL, ring.mapping_bytes, PROT_READ | PROT_WRITE,
                                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (ring.mapping == MAP_FAILED)
    return (struct ring){0};
  pages_advise_huge(ring.mapping, ring.mapping_bytes, huge_pages);
  char *start = (char *)round_up((uintptr_t)ring.mapping, HUGE_PAGE_BYTES);
  uint32_t *order = memory_zeroed(count, sizeof *order);
  for (size_t i = 0; i < count; i++)
    order[i] = (uint32_t)i;
  struct random random = {1};
  random_shuffle(&random, order, count);
  ring.lines = memory_zeroed(count, sizeof *ring.lines);
  for (size_t i = 0; i < count; i++) {
    size_t line = random_below(&random, size_min(spacing, PAGE_BYTES) / RING_LINE_BYTES);
    ring.lines[i] = (void **)(start + order[i] * spacing + line * RING_LINE_BYTES);
  }
  for (size_t i = 0; i < count; i++)
    *ring.lines[i] = ring.lines[(i + 1) % count];
  free(order);
  ring.count = count;
  return ring;
}

void ring_destroy(struct ring *ring) {
  if (ring->mapping)
    munmap(ring->mapping, ring->mapping_bytes);
  free(ring->lines);
}

void ring_evict(const struct ring *ring, const struct evictor *evictor) {
  if (!evictor->flush)
    evictor_run(evictor);
  else
    for (size_t i = 0; i < ring->count; i++)
      evictor->flush((char *)ring->lines[i], RING_LINE_BYTES);
}

MEASURED void **ring_chase(void **line, size_t steps) {
  for (; steps > 0; steps--)
    line = *(void *volatile *)line;
  return line;
}
