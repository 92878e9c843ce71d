// Where the processor can flush lines, all of the process's data is flushed. That is exact, and
// far quicker than reading through a server's last level of some hundreds of MiB.
#include "harness/measure/machine/evictor.h"

#include "collectors/runtime/access.h"
#include "collectors/runtime/arena.h"
#include "harness/measure/machine/machine.h"

// Enough to push code and page tables, which are not flushed, out of any L2.
#define BYTES_AFTER_FLUSH (8 * MIB)

static range_visitor *flusher(void) {
#ifdef __x86_64__
  if (can_flush_lines() && access(MAPPINGS_FILE, R_OK) == 0)
    return flush_lines;
#endif
  return NULL;
}

// The limits are there because virtual machines report sizes of every kind.
size_t evictor_bytes(void) {
  return flusher() ? BYTES_AFTER_FLUSH
                   : size_min(size_max(2 * machine_last_level_bytes(), 64 * MIB), 512 * MIB);
}

struct evictor evictor_create(void) {
  struct evictor evictor = {.bytes = evictor_bytes(), .flush = flusher()};
  evictor.memory = memory_resize(NULL, evictor.bytes, 1);
  pages_advise_huge(evictor.memory, evictor.bytes, true);
  memset(evictor.memory, 1, evictor.bytes);
  return evictor;
}

void evictor_destroy(struct evictor *evictor) {
  free(evictor->memory);
}

void evictor_spare(struct evictor *evictor, struct range range) {
  LIST_ADD(&evictor->spared, range);
  LIST_SORT(each, evictor->spared, (double)(uintptr_t)each.start);
}

static void read_through(const struct evictor *evictor) {
  const volatile word *memory = evictor->memory;
  for (size_t i = 0; i < evictor->bytes / WORD_BYTES; i += CACHE_LINE_WORDS)
    (void)memory[i];
}

// A flush reaches every core's caches, but reading empties only those of the core that reads. So
// the caller visits each of the other CPUs, and comes back to its own last.
void evictor_run(const struct evictor *evictor) {
  struct error ignored; // a CPU that has gone offline holds nothing
  if (evictor->flush)
    resident_visit(evictor->flush, evictor->spared);
  for (size_t i = 1; i < evictor->cpus.count; i++)
    if (machine_pin(evictor->cpus.cpus[i], &ignored))
      read_through(evictor);
  if (evictor->cpus.count > 1)
    machine_pin(evictor->cpus.cpus[0], &ignored);
  read_through(evictor);
}

void evictor_settle(const struct evictor *evictor) {
  for (int64_t end_ns = clock_ns() + evictor->settling_ns; clock_ns() < end_ns;)
    PAUSE_PROCESSOR();
}

// About two milliseconds for each MiB, since a small heap makes only a short burst.
int64_t evictor_settling_ns(size_t live_bytes) {
  enum { NS_FOR_A_BYTE = 2, LONGEST_NS = 25000000 };
  return (int64_t)size_min(live_bytes * NS_FOR_A_BYTE, LONGEST_NS);
}
