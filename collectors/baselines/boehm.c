// The Boehm-Demers-Weiser collector (Boehm and Weiser, 1988), from the real libgc. It collects when
// its fixed heap is full, as every collector here does. By default the program pops libgc's free
// lists in line, as gc_inline.h has a compiler do; with alloc=call it calls libgc for each object.
// Invariant: libgc is given the roots of one heap and no others, so no stray pointer in the harness
// keeps garbage alive. It cannot see the cell caches either, so they are emptied before it marks.
// Space: its blocks, and its own headers, mark bytes and mark stack.
#include "collectors/baselines/libgc.h"
#include "collectors/runtime/heap.h"

// libgc's tables take about an eleventh of its heap, and this much more at any size.
#define FIXED_TABLE_BYTES (320 * KIB)
#define LEAST_HEAP_BYTES (64 * KIB) // what libgc starts with
enum { TABLE_SHARE = 11 };

// A cell of libgc is a whole number of granules.
enum { GRANULE_WORDS = GC_GRANULE_WORDS, MAX_CACHED_GRANULES = MAX_CACHED_WORDS / GRANULE_WORDS };

enum allocation { ALLOC_INLINE, ALLOC_CALL };
static const char *const allocation_names[] = {"inline", "call", NULL};

struct boehm {
  struct heap heap;
  bool has_caches;
  struct cell_cache caches[2][MAX_CACHED_GRANULES + 1]; // by whether raw, and by granules
  size_t peak_bytes, table_bytes_at_start;
};

static struct {
  size_t markers; // 0 until libgc has started
  struct heap *heap;
  bool sweep_is_done;
} process;

static void GC_CALLBACK push_roots(void) {
  if (process.heap && heap_root_count(process.heap) > 0)
    GC_push_all_eager(process.heap->roots, process.heap->roots_top);
}

// libgc still scans its own frames, whose unused parts hold whatever deeper calls left there.
// Wiping before the call into libgc is too early: to bind a function at its first use, the dynamic
// linker saves the vector registers on the stack.
__attribute__((noinline, no_sanitize_address)) static void wipe_stack(void) {
  char junk[8 * KIB];
  explicit_bzero(junk, sizeof junk);
}

static void GC_CALLBACK note_event(GC_EventType event) {
  process.sweep_is_done |= event == GC_EVENT_PRE_STOP_WORLD;
  // The first wipe is for the frame that stops the world, and the second for the marker's frames.
  if (event == GC_EVENT_START || event == GC_EVENT_MARK_START)
    wipe_stack();
}

static void start(size_t markers, const struct cpu_list *cpus) {
  process.markers = markers;
  libgc_start(markers, cpus);
  GC_set_push_other_roots(push_roots); // in place of the one that scans the C stacks
  GC_set_on_collection_event(note_event);
  libgc_prepare_free_lists();
}

// libgc fixes its number of markers for a process, so the harness gives each number its own.
static const char *declines(const struct settings *settings, const struct demand *demand) {
  (void)demand;
  if (!LIBGC_IS_USABLE)
    return "gclab was built with a libgc older than 8.2, which cannot report the size of its "
           "tables";
  return process.markers && process.markers != setting(settings, "markers")
             ? "libgc has already started in this process, with another number of markers"
             : NULL;
}

static struct cell_cache *cache_for(struct boehm *self, bool raw, size_t words) {
  return &self->caches[raw][divide_up(words, GRANULE_WORDS)];
}

static void offer_caches(struct boehm *self, bool raw) {
  for (size_t words = 1; words <= MAX_CACHED_WORDS; words++) {
    struct cell_cache *cache = cache_for(self, raw, words);
    cache->cell_words = round_up(words, GRANULE_WORDS);
    heap_offer_cache(&self->heap, raw, words, cache);
  }
}

static bool create(struct heap *heap, const struct settings *settings) {
  struct boehm *self = (struct boehm *)heap;
  if (!process.markers)
    start(setting(settings, "markers"), &heap->internal->config.cpus);
  size_t limit = heap_bytes_left(heap);
  size_t bytes = limit > FIXED_TABLE_BYTES ? (limit - FIXED_TABLE_BYTES) / (TABLE_SHARE + 1) *
                                                 TABLE_SHARE / PAGE_BYTES * PAGE_BYTES
                                           : 0;
  if (bytes < LEAST_HEAP_BYTES || !libgc_size_heap(bytes, heap->internal->config.huge_pages))
    return false;
  self->table_bytes_at_start = libgc_table_bytes();
  self->has_caches = setting(settings, "alloc") == ALLOC_INLINE;
  if (self->has_caches) {
    offer_caches(self, false);
    offer_caches(self, true);
  }
  process.heap = heap;
  return true;
}

