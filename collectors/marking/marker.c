// The scalar tracers. Each is compiled once for each place that marks can go, and works on a local
// copy of the marker, which stays in registers.
#include "collectors/marking/marker.h"

const char *const mark_names[] = {"header", "bitmap", NULL};
const char *const tracer_names[] = {"stack", "fifo", "edge", "vector", "linear", "span", NULL};
const char *const header_tracer_names[] = {"stack", "fifo", "edge", "vector", NULL};

bool marker_resolve(struct settings *settings, struct error *error) {
  size_t tracer = setting(settings, "trace");
  bool takes_threads = tracer == TRACE_STACK || tracer == TRACE_FIFO || tracer == TRACE_EDGE;
  if (collector_threads(settings) > 1 && !takes_threads)
    return FAIL(error, "trace=%s runs on one thread; for more, choose trace=stack, fifo or edge",
                tracer_names[tracer]);
  return isa_resolve(settings, error);
}

bool marker_prepare(struct marker *marker, struct heap *heap, enum mark_place place,
                    const struct settings *settings) {
  size_t most_words = heap_bytes_left(heap) / WORD_BYTES;
  *marker = (struct marker){.place = place,
                            .tracer = (enum tracer)setting(settings, "trace"),
                            .distance = setting(settings, "distance")};
  if (marker->tracer == TRACE_VECTOR) {
    word **const arrays[] = {&marker->batch.objects, &marker->batch.headers, &marker->group,
                             &marker->values,        &marker->slots,         &marker->children};
    marker->kernels = isa_kernels(settings);
    marker->length = size_min(setting(settings, "length"), size_max(most_words / 64, 1));
    marker->batch_bytes = batch_take_arrays(heap, arrays, COUNT_OF(arrays), marker->length);
    if (!marker->batch_bytes)
      return false;
  }
  if (place != MARK_HEADER &&
      !(marker->bits = heap_take(heap, bitmap_bytes(most_words), REGION_TABLES)))
    return false;
  if (marker->tracer == TRACE_SPAN && !span_queue_prepare(&marker->spans, heap, most_words))
    return false;
  size_t threads = collector_threads(settings);
  size_t capacity = most_words + (threads > 1 ? heap->config.root_capacity : marker->length);
  return heap_take_work_list(heap, capacity, &marker->pending) &&
         (threads == 1 ||
          (marker->stealing = stealing_create(heap, threads, marker->pending, capacity)));
}

size_t marker_table_bytes(const struct marker *marker, size_t used_words) {
  return marker->batch_bytes + (marker->bits ? bitmap_bytes(used_words) : 0) +
         (marker->spans.waiting ? span_queue_bytes(&marker->spans, used_words) : 0) +
         (marker->block_marks ? used_words >> marker->block_shift : 0);
}

#define NO_FINGER UINTPTR_MAX

struct scanner {
  struct marker *marker;
  enum mark_place place;
  enum child_rule rule;
  uintptr_t finger; // only children below this address are pushed
};

ALWAYS_INLINE void push_child(void *context, word *slot) {
  const struct scanner *scanner = context;
  struct marker *marker = scanner->marker;
  word child = load(slot);
  if (scanner->rule == PUSH_ALL)
    work_list_push_if_reference(&marker->pending, child);
  else if (is_reference(child) && try_mark(marker, scanner->place, as_object(child)) &&
           (scanner->finger == NO_FINGER || child < scanner->finger))
    work_list_push(&marker->pending, as_object(child));
}

ALWAYS_INLINE void scan(struct marker *marker, enum mark_place place, enum child_rule rule,
                        word *object, uintptr_t finger) {
  word header = load(object);
  finish_mark(marker, place, object, header);
  visit_fields_backward(object, header, push_child, &(struct scanner){marker, place, rule, finger});
}

ALWAYS_INLINE void scan_all_from(struct marker *marker, enum mark_place place, word *object,
                                 uintptr_t finger) {
  scan(marker, place, PUSH_UNMARKED, object, finger);
  while (!work_list_is_empty(&marker->pending))
    scan(marker, place, PUSH_UNMARKED, work_list_pop(&marker->pending), finger);
}

