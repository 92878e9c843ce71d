// Lending a block's free cells to a cell cache. The program takes them in the order in which the
// block itself would give them out, so a loan changes no object's address.
// Invariant: a block that lends is the first of its class's open blocks. Its `free` and `cut_words`
// are out of date, and `used_cells` lacks the cells taken since the last count.
#include "collectors/spaces/blocks.h"

// Each of these sizes is a class of its own, and is the number of that class.
_Static_assert(MAX_CACHED_WORDS <= 16, "a cache must not serve a class of several sizes");

void block_lend(struct block_space *space, struct block *block) {
  struct cell_cache *cache = &space->caches[block->cell_words];
  ASSERT(cell_cache_is_empty(cache) && cell_cache_taken(cache) == 0);
  word *first = block_first_object(space, block);
  cache->free = as_object(block->free);
  cache->counted = cache->cursor = first + block->cut_words;
  cache->end = first + space->block_words - block->cell_words + 1; // no whole cell starts here
  space->lending_classes |= 1U << block->cell_words;
}

void blocks_recall_loan(struct block_space *space, size_t cell_words) {
  struct cell_cache *cache = &space->caches[cell_words];
  struct block_list *open = &space->classes[cell_words].open;
  struct block *block = block_at(space, open->first);
  block_count_taken_cells(space, block);
  block->free = as_reference(cache->free);
  block->cut_words = (uint16_t)(cache->cursor - block_first_object(space, block));
  if (!block_has_room(space, block))
    block_list_remove(space, open, block);
  *cache = (struct cell_cache){.cell_words = cell_words};
  space->lending_classes &= ~(1U << cell_words);
}

void blocks_recall_loans(struct block_space *space) {
  while (space->lending_classes)
    blocks_recall_loan(space, (size_t)__builtin_ctz(space->lending_classes));
}

size_t blocks_used_words(const struct block_space *space) {
  size_t words = space->used_words;
  for (uint32_t rest = space->lending_classes; rest; rest &= rest - 1) {
    const struct cell_cache *cache = &space->caches[__builtin_ctz(rest)];
    words += cell_cache_taken(cache) * cache->cell_words;
  }
  return words;
}

size_t block_cut_words(const struct block_space *space, const struct block *block) {
  if (!block_lends(space, block))
    return block->cut_words;
  return (size_t)(space->caches[block->cell_words].cursor - block_first_object(space, block));
}
