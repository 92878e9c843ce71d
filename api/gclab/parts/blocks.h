// A space of equal blocks, each holding cells of one size class, for a collector that sweeps. An
// object too large for a class takes a run of whole blocks.
#pragma once

#include "gclab/parts/marker.h"

enum { GCLAB_MAX_SIZE_CLASSES = 48 };

struct gclab_block_list {
  uint32_t first, last;
};

struct gclab_size_class {
  struct gclab_block_list open;    // blocks with room
  struct gclab_block_list unswept; // by rising address
};

// The members are gclab's own; see collectors/spaces/blocks.h.
struct block_space {
  struct heap *heap;
  word *start;
  void *table; // a record for each block
  word *taken_bits;
  size_t block_count, block_words;
  unsigned block_shift;
  size_t lowest_free, taken_blocks, peak_blocks; // the peak is one past the highest ever taken
  size_t used_words;
  struct gclab_size_class classes[GCLAB_MAX_SIZE_CLASSES];
  struct gclab_cell_cache caches[GCLAB_MAX_CACHED_WORDS + 1]; // by the words in a cell
  uint32_t lending_classes; // a bit for each cache that has a loan
  struct gclab_block_list condemned;
  const struct marker *marker; // whose marks the unswept blocks await, or NULL
  size_t unswept_count;
};

// Takes the rest of the heap's limit. The marker, if there is one, is told where the space is.
bool blocks_create(struct block_space *space, struct heap *heap, struct marker *marker);

// Finishes any earlier sweep, and marks from these roots. It then hands back each block that has no
// marked object, and leaves the others to be swept.
void blocks_mark(struct block_space *space, struct marker *marker, const word *roots,
                 size_t root_count);
// Sweeps those now. Otherwise allocation sweeps them as it needs room.
void blocks_finish_sweep(struct block_space *space);

// The first member of the collector's own state.
struct block_heap {
  struct heap heap;
  struct block_space space;
  struct marker marker; // all zero if the collector never marks
};

// The members of a struct collector that all such heaps have in common.
word *block_heap_allocate(struct heap *heap, word header);
size_t block_heap_used_bytes(const struct heap *heap);
void block_heap_report(const struct heap *heap, size_t live_bytes, struct heap_report *report);
bool block_heap_holds(const struct heap *heap, const word *object);
