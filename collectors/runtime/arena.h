// The one mapping from which every space, table and work list is cut. Heaps that take turns reuse
// its pre-faulted pages, and offsets into it are the same on every run, which is what makes the
// cache model's counts repeatable.
// Invariant: regions do not overlap, and at least one byte that belongs to none follows each. Under
// AddressSanitizer those gaps are poisoned, and so is a region of the lower part once a reset has
// given it up.
#pragma once

#include "base/error.h"
#include "collectors/runtime/object.h"
#include "collectors/runtime/team.h"
#include "gclab/parts/regions.h"

#define REGION_KIND_COUNT (REGION_INPUT + 1)

enum { MAX_REGIONS = 32 + MAX_THREADS, PAGE_BYTES = 4096, HUGE_PAGE_BYTES = 2 << 20 };

struct region {
  size_t offset, bytes;
  enum region_kind kind;
};

// The lower part holds regions of known size. The upper part holds work lists, which are reserved
// for the worst case but use only the pages that they reach.
struct arena {
  char *base; // aligned to a huge page
  size_t lower_bytes, total_bytes;
  size_t lower_used, upper_used, faulted_bytes;
  struct region regions[MAX_REGIONS];
  size_t region_count;
  bool huge_pages; // were asked for, in the lower part
};

// Room for regions of `bytes` in all, and for several work lists of that size, with one more for
// each further thread.
bool arena_create(struct arena *arena, size_t bytes, size_t threads, bool huge_pages,
                  struct error *error);
void arena_destroy(struct arena *arena);

// Forgets every region and keeps the pages.
void arena_reset(struct arena *arena);
// For work that is not timed, and so need not pay for pages that it never uses.
void arena_stop_faulting_in(struct arena *arena);

// Page-aligned, pre-faulted memory with whatever its last user left in it, or NULL.
void *arena_take(struct arena *arena, size_t bytes, enum region_kind kind);

// Zeroed room for a work list, or NULL. The list must be filled from the bottom with words that are
// not zero. Its first zero word then shows how far it ever grew, so a push need not record that.
word *arena_take_work_list(struct arena *arena, size_t words);
size_t work_list_peak_words(const word *list, size_t capacity);

// Changes the kind of the region that starts at `start`.
void arena_relabel(struct arena *arena, const void *start, enum region_kind kind);

// Asks for huge pages, or for none, on the whole pages of any range.
void pages_advise_huge(void *start, size_t bytes, bool huge_pages);
// Writes to each page without changing it, so that later writes do not fault.
void pages_fault_in(void *start, size_t bytes);
// Leaves the whole pages of the range out of any child, so that a fork does not pay for them.
void pages_hide_from_children(const void *start, size_t bytes);
