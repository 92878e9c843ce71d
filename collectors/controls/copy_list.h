// What the two controls for layout share: a list of objects, which are copied in the list's order.
// Invariant: an object is on the list exactly if its bit is set, so it is there at most once.
#pragma once

#include "collectors/spaces/copier.h"

// The first member of a control's own state.
struct copy_list {
  struct evacuation evacuation;
  struct work_list objects;
  word *listed_bits;
};

// A copier's `prepare`.
bool copy_list_prepare(struct evacuation *evacuation, struct heap *heap,
                       const struct settings *settings, size_t space_words);
// Appends a condemned object, unless it is on the list.
void copy_list_add(struct copy_list *list, const word *object);
// A copier's `evacuate`. It copies the listed objects, then whatever else the roots reach in
// Cheney's order, and empties the list.
void copy_list_evacuate(struct evacuation *evacuation, word *roots, size_t root_count);
// A collector's `declines`.
const char *control_declines(const struct settings *settings, const struct demand *demand);
