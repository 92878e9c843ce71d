// Finds a graph's objects again in a heap that has been collected, by following its references.
#pragma once

#include "collectors/runtime/bitmap.h"
#include "workloads/builder.h"

// All clear, and to be freed.
static inline word *bit_for_each_object(const struct graph *graph) {
  return memory_zeroed(bitmap_words(graph->object_count), WORD_BYTES);
}

// A field of a live object, and what the graph has in it.
struct field_place {
  uint32_t holder, index;
  word field;
};

struct field_places {
  struct field_place *items; // to free
  size_t count, capacity;
};

static inline void field_places_add(struct field_places *places, size_t holder, size_t index,
                                    word field) {
  if (places->count == places->capacity)
    places->items =
        memory_grow(places->items, &places->capacity, places->count + 1, sizeof *places->items);
  places->items[places->count++] = (struct field_place){(uint32_t)holder, (uint32_t)index, field};
}

// For a loop over the places. It prefetches the addresses that a coming one needs, and later its
// slot in the heap.
ALWAYS_INLINE void prefetch_place(struct field_places places, size_t at, word *const *addresses) {
  enum { AHEAD = 16 };
  if (at + 2 * AHEAD >= places.count)
    return;
  const struct field_place *far = &places.items[at + 2 * AHEAD], *near = &places.items[at + AHEAD];
  __builtin_prefetch(&addresses[far->holder]);
  prefetch_for_link(addresses, far->field);
  __builtin_prefetch((void *)((uintptr_t)addresses[near->holder] + (1 + near->index) * WORD_BYTES));
}

// A field that leads to each live object that no root holds. Each comes after its holder's.
struct field_places paths_to_all(const struct graph *graph);
// Only those that lead to graph.starts.
struct field_places paths_to_starts(const struct graph *graph);

// Sets the addresses of the roots' objects, and of those on the paths. It reads the heap as a
// program would, through any load barrier.
void graph_locate(const struct graph *graph, struct field_places paths, struct heap *heap,
                  word **addresses);
