// The part of a heap that all collectors have in common: the bump window, the cell caches, the
// roots and the memory limit. It is the first member of a collector's own state. Programs use it
// through mutator.h.
#pragma once

#include "gclab/parts/cell_cache.h"
#include "gclab/parts/collector.h"
#include "gclab/parts/regions.h"
#include "gclab/parts/visitor.h"
#include "gclab/parts/work_list.h"

struct heap {
  // The bump window: the program allocates from [cursor, limit) without calling the collector. It
  // compares with fast_limit, which is `limit`, or NULL under stress so that every allocation takes
  // the slow path. A collector that does not bump a pointer leaves the window empty.
  word *cursor, *fast_limit, *limit;
  size_t extra_words;
  // Stores into objects in this range need no write barrier. At first the range is all of memory,
  // or is empty if the collector has write_field.
  uintptr_t unwatched_start, unwatched_bytes;
  word *roots, *roots_top; // a stack of values
  void (*root_changed)(struct heap *heap, word old_value, word new_value);
  word good_colour; // see collectors/runtime/colours.h
  // A collector with no window and no caches pays for these at every object, so they are close by.
  size_t words_since_collection;
  ptrdiff_t words_until_sample;

  const struct collector *collector;
  struct {
    size_t limit_bytes;   // for spaces and side tables
    size_t root_capacity; // in slots
    bool stress;          // collect at every allocation
  } config;
  size_t taken_bytes;     // by heap_take
  bool building;          // a graph is being laid out, so nothing may be collected
  bool profiles_hotness;  // wants its hot marks from a training traversal
  bool sweep_is_deferred; // the last collection left work for finish_sweep
  struct gclab_heap_internal *internal;

  // The collector's cache for an object, or NULL, by whether the object is raw and by its words.
  struct gclab_cell_cache *caches[2][GCLAB_MAX_CACHED_WORDS + 1];
};

// How much of the limit the collector has yet to take.
static inline size_t heap_bytes_left(const struct heap *heap) {
  return heap->config.limit_bytes - heap->taken_bytes;
}

// Memory that counts against the limit, or NULL. Tables come zeroed, spaces do not.
void *heap_take(struct heap *heap, size_t bytes, enum region_kind kind);
// An empty work list with room for `capacity` entries. Only its peak counts as memory used.
bool heap_take_work_list(struct heap *heap, size_t capacity, struct work_list *list);

static inline size_t heap_root_count(const struct heap *heap) {
  return (size_t)(heap->roots_top - heap->roots);
}

ALWAYS_INLINE void visit_roots(struct heap *heap, slot_visitor *visitor, void *context) {
  visit_slots(heap->roots, heap->roots_top, visitor, context);
}
