// Breadth-first copying as a pipeline. SIMD picks the references out of Cheney's queue into a
// buffer; each is prefetched `distance` references before its object is copied, so that many misses
// are always under way; and small objects move as one piece. The order is exactly Cheney's (1970).
// Invariant: a slot below the scan that still refers to from-space waits in the buffer, which holds
// at most `distance` slots between one feed and the next.
// Space: two semispaces, and two small arrays.
#include "collectors/simd/batch.h"
#include "collectors/simd/pipeline.h"
#include "collectors/spaces/semispace.h"

enum {
  NARROW_WORDS = 24,
  SHORT_FEED_WORDS = 48,
  FEW_REFERENCES = 8,
  BUFFER_DISTANCES = 8, // the buffer has room for this many, so that it seldom has to be moved down
};

ALWAYS_INLINE void copy_traced(word *copy, const word *object, size_t words) {
  for (size_t i = 0; i < words; i++)
    store_as(true, copy + i, load_as(true, object + i));
}

ALWAYS_INLINE void copy_pieces(word *copy, const word *object, size_t words) {
  size_t i = 0;
  do
    memcpy(copy + i, object + i, PIECE_WORDS * WORD_BYTES);
  while ((i = next_piece(i, words)));
}

ALWAYS_INLINE bool copy_object(const struct evacuation *evacuation, word *copy, const word *object,
                               word header) {
  size_t words = header_words(header);
  if (TRACED)
    copy_traced(copy, object, words);
  else
    copy_pieces(copy, object, words);
  return header_is_raw(header) && is_obstacle(evacuation, object, words);
}

void pipeline_drain_portable(struct pipeline *self, size_t count) {
  pipeline_drain(self, count, copy_object);
}

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct pipeline *self = (struct pipeline *)evacuation;
  size_t affordable = size_max(space_words / 64, 1);
  self->kernels = isa_kernels(settings);
  self->drain = ISA_CHOOSE(isa_in_use(settings), pipeline_drain);
  self->length = size_min(setting(settings, "length"), affordable);
  self->distance = size_min(setting(settings, "distance"), affordable);
  self->feed_words = size_min(SHORT_FEED_WORDS, self->length);
  self->reach = PIECE_WORDS - 1;
  word **const arrays[] = {&self->slots, &self->objects};
  evacuation->fixed_bytes =
      batch_take_arrays(heap, arrays, 2, self->length + BUFFER_DISTANCES * self->distance);
  return evacuation->fixed_bytes && word_scan_prepare(&self->scan, heap, space_words);
}

// Adds the references among some words. Afterwards at most `distance` wait, all prefetched.
// No new miss starts while the words are scanned, so the next feed is short, unless this one found
// few references.
static void feed(struct pipeline *self, const word *words, size_t word_count) {
  ASSERT(self->count <= self->distance && word_count <= self->length);
  if (self->first + self->count > BUFFER_DISTANCES * self->distance) {
    move_words(self->slots, self->slots + self->first, self->count);
    move_words(self->objects, self->objects + self->first, self->count);
    self->first = 0;
  }
  word *slots = self->slots + self->first;
  word *objects = self->objects + self->first;
  size_t old_count = self->count;
  self->count += self->kernels->select(slots + old_count, objects + old_count, words, word_count,
                                       self->evacuation.from, self->evacuation.from_words);
  bool found_few = self->count - old_count < FEW_REFERENCES;
  self->feed_words = size_min(found_few ? 2 * self->feed_words : SHORT_FEED_WORDS, self->length);
  for (size_t i = old_count; i < size_min(self->count, self->distance); i++)
    prefetch_ends(as_object(load(objects + i)), self->reach);
  if (self->count > self->distance)
    self->drain(self, self->count - self->distance);
}

// While the queue is very short, as it is in one long list, there are no misses to overlap. So this
// scans it as plain Cheney would.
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
    if (is_header(header) && header_is_raw(header) &&
        is_obstacle(&evacuation, as_object(value), header_words(header)))
      word_scan_add_obstacle(&scan, evacuation.cursor, header_words(header));
    store(slot, forward(&evacuation, as_object(value)));
  }
  self->evacuation.cursor = evacuation.cursor;
  self->scan = scan;
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct pipeline *self = (struct pipeline *)evacuation;
  word_scan_begin(&self->scan, evacuation->cursor);
  for (size_t done = 0, words = 0; done < root_count; done += words) {
    words = size_min(self->feed_words, root_count - done);
    feed(self, roots + done, words);
  }
  for (;;) {
    if (self->count == 0)
      scan_while_narrow(self);
    size_t words = size_min(word_scan_available(&self->scan, evacuation->cursor), self->feed_words);
    self->scan.next += words;
    if (words > 0)
      feed(self, self->scan.next - words, words);
    else if (self->count > 0)
      self->drain(self, self->count);
    else
      break;
  }
  ASSERT(self->scan.next == evacuation->cursor);
}

static const struct copier copier = {
    .state_bytes = sizeof(struct pipeline), .prepare = prepare, .evacuate = evacuate};

const struct collector vector_tuned_collector = {
    .about = {"vector-tuned",
              "the fastest breadth-first copier: SIMD selection feeding a prefetch pipeline",
              {INTEGER_OPTION("length", "512", 1, 65536, "the most words scanned at a time"),
               INTEGER_OPTION("distance", "64", 1, 4096, "references between prefetch and copy"),
               ISA_OPTION},
              isa_resolve},
    SEMISPACE_COLLECTOR(copier),
    .declines = isa_declines,
};
