// Cheney's algorithm (1970) with a second finger that runs ahead of the scan and prefetches the
// objects that the scan will need. It leaves Cheney's order, and shows what overlapping misses
// gains without SIMD.
// Invariant: Cheney's, and the second finger never passes the cursor, so it reads only copies.
// Space: two semispaces.
#include "collectors/spaces/semispace.h"

struct prefetcher {
  struct evacuation evacuation;
  size_t distance_words;
  const word *ahead; // the second finger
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

ALWAYS_INLINE void prefetch_ahead_and_forward(void *context, word *slot) {
  struct prefetcher *self = context;
  for (; self->ahead < slot + self->distance_words && self->ahead < self->evacuation.cursor;
       self->ahead++)
    prefetch_target(&self->evacuation, self->ahead);
  forward_slot(&self->evacuation, slot);
}

static void evacuate(struct evacuation *shared, word *roots, size_t root_count) {
  struct prefetcher self = *(struct prefetcher *)shared; // a local copy stays in registers
  word *scan = self.evacuation.cursor;
  self.ahead = scan;
  for (size_t i = 0; i < root_count; i++) {
    if (i + self.distance_words < root_count)
      prefetch_target(&self.evacuation, roots + i + self.distance_words);
    forward_slot(&self.evacuation, roots + i);
  }
  while (scan < self.evacuation.cursor) {
    word header = load(scan);
    visit_fields(scan, header, prefetch_ahead_and_forward, &self);
    scan += header_words(header);
    if (header_is_raw(header) && self.ahead < scan)
      self.ahead = scan;
  }
  ASSERT(scan == self.evacuation.cursor && self.ahead <= scan);
  shared->cursor = self.evacuation.cursor;
}

static const struct copier copier = {
    .state_bytes = sizeof(struct prefetcher), .prepare = prepare, .evacuate = evacuate};

const struct collector cheney_prefetch_collector = {
    .about = {"cheney-prefetch",
              "Cheney with a prefetch ahead of the scan",
              {INTEGER_OPTION("distance", "96", 1, 65536, "words between scan and prefetch")}},
    SEMISPACE_COLLECTOR(copier),
};
