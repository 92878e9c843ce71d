// The Boehm-Demers-Weiser collector, from the real libgc. It is given the heap's roots and no
// others, so no stray pointer in the harness keeps garbage alive, and it collects when its fixed
// heap is full, as every collector here does. libgc has one heap for a process, which never
// shrinks. Space: its blocks, and its own headers, mark bytes and mark stack.
#include "collectors/runtime/heap.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <sched.h>
#include <stdlib.h>

// libgc's tables take about an eleventh of its heap, and this much more at any size.
#define FIXED_TABLE_BYTES (320 * KIB)
enum { TABLE_SHARE = 11 };

struct boehm {
  struct heap heap;
  size_t peak_bytes;
};

static struct {
  size_t markers;    // 0 until libgc has started
  size_t heap_bytes; // as asked for; libgc adds its outgrown mark stacks
  const struct heap *heap;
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
  // The first clears the way for the frame that stops the world, the second for the marker's.
  if (event == GC_EVENT_START || event == GC_EVENT_MARK_START)
    wipe_stack();
}

static void start_marker_threads(void) {
  cpu_set_t pinned;
  cpu_set_t all;
  memset(&all, 0xff, sizeof all);
  sched_getaffinity(0, sizeof pinned, &pinned);
  sched_setaffinity(0, sizeof all, &all); // which the threads inherit
  GC_start_mark_threads();
  sched_setaffinity(0, sizeof pinned, &pinned);
}

static void start_libgc(size_t markers) {
  process.markers = markers;
  setenv("GC_UNMAP_THRESHOLD", "0", true); // free blocks stay mapped, as in the other heaps
  unsetenv("GC_MARKERS");
  GC_set_markers_count((unsigned)markers);
  GC_set_all_interior_pointers(0);
  GC_set_no_dls(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  GC_INIT();
  GC_clear_roots();
  GC_set_push_other_roots(push_roots); // in place of the one that scans the C stacks
  GC_set_on_collection_event(note_event);
  GC_disable();
  process.heap_bytes = GC_get_heap_size();
  GC_set_max_heap_size(process.heap_bytes);
  if (markers > 1)
    start_marker_threads();
}

static const char *declines(const struct settings *settings, const struct demand *demand) {
  (void)demand;
  return process.markers && process.markers != setting(settings, "markers")
             ? "libgc fixes its number of markers for a process, so give each number a run of its "
               "own"
             : NULL;
}

// The new part is pre-faulted by way of one object that fills it.
static bool grow(size_t bytes, bool huge_pages) {
  size_t added_bytes = bytes - process.heap_bytes;
  GC_set_max_heap_size(GC_get_heap_size() + added_bytes);
  if (!GC_expand_hp(added_bytes))
    return false;
  process.heap_bytes = bytes;
  void *added = GC_malloc_atomic_ignore_off_page(added_bytes - 1);
  if (added) {
    pages_advise_huge(added, added_bytes, huge_pages);
    pages_fault_in(added, added_bytes);
    GC_free(added);
  }
  return true;
}

static bool create(struct heap *heap, const struct settings *settings) {
  if (!process.markers)
    start_libgc(setting(settings, "markers"));
  size_t limit = heap_bytes_left(heap);
  size_t bytes = limit > FIXED_TABLE_BYTES ? (limit - FIXED_TABLE_BYTES) / (TABLE_SHARE + 1) *
                                                 TABLE_SHARE / PAGE_BYTES * PAGE_BYTES
                                           : 0;
  if (bytes < process.heap_bytes ||
      (bytes > process.heap_bytes && !grow(bytes, heap->config.huge_pages)))
    return false;
  process.heap = heap;
  return true;
}

static word *allocate(struct heap *heap, word header) {
  (void)heap;
  size_t bytes = header_words(header) * WORD_BYTES;
  return header_is_raw(header) ? GC_malloc_atomic(bytes) : GC_malloc(bytes);
}

// Whole blocks, which is as finely as libgc can say without a collection.
static size_t used_bytes(const struct heap *heap) {
  (void)heap;
  return GC_get_heap_size() - GC_get_free_bytes();
}

static void collect_now(void) {
  GC_enable();
  GC_gcollect();
  GC_disable();
}

static void collect(struct heap *heap) {
  struct boehm *self = (struct boehm *)heap;
  self->peak_bytes = size_max(self->peak_bytes, used_bytes(heap));
  collect_now();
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
  collect_now();
}

// Free cells that a thread has claimed are marked too, but hold a link in place of a header.
static void GC_CALLBACK add_object(void *object, size_t cell_bytes, void *total) {
  (void)cell_bytes;
  word header = *(word *)object;
  *(size_t *)total += is_header(header) ? header_words(header) * WORD_BYTES : 0;
}

static void *GC_CALLBACK add_marked_objects(void *total) {
  GC_enumerate_reachable_objects_inner(add_object, total);
  return NULL;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  report->held_bytes = used_bytes(heap);
  size_t peak_bytes = size_max(((const struct boehm *)heap)->peak_bytes, report->held_bytes);
  report->footprint_bytes = peak_bytes + GC_get_obtained_from_os_bytes() - GC_get_heap_size();
  size_t marked_bytes = 0;
  collect_now();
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
              {INTEGER_OPTION("markers", "1", 1, 16,
                              "marking threads; counters see only the first")}},
    .traits = TRAIT_OPAQUE,
    .state_bytes = sizeof(struct boehm),
    .declines = declines,
    .create = create,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .finish_sweep = finish_sweep,
    .used_bytes = used_bytes,
    .report = report,
    .holds = holds,
};
