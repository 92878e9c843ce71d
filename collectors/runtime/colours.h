// Coloured references, for a collector that moves objects while the program runs (Lidén and
// Karlsson's ZGC, 2018). An address is a multiple of 8, so beside the tag it has two spare bits. In
// a field they hold a colour, which says when the reference was last known to be right. At any time
// one colour is good, and by changing it the collector casts doubt on every field at once.
// Roots and the program's own variables hold plain addresses, which are always right.
#pragma once

#include "collectors/runtime/object.h"
#include "gclab/parts/mutator.h"

// The colour that every field of a new heap has. Cycles of marking take the other two in turn.
#define COLOUR_REMAPPED ((word)0)
#define COLOUR_MARKED_EVEN ((word)2)
#define COLOUR_MARKED_ODD ((word)4)

static inline word colour_of(word reference) {
  return reference & GCLAB_COLOUR_BITS;
}

static inline word *uncoloured(word reference) {
  return as_object(reference & ~GCLAB_COLOUR_BITS);
}

static inline bool has_bad_colour(word value, word good_colour) {
  return is_reference(value) && colour_of(value) != good_colour;
}
