#include "collectors/runtime/heap.h"

#include "gclab/parts/mutator.h"

#include <stdlib.h>

// A whole collection is futile if the program has allocated less than 1/FUTILE_SHARE of the limit
// since the one before. After FUTILE_COLLECTIONS of them in a row the heap counts as full, because
// going on would take almost for ever.
enum { FUTILE_COLLECTIONS = 8, FUTILE_SHARE = 64 };

// What heap_take_state has given out, as a list.
struct state_piece {
  struct state_piece *next;
};

// Counts the words that the program has allocated from the bump window. It must be called before
// anything that may move the window, and open_window afterwards.
static void close_window(struct heap *heap) {
  heap->words_since_collection +=
      ((uintptr_t)heap->cursor - (uintptr_t)heap->internal->window_start) / WORD_BYTES;
}

static void open_window(struct heap *heap) {
  heap->internal->window_start = heap->cursor;
  heap->fast_limit = heap->config.stress ? NULL : heap->limit;
}

static bool fail_to_start(const struct heap *heap, const char *what, const char *why) {
  return heap->internal->config.fault && FAIL(heap->internal->config.fault, "%s: %s", what, why);
}

static bool can_allocate(const struct heap *heap) {
  return heap->limit || heap->collector->allocate ||
         fail_to_start(heap, "the collector cannot allocate",
                       "it needs .allocate, or a .create that sets heap->cursor and heap->limit");
}

struct heap *heap_create(const struct collector *collector, const struct settings *settings,
                         const struct heap_config *config) {
  struct heap *heap = memory_zeroed(1, collector->state_bytes);
  heap->collector = collector;
  heap->internal = memory_zeroed(1, sizeof *heap->internal);
  heap->internal->config = *config;
  heap->config.limit_bytes = config->limit_bytes;
  heap->config.root_capacity = config->root_capacity;
  heap->config.stress = config->stress;
  heap->extra_words = collector->extra_words;
  heap->unwatched_bytes = collector->write_field ? 0 : UINTPTR_MAX;
  heap->root_changed = collector->root_changed;
  heap->roots = heap->roots_top =
      arena_take(config->arena, config->root_capacity * WORD_BYTES, REGION_ROOTS);
  if (!heap->roots || !collector->create(heap, settings) || !can_allocate(heap)) {
    heap_destroy(heap);
    return NULL;
  }
  open_window(heap);
  return heap;
}

void heap_destroy(struct heap *heap) {
  if (!heap)
    return;
  heap->internal->observer = NULL;
  if (heap->collector->destroy)
    heap->collector->destroy(heap);
  team_destroy(heap->internal->team);
  for (struct state_piece *state = heap->internal->state_pieces, *next = NULL; state;
       state = next) {
    next = state->next;
    free(state);
  }
  free(heap->internal);
  free(heap);
}

void *heap_take(struct heap *heap, size_t bytes, enum region_kind kind) {
  void *start =
      bytes <= heap_bytes_left(heap) ? arena_take(heap->internal->config.arena, bytes, kind) : NULL;
  if (!start)
    return NULL;
  heap->taken_bytes += bytes;
  return kind == REGION_TABLES ? memset(start, 0, bytes) : start;
}

bool heap_take_work_list(struct heap *heap, size_t capacity, struct work_list *list) {
  struct gclab_heap_internal *internal = heap->internal;
  word *base = arena_take_work_list(internal->config.arena, capacity);
  if (!base || internal->work_list_count == MAX_WORK_LISTS)
    return false;
  internal->work_lists[internal->work_list_count].base = base;
  internal->work_lists[internal->work_list_count++].capacity = capacity;
  *list = (struct work_list){base, base};
  return true;
}

void *heap_take_state(struct heap *heap, size_t bytes) {
  struct state_piece *state = memory_zeroed(1, sizeof *state + 2 * THREAD_GAP_BYTES + bytes);
  state->next = heap->internal->state_pieces;
  heap->internal->state_pieces = state;
  return (void *)round_up((uintptr_t)(state + 1), THREAD_GAP_BYTES);
}

bool heap_start_team(struct heap *heap, size_t threads) {
  return threads == 1 ||
         (heap->internal->team = team_create(threads, &heap->internal->config.cpus)) ||
         fail_to_start(heap, "a thread could not be started",
                       "the system refused it; see the limits on processes, stacks and address "
                       "space (ulimit -u, -s and -v)");
}

void heap_offer_cache(struct heap *heap, bool raw, size_t words, struct cell_cache *cache) {
  ASSERT(words <= MAX_CACHED_WORDS && heap->extra_words <= 1);
  ASSERT(words + heap->extra_words <= cache->cell_words);
  heap->caches[raw][words] = heap->config.stress ? NULL : cache;
}

enum activity heap_enter(struct heap *heap, enum activity activity) {
  struct gclab_heap_internal *internal = heap->internal;
  enum activity previous = internal->activity;
  internal->activity = activity;
  if (activity == ACTIVITY_MUTATING)
    step_begin(STEP_OTHER);
  if (internal->observer && activity != previous)
    internal->observer->activity_changed(internal->observer, previous, activity);
  return previous;
}

