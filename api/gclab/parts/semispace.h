// Two equal spaces. The program fills one; a collection has the copier move what is live to the
// other, and the two change roles.
#pragma once

#include "gclab/parts/copier.h"

// The size of the state, whose members are in collectors/spaces/semispace.h.
#define GCLAB_SEMISPACE_BYTES (sizeof(struct heap) + 9 * WORD_BYTES)

bool gclab_semispace_create(struct heap *heap, const struct settings *settings);
void gclab_semispace_destroy(struct heap *heap);
void gclab_semispace_collect(struct heap *heap);
size_t gclab_semispace_used_bytes(const struct heap *heap);
void gclab_semispace_report(const struct heap *heap, size_t live_bytes, struct heap_report *report);
bool gclab_semispace_holds(const struct heap *heap, const word *object);

// The members of a struct collector that make a copier into a semispace collector.
#define SEMISPACE_COLLECTOR(copier) .traits = TRAIT_MOVES, GCLAB_SEMISPACE_MEMBERS(copier)
#define GCLAB_SEMISPACE_MEMBERS(copier)                                                            \
  .state_bytes = GCLAB_SEMISPACE_BYTES, .parts = &(copier), .create = gclab_semispace_create,      \
  .destroy = gclab_semispace_destroy, .collect = gclab_semispace_collect,                          \
  .used_bytes = gclab_semispace_used_bytes, .report = gclab_semispace_report,                      \
  .holds = gclab_semispace_holds
