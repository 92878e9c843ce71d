// Immix's space: blocks of lines, with a mark byte for each line. A hole is a run of unmarked
// lines, and objects are allocated in holes by bumping a pointer. Only large objects cross the edge
// of a block.
// Invariant: a block with a marked line is taken, and `free_blocks` counts those that are not.
// Under AddressSanitizer a block that a sweep has freed is poisoned.
#pragma once

#include "collectors/runtime/heap.h"

enum { LINE_SHIFT = 4, LINE_WORDS = 1 << LINE_SHIFT, MOST_LINES_IN_A_BLOCK = 256 };

struct line_block {
  uint16_t marked_lines; // at the last collection
  uint8_t taken;
  uint8_t evacuates; // in this collection
};

struct window {
  word *cursor, *limit;
};

struct line_space {
  word *start;
  uint8_t *line_marks;
  struct line_block *blocks;
  size_t block_count, block_lines;
  unsigned block_shift; // of a count of words
  size_t lowest_free, free_blocks, peak_blocks;
  size_t next_line;  // where the search for holes goes on
  size_t used_words; // in marked lines, and in what has been handed out since
};

// Takes the rest of the heap's limit.
bool lines_create(struct line_space *space, struct heap *heap);

// These two replace the window by the next hole, or by enough free blocks for `words`. They return
// false if there is no such room. At least `reserve` blocks are left free.
bool lines_take_hole(struct line_space *space, struct window *window);
bool lines_take_blocks(struct line_space *space, size_t words, size_t reserve,
                       struct window *window);

void lines_clear_marks(const struct line_space *space);
// Counts each block's marks, frees those with none, and starts the search for holes again.
void lines_sweep(struct line_space *space);

ALWAYS_INLINE void lines_mark(const struct line_space *space, const word *object, size_t words) {
  size_t offset = (size_t)(object - space->start);
  ASSERT(space->blocks[offset >> space->block_shift].taken);
  uint8_t *mark = space->line_marks + (offset >> LINE_SHIFT);
  uint8_t *last = space->line_marks + ((offset + words - 1) >> LINE_SHIFT);
  store_byte(last, 1);
  store_byte(mark, 1);
  if (UNLIKELY(words > LINE_WORDS))
    while (++mark < last)
      store_byte(mark, 1);
}

ALWAYS_INLINE struct line_block *line_block_at(const struct line_space *space, size_t index) {
  touch(&space->blocks[index]);
  return &space->blocks[index];
}

ALWAYS_INLINE word *window_take(struct window *window, size_t words) {
  return words <= (size_t)(window->limit - window->cursor) ? (window->cursor += words) - words
                                                           : NULL;
}
