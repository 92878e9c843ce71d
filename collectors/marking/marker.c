// Preparing a marker, and the scalar tracers for one thread. Each of those is compiled once for
// each place that marks can go, and works on a local copy of the marker, which stays in registers.
#include "collectors/marking/marker.h"

#include "collectors/marking/marking_loop.h"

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

static bool prepare_vector(struct vector_marking *vector, struct heap *heap,
                           const struct settings *settings, size_t most_words) {
  word **const arrays[] = {&vector->batch.objects, &vector->batch.headers, &vector->group,
                           &vector->values,        &vector->slots,         &vector->children};
  vector->kernels = isa_kernels(settings);
  vector->length = size_min(setting(settings, "length"), size_max(most_words / 64, 1));
  vector->bytes = batch_take_arrays(heap, arrays, COUNT_OF(arrays), vector->length);
  return vector->bytes > 0;
}

bool marker_prepare(struct marker *marker, struct heap *heap, enum mark_place place,
                    const struct settings *settings) {
  size_t most_words = heap_bytes_left(heap) / WORD_BYTES;
  struct gclab_tracing *tracing = heap_take_state(heap, sizeof *tracing);
  tracing->tracer = (enum tracer)setting(settings, "trace");
  tracing->distance = setting(settings, "distance");
  *marker = (struct marker){.place = place, .tracing = tracing};
  if (tracing->tracer == TRACE_VECTOR &&
      !prepare_vector(&tracing->vector, heap, settings, most_words))
    return false;
  if (place != MARK_HEADER &&
      !(marker->bits = heap_take(heap, bitmap_bytes(most_words), REGION_TABLES)))
    return false;
  if (tracing->tracer == TRACE_SPAN && !span_queue_prepare(&tracing->spans.queue, heap, most_words))
    return false;
  size_t threads = collector_threads(settings);
  size_t capacity =
      most_words + (threads > 1 ? heap->config.root_capacity : tracing->vector.length);
  return heap_take_work_list(heap, capacity, &marker->pending) &&
         (threads == 1 ||
          (tracing->stealing = stealing_create(heap, threads, marker->pending, capacity)));
}

size_t marker_table_bytes(const struct marker *marker, size_t used_words) {
  const struct gclab_tracing *tracing = marker->tracing;
  if (!tracing) // it was never prepared
    return 0;
  return tracing->vector.bytes + (marker->bits ? bitmap_bytes(used_words) : 0) +
         (tracing->tracer == TRACE_SPAN ? span_queue_bytes(&tracing->spans.queue, used_words) : 0) +
         (marker->block_marks ? used_words >> marker->block_shift : 0);
}

ALWAYS_INLINE void scan_all_from(struct marking *self, word *object) {
  marking_scan(self, object);
  while (!work_list_is_empty(&self->pending))
    marking_scan(self, work_list_pop(&self->pending));
}

// Depth first, root by root (McCarthy, 1960).
ALWAYS_INLINE void trace_stack(struct marker marker, enum mark_place place, const word *root,
                               const word *end) {
  struct marking self = {&marker, place, PUSH_UNMARKED, .pending = marker.pending};
  for (; root < end; root++) {
    word value = load(root);
    if (is_reference(value) && try_mark(&marker, place, as_object(value)))
      scan_all_from(&self, as_object(value));
  }
}

// A finger moves up the bitmap and scans each marked object that it meets (Printezis and Detlefs,
// 2000). It will come to the newly marked objects above it anyway, so only those below it are
// pushed.
static void trace_linear(struct marker marker, const word *root, const word *end,
                         size_t used_words) {
  struct marking self = {&marker, MARK_BITMAP, PUSH_UNMARKED, .pending = marker.pending,
                         .has_finger = true};
  for (; root < end; root++)
    if (is_reference(load(root)))
      try_mark(&marker, MARK_BITMAP, as_object(*root));
  for (size_t bit = 0; (bit = bitmap_find(marker.bits, bit, used_words, true)) < used_words;
       bit++) {
    self.finger = as_reference(marker.space + bit);
    scan_all_from(&self, marker.space + bit);
  }
}

// Depth first through a prefetch buffer.
ALWAYS_INLINE void trace_buffered(struct marker marker, enum mark_place place, enum child_rule rule,
                                  const word *roots, const word *end) {
  struct marking self = {&marker,        place, rule, marker.tracing->distance,
                         marker.pending, roots, end};
  struct prefetch_queue queue;
  struct queue_ends ends = {0};
  while (marking_step(&self, &queue, &ends))
    continue;
}

ALWAYS_INLINE void trace_scalar(const struct marker *marker, enum mark_place place,
                                const word *roots, const word *end) {
  if (marker->tracing->tracer == TRACE_STACK)
    trace_stack(*marker, place, roots, end);
  else if (marker->tracing->tracer == TRACE_FIFO)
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
  if (marker->tracing->stealing)
    marker_run_parallel(marker, roots, root_count);
  else if (marker->tracing->tracer == TRACE_VECTOR)
    marker_run_vector(marker, roots, root_count);
  else if (marker->tracing->tracer == TRACE_SPAN)
    marker_run_spans(marker, roots, root_count);
  else if (marker->tracing->tracer == TRACE_LINEAR)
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