static void heap_check(const struct heap *heap) {
  ASSERT(heap->taken_bytes <= heap->config.limit_bytes);
  ASSERT(heap_root_count(heap) <= heap->config.root_capacity);
  for (const word *root = heap->roots; root < heap->roots_top; root++)
    if (is_reference(*root)) {
      ASSERT(!heap->collector->holds || heap->collector->holds(heap, as_object(*root)));
      ASSERT(is_object_header(*as_object(*root)));
    }
}

static void run_as(struct heap *heap, enum activity activity, void (*work)(struct heap *heap)) {
  close_window(heap);
  enum activity previous = heap_enter(heap, activity);
  work(heap);
  heap_enter(heap, previous);
  open_window(heap);
  if (CHECKED)
    heap_check(heap);
}

void heap_collect(struct heap *heap) {
  struct gclab_heap_internal *internal = heap->internal;
  if (!heap->collector->collect)
    return;
  run_as(heap, ACTIVITY_PAUSED, heap->collector->collect);
  internal->collections++;
  bool futile = heap->words_since_collection * WORD_BYTES < heap->config.limit_bytes / FUTILE_SHARE;
  internal->futile_collections = futile ? internal->futile_collections + 1 : 0;
  heap->words_since_collection = 0;
}

static bool may_collect_young(const struct heap *heap) {
  return heap->collector->collect_young && !heap->collector->wants_whole_collection(heap);
}

static void collect_young(struct heap *heap) {
  run_as(heap, ACTIVITY_PAUSED, heap->collector->collect_young);
  heap->internal->collections++;
}

void heap_finish_sweep(struct heap *heap) {
  if (heap->sweep_is_deferred)
    run_as(heap, ACTIVITY_SWEEPING, heap->collector->finish_sweep);
  heap->sweep_is_deferred = false;
}

void heap_settle(struct heap *heap) {
  if (heap->collector->settle)
    heap->collector->settle(heap);
}

void heap_take_sample(struct heap *heap, ptrdiff_t added_words) {
  struct heap_observer *observer = heap->internal->observer;
  bool samples = observer && observer->sample;
  heap->words_until_sample =
      samples ? (ptrdiff_t)(observer->sample_bytes / WORD_BYTES) : PTRDIFF_MAX;
  if (samples)
    observer->sample(observer, added_words * (ptrdiff_t)WORD_BYTES);
}

ALWAYS_INLINE word *try_allocate(struct heap *heap, word header) {
  word *object = gclab_heap_allocate_inline(heap, header, heap->limit);
  if (object || !heap->collector->allocate)
    return object;
  close_window(heap);
  object = heap->collector->allocate(heap, header);
  open_window(heap);
  if (object)
    heap->words_since_collection += header_words(header);
  return object;
}

static word *collect_and_allocate(struct heap *heap, word header) {
  word *object = NULL;
  if (may_collect_young(heap)) {
    collect_young(heap);
    object = try_allocate(heap, header);
  }
  // A second collection can free what the first had to keep, or close up gaps that it left.
  for (int attempt = 0; !object && attempt < 2; attempt++) {
    heap_collect(heap);
    if (heap->internal->futile_collections >= FUTILE_COLLECTIONS && !heap->config.stress)
      return NULL;
    object = try_allocate(heap, header);
  }
  return object;
}

word *heap_allocate(struct heap *heap, word header) {
  if (UNLIKELY(heap->config.stress && !heap->building)) {
    // Most of these collections are young ones, if the collector has such, so that its remembered
    // set is tested too.
    if (heap->internal->collections % 8 != 0 && may_collect_young(heap))
      collect_young(heap);
    else
      heap_collect(heap);
  }
  word *object = try_allocate(heap, header);
  if (UNLIKELY(!object) && !heap->building)
    object = collect_and_allocate(heap, header);
  heap_count_toward_sample(heap, header_words(header), ALLOCATED);
  return object;
}

// A collector with neither a bump window nor cell caches comes here for every object, so that case
// is tried first and kept short.
word *gclab_heap_allocate_or_escape(struct heap *heap, word header) {
  word *object = NULL;
  if (!heap->limit && !heap->config.stress && (object = heap->collector->allocate(heap, header))) {
    if (UNLIKELY(heap->limit))
      open_window(heap);
    heap->words_since_collection += header_words(header);
    heap_count_toward_sample(heap, header_words(header), ALLOCATED);
    return object;
  }
  if (UNLIKELY(!(object = heap_allocate(heap, header))))
    longjmp(*heap->internal->out_of_memory, 1);
  return object;
}

void gclab_heap_free(struct heap *heap, word *object) {
  size_t words = header_words(*object);
  heap->collector->free_object(heap, object);
  heap_count_toward_sample(heap, words, FREED);
}

word *gclab_heap_heal(struct heap *heap, word *slot, word value) {
  heap->internal->barrier_slow_paths++;
  return heap->collector->heal(heap, slot, value);
}

void heap_report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  const struct gclab_heap_internal *internal = heap->internal;
  *report = (struct heap_report){0};
  heap->collector->report(heap, live_bytes, report);
  for (size_t i = 0; i < internal->work_list_count; i++)
    report->work_list_bytes +=
        work_list_peak_words(internal->work_lists[i].base, internal->work_lists[i].capacity) *
        WORD_BYTES;
  report->footprint_bytes += report->work_list_bytes;
  if (internal->team)
    report_figure(report, "helper_wakings", team_wakings(internal->team));
}
