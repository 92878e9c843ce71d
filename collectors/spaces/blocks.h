// A space of equal blocks, each holding cells of one size class; an object too large for a class
// takes a run of whole blocks. A cell is the collector's extra words, then the object. In a free
// cell a link stands in the header's place. Blocks are smaller in small heaps.
// The first open block of a small class lends its free cells to the class's cell cache, where the
// program takes them in line. The block learns what was taken when the loan is recalled.
// Invariant: a block's bit is set in `taken_bits` just while it holds cells or part of a large
// object, and the space's totals are the sums over its blocks. Under AddressSanitizer a block that
// has been handed back is poisoned.
#pragma once

#include "collectors/marking/marker.h"
#include "gclab/parts/blocks.h"

#define MAX_SIZE_CLASSES GCLAB_MAX_SIZE_CLASSES
#define block_list gclab_block_list
#define size_class gclab_size_class

#define NO_BLOCK UINT32_MAX

struct block {
  word free;           // the first of its free cells, or 0
  uint32_t cell_words; // 0 unless cells start here
  uint16_t used_cells;
  uint16_t cut_words; // how much of it has been cut into cells; 1 for a large object
  uint32_t next, previous;
};

// Room for an object of `words`, with its extra words zeroed, or NULL. It sweeps if it must.
word *blocks_allocate(struct block_space *space, size_t words);
void blocks_free(struct block_space *space, word *object);
// Empties the cell caches, which brings every block's own record up to date.
void blocks_recall_loans(struct block_space *space);

// A collection has four steps. It condemns every block in use, and marks. Then it sorts the
// condemned blocks: one with no marked object is handed back whole, and the others are listed as
// unswept. Last it sweeps those. A block that is taken after the first step is no part of that
// collection. blocks_mark takes the first three steps, and blocks_finish_sweep the last.
void blocks_condemn(struct block_space *space);
void blocks_sort(struct block_space *space, const struct marker *marker);
// As blocks_finish_sweep, but with a team, and only straight after blocks_sort.
void blocks_sweep_in_parallel(struct block_space *space, struct team *team);

// A compactor calls this in place of sweeping an unswept block, to say that the block now holds
// objects in its first `cells` cells and nowhere else.
void blocks_truncate(struct block_space *space, struct block *block, size_t cells);

// These allow for the cells that have been taken from the caches.
size_t blocks_used_words(const struct block_space *space);
size_t block_cut_words(const struct block_space *space, const struct block *block);
// `marker` may be NULL.
void blocks_report(const struct block_space *space, const struct marker *marker,
                   struct heap_report *report);
bool blocks_hold(const struct block_space *space, const word *object);
void blocks_check(const struct block_space *space);

ALWAYS_INLINE struct block *block_table(const struct block_space *space) {
  return space->table;
}

ALWAYS_INLINE size_t block_index(const struct block_space *space, const struct block *block) {
  return (size_t)(block - block_table(space));
}

ALWAYS_INLINE struct block *block_at(const struct block_space *space, size_t index) {
  touch(&block_table(space)[index]);
  return &block_table(space)[index];
}

ALWAYS_INLINE struct block *block_holding(const struct block_space *space, const word *object) {
  return block_at(space, (size_t)(object - space->start) >> space->block_shift);
}

// The place of the object in the block's first cell.
ALWAYS_INLINE word *block_first_object(const struct block_space *space, const struct block *block) {
  return space->start + (block_index(space, block) << space->block_shift) +
         space->heap->extra_words;
}

ALWAYS_INLINE bool block_is_large(const struct block_space *space, const struct block *block) {
  return block->cell_words > space->block_words / 2;
}

// Sizes up to 16 words have a class each; from there on there are four to a doubling.
ALWAYS_INLINE size_t size_class_of(size_t words) {
  if (words <= 16)
    return words;
  unsigned shift = 61 - (unsigned)__builtin_clzll(words - 1);
  return 5 + 4 * shift + ((words - 1) >> shift);
}

// The rest is only for blocks.c, block_loans.c and block_sweep.c.
void block_list_add(struct block_space *space, struct block_list *list, struct block *block);
void block_list_remove(struct block_space *space, struct block_list *list,
                       const struct block *block);
void block_release(struct block_space *space, struct block *block);
// `block` must be the first open block of a class that has a cache.
void block_lend(struct block_space *space, struct block *block);
void blocks_recall_loan(struct block_space *space, size_t cell_words);
// Sweeps the class's blocks until one has room.
void blocks_sweep_for(struct block_space *space, struct size_class *class);

ALWAYS_INLINE bool class_lends(const struct block_space *space, size_t cell_words) {
  return cell_words <= MAX_CACHED_WORDS && space->lending_classes >> cell_words & 1;
}

ALWAYS_INLINE bool block_lends(const struct block_space *space, const struct block *block) {
  return class_lends(space, block->cell_words) &&
         block == &block_table(space)[space->classes[block->cell_words].open.first];
}

// Adds what the program has taken from a lending block to the block's count and the space's.
ALWAYS_INLINE void block_count_taken_cells(struct block_space *space, struct block *block) {
  size_t cells = heap_count_taken_cells(space->heap, &space->caches[block->cell_words]);
  block->used_cells = (uint16_t)(block->used_cells + cells);
  space->used_words += cells * block->cell_words;
}

ALWAYS_INLINE bool block_has_room(const struct block_space *space, const struct block *block) {
  return block->free || (size_t)block->cut_words + block->cell_words <= space->block_words;
}
