// Vectorized copying (Appel and Bendiksen, 1989): Cheney's queue is taken `length` words at a time,
// and each step is applied to the whole batch. The numbers in the comments are the paper's steps.
// An object that a batch refers to twice is copied twice; one copy wins, and the other is waste.
// Invariant: Cheney's, between one batch and the next. All references to an object get the address
// of the copy that won, and the waste stays within the room that to-space has to spare.
// Space: two semispaces, eight arrays of `length` words, and the waste.
#include "collectors/simd/batch.h"
#include "collectors/simd/word_scan.h"
#include "collectors/spaces/semispace.h"

struct vector {
  struct evacuation evacuation;
  const struct vector_kernels *kernels;
  size_t length;
  struct word_scan scan;
  word *slots, *pointers;     // the batch's references to objects not yet copied
  struct object_batch copies; // the records to copy in vector mode
  word *places;               // and where each goes
  word *sources, *targets, *values;
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct vector *self = (struct vector *)evacuation;
  self->kernels = isa_kernels(settings);
  self->length = setting(settings, "length");
  word **const arrays[] = {&self->slots,          &self->pointers, &self->copies.objects,
                           &self->copies.headers, &self->places,   &self->sources,
                           &self->targets,        &self->values};
  evacuation->fixed_bytes = batch_take_arrays(heap, arrays, COUNT_OF(arrays), self->length);
  return evacuation->fixed_bytes && word_scan_prepare(&self->scan, heap, space_words);
}

// Steps 1 to 4. References to objects that have a copy are updated; returns how many others remain.
static size_t find_uncopied(struct vector *self, const word *words, size_t word_count) {
  const struct vector_kernels *vector = self->kernels;
  word *first = self->values;
  size_t count = vector->select(self->slots, self->pointers, words, word_count,
                                self->evacuation.from, self->evacuation.from_words);
  vector->gather(first, self->pointers, 0, count);
  size_t forwarded = vector->compress(self->targets, self->slots, first, count, HEADER_TAG, 0);
  if (forwarded > 0) {
    vector->compress(self->sources, first, first, count, HEADER_TAG, 0);
    vector->scatter(self->targets, 0, self->sources, forwarded);
    vector->compress(self->slots, self->slots, first, count, HEADER_TAG, HEADER_TAG);
    vector->compress(self->pointers, self->pointers, first, count, HEADER_TAG, HEADER_TAG);
  }
  self->copies.count =
      vector->compress(self->copies.headers, first, first, count, HEADER_TAG, HEADER_TAG);
  move_words(self->copies.objects, self->pointers, self->copies.count);
  return self->copies.count;
}

// Step 5 gives each record its place in to-space. The paper's records are all of one size, so its
// places are evenly spaced; here they are a running sum of the sizes. Long records are copied here,
// one by one, and leave the batch. Returns a bit for each size that stays in it.
static unsigned assign_places(struct vector *self) {
  struct evacuation *evacuation = &self->evacuation;
  struct object_batch *copies = &self->copies;
  unsigned sizes = 0;
  size_t kept = 0;
  for (size_t i = 0; i < copies->count; i++) {
    word *object = as_object(load(copies->objects + i));
    word header = load(copies->headers + i);
    size_t words = header_words(header);
    if (words > LONGEST_VECTOR_WORDS && !is_header(load(object)))
      continue;
    if (header_is_raw(header) && is_obstacle(evacuation, object, words))
      word_scan_add_obstacle(&self->scan, evacuation->cursor, words);
    if (words > LONGEST_VECTOR_WORDS) {
      relocate(object, header, evacuation->cursor);
    } else {
      store(copies->objects + kept, as_reference(object));
      store(copies->headers + kept, header);
      store(self->places + kept++, as_reference(evacuation->cursor));
      sizes |= 1U << words;
    }
    evacuation->cursor += words;
  }
  copies->count = kept;
  return sizes;
}

// Steps 6 and 7, for each size in turn (section 6 of the paper).
static void copy_records(struct vector *self, unsigned sizes) {
  const struct vector_kernels *vector = self->kernels;
  const struct object_batch *copies = &self->copies;
  vector->scatter(self->places, 0, copies->headers, copies->count);
  for (; sizes; sizes &= sizes - 1) {
    size_t words = (size_t)__builtin_ctz(sizes);
    word size = (word)words << HEADER_WORDS_SHIFT;
    size_t count = vector->compress(self->sources, copies->objects, copies->headers, copies->count,
                                    HEADER_SIZE_BITS, size);
    vector->compress(self->targets, self->places, copies->headers, copies->count, HEADER_SIZE_BITS,
                     size);
    for (size_t field = 1; field < words; field++) {
      vector->gather(self->values, self->sources, field, count);
      vector->scatter(self->targets, field, self->values, count);
    }
  }
}

// The paper leaves the copies that lost as they are. Their fields would then be scanned beside the
// winner's and duplicate its children too, level after level; so they are cleared.
static void clear_losers(struct vector *self, const word *winners) {
  for (size_t i = 0; i < self->copies.count; i++) {
    word place = load(self->places + i);
    if (load(winners + i) != place) {
      size_t words = header_words(load(self->copies.headers + i));
      clear_words(as_object(place), words);
      evacuation_waste(&self->evacuation, words);
    }
  }
}

static void forward_batch(struct vector *self, const word *words, size_t word_count) {
  const struct vector_kernels *vector = self->kernels;
  struct object_batch *copies = &self->copies;
  size_t count = find_uncopied(self, words, word_count);
  if (count * LONGEST_VECTOR_WORDS > self->evacuation.spare_words)
    batch_drop_repeats(copies, vector, self->values);
  copy_records(self, assign_places(self));
  vector->scatter(copies->objects, 0, self->places, copies->count); // 8
  vector->gather(self->values, copies->objects, 0, copies->count);  // 9
  clear_losers(self, self->values);
  if (copies->count < count)
    vector->gather(self->values, self->pointers, 0, count);
  vector->scatter(self->slots, 0, self->values, count); // 10
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct vector *self = (struct vector *)evacuation;
  word_scan_begin(&self->scan, evacuation->cursor);
  for (size_t i = 0; i < root_count; i += self->length)
    forward_batch(self, roots + i, size_min(self->length, root_count - i));
  for (size_t words; (words = word_scan_available(&self->scan, evacuation->cursor)) > 0;) {
    words = size_min(words, self->length);
    forward_batch(self, self->scan.next, words);
    self->scan.next += words; // 11
  }
  ASSERT(self->scan.next == evacuation->cursor);
}

static const struct copier copier = {.state_bytes = sizeof(struct vector),
                                     .wastes_space = true,
                                     .prepare = prepare,
                                     .evacuate = evacuate};

const struct collector vector_collector = {
    .about = {"vector",
              "Appel and Bendiksen's batches, with gather, scatter and compress",
              {INTEGER_OPTION("length", "2048", 1, 65536, "words in a batch"), ISA_OPTION},
              isa_resolve},
    SEMISPACE_COLLECTOR(copier),
    .declines = isa_declines,
};
