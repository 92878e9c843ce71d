// Edwards' two-finger compaction (Saunders, 1974), within each size class. One finger goes up to
// the next gap and the other down to the next survivor, which moves into the gap and leaves its new
// address behind. When they meet, all that lay above has moved, and a second pass updates
// references. The order is arbitrary; with clumps, neighbours move together and stay in order.
// Large objects never move.
// Invariant: every cell below the `free` finger holds a survivor, and no cell above the `scan`
// finger does. So once they have met, every cell that is left holds a marked object.
// Space: the rounding of size classes, and the mark stack.
#include "collectors/spaces/blocks.h"

struct two_finger {
  struct block_heap base;
  bool clumps;
};

// A finger points at a cell in one of a class's unswept blocks, which are linked by rising address.
struct finger {
  struct block *block;
  word *first, *cell;
};

ALWAYS_INLINE struct finger finger_at_start(const struct block_space *space, uint32_t index) {
  struct block *block = block_at(space, index);
  return (struct finger){block, block_first_object(space, block), block_first_object(space, block)};
}

ALWAYS_INLINE struct finger finger_at_end(const struct block_space *space, uint32_t index) {
  struct finger finger = finger_at_start(space, index);
  finger.cell += (space->block_words / finger.block->cell_words - 1) * finger.block->cell_words;
  return finger;
}

// The fingers never pass each other, so there is always a block to step to.
ALWAYS_INLINE void step_up(const struct block_space *space, struct finger *finger, size_t words) {
  if ((finger->cell += words) + words > finger->first + space->block_words)
    *finger = finger_at_start(space, finger->block->next);
}

ALWAYS_INLINE void step_down(const struct block_space *space, struct finger *finger, size_t words) {
  if (finger->cell == finger->first)
    *finger = finger_at_end(space, finger->block->previous);
  else
    finger->cell -= words;
}

ALWAYS_INLINE bool is_live(const struct marker *marker, const struct finger *finger,
                           const word *cell) {
  return cell < finger->first + finger->block->cut_words && is_marked(marker, cell);
}

// How many survivors, from `scan` down, fit side by side in the gap at `free`.
static size_t clump_length(const struct block_heap *base, const struct finger *free,
                           const struct finger *scan, size_t words) {
  size_t count = 1;
  for (;; count++) {
    const word *gap = free->cell + count * words;
    const word *object = scan->cell - count * words;
    if (gap + words > free->first + base->space.block_words || object < scan->first ||
        gap >= object || is_live(&base->marker, free, gap) || !is_live(&base->marker, scan, object))
      return count;
  }
}

// Returns where the fingers met, which is the high-water mark: every cell below it is in use.
static struct finger relocate(struct two_finger *self, const struct block_list *blocks) {
  const struct block_space *space = &self->base.space;
  const struct marker *marker = &self->base.marker;
  struct finger free = finger_at_start(space, blocks->first);
  struct finger scan = finger_at_end(space, blocks->last);
  size_t words = free.block->cell_words;
  for (;;) {
    while (free.cell < scan.cell && is_live(marker, &free, free.cell))
      step_up(space, &free, words);
    while (free.cell < scan.cell && !is_live(marker, &scan, scan.cell))
      step_down(space, &scan, words);
    if (free.cell == scan.cell)
      break;
    ASSERT(free.cell < scan.cell);
    size_t count = self->clumps ? clump_length(&self->base, &free, &scan, words) : 1;
    word *object = scan.cell - (count - 1) * words;
    for (size_t i = 0; i < count; i++) {
      move_words(free.cell + i * words, object + i * words, header_words(load(object + i * words)));
      store(object + i * words, as_reference(free.cell + i * words));
    }
    free.block->cut_words =
        (uint16_t)size_max(free.block->cut_words, (size_t)(free.cell - free.first) + count * words);
  }
  free.cell += is_live(marker, &free, free.cell) ? words : 0;
  return free;
}

static void compact_class(struct two_finger *self, size_t class) {
  struct block_space *space = &self->base.space;
  const struct block_list *blocks = &space->classes[class].unswept;
  struct finger mark = relocate(self, blocks);
  size_t words = mark.block->cell_words;
  while (blocks->first != NO_BLOCK) {
    struct block *block = block_at(space, blocks->first);
    size_t kept = block == mark.block  ? (size_t)(mark.cell - mark.first)
                  : block < mark.block ? space->block_words
                                       : 0;
    blocks_truncate(space, block, kept / words);
  }
}

// The blocks now end at the high-water mark. So a reference past the end of its block is to an
// object that has moved, and the new address is found there.
ALWAYS_INLINE void update_slot(void *context, word *slot) {
  const struct block_space *space = context;
  word value = load(slot);
  if (!is_reference(value))
    return;
  const struct block *block = block_holding(space, as_object(value));
  if (as_object(value) - block_first_object(space, block) >= block->cut_words)
    store(slot, load(as_object(value)));
}

static void update_references(struct two_finger *self) {
  struct block_space *space = &self->base.space;
  visit_roots(&self->base.heap, update_slot, space);
  for (size_t i = 0; i < space->peak_blocks; i++) {
    const struct block *block = block_at(space, i);
    word *object = block_first_object(space, block);
    for (const word *end = object + block->cut_words; object < end; object += block->cell_words) {
      ASSERT(is_object_header(*object) && (*object & HEADER_MARK || block_is_large(space, block)));
      unmark(&self->base.marker, object);
      visit_fields(object, *object, update_slot, space);
    }
  }
}

static void collect(struct heap *heap) {
  struct two_finger *self = (struct two_finger *)heap;
  blocks_mark(&self->base.space, &self->base.marker, heap->roots, heap_root_count(heap));
  step_begin(STEP_COPY);
  for (size_t class = 0; class < MAX_SIZE_CLASSES; class ++)
    if (self->base.space.classes[class].unswept.first != NO_BLOCK)
      compact_class(self, class);
  step_begin(STEP_UPDATE);
  update_references(self);
}

static bool create(struct heap *heap, const struct settings *settings) {
  struct two_finger *self = (struct two_finger *)heap;
  self->clumps = setting(settings, "clumps");
  return marker_prepare(&self->base.marker, heap, MARK_HEADER, settings) &&
         blocks_create(&self->base.space, heap, &self->base.marker);
}

const struct collector two_finger_collector = {
    .about = {"two-finger",
              "Edwards' compaction within size classes; arbitrary order",
              {CHOICE_OPTION("clumps", "off", switch_names, "move runs of neighbours together"),
               TRACER_OPTIONS(header_tracer_names), MARKING_THREADS_OPTION},
              marker_resolve},
    .traits = TRAIT_MOVES,
    .state_bytes = sizeof(struct two_finger),
    .declines = isa_declines,
    .create = create,
    .allocate = block_heap_allocate,
    .collect = collect,
    .used_bytes = block_heap_used_bytes,
    .report = block_heap_report,
    .holds = block_heap_holds,
};
