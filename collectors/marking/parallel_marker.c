// Marking with several threads. Each runs the loop of trace=fifo or trace=edge on its own stack and
// prefetch buffer; for trace=stack the buffer holds one object.
// Invariant: the marker's, and no thread scans an object twice.
#include "collectors/marking/marker.h"
#include "collectors/parallel/claim.h"

enum { OBJECTS_AT_A_TIME = 256 };

// One thread's view of the marking. The loop keeps it in registers.
struct shared_marking {
  const struct marker *marker;
  enum mark_place place;
  enum child_rule rule;
  bool has_company;
  struct work_list pending;
};

// A mark in a header needs no claim, which saves a fifth of the time. If two threads find it clear
// at the same moment, both write the same word and both scan the object, which does no harm.
ALWAYS_INLINE bool claim_mark(const struct shared_marking *self, word *object) {
  if (self->place != MARK_HEADER)
    return self->has_company ? claim_bit(self->marker->bits, (size_t)(object - self->marker->space))
                             : try_mark(self->marker, self->place, object);
  word header = load_shared(object);
  if (header & HEADER_MARK)
    return false;
  store_shared(object, header | HEADER_MARK);
  return true;
}

// As finish_mark. Neighbouring objects share a word of the bitmap, and a block's mark.
ALWAYS_INLINE void finish_shared_mark(const struct shared_marking *self, const word *object,
                                      word header) {
  const struct marker *marker = self->marker;
  size_t offset = (size_t)(object - marker->space);
  ASSERT(is_object_header(header) && offset < marker->space_words);
  if (self->place == MARK_EXTENT) {
    for (struct bit_range range = {offset, header_words(header)}; range.count > 0;) {
      word *slot = marker->bits + range.first / WORD_BITS;
      set_shared_bits(slot, bit_range_take_word(&range));
    }
  } else if (marker->block_marks) {
    set_shared_byte(marker->block_marks + (offset >> marker->block_shift));
  }
}

ALWAYS_INLINE void push_child(void *context, word *slot) {
  struct shared_marking *self = context;
  word child = load(slot);
  if (self->rule == PUSH_ALL)
    work_list_push_if_reference(&self->pending, child);
  else if (is_reference(child) && claim_mark(self, as_object(child)))
    work_list_push(&self->pending, as_object(child));
}

// Offers half of all that waits. Lists leave the stack empty, so some may have to come back out of
// the buffer.
static void offer_half(struct worker *worker, const struct prefetch_queue *queue,
                       struct queue_ends *ends) {
  size_t half = (work_list_length(&worker->list) + queue_length(ends)) / 2;
  while (work_list_length(&worker->list) < half)
    work_list_push(&worker->list, queue_remove(queue, ends));
  offer_work(worker, half);
}

// Returns false if the work ran out first.
ALWAYS_INLINE bool scan_some(struct shared_marking *self, struct prefetch_queue *queue,
                             struct queue_ends *ends) {
  const struct marker *marker = self->marker;
  size_t distance = marker->tracer == TRACE_STACK ? 1 : marker->distance;
  for (size_t i = 0; i < OBJECTS_AT_A_TIME; i++) {
    while (queue_length(ends) < distance && !work_list_is_empty(&self->pending)) {
      word *object = work_list_pop(&self->pending);
      queue_add(queue, ends, object, object);
      if (self->rule == PUSH_ALL && self->place != MARK_HEADER)
        prefetch(marker->bits + (size_t)(object - marker->space) / WORD_BITS);
    }
    if (queue_length(ends) == 0)
      return false;
    word *object = queue_remove(queue, ends);
    if (self->rule == PUSH_ALL && !claim_mark(self, object))
      continue;
    word header = load_shared(object);
    finish_shared_mark(self, object, header);
    visit_fields_backward(object, header, push_child, self);
  }
  return true;
}

ALWAYS_INLINE void mark_all(struct marker marker, enum mark_place place, enum child_rule rule,
                            struct worker *worker) {
  struct prefetch_queue queue;
  struct queue_ends ends = {0};
  for (;;) {
    struct shared_marking self = {&marker, place, rule, has_company(worker), worker->list};
    struct queue_ends local_ends = ends;
    bool goes_on = scan_some(&self, &queue, &local_ends);
    worker->list = self.pending;
    ends = local_ends;
    if (!goes_on)
      return;
    if (work_is_wanted(worker, OBJECTS_AT_A_TIME))
      offer_half(worker, &queue, &ends);
  }
}

static enum child_rule rule_of(const struct marker *marker) {
  return marker->tracer == TRACE_EDGE ? PUSH_ALL : PUSH_UNMARKED;
}

// The default options get a loop of their own, in which they are constants.
static void work(void *context, struct worker *worker) {
  const struct marker *marker = context;
  if (marker->place == MARK_HEADER && marker->tracer == TRACE_EDGE)
    mark_all(*marker, MARK_HEADER, PUSH_ALL, worker);
  else
    mark_all(*marker, marker->place, rule_of(marker), worker);
}

void marker_run_parallel(struct marker *marker, const word *roots, size_t root_count) {
  struct worker *leader = &marker->stealing->workers[0];
  struct shared_marking start = {marker, marker->place, rule_of(marker), false, leader->list};
  while (root_count > 0)
    push_child(&start, (word *)roots + --root_count);
  leader->list = start.pending;
  stealing_run(marker->stealing, work, marker);
}