static word *allocate(struct heap *heap, word header) {
  struct boehm *self = (struct boehm *)heap;
  size_t words = header_words(header);
  bool raw = header_is_raw(header);
  if (!self->has_caches || words > MAX_CACHED_WORDS)
    return raw ? GC_malloc_atomic(words * WORD_BYTES) : GC_malloc(words * WORD_BYTES);
  struct cell_cache *cache = cache_for(self, raw, words);
  heap_count_taken_cells(heap, cache);
  word *object = cache->free ? cache->free : libgc_free_list(cache->cell_words * WORD_BYTES, raw);
  if (object)
    cache->free = as_object(*object);
  return object;
}

// The cells that were left in the caches are unmarked, so libgc sweeps them up with the garbage.
static void empty_caches_and_collect(void) {
  struct boehm *self = (struct boehm *)process.heap;
  for (size_t raw = 0; raw < 2; raw++)
    for (size_t granules = 1; granules <= MAX_CACHED_GRANULES; granules++) {
      heap_count_taken_cells(&self->heap, &self->caches[raw][granules]);
      self->caches[raw][granules].free = NULL;
    }
  libgc_collect();
}

static size_t used_bytes(const struct heap *heap) {
  (void)heap;
  return libgc_used_bytes();
}

static void collect(struct heap *heap) {
  struct boehm *self = (struct boehm *)heap;
  ASSERT(process.heap == heap);
  self->peak_bytes = size_max(self->peak_bytes, used_bytes(heap));
  empty_caches_and_collect();
  heap->sweep_is_deferred = true;
}

static int GC_CALLBACK stop_once_swept(void) {
  return process.sweep_is_done;
}

// libgc has no call for this. But a collection that may be abandoned finishes the last one's sweep
// first, so one is begun, and abandoned before it marks.
static void finish_sweep(struct heap *heap) {
  (void)heap;
  process.sweep_is_done = false;
  GC_enable();
  GC_try_to_collect(stop_once_swept);
  GC_disable();
}

static void destroy(struct heap *heap) {
  if (process.heap != heap)
    return;
  process.heap = NULL;
  libgc_collect();
}

// Ballast, and free cells that a thread has claimed, are marked too, but hold a link in place of a
// header.
static void GC_CALLBACK add_object(void *object, size_t cell_bytes, void *total) {
  (void)cell_bytes;
  word header = *(word *)object;
  *(size_t *)total += is_header(header) ? header_words(header) * WORD_BYTES : 0;
}

static void *GC_CALLBACK add_marked_objects(void *total) {
  GC_enumerate_reachable_objects_inner(add_object, total);
  return NULL;
}

// The mark stack takes several collections to reach the size that the live data needs.
static void collect_until_mark_stack_fits(void) {
  size_t growth_bytes = 0;
  do {
    growth_bytes = libgc_mark_stack_growth_bytes();
    empty_caches_and_collect();
  } while (libgc_mark_stack_growth_bytes() > growth_bytes);
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  const struct boehm *self = (const struct boehm *)heap;
  report->held_bytes = used_bytes(heap);
  collect_until_mark_stack_fits();
  report->work_list_bytes = libgc_mark_stack_growth_bytes();
  report->footprint_bytes = size_max(self->peak_bytes, report->held_bytes) + libgc_table_bytes() -
                            report->work_list_bytes;
  report->tables_grew = libgc_table_bytes() > self->table_bytes_at_start;
  size_t marked_bytes = 0;
  GC_call_with_alloc_lock(add_marked_objects, &marked_bytes);
  report_figure(report, "leaked_bytes", marked_bytes - live_bytes);
}

static bool holds(const struct heap *heap, const word *object) {
  (void)heap;
  return GC_base((void *)object) == object;
}

const struct collector boehm_collector = {
    .about = {"boehm",
              "the Boehm-Demers-Weiser conservative collector, from libgc",
              {INTEGER_OPTION("markers", "1", 1, 16, "threads that mark"),
               CHOICE_OPTION("alloc", "inline", allocation_names,
                             "pop free lists in line, or call libgc for each object")}},
    .traits = TRAIT_OPAQUE,
    .state_bytes = sizeof(struct boehm),
    .declines = declines,
    .create = create,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .finish_sweep = finish_sweep,
    .library_helpers = libgc_helpers,
    .used_bytes = used_bytes,
    .report = report,
    .holds = holds,
};
