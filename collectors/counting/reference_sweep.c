// Reference-Sweep (Brinklert and Rinaldo, 2024). Each object counts the references to it from the
// stack only: a count changes when a variable is set, and when its frame is left. A collection
// never reads the stack. It looks through the heap for objects with a count, marks from them, and
// sweeps.
// Invariant: an object's count is the number of roots that refer to it, and a free cell's is zero.
// Space: a word before each header, the rounding of size classes, and two work lists.
#include "collectors/spaces/blocks.h"

enum { COUNT = -1 };

struct reference_sweep {
  struct block_heap base;
  struct work_list counted;
};

static bool create(struct heap *heap, const struct settings *settings) {
  struct reference_sweep *self = (struct reference_sweep *)heap;
  return heap_take_work_list(heap, heap->config.root_capacity, &self->counted) &&
         marker_prepare(&self->base.marker, heap, MARK_HEADER, settings) &&
         blocks_create(&self->base.space, heap, &self->base.marker);
}

ALWAYS_INLINE void add_to_count(word value, int change) {
  ASSERT(!is_reference(value) || change > 0 || as_object(value)[COUNT] > 0);
  if (is_reference(value))
    store(as_object(value) + COUNT, load(as_object(value) + COUNT) + (word)change);
}

static void root_changed(struct heap *heap, word old_value, word new_value) {
  (void)heap;
  add_to_count(new_value, +1);
  add_to_count(old_value, -1);
}

// Free cells need not be told from objects here: their counts are zero, as when the objects died.
static void collect(struct heap *heap) {
  struct reference_sweep *self = (struct reference_sweep *)heap;
  struct block_space *space = &self->base.space;
  struct work_list counted = self->counted;
  step_begin(STEP_MARK);
  blocks_recall_loans(space);
  for (size_t i = 0; i < space->peak_blocks; i++) {
    const struct block *block = block_at(space, i);
    const word *object = block_first_object(space, block);
    for (const word *end = object + block->cut_words; object < end; object += block->cell_words)
      if (load(object + COUNT) > 0)
        work_list_push(&counted, object);
  }
  ASSERT((size_t)(counted.top - counted.base) <= heap_root_count(heap));
  blocks_mark(space, &self->base.marker, counted.base, (size_t)(counted.top - counted.base));
  blocks_finish_sweep(space);
}

const struct collector reference_sweep_collector = {
    .about = {"reference-sweep",
              "counts references from the stack, marks from the counted, and sweeps",
              {TRACER_OPTIONS(header_tracer_names), MARKING_THREADS_OPTION},
              marker_resolve},
    .extra_words = 1,
    .state_bytes = sizeof(struct reference_sweep),
    .declines = isa_declines,
    .create = create,
    .allocate = block_heap_allocate,
    .collect = collect,
    .root_changed = root_changed,
    .used_bytes = block_heap_used_bytes,
    .report = block_heap_report,
    .holds = block_heap_holds,
};
