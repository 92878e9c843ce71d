// Mark-sweep (McCarthy, 1960), composed of a marker, a space and a time to sweep. Nothing moves, so
// the layout is the allocator's. Eager sweeping is part of the pause; lazy sweeping is left to
// allocation, and what remains of it is done before the next marking.
// Space: the gaps between objects, the mark stack, and a bit for each word in each bitmap.
#include "collectors/spaces/blocks.h"
#include "collectors/spaces/gaps.h"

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

static bool resolve(struct settings *settings, struct error *error) {
  if (setting(settings, "trace") == TRACE_LINEAR) {
    if (setting_given(settings, "mark") && setting(settings, "mark") == MARK_HEADER)
      return FAIL(error, "trace=linear walks a bitmap, so it needs mark=bitmap");
    setting_change(settings, "mark", MARK_BITMAP);
  }
  return isa_resolve(settings, error);
}

// A scan passes about half of the objects that are in the heap, at each allocation.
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

static word *allocate(struct heap *heap, word header) {
  struct mark_sweep *self = (struct mark_sweep *)heap;
  return self->has_classes ? blocks_allocate(&self->blocks, header_words(header))
                           : gaps_allocate(&self->gaps, header_words(header));
}

static void finish_sweep(struct heap *heap) {
  struct mark_sweep *self = (struct mark_sweep *)heap;
  if (self->has_classes)
    blocks_finish_sweep(&self->blocks);
  else
    gaps_finish_sweep(&self->gaps);
}

static void collect(struct heap *heap) {
  struct mark_sweep *self = (struct mark_sweep *)heap;
  if (self->has_classes)
    blocks_mark(&self->blocks, &self->marker, heap->roots, heap_root_count(heap));
  else
    gaps_mark(&self->gaps, &self->marker, heap->roots, heap_root_count(heap));
  if (self->lazy)
    heap->sweep_is_deferred = true;
  else
    finish_sweep(heap);
}

static size_t used_bytes(const struct heap *heap) {
  const struct mark_sweep *self = (const struct mark_sweep *)heap;
  const struct gap_space *gaps = &self->gaps;
  return WORD_BYTES * (self->has_classes
                           ? self->blocks.used_words
                           : gaps->used_words + (size_t)(gaps->frontier - gaps->swept));
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  const struct mark_sweep *self = (const struct mark_sweep *)heap;
  if (self->has_classes)
    blocks_report(&self->blocks, &self->marker, report);
  else
    gaps_report(&self->gaps, report);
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
                             "where marks go; trace=linear takes the bitmap"),
               CHOICE_OPTION("sweep", "eager", sweep_names,
                             "in the pause, or as allocation needs it"),
               CHOICE_OPTION("alloc", "size-class", allocator_names, "how free memory is found"),
               TRACER_OPTIONS(tracer_names)},
              resolve},
    .state_bytes = sizeof(struct mark_sweep),
    .declines = declines,
    .create = create,
    .allocate = allocate,
    .collect = collect,
    .finish_sweep = finish_sweep,
    .used_bytes = used_bytes,
    .report = report,
    .holds = holds,
};
