// Cheney's algorithm (1970) with a second finger that runs ahead of the scan and prefetches the
// objects that the scan will need. It leaves Cheney's order, and shows what overlapping misses
// gains without SIMD.
// Invariant: Cheney's, and the second finger never passes the cursor, so it reads only copies.
// Space: two semispaces.
#include "collectors/spaces/semispace.h"

struct prefetcher {
  struct evacuation evacuation;
  size_t distance_words;
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  (void)heap, (void)space_words;
  ((struct prefetcher *)evacuation)->distance_words = setting(settings, "distance");
  return true;
}

// Raw bytes may pass for a reference here, which costs a useless prefetch and no more.
ALWAYS_INLINE void prefetch_target(const struct evacuation *evacuation, const word *slot) {
  word value = load(slot);
  if (is_condemned(evacuation, value))
    prefetch_object(as_object(value));
}

// The loop over the fields is written out, since with visit_fields it is a tenth slower on a heap
// that is already in order.
static void evacuate(struct evacuation *shared, word *roots, size_t root_count) {
  struct evacuation evacuation = *shared; // a local copy stays in registers
  size_t distance = ((struct prefetcher *)shared)->distance_words;
  word *scan = evacuation.cursor;
  const word *ahead = scan; // the second finger
  for (size_t i = 0; i < root_count; i++) {
    if (i + distance < root_count)
      prefetch_target(&evacuation, roots + i + distance);
    forward_slot(&evacuation, roots + i);
  }
  while (scan < evacuation.cursor) {
    word header = load(scan);
    word *end = scan + header_words(header);
    if (header_is_raw(header) && ahead < end)
      ahead = end;
    for (word *slot = scan + 1; slot < end && !header_is_raw(header); slot++) {
      for (; ahead < slot + distance && ahead < evacuation.cursor; ahead++)
        prefetch_target(&evacuation, ahead);
      forward_slot(&evacuation, slot);
    }
    scan = end;
  }
  ASSERT(scan == evacuation.cursor && ahead <= scan);
  shared->cursor = evacuation.cursor;
}

static const struct copier copier = {
    .state_bytes = sizeof(struct prefetcher), .prepare = prepare, .evacuate = evacuate};

const struct collector cheney_prefetch_collector = {
    .about = {"cheney-prefetch",
              "Cheney with a prefetch ahead of the scan",
              {INTEGER_OPTION("distance", "96", 1, 65536, "words between scan and prefetch")}},
    SEMISPACE_COLLECTOR(copier),
};
