// What only the built-in copiers use. Evacuation itself is in api/gclab/parts/copier.h.
#pragma once

#include "collectors/runtime/heap.h"
#include "gclab/parts/copier.h"

#define evacuation_take gclab_evacuation_take
#define fill_copy gclab_fill_copy
#define relocate gclab_relocate

// Words after each space that a copier may read or overwrite, so that it can copy in wide pieces.
enum { SPACE_PADDING = 4 };

#define COPYING_THREADS_OPTION THREADS_OPTION("threads that copy")

static inline void evacuation_waste(struct evacuation *evacuation, size_t words) {
  ASSERT(words <= evacuation->spare_words);
  evacuation->spare_words -= words;
  evacuation->wasted_words += words;
}

// The words of the objects that have been copied since the evacuation was as in `before`.
static inline size_t evacuation_words_since(const struct evacuation *evacuation,
                                            const struct evacuation *before) {
  return (size_t)(evacuation->cursor - before->cursor) -
         (evacuation->wasted_words - before->wasted_words);
}
