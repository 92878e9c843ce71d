// Mark-sweep (McCarthy, 1960): mark all that the roots reach, then sweep the heap and free the
// rest. Nothing moves, so the layout is the allocator's. Eager sweeping is part of the pause; lazy
// sweeping (Hughes, 1982) is left to allocation. The sweep in this file is for first-fit
// allocation. With size classes the same is done block by block, in spaces/block_sweep.c.
// Invariant: in the part not yet swept, an unmarked object is garbage. So new objects go only where
// the sweep has been, and each sweep is finished before the next marking.
// Space: the gaps between objects, the mark stack, and a bit for each word in each bitmap.
#include "collectors/spaces/blocks.h"
#include "collectors/spaces/gaps.h"

enum { LAZY_PIECE_WORDS = 2048 };

enum allocator { ALLOC_SCAN, ALLOC_BITMAP, ALLOC_FREE_LIST, ALLOC_SIZE_CLASS };
enum sweep { SWEEP_EAGER, SWEEP_LAZY };
static const char *const allocator_names[] = {"scan", "bitmap", "free-list", "size-class", NULL};
static const char *const sweep_names[] = {"eager", "lazy", NULL};

struct mark_sweep {
  struct heap heap;
  struct marker marker;
  bool lazy, has_classes;
  struct block_space blocks; // if it has size classes
  struct gap_space gaps;     // if not
};

// The first marked object at or after `at`, or the frontier if there is none.
ALWAYS_INLINE word *next_marked(const struct gap_space *space, const struct marker *marker,
                                word *at) {
  if (marker->bits)
    return space->start + bitmap_find(marker->bits, (size_t)(at - space->start),
                                      (size_t)(space->frontier - space->start), true);
  while (at < space->frontier && !(load(at) & HEADER_MARK))
    at += header_words(*at);
  return at;
}

// Goes from each marked object to the next, and makes one gap of all that lies between them. It
// sweeps at least as far as `goal` and stops after a live object, so that no gap is cut in two.
// Returns the size of the longest gap.
static size_t sweep_to(struct gap_space *space, const word *goal) {
  const struct marker marker = *space->marker;
  size_t longest = 0;
  word *at = space->swept;
  word *live_run = at; // where the latest unbroken run of live objects starts
  while (at < space->frontier && at < goal) {
    word *object = next_marked(space, &marker, at);
    if (object == space->frontier) { // only garbage is left
      space->frontier = at;
      break;
    }
    if (object > at) {
      gaps_add_objects(space, live_run, at);
      gaps_add_gap(space, at, object);
      longest = size_max(longest, (size_t)(object - at));
      live_run = object;
    }
    unmark(&marker, object);
    at = object + header_words(load(object));
    space->used_words += (size_t)(at - object);
  }
  gaps_add_objects(space, live_run, at);
  ASSERT(at <= space->frontier);
  space->swept = at;
  return longest;
}

static void finish_sweep(struct heap *heap) {
  struct mark_sweep *self = (struct mark_sweep *)heap;
  step_begin(STEP_SWEEP);
  if (self->has_classes)
    blocks_finish_sweep(&self->blocks);
  else
    sweep_to(&self->gaps, self->gaps.end);
}

static void mark(struct mark_sweep *self, size_t used_words) {
  step_begin(STEP_MARK);
  marker_clear_bits(&self->marker, used_words);
  if (self->has_classes)
    blocks_condemn(&self->blocks);
  marker_run(&self->marker, self->heap.roots, heap_root_count(&self->heap), used_words);
}

static void collect(struct heap *heap) {
  struct mark_sweep *self = (struct mark_sweep *)heap;
  finish_sweep(heap); // of the last collection, whose marks must be gone before new ones are set
  if (self->has_classes) {
    mark(self, self->blocks.peak_blocks << self->blocks.block_shift);
    blocks_sort(&self->blocks, &self->marker);
  } else {
    mark(self, (size_t)(self->gaps.frontier - self->gaps.start));
    gaps_begin_sweep(&self->gaps);
  }
  if (self->lazy)
    heap->sweep_is_deferred = true;
  else if (self->has_classes && heap->internal->team)
    blocks_sweep_in_parallel(&self->blocks, heap->internal->team);
  else
    finish_sweep(heap);
}

// Lazy sweeping: goes on, a piece at a time, until it has made a gap of at least `words`.
static void sweep_for(struct gap_space *space, size_t words) {
  enum activity previous = heap_enter(space->heap, ACTIVITY_SWEEPING);
  step_begin(STEP_SWEEP);
  while (space->swept < space->frontier && sweep_to(space, space->swept + LAZY_PIECE_WORDS) < words)
    continue;
  heap_enter(space->heap, previous);
}

