// Marking by spans, after Green Tea, the collector of the Go runtime (the Go authors, 2025). An
// object that has been reached is not followed at once. It waits in its span, and the span waits in
// a queue, while more objects gather in it. A visit then scans them all by rising address, so that
// neighbours share cache lines, pages and words of the bitmap. As in edge order, a mark is tested
// only when the wait is over, and here 64 marks are tested at once.
// Invariant: the marker's. An object is marked as it enters the prefetch buffer, so it enters once.
// Space: the mark bitmap, the queue of spans, and a work list for the children of a few objects.
#include "collectors/marking/marker.h"

// What is left to do in the span that is being visited.
struct span_visit {
  size_t first_word; // where the span starts in the bitmaps
  word summary;      // the words of `waiting` that have yet to be taken
  word *start;       // the part of the space that the word taken last stands for
  word fresh;        // the objects there that are newly marked, and not yet in the buffer
};

ALWAYS_INLINE void reach(const struct marker *marker, struct span_marking *spans, word reference) {
  size_t object = (size_t)(as_object(reference) - marker->space);
  if (span_queue_add(&spans->queue, object))
    prefetch(marker->bits + object / WORD_BITS);
}

// Fetches both bitmaps of the next span while this one is scanned.
ALWAYS_INLINE void prefetch_next_span(const struct marker *marker,
                                      const struct span_marking *spans) {
  if (span_queue_is_empty(&spans->queue))
    return;
  size_t first_word = span_queue_peek(&spans->queue) / SPAN_WORDS * WORD_BITS;
  for (size_t i = first_word; i < first_word + WORD_BITS; i += CACHE_LINE_WORDS) {
    prefetch(spans->queue.waiting + i);
    prefetch(marker->bits + i);
  }
}

// Goes on to the span that has waited longest. If only one object waits there, as is usual on
// lists, `waiting` is never touched.
ALWAYS_INLINE void begin_visit(const struct marker *marker, struct span_marking *spans,
                               struct span_visit *visit) {
  size_t first = span_queue_remove(&spans->queue);
  word *summary = spans->queue.summaries + first / SPAN_WORDS;
  spans->visits++;
  if (!load_bits(summary)) {
    spans->lone_visits++;
    visit->start = marker->space + first;
    visit->fresh = bitmap_set(marker->bits, first);
    return;
  }
  span_queue_set_waiting(&spans->queue, first);
  visit->first_word = first / SPAN_WORDS * WORD_BITS;
  visit->summary = load_bits(summary);
  store(summary, 0);
  prefetch_next_span(marker, spans);
}

// Clears the lowest bit that is set, and returns its number.
ALWAYS_INLINE size_t take_lowest_bit(word *bits) {
  size_t lowest = (size_t)__builtin_ctzll(*bits);
  *bits &= *bits - 1;
  return lowest;
}

// Marks the objects that wait in the visit's next word of the bitmap. Some may have come since the
// visit began, and queued the span again. That later visit will find them marked, or gone.
ALWAYS_INLINE void mark_next_word(const struct marker *marker, struct span_marking *spans,
                                  struct span_visit *visit) {
  size_t index = visit->first_word + take_lowest_bit(&visit->summary);
  word waiting = load_bits(spans->queue.waiting + index);
  word marks = load_bits(marker->bits + index);
  store(spans->queue.waiting + index, 0);
  store(marker->bits + index, marks | waiting);
  visit->start = marker->space + index * WORD_BITS;
  visit->fresh = waiting & ~marks;
}

// Marks and returns the next unmarked object that waits, or NULL if there is none.
ALWAYS_INLINE word *next_object(const struct marker *marker, struct span_marking *spans,
                                struct span_visit *visit) {
  while (!visit->fresh) {
    if (visit->summary)
      mark_next_word(marker, spans, visit);
    else if (!span_queue_is_empty(&spans->queue))
      begin_visit(marker, spans, visit);
    else
      return NULL;
  }
  return visit->start + take_lowest_bit(&visit->fresh);
}

ALWAYS_INLINE void push_child(void *context, word *slot) {
  work_list_push_if_reference(context, load(slot));
}

// Scans the older half of the buffer while the younger half is being fetched. The children are
// listed first and reached afterwards, so that no branch depends on what a field holds.
ALWAYS_INLINE void scan_older_half(const struct marker *marker, struct span_marking *spans,
                                   const struct prefetch_queue *buffer, struct queue_ends *ends) {
  struct work_list children = marker->pending;
  for (size_t left = divide_up(queue_length(ends), 2); left > 0; left--) {
    word *object = queue_remove(buffer, ends);
    word header = load(object);
    ASSERT(is_object_header(header));
    visit_fields(object, header, push_child, &children);
  }
  for (const word *child = children.base; child < children.top; child++)
    reach(marker, spans, load(child));
}

void marker_run_spans(struct marker *marker, const word *roots, size_t root_count) {
  const struct marker local = *marker; // copies can stay in registers
  struct span_marking spans = marker->tracing->spans;
  size_t distance = marker->tracing->distance;
  ASSERT(marker->place == MARK_BITMAP && span_queue_is_empty(&spans.queue));
  struct span_visit visit = {0};
  struct prefetch_queue buffer;
  struct queue_ends ends = {0};
  for (const word *root = roots; root < roots + root_count; root++)
    if (is_reference(load(root)))
      reach(&local, &spans, *root);
  for (;;) {
    word *object = NULL;
    while (queue_length(&ends) < distance && (object = next_object(&local, &spans, &visit)))
      queue_add(&buffer, &ends, object, object);
    if (queue_length(&ends) == 0)
      break;
    scan_older_half(&local, &spans, &buffer, &ends);
  }
  spans.objects += ends.tail;
  marker->tracing->spans = spans;
}

void marker_report_spans(const struct marker *marker, struct heap_report *report) {
  const struct span_marking *spans = &marker->tracing->spans;
  report_figure(report, "span_visits", spans->visits);
  report_figure(report, "lone_span_visits", spans->lone_visits);
  report_figure(report, "scanned_objects", spans->objects);
}