// Depth first, root by root (McCarthy, 1960).
ALWAYS_INLINE void trace_stack(struct marker marker, enum mark_place place, const word *root,
                               const word *end) {
  for (; root < end; root++) {
    word value = load(root);
    if (is_reference(value) && try_mark(&marker, place, as_object(value)))
      scan_all_from(&marker, place, as_object(value), NO_FINGER);
  }
}

// A finger moves up the bitmap and scans each marked object that it meets (Printezis and Detlefs,
// 2000). It will come to the newly marked objects above it anyway, so only those below it are
// pushed.
static void trace_linear(struct marker marker, const word *root, const word *end,
                         size_t used_words) {
  for (; root < end; root++)
    if (is_reference(load(root)))
      try_mark(&marker, MARK_BITMAP, as_object(*root));
  for (size_t finger = 0;
       (finger = bitmap_find(marker.bits, finger, used_words, true)) < used_words; finger++)
    scan_all_from(&marker, MARK_BITMAP, marker.space + finger, as_reference(marker.space + finger));
}

// Depth first through a prefetch buffer, in node order (Cher and others, 2004) or edge order
// (Garner, Blackburn and Frampton, 2007). When the stack is empty, the buffer is filled from the
// roots.
ALWAYS_INLINE void trace_buffered(struct marker marker, enum mark_place place, enum child_rule rule,
                                  const word *root, const word *end) {
  struct prefetch_queue queue;
  struct queue_ends ends = {0};
  for (;;) {
    while (queue_length(&ends) < marker.distance) {
      word *object = NULL;
      if (!work_list_is_empty(&marker.pending)) {
        object = work_list_pop(&marker.pending);
      } else if (root < end) {
        object = as_object(load(root++));
        if (!is_reference(as_reference(object)) ||
            (rule == PUSH_UNMARKED && !try_mark(&marker, place, object)))
          continue;
      } else {
        break;
      }
      queue_add(&queue, &ends, object, object);
      if (rule == PUSH_ALL && place != MARK_HEADER)
        prefetch(marker.bits + (size_t)(object - marker.space) / WORD_BITS);
    }
    if (queue_length(&ends) == 0)
      return;
    word *object = queue_remove(&queue, &ends);
    if (rule == PUSH_UNMARKED || try_mark(&marker, place, object))
      scan(&marker, place, rule, object, NO_FINGER);
  }
}

ALWAYS_INLINE void trace_scalar(const struct marker *marker, enum mark_place place,
                                const word *roots, const word *end) {
  if (marker->tracer == TRACE_STACK)
    trace_stack(*marker, place, roots, end);
  else if (marker->tracer == TRACE_FIFO)
    trace_buffered(*marker, place, PUSH_UNMARKED, roots, end);
  else
    trace_buffered(*marker, place, PUSH_ALL, roots, end);
}

// Unlike is_marked, this is hidden from the cache model.
static bool has_mark(const struct marker *marker, const word *object) {
  size_t bit = (size_t)(object - marker->space);
  return marker->bits ? marker->bits[bit / WORD_BITS] >> bit % WORD_BITS & 1
                      : *object & HEADER_MARK;
}

void marker_run(struct marker *marker, const word *roots, size_t root_count, size_t used_words) {
  step_begin(STEP_MARK);
  const word *end = roots + root_count;
  if (marker->stealing)
    marker_run_parallel(marker, roots, root_count);
  else if (marker->tracer == TRACE_VECTOR)
    marker_run_vector(marker, roots, root_count);
  else if (marker->tracer == TRACE_SPAN)
    marker_run_spans(marker, roots, root_count);
  else if (marker->tracer == TRACE_LINEAR)
    trace_linear(*marker, roots, end, used_words);
  else if (marker->place == MARK_HEADER)
    trace_scalar(marker, MARK_HEADER, roots, end);
  else if (marker->place == MARK_BITMAP)
    trace_scalar(marker, MARK_BITMAP, roots, end);
  else
    trace_scalar(marker, MARK_EXTENT, roots, end);
  for (const word *root = roots; CHECKED && root < end; root++)
    ASSERT(!is_reference(*root) || has_mark(marker, as_object(*root)));
}
