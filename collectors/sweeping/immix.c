// Immix (Blackburn and McKinley, 2008): marking that reclaims by line and block, so that allocation
// is a bump of a pointer into holes. Blocks that the last collection found sparse are evacuated
// while free blocks last; after that their objects are marked in place.
// Invariant: every line that a marked object touches is marked. Marks alternate between two header
// bits, and an object has at most one of them set, so no mark needs clearing.
// Space: a byte for each line, the mark stack, dead objects that share a line with live ones, and a
// few blocks kept free to evacuate into.
#include "collectors/marking/prefetch_queue.h"
#include "collectors/spaces/lines.h"

#define EPOCH_BITS (HEADER_MARK | HEADER_SPARE)
enum { RESERVE_SHARE = 40, PREFETCH_DISTANCE = 16 };

struct immix {
  struct heap heap;
  struct line_space space;
  struct window overflow; // for objects that the current hole is too small for, and for evacuation
  struct work_list pending;
  word epoch;
  double sparse_share;
  size_t reserve_blocks; // which the program may not take
  size_t evacuated_words;
};

static bool create(struct heap *heap, const struct settings *settings) {
  struct immix *self = (struct immix *)heap;
  self->epoch = HEADER_MARK;
  self->sparse_share = setting_real(settings, "sparse");
  if (!heap_take_work_list(heap, heap_bytes_left(heap) / WORD_BYTES, &self->pending) ||
      !lines_create(&self->space, heap))
    return false;
  self->reserve_blocks = self->sparse_share > 0 ? self->space.block_count / RESERVE_SHARE : 0;
  return true;
}

static void stop_growing(struct heap *heap) {
  struct immix *self = (struct immix *)heap;
  self->reserve_blocks = self->space.block_count - self->space.peak_blocks;
}

static bool is_large(const struct line_space *space, size_t words) {
  return words > space->block_lines * LINE_WORDS / 2;
}

static word *take_from_overflow(struct immix *self, size_t words, size_t reserve) {
  word *object = window_take(&self->overflow, words);
  if (object || !lines_take_blocks(&self->space, words, reserve, &self->overflow))
    return object;
  return window_take(&self->overflow, words);
}

static word *allocate(struct heap *heap, word header) {
  struct immix *self = (struct immix *)heap;
  struct line_space *space = &self->space;
  size_t words = header_words(header);
  size_t reserve = self->reserve_blocks;
  struct window window = {heap->cursor, heap->limit};
  if (is_large(space, words))
    return lines_take_blocks(space, words, reserve, &window) ? window.cursor : NULL;
  word *object = words > LINE_WORDS ? take_from_overflow(self, words, reserve) : NULL;
  while (!object &&
         (lines_take_hole(space, &window) || lines_take_blocks(space, words, reserve, &window)))
    object = window_take(&window, words);
  heap->cursor = window.cursor;
  heap->limit = window.limit;
  return object ? object : window_take(&self->overflow, words);
}

// Chooses the blocks to evacuate: the sparsest first, and only as many as the free blocks could
// take in. Returns whether it chose any.
static bool choose_evacuees(struct immix *self) {
  const struct line_space *space = &self->space;
  size_t blocks_with[MOST_LINES_IN_A_BLOCK + 1] = {0};
  for (size_t i = 0; i < space->peak_blocks; i++)
    blocks_with[line_block_at(space, i)->marked_lines]++;
  size_t room = space->free_blocks * space->block_lines;
  size_t limit = (size_t)(self->sparse_share * (double)space->block_lines);
  size_t threshold = 1; // blocks with this many lines get what room is left
  for (; threshold < limit && threshold * blocks_with[threshold] <= room; threshold++)
    room -= threshold * blocks_with[threshold];
  bool any = false;
  for (size_t i = 0; i < space->peak_blocks && limit > 0; i++) {
    struct line_block *block = line_block_at(space, i);
    block->evacuates =
        block->marked_lines > 0 && (block->marked_lines < threshold ||
                                    (block->marked_lines == threshold && threshold <= room));
    room -= block->evacuates && block->marked_lines == threshold ? threshold : 0;
    any = any || block->evacuates;
  }
  return any;
}

