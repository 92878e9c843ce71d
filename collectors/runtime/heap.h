// What gclab does with a heap: it creates it, keeps it within its limit, and decides when to
// collect. The collector's own view is in api/gclab/parts/heap.h.
// Invariant: the collector has taken no more than the limit, and after a collection every root that
// holds a reference leads to an object that the collector has kept.
#pragma once

#include "collectors/runtime/access.h"
#include "collectors/runtime/arena.h"
#include "collectors/runtime/cell_cache.h"
#include "collectors/runtime/collector.h"
#include "collectors/runtime/work_list.h"
#include "gclab/parts/allocation.h"

#include <setjmp.h>

enum activity {
  ACTIVITY_MUTATING,
  ACTIVITY_PAUSED,   // collecting, with the program stopped
  ACTIVITY_WAITING,  // for a child or a thread; a program could go on if it had room
  ACTIVITY_SWEEPING, // lazily, after the pause
  ACTIVITY_COUNT,
};

// How the harness times a heap without any timing code in a collector.
struct heap_observer {
  void (*activity_changed)(struct heap_observer *observer, enum activity from, enum activity to);
  // Optional. Called each time about `sample_bytes` have been allocated or freed, with the bytes
  // that the last object added, which are negative if it was freed. Cells from a cache count when
  // the collector is next called for their size, and objects from the bump window do not count.
  void (*sample)(struct heap_observer *observer, ptrdiff_t added_bytes);
  size_t sample_bytes;
};

struct heap_config {
  struct arena *arena;
  size_t limit_bytes;   // for spaces and side tables
  size_t root_capacity; // in slots
  bool huge_pages;      // for collectors with memory of their own
  int spare_cpu;        // where a child may run, or -1
  bool stress;          // collect at every allocation
  struct cpu_list cpus; // where collecting threads run
  struct error *fault; // if not NULL, it is told why the heap cannot start, unless for lack of room
};

enum { MAX_WORK_LISTS = 4 + MAX_THREADS };

// What the runtime and the harness keep about a heap. A loaded file cannot see into it.
struct gclab_heap_internal {
  struct heap_config config;
  struct team *team; // NULL if one thread collects

  struct heap_observer *observer;
  enum activity activity;
  size_t collections, barrier_slow_paths;

  const word *window_start;
  size_t futile_collections;
  jmp_buf *out_of_memory; // where gclab_heap_allocate_or_escape goes

  // What the collector has taken.
  struct state_piece *state_pieces;
  struct {
    word *base;
    size_t capacity;
  } work_lists[MAX_WORK_LISTS];
  size_t work_list_count;
};

// NULL if the limit is too small for the collector, or after a fault. The arena is the caller's to
// reset afterwards.
struct heap *heap_create(const struct collector *collector, const struct settings *settings,
                         const struct heap_config *config);
void heap_destroy(struct heap *heap);

// Room for an object, after collecting if need be. NULL if the heap is full.
word *heap_allocate(struct heap *heap, word header);

void heap_collect(struct heap *heap);
void heap_finish_sweep(struct heap *heap);
void heap_settle(struct heap *heap);
void heap_report(const struct heap *heap, size_t live_bytes, struct heap_report *report);

// For collectors.

// Zeroed memory outside the arena and the limit, for state of a fixed size. It starts at a
// multiple of THREAD_GAP_BYTES, so that a team's threads can share it out, and is freed with the
// heap.
__attribute__((returns_nonnull)) void *heap_take_state(struct heap *heap, size_t bytes);
// Starts heap->internal->team, unless `threads` is 1.
bool heap_start_team(struct heap *heap, size_t threads);
// Lets the program take objects of this kind and size from `cache`, except under stress. Several
// sizes may share a cache. The collector may have at most one extra word.
void heap_offer_cache(struct heap *heap, bool raw, size_t words, struct cell_cache *cache);
void heap_take_sample(struct heap *heap, ptrdiff_t added_words);
// Starts an activity. Returns the previous one, for the caller to go back to.
enum activity heap_enter(struct heap *heap, enum activity activity);

enum use_change { FREED = -1, UNCHANGED = 0, ALLOCATED = 1 };

// Tells the observer, now and then, that the heap's use has changed.
static inline void heap_count_toward_sample(struct heap *heap, size_t words,
                                            enum use_change change) {
  if (UNLIKELY((heap->words_until_sample -= (ptrdiff_t)words) < 0))
    heap_take_sample(heap, change * (ptrdiff_t)words);
}

// Counts the cells that the program has taken from the cache as allocated, and returns how many
// they were.
static inline size_t heap_count_taken_cells(struct heap *heap, struct cell_cache *cache) {
  size_t cells = cell_cache_taken(cache);
  size_t words = cells * (cache->cell_words - heap->extra_words);
  heap->words_since_collection += words;
  heap->words_until_sample -= (ptrdiff_t)words;
  cache->popped_cells = 0;
  cache->counted = cache->cursor;
  return cells;
}
