// Two equal spaces (Fenichel and Yochelson, 1969). The program fills one; a collection has the
// copier move what is live to the other, and the two change roles.
// Invariant: to-space has room for all that from-space holds, and the copies take no more than
// that, apart from the waste that the copier reports. After a collection nothing refers to
// from-space, so under AddressSanitizer it is poisoned until it is needed again.
#pragma once

#include "collectors/spaces/copier.h"
#include "gclab/parts/semispace.h"

#define SEMISPACE_MEMBERS GCLAB_SEMISPACE_MEMBERS

struct semispace {
  struct heap heap;
  const struct copier *copier;
  struct evacuation *evacuation;
  word *spaces[2];
  size_t peak_words[2];     // how far each has been filled
  size_t most_wasted_words; // by any one collection
  size_t space_words;
  size_t current;
};

_Static_assert(sizeof(struct semispace) == GCLAB_SEMISPACE_BYTES, "the public header has its size");

// Shares what is left of the limit between the copier's tables and the two spaces.
bool semispace_prepare(struct semispace *self, const struct copier *copier,
                       const struct settings *settings);
// Where allocation must stop in the current space.
word *semispace_limit(const struct semispace *self);
// Sets the evacuation up to empty the space `from_index`, which is filled as far as `from_end`. The
// copies will go into the other space, starting at `to`.
void semispace_begin_copy(struct semispace *self, size_t from_index, const word *from_end,
                          word *to);
// Returns the end of the copies.
word *semispace_end_copy(struct semispace *self, size_t from_index);
// Collects the current space, which is filled to `end`, and returns the end of the survivors.
word *semispace_flip(struct semispace *self, const word *end);
// Reports on the heap, with the current space filled to `end`.
void semispace_report_to(const struct semispace *self, const word *end, struct heap_report *report);
