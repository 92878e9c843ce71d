// Breadth-first copying as a pipeline. SIMD picks the references out of Cheney's queue into a
// buffer; each is prefetched `distance` references before its object is copied, so that many misses
// are always under way; and small objects move as one piece. The order is exactly Cheney's.
// Space: two semispaces, and two small arrays.
#include "collectors/copying/semispace.h"
#include "collectors/copying/word_scan.h"
#include "collectors/simd/batch.h"

enum { PIECE_WORDS = 4, NARROW_WORDS = 24 };

struct pipeline {
  struct evacuation evacuation;
  const struct vector_kernels *kernels;
  size_t length, distance;
  struct word_scan scan;
  word *slots, *objects; // references that have been picked out and not yet forwarded
  size_t count;
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct pipeline *self = (struct pipeline *)evacuation;
  size_t affordable = size_max(space_words / 64, 1);
  self->kernels = isa_kernels(settings);
  self->length = size_min(setting(settings, "length"), affordable);
  self->distance = size_min(setting(settings, "distance"), affordable);
  word **const arrays[] = {&self->slots, &self->objects};
  evacuation->fixed_bytes = batch_take_arrays(heap, arrays, 2, self->length + self->distance);
  return evacuation->fixed_bytes && word_scan_prepare(&self->scan, heap, space_words);
}

// `forward`, but with no loop for an object of up to PIECE_WORDS. What is copied past its end is
// overwritten by the next copy.
ALWAYS_INLINE word forward_wide(struct evacuation *evacuation, struct word_scan *scan,
                                word *object) {
  word header = load(object);
  if (!is_header(header))
    return header;
  word *copy = evacuation->cursor;
  size_t words = header_words(header);
  evacuation->cursor += words;
  if (UNLIKELY(header_is_raw(header)))
    word_scan_note_raw(scan, evacuation, object, words, copy);
  if (TRACED || UNLIKELY(words > PIECE_WORDS))
    move_words(copy, object, words);
  else
    memcpy(copy, object, PIECE_WORDS * WORD_BYTES);
  store(object, as_reference(copy));
  return as_reference(copy);
}

// Forwards the oldest `count` references in the buffer.
static void drain(struct pipeline *self, size_t count) {
  struct evacuation evacuation = self->evacuation;
  word *slots = self->slots;
  word *objects = self->objects;
  size_t distance = self->distance;
  size_t total = self->count;
  for (size_t i = 0; i < count; i++) {
    if (LIKELY(i + distance < total)) {
      const word *coming = as_object(load(objects + i + distance));
      prefetch(coming);
      prefetch(coming + PIECE_WORDS - 1);
    }
    word copy = forward_wide(&evacuation, &self->scan, as_object(load(objects + i)));
    store(as_object(load(slots + i)), copy);
  }
  self->evacuation.cursor = evacuation.cursor;
  self->count -= count;
  move_words(slots, slots + count, self->count);
  move_words(objects, objects + count, self->count);
}

// Adds the references among some words. Afterwards at most `distance` wait, all prefetched.
static void feed(struct pipeline *self, const word *words, size_t word_count) {
  size_t old_count = self->count;
  self->count +=
      self->kernels->select(self->slots + old_count, self->objects + old_count, words, word_count,
                            self->evacuation.from, self->evacuation.from_words);
  for (size_t i = old_count; i < size_min(self->count, self->distance); i++)
    prefetch_object(as_object(load(self->objects + i)));
  if (self->count > self->distance)
    drain(self, self->count - self->distance);
}

// A queue this short, as in one long list, has nothing to overlap.
static void scan_while_narrow(struct pipeline *self) {
  struct evacuation evacuation = self->evacuation;
  struct word_scan scan = self->scan;
  while (word_scan_available(&scan, evacuation.cursor) > 0 &&
         evacuation.cursor - scan.next < NARROW_WORDS) {
    word *slot = scan.next++;
    word value = load(slot);
    if (!is_condemned(&evacuation, value))
      continue;
    word header = load(as_object(value));
    if (is_header(header) && header_is_raw(header))
      word_scan_note_raw(&scan, &evacuation, as_object(value), header_words(header),
                         evacuation.cursor);
    store(slot, forward(&evacuation, as_object(value)));
  }
  self->evacuation.cursor = evacuation.cursor;
  self->scan = scan;
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct pipeline *self = (struct pipeline *)evacuation;
  word_scan_begin(&self->scan, evacuation->cursor);
  for (size_t i = 0; i < root_count; i += self->length)
    feed(self, roots + i, size_min(self->length, root_count - i));
  for (;;) {
    if (self->count == 0)
      scan_while_narrow(self);
    size_t words = size_min(word_scan_available(&self->scan, evacuation->cursor), self->length);
    self->scan.next += words;
    if (words > 0)
      feed(self, self->scan.next - words, words);
    else if (self->count > 0)
      drain(self, self->count);
    else
      return;
  }
}

static const struct copier copier = {
    .state_bytes = sizeof(struct pipeline), .prepare = prepare, .evacuate = evacuate};

const struct collector vector_tuned_collector = {
    .about = {"vector-tuned",
              "the fastest breadth-first copier: SIMD selection feeding a prefetch pipeline",
              {INTEGER_OPTION("length", "512", 1, 65536, "words scanned at a time"),
               INTEGER_OPTION("distance", "48", 1, 4096, "references between prefetch and copy"),
               ISA_OPTION},
              isa_resolve},
    SEMISPACE_COLLECTOR(copier),
    .declines = isa_declines,
};
