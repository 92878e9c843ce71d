// Breadth-first copying (Cheney, 1970). The copies themselves are the queue of objects to scan.
// Invariant: the copies below `scan` refer only to to-space, and those between `scan` and the
// cursor are still to be scanned. So the collection is over when `scan` meets the cursor.
// Space: two semispaces, and nothing else.
#include "collectors/copying/breadth_first.h"
#include "collectors/spaces/semispace.h"

void copy_breadth_first(struct evacuation *shared, word *roots, size_t root_count) {
  struct evacuation evacuation = *shared; // a local copy stays in registers
  word *scan = evacuation.cursor;
  visit_slots(roots, roots + root_count, forward_slot, &evacuation);
  while (scan < evacuation.cursor) {
    word header = load(scan);
    visit_fields(scan, header, forward_slot, &evacuation);
    scan += header_words(header);
  }
  ASSERT(scan == evacuation.cursor);
  shared->cursor = evacuation.cursor;
}

static const struct copier copier = {.state_bytes = sizeof(struct evacuation),
                                     .evacuate = copy_breadth_first,
                                     .parallel = &parallel_breadth_first};

const struct collector cheney_collector = {
    .about = {"cheney", "breadth-first copying; the baseline", {COPYING_THREADS_OPTION}},
    SEMISPACE_COLLECTOR(copier),
};
