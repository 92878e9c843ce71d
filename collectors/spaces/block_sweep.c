// Sweeping a block space, a block at a time, so that it can be left to the allocator (Hughes,
// 1982).
#include "collectors/spaces/blocks.h"

void blocks_condemn(struct block_space *space) {
  ASSERT(space->unswept_count == 0); // or old marks would pass for new ones
  blocks_recall_loans(space);
  if (CHECKED)
    blocks_check(space);
  for (size_t i = 0; i < MAX_SIZE_CLASSES; i++)
    space->classes[i].open = (struct block_list){NO_BLOCK, NO_BLOCK};
  for (size_t i = 0; i < space->peak_blocks; i++)
    if (block_at(space, i)->cell_words)
      block_list_add(space, &space->condemned, &block_table(space)[i]);
}

// Whether any object in the block is marked. If marks are in headers, a byte for each block tells,
// and this clears it for the next collection.
static bool holds_a_mark(const struct block_space *space, const struct marker *marker,
                         size_t index) {
  size_t first = index << space->block_shift;
  if (marker->bits)
    return bitmap_find(marker->bits, first, first + space->block_words, true) <
           first + space->block_words;
  bool marked = load_byte(marker->block_marks + index);
  store_byte(marker->block_marks + index, 0);
  return marked;
}

void blocks_sort(struct block_space *space, const struct marker *marker) {
  step_begin(STEP_SWEEP);
  space->marker = marker;
  for (uint32_t index = space->condemned.first, next = 0; index != NO_BLOCK; index = next) {
    struct block *block = block_at(space, index);
    next = block->next;
    if (!holds_a_mark(space, marker, index)) {
      block_release(space, block);
    } else if (block_is_large(space, block)) {
      unmark(marker, block_first_object(space, block));
    } else {
      block_list_add(space, &space->classes[size_class_of(block->cell_words)].unswept, block);
      space->unswept_count++;
    }
  }
  space->condemned = (struct block_list){NO_BLOCK, NO_BLOCK};
}

void blocks_mark(struct block_space *space, struct marker *marker, const word *roots,
                 size_t root_count) {
  size_t used_words = space->peak_blocks << space->block_shift;
  blocks_finish_sweep(space);
  step_begin(STEP_MARK);
  marker_clear_bits(marker, used_words);
  blocks_condemn(space);
  marker_run(marker, roots, root_count, used_words);
  blocks_sort(space, marker);
}

// Takes the block off its unswept list, with `used_cells` in use and the rest free or uncut.
static void return_to_service(struct block_space *space, struct block *block, size_t used_cells) {
  struct size_class *class = &space->classes[size_class_of(block->cell_words)];
  block_list_remove(space, &class->unswept, block);
  space->unswept_count--;
  space->used_words += (used_cells - block->used_cells) * block->cell_words;
  block->used_cells = (uint16_t)used_cells;
  if (used_cells == 0)
    block_release(space, block);
  else if (block_has_room(space, block))
    block_list_add(space, &class->open, block);
}

// Makes a new free list of the unmarked cells, by rising address, and unmarks the others. Returns
// how many those are. It changes nothing outside the block.
ALWAYS_INLINE size_t sweep_cells(const struct block_space *space, struct block *block) {
  const struct marker marker = *space->marker;
  size_t cell_words = block->cell_words;
  size_t live_cells = 0;
  word *link = &block->free;
  word *object = block_first_object(space, block);
  for (const word *end = object + block->cut_words; object < end; object += cell_words)
    if (is_marked(&marker, object)) {
      unmark(&marker, object);
      live_cells++;
    } else {
      store(link, as_reference(object));
      link = object;
    }
  store(link, 0);
  return live_cells;
}

static void sweep_block(struct block_space *space, struct block *block) {
  return_to_service(space, block, sweep_cells(space, block));
}

void blocks_sweep_for(struct block_space *space, struct size_class *class) {
  if (class->unswept.first == NO_BLOCK)
    return;
  enum activity previous = heap_enter(space->heap, ACTIVITY_SWEEPING);
  step_begin(STEP_SWEEP);
  while (class->open.first == NO_BLOCK && class->unswept.first != NO_BLOCK)
    sweep_block(space, block_at(space, class->unswept.first));
  heap_enter(space->heap, previous);
}

void blocks_finish_sweep(struct block_space *space) {
  step_begin(STEP_SWEEP);
  for (size_t i = 0; i < MAX_SIZE_CLASSES && space->unswept_count > 0; i++)
    while (space->classes[i].unswept.first != NO_BLOCK)
      sweep_block(space, block_at(space, space->classes[i].unswept.first));
}

struct parallel_sweep {
  const struct block_space *space;
  atomic_size_t freed_words;
};

// Straight after blocks_sort, every block of small cells is unswept.
static void sweep_range(void *context, size_t thread, size_t first, size_t end) {
  (void)thread;
  struct parallel_sweep *sweep = context;
  size_t freed_words = 0;
  for (size_t i = first; i < end; i++) {
    struct block *block = block_at(sweep->space, i);
    if (!block->cell_words || block_is_large(sweep->space, block))
      continue;
    size_t live_cells = sweep_cells(sweep->space, block);
    freed_words += (block->used_cells - live_cells) * block->cell_words;
    block->used_cells = (uint16_t)live_cells;
  }
  atomic_fetch_add(&sweep->freed_words, freed_words);
}

// The threads sweep the cells. The leader then puts the blocks on their lists, in the order that
// one thread would.
void blocks_sweep_in_parallel(struct block_space *space, struct team *team) {
  enum { BLOCKS_AT_A_TIME = 32 };
  struct parallel_sweep sweep = {space};
  team_share_range(team, space->peak_blocks, BLOCKS_AT_A_TIME, sweep_range, &sweep);
  space->used_words -= sweep.freed_words;
  for (size_t i = 0; i < MAX_SIZE_CLASSES; i++)
    while (space->classes[i].unswept.first != NO_BLOCK) {
      struct block *block = block_at(space, space->classes[i].unswept.first);
      return_to_service(space, block, block->used_cells);
    }
}

void blocks_truncate(struct block_space *space, struct block *block, size_t cells) {
  block->free = 0;
  block->cut_words = (uint16_t)(cells * block->cell_words);
  return_to_service(space, block, cells);
  // Even if the block was handed back, the compactor will read the new addresses left in it.
  UNPOISON(space->start + (block_index(space, block) << space->block_shift),
           space->block_words * WORD_BYTES);
}
