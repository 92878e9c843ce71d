#include "collectors/runtime/arena.h"

#include "collectors/runtime/access.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WORK_LIST_FACTOR = 3, SPARE_HUGE_PAGES = 32 }; // the spare ones are for aligning regions

static void advise(const void *start, size_t bytes, int advice) {
  size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
  uintptr_t first = round_up((uintptr_t)start, page_bytes);
  uintptr_t end = ((uintptr_t)start + bytes) / page_bytes * page_bytes;
  if (first < end)
    madvise((void *)first, end - first, advice); // a refusal changes no result, so it is ignored
}

void pages_advise_huge(void *start, size_t bytes, bool huge_pages) {
  advise(start, bytes, huge_pages ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
}

void pages_hide_from_children(const void *start, size_t bytes) {
  advise(start, bytes, MADV_DONTFORK);
}

// It changes nothing, so it may touch poisoned memory.
__attribute__((no_sanitize_address)) void pages_fault_in(void *start, size_t bytes) {
  // One atomic write, because a read first would map the zero page and fault a second time.
  for (uintptr_t at = (uintptr_t)start; at < (uintptr_t)start + bytes;
       at = round_up(at + 1, PAGE_BYTES))
    __atomic_fetch_or((volatile char *)at, 0, __ATOMIC_RELAXED);
}

bool arena_create(struct arena *arena, size_t bytes, size_t threads, bool huge_pages,
                  struct error *error) {
  size_t lower_bytes =
      round_up(bytes, HUGE_PAGE_BYTES) + (size_t)SPARE_HUGE_PAGES * HUGE_PAGE_BYTES;
  size_t total_bytes = lower_bytes * (threads + WORK_LIST_FACTOR);
  char *mapping = mmap(NULL, total_bytes + HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED)
    return FAIL(error, "cannot reserve %zu MiB of address space: %s", total_bytes / MIB,
                strerror(errno));
  size_t lead = -(uintptr_t)mapping % HUGE_PAGE_BYTES;
  if (lead)
    munmap(mapping, lead);
  munmap(mapping + lead + total_bytes, HUGE_PAGE_BYTES - lead);
  *arena = (struct arena){.base = mapping + lead,
                          .lower_bytes = lower_bytes,
                          .total_bytes = total_bytes,
                          .huge_pages = huge_pages};
  pages_advise_huge(arena->base, lower_bytes, huge_pages);
  pages_advise_huge(arena->base + lower_bytes, total_bytes - lower_bytes, false);
  return true;
}

// From the end of the region to the page at which the next one may start.
static size_t gap_bytes_after(const struct region *region) {
  return PAGE_BYTES - region->bytes % PAGE_BYTES;
}

static void unpoison_gaps(const struct arena *arena) {
  for (const struct region *region = arena->regions; region < arena->regions + arena->region_count;
       region++)
    UNPOISON(arena->base + region->offset + region->bytes, gap_bytes_after(region));
}

void arena_destroy(struct arena *arena) {
  if (arena->base) {
    unpoison_gaps(arena); // or the poison would pass to the next mapping at this address
    UNPOISON(arena->base, arena->faulted_bytes);
    munmap(arena->base, arena->total_bytes);
  }
  *arena = (struct arena){0};
}

size_t work_list_peak_words(const word *list, size_t capacity) {
  size_t words = 0;
  while (words < capacity && list[words])
    words++;
  return words;
}

void arena_reset(struct arena *arena) {
  for (size_t i = 0; i < arena->region_count; i++) {
    const struct region *region = &arena->regions[i];
    word *list = (word *)(arena->base + region->offset);
    if (region->offset >= arena->lower_bytes)
      memset(list, 0, work_list_peak_words(list, region->bytes / WORD_BYTES) * WORD_BYTES);
  }
  unpoison_gaps(arena); // the next work lists may have other sizes
  POISON(arena->base, arena->lower_used);
  arena->lower_used = arena->upper_used = arena->region_count = 0;
}

void arena_stop_faulting_in(struct arena *arena) {
  arena->faulted_bytes = arena->lower_bytes;
}

static void *add_region(struct arena *arena, struct region region, size_t end) {
  if (arena->region_count == MAX_REGIONS || region.offset + region.bytes > end)
    return NULL;
  arena->regions[arena->region_count++] = region;
  POISON(arena->base + region.offset + region.bytes, gap_bytes_after(&region));
  return arena->base + region.offset;
}

void *arena_take(struct arena *arena, size_t bytes, enum region_kind kind) {
  size_t offset =
      round_up(arena->lower_used, bytes >= HUGE_PAGE_BYTES ? HUGE_PAGE_BYTES : PAGE_BYTES);
  void *start = add_region(arena, (struct region){offset, bytes, kind}, arena->lower_bytes);
  if (!start)
    return NULL;
  POISON(arena->base + arena->lower_used, offset - arena->lower_used);
  if (offset < arena->faulted_bytes) // what lies beyond has never been poisoned
    UNPOISON(start, size_min(bytes, arena->faulted_bytes - offset));
  arena->lower_used = offset + round_up(bytes + 1, PAGE_BYTES);
  if (arena->faulted_bytes < arena->lower_used) {
    pages_fault_in(arena->base + arena->faulted_bytes, arena->lower_used - arena->faulted_bytes);
    arena->faulted_bytes = arena->lower_used;
  }
  return start;
}

word *arena_take_work_list(struct arena *arena, size_t words) {
  struct region region = {arena->lower_bytes + arena->upper_used, words * WORD_BYTES,
                          REGION_WORK_LIST};
  word *list = add_region(arena, region, arena->total_bytes);
  if (list)
    arena->upper_used += round_up(region.bytes + 1, PAGE_BYTES);
  return list;
}

void arena_relabel(struct arena *arena, const void *start, enum region_kind kind) {
  if (TRACED)
    trace_flush(); // accesses so far belong to the old kind
  for (size_t i = 0; i < arena->region_count; i++)
    if (arena->base + arena->regions[i].offset == start)
      arena->regions[i].kind = kind;
}
