// A copying collector. It moves the live objects to an empty space, breadth first, and the copies
// themselves are the queue of objects to scan (Cheney, 1970). Change the order and see what
// happens.
//
// Read and write the heap only with load, store and move_words, so that the cache model sees it.
#include <gclab/spaces.h>

// A slot is a root or a field. If it refers to the old space, make it refer to the object's copy.
// `forward` makes that copy at evacuation->cursor, unless there is one already.
ALWAYS_INLINE void update_slot(void *evacuation, word *slot) {
  word value = load(slot);
  if (is_condemned(evacuation, value))
    store(slot, forward(evacuation, as_object(value)));
}

// Copies all that the roots reach.
static void evacuate(struct evacuation *shared, word *roots, size_t root_count) {
  struct evacuation evacuation = *shared; // a local copy stays in registers
  word *scan = evacuation.cursor;
  visit_slots(roots, roots + root_count, update_slot, &evacuation);
  while (scan < evacuation.cursor) {
    word header = load(scan);
    visit_fields(scan, header, update_slot, &evacuation);
    scan += header_words(header);
  }
  shared->cursor = evacuation.cursor;
}

static const struct copier copier = {.state_bytes = sizeof(struct evacuation),
                                     .evacuate = evacuate};

// gclab finds this by the ending of its name, _collector.
const struct collector template_name_collector = {
    .about = {.name = "template-name", .summary = "my own copying collector"},
    SEMISPACE_COLLECTOR(copier),
};