// Tries the known gaps, then those that more sweeping finds, and last the room past the frontier.
static word *allocate_first_fit(struct gap_space *space, size_t words) {
  word *object = space->finder->take(space, words);
  while (!object && space->swept < space->frontier) {
    sweep_for(space, words);
    object = space->finder->take(space, words);
  }
  if (!object)
    object = gaps_advance_frontier(space, words);
  ASSERT(!object || object + words <= space->swept);
  space->used_words += object ? words : 0;
  return object;
}

static word *allocate(struct heap *heap, word header) {
  struct mark_sweep *self = (struct mark_sweep *)heap;
  return self->has_classes ? blocks_allocate(&self->blocks, header_words(header))
                           : allocate_first_fit(&self->gaps, header_words(header));
}

static bool resolve(struct settings *settings, struct error *error) {
  size_t tracer = setting(settings, "trace");
  if (tracer == TRACE_LINEAR || tracer == TRACE_SPAN) {
    if (setting_given(settings, "mark") && setting(settings, "mark") == MARK_HEADER)
      return FAIL(error, "trace=%s walks a bitmap, so it needs mark=bitmap", tracer_names[tracer]);
    setting_change(settings, "mark", MARK_BITMAP);
  }
  return marker_resolve(settings, error);
}

// With alloc=scan, each allocation steps over about half of the objects in the heap.
static const char *declines(const struct settings *settings, const struct demand *demand) {
  const double most_steps = 1e9;
  double objects = (double)demand->allocated_objects;
  double heap_share =
      (double)demand->limit_bytes / (double)size_max(demand->allocated_bytes, demand->limit_bytes);
  if (setting(settings, "alloc") == ALLOC_SCAN && objects * objects * heap_share / 2 > most_steps)
    return "alloc=scan walks the heap at each allocation, which is quadratic: over a billion steps "
           "here; choose a smaller size or heap, or another allocator";
  return isa_declines(settings, demand);
}

static bool create(struct heap *heap, const struct settings *settings) {
  static const struct gap_finder *const finders[] = {&scan_finder, &bitmap_finder,
                                                     &free_list_finder};
  struct mark_sweep *self = (struct mark_sweep *)heap;
  self->lazy = setting(settings, "sweep") == SWEEP_LAZY;
  self->has_classes = setting(settings, "alloc") == ALLOC_SIZE_CLASS;
  return marker_prepare(&self->marker, heap, (enum mark_place)setting(settings, "mark"),
                        settings) &&
         (self->has_classes
              ? blocks_create(&self->blocks, heap, &self->marker)
              : gaps_create(&self->gaps, heap, &self->marker, finders[setting(settings, "alloc")]));
}

static void stop_growing(struct heap *heap) {
  struct mark_sweep *self = (struct mark_sweep *)heap;
  if (!self->has_classes)
    self->gaps.end = self->gaps.start + self->gaps.peak_words;
}

static size_t used_bytes(const struct heap *heap) {
  const struct mark_sweep *self = (const struct mark_sweep *)heap;
  const struct gap_space *gaps = &self->gaps;
  return WORD_BYTES * (self->has_classes
                           ? blocks_used_words(&self->blocks)
                           : gaps->used_words + (size_t)(gaps->frontier - gaps->swept));
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  const struct mark_sweep *self = (const struct mark_sweep *)heap;
  if (self->has_classes)
    blocks_report(&self->blocks, &self->marker, report);
  else
    gaps_report(&self->gaps, report);
  if (self->marker.tracing->tracer == TRACE_SPAN)
    marker_report_spans(&self->marker, report);
}

static bool holds(const struct heap *heap, const word *object) {
  const struct mark_sweep *self = (const struct mark_sweep *)heap;
  return self->has_classes ? blocks_hold(&self->blocks, object)
                           : object >= self->gaps.start && object < self->gaps.frontier;
}

const struct collector mark_sweep_collector = {
    .about = {"mark-sweep",
              "marks, then sweeps; composed of a marker, a sweeper and an allocator",
              {CHOICE_OPTION("mark", "header", mark_names,
                             "where marks go; trace=linear and span take the bitmap"),
               CHOICE_OPTION("sweep", "eager", sweep_names,
                             "in the pause, or as allocation needs it"),
               CHOICE_OPTION("alloc", "size-class", allocator_names, "how free memory is found"),
               TRACER_OPTIONS(tracer_names),
               THREADS_OPTION("threads that mark, and sweep size classes eagerly")},
              resolve},
    .state_bytes = sizeof(struct mark_sweep),
    .declines = declines,
    .create = create,
    .allocate = allocate,
    .collect = collect,
    .finish_sweep = finish_sweep,
    .stop_growing = stop_growing,
    .used_bytes = used_bytes,
    .report = report,
    .holds = holds,
};
