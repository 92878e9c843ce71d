// Plain reference counting (Collins, 1960). An object is freed as soon as nothing refers to it. The
// dead wait on a list linked through their counts, so that freeing a long chain needs no stack. A
// cycle keeps its own counts above zero, and leaks.
// Invariant: an object's count is the number of roots and fields that refer to it.
// Space: a word before each header, the rounding of size classes, and the leaks.
#include "collectors/spaces/blocks.h"

enum { COUNT = -1, SHORT_CASCADE = 64 };

static bool create(struct heap *heap, const struct settings *settings) {
  (void)settings;
  return blocks_create(&((struct block_heap *)heap)->space, heap, NULL);
}

// Takes one from the count of the object that `value` refers to, if any. Returns the list of the
// dead, with that object added if its count is now zero.
ALWAYS_INLINE word *release(word value, word *dead) {
  if (!is_reference(value))
    return dead;
  word *object = as_object(value);
  ASSERT(is_object_header(*object) && object[COUNT] > 0);
  word count = load(object + COUNT) - 1;
  store(object + COUNT, count > 0 ? count : as_reference(dead));
  return count > 0 ? dead : object;
}

ALWAYS_INLINE void release_field(void *context, word *slot) {
  word **dead = context;
  *dead = release(load(slot), *dead);
}

// Frees up to `most` of the dead, and returns the rest.
ALWAYS_INLINE word *free_dead(struct block_heap *self, word *dead, size_t most) {
  for (; dead && most > 0; most--) {
    word *object = dead;
    word header = load(object);
    dead = as_object(load(object + COUNT));
    visit_fields_backward(object, header, release_field, &dead);
    blocks_free(&self->space, object);
    heap_count_toward_sample(&self->heap, header_words(header), FREED);
  }
  return dead;
}

// Freeing a few objects counts as the program's own time. A longer cascade stops the program as a
// collection would, so the rest of it counts as a pause.
static void replace_reference(struct heap *heap, word old_value, word new_value) {
  struct block_heap *self = (struct block_heap *)heap;
  if (is_reference(new_value))
    store(as_object(new_value) + COUNT, load(as_object(new_value) + COUNT) + 1);
  word *dead = free_dead(self, release(old_value, NULL), SHORT_CASCADE);
  if (LIKELY(!dead))
    return;
  enum activity previous = heap_enter(heap, ACTIVITY_PAUSED);
  step_begin(STEP_SWEEP);
  free_dead(self, dead, SIZE_MAX);
  heap_enter(heap, previous);
}

static void write_field(struct heap *heap, word *slot, word value) {
  word old_value = load(slot);
  store(slot, value);
  replace_reference(heap, old_value, value);
}

// The bytes of all the objects that have not been freed, in the base format.
static size_t object_bytes(const struct block_space *space) {
  size_t words = 0;
  for (const struct block *block = block_table(space);
       block < block_table(space) + space->peak_blocks; block++) {
    const word *cells = block_first_object(space, block);
    for (size_t at = 0; at < block_cut_words(space, block); at += block->cell_words)
      words += is_header(cells[at]) ? header_words(cells[at]) : 0;
  }
  return words * WORD_BYTES;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  block_heap_report(heap, live_bytes, report);
  report_figure(report, "leaked_bytes",
                object_bytes(&((const struct block_heap *)heap)->space) - live_bytes);
}

const struct collector refcount_collector = {
    .about = {"refcount", "plain reference counting; leaks cycles"},
    .traits = TRAIT_KEEPS_CYCLES,
    .extra_words = 1,
    .state_bytes = sizeof(struct block_heap),
    .create = create,
    .allocate = block_heap_allocate,
    .write_field = write_field,
    .root_changed = replace_reference,
    .used_bytes = block_heap_used_bytes,
    .report = report,
    .holds = block_heap_holds,
};