// Returns the copy, or the object itself if there is no room.
static word *try_evacuate(struct immix *self, word *object, size_t words) {
  word *copy = is_large(&self->space, words) ? NULL : take_from_overflow(self, words, 0);
  if (!copy)
    return object;
  move_words(copy + 1, object + 1, words - 1);
  store(object, as_reference(copy));
  self->evacuated_words += words;
  return copy;
}

ALWAYS_INLINE void push_slot(void *pending, word *slot) {
  if (is_reference(load(slot)))
    work_list_push(pending, slot);
}

ALWAYS_INLINE void trace_slot(struct immix *self, const struct line_space *space, word epoch,
                              bool evacuating, struct work_list *pending, word *slot) {
  word *object = as_object(load(slot));
  word header = load(object);
  if (evacuating && !is_header(header)) {
    store(slot, header);
    return;
  }
  ASSERT(is_object_header(header) && (header & EPOCH_BITS) != EPOCH_BITS);
  if (header & epoch)
    return;
  if (evacuating &&
      line_block_at(space, (size_t)(object - space->start) >> space->block_shift)->evacuates)
    store(slot, as_reference(object = try_evacuate(self, object, header_words(header))));
  store(object, (header & ~EPOCH_BITS) | epoch);
  lines_mark(space, object, header_words(header));
  visit_fields_backward(object, header, push_slot, pending);
}

// Marks in edge order through a prefetch buffer. Unlike the shared marker it queues slots and not
// objects, so that a slot can be updated when its object moves.
ALWAYS_INLINE void trace_heap(struct immix *self, bool evacuating) {
  const struct line_space space = self->space;
  const word epoch = self->epoch;
  struct work_list pending = self->pending;
  struct prefetch_queue queue;
  struct queue_ends ends = {0};
  for (word *root = self->heap.roots, *end = self->heap.roots_top;;) {
    while (queue_length(&ends) < PREFETCH_DISTANCE &&
           (!work_list_is_empty(&pending) || root < end)) {
      word *slot = work_list_is_empty(&pending) ? root++ : work_list_pop(&pending);
      if (is_reference(load(slot)))
        queue_add(&queue, &ends, slot, as_object(*slot));
    }
    if (queue_length(&ends) == 0)
      return;
    trace_slot(self, &space, epoch, evacuating, &pending, queue_remove(&queue, &ends));
  }
}

static void collect(struct heap *heap) {
  struct immix *self = (struct immix *)heap;
  step_begin(STEP_MARK);
  self->epoch ^= EPOCH_BITS;
  self->overflow = (struct window){0};
  lines_clear_marks(&self->space);
  if (choose_evacuees(self))
    trace_heap(self, true);
  else
    trace_heap(self, false);
  lines_sweep(&self->space);
  self->overflow = (struct window){0};
  heap->cursor = heap->limit = NULL;
}

static size_t used_bytes(const struct heap *heap) {
  const struct immix *self = (const struct immix *)heap;
  size_t unused =
      (size_t)(heap->limit - heap->cursor) + (size_t)(self->overflow.limit - self->overflow.cursor);
  return (self->space.used_words - unused) * WORD_BYTES;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  const struct immix *self = (const struct immix *)heap;
  const struct line_space *space = &self->space;
  size_t block_bytes = WORD_BYTES << space->block_shift;
  report->held_bytes = (space->block_count - space->free_blocks) * block_bytes;
  report->footprint_bytes =
      space->peak_blocks * (block_bytes + space->block_lines + sizeof(struct line_block));
  report_figure(report, "evacuated_bytes", self->evacuated_words * WORD_BYTES);
}

static bool holds(const struct heap *heap, const word *object) {
  const struct line_space *space = &((const struct immix *)heap)->space;
  return refers_into(as_reference(object), space->start,
                     space->peak_blocks << space->block_shift) &&
         space->blocks[(size_t)(object - space->start) >> space->block_shift].taken;
}

const struct collector immix_collector = {
    .about = {"immix",
              "blocks and lines, bump allocation into holes, evacuation of sparse blocks",
              {REAL_OPTION("sparse", "0.5", 0, 1,
                           "a block with at most this share of its lines live may be evacuated")}},
    .traits = TRAIT_MOVES,
    .state_bytes = sizeof(struct immix),
    .create = create,
    .allocate = allocate,
    .collect = collect,
    .stop_growing = stop_growing,
    .used_bytes = used_bytes,
    .report = report,
    .holds = holds,
};
