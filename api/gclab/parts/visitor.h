// How a collector finds the references in an object. A slot is a word that may hold a reference: a
// root, or a field of an object that is not raw. The collector says what to do with one slot, and
// these functions apply that to each. Both they and the visitor are inlined, so the result is the
// loop that one would write by hand.
#pragma once

#include "gclab/parts/object.h"

// The slot may also hold null or an immediate. The visitor loads it and tells them apart, because
// the quickest test differs from collector to collector.
typedef void slot_visitor(void *context, word *slot);

ALWAYS_INLINE void visit_slots(word *first, const word *end, slot_visitor *visitor, void *context) {
  for (word *slot = first; slot < end; slot++)
    visitor(context, slot);
}

// The caller passes the header, since the object's first word may have been overwritten by now.
ALWAYS_INLINE void visit_fields(word *object, word header, slot_visitor *visitor, void *context) {
  if (!header_is_raw(header))
    visit_slots(object + 1, object + header_words(header), visitor, context);
}

// For a visitor that pushes onto a stack: the first field is pushed last, so it is popped first.
ALWAYS_INLINE void visit_fields_backward(word *object, word header, slot_visitor *visitor,
                                         void *context) {
  for (size_t i = header_fields(header); i > 0; i--)
    visitor(context, object + i);
}
