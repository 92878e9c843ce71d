// Runs a program with a malloc for each object, to learn its answer and what it asks of a heap.
//
// Free hints make the live data a running sum. If a program leaves some out, it runs again and the
// garbage is found by tracing. That is done whenever the objects have outgrown the peak so far by a
// sixteenth, so the true peak is at most that much higher than the one that is found.
#include "harness/measure/trial/fixture.h"

#include "collectors/runtime/reachable.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/trial/breadcrumb.h"

#include <sys/mman.h>

enum { PEAK_PRECISION = 16, LEAST_ROOT_SLOTS = 512 };

// Until this many bytes are unfreed, hints are taken on trust.
#define TRUSTED_BYTES (64 * MIB)

// It lies just after each object, to show a write past the end.
#define GUARD ((word)0x5afe5afe5afe5afe)

// It lies just before each object. All of them form a ring.
struct link {
  struct link *previous, *next;
};

struct census {
  struct heap heap;
  struct link ring;
  size_t objects, bytes; // in the ring
  size_t trace_at_bytes;
  struct demand demand;
  size_t root_slots;
  const char *mistake; // the program's, which ended its run
};

static void note_root_slots(struct heap *heap, word old_value, word new_value) {
  (void)old_value, (void)new_value;
  struct census *census = (struct census *)heap;
  census->root_slots = size_max(census->root_slots, heap_root_count(heap));
}

static _Noreturn void stop_for(struct census *census, const char *mistake) {
  census->mistake = mistake;
  longjmp(*census->heap.internal->out_of_memory, 1);
}

static void check_guard(struct census *census, const word *object) {
  if (census->heap.internal->out_of_memory && object[header_words(*object)] != GUARD)
    stop_for(census, "writes past the end of an object, whose first field is number 0");
}

static void release(struct heap *heap, word *object) {
  struct census *census = (struct census *)heap;
  struct link *link = (struct link *)object - 1;
  if (heap->internal->out_of_memory && !is_header(*object))
    stop_for(census, "gives a second free hint for one object");
  check_guard(census, object);
  link->previous->next = link->next;
  link->next->previous = link->previous;
  census->objects--;
  census->bytes -= header_words(*object) * WORD_BYTES;
  *(volatile word *)object = 0;
  free(link);
}

// Returns the bytes that the roots reach.
static size_t mark(struct census *census) {
  struct reachable reached = heap_mark_reachable(&census->heap);
  size_t bytes = 0;
  for (size_t i = 0; i < reached.count; i++)
    bytes += header_words(*reached.objects[i]) * WORD_BYTES;
  free(reached.objects);
  return bytes;
}

static void sweep(struct census *census, bool frees) {
  for (struct link *link = census->ring.next, *next = NULL; link != &census->ring; link = next) {
    next = link->next;
    word *object = (word *)(link + 1);
    if (frees && !(*object & HEADER_MARK))
      release(&census->heap, object);
    else
      *object &= ~HEADER_MARK;
  }
}

static word *add_object(struct census *census, size_t bytes) {
  if (census->objects > 0)
    check_guard(census, (word *)(census->ring.previous + 1));
  census->demand.allocated_objects++;
  census->demand.allocated_bytes += bytes;
  census->objects++;
  census->bytes += bytes;
  struct link *link = memory_resize(NULL, sizeof *link + bytes + WORD_BYTES, 1);
  *link = (struct link){census->ring.previous, &census->ring};
  link->previous->next = census->ring.previous = link;
  word *object = (word *)(link + 1);
  object[bytes / WORD_BYTES] = GUARD;
  return object;
}

static void note_peak(struct census *census) {
  if (census->bytes > census->demand.live_bytes) {
    census->demand.live_objects = census->objects;
    census->demand.live_bytes = census->bytes;
  }
}

// Without hints the garbage could fill the machine, so this gives up once that is most of the heap.
static word *allocate_with_hints(struct heap *heap, word header) {
  struct census *census = (struct census *)heap;
  if (census->bytes > size_max(census->trace_at_bytes, TRUSTED_BYTES)) {
    census->trace_at_bytes = 2 * census->bytes;
    size_t reached_bytes = mark(census);
    sweep(census, false);
    if (reached_bytes < census->bytes / 2)
      longjmp(*heap->internal->out_of_memory, 1);
  }
  word *object = add_object(census, header_words(header) * WORD_BYTES);
  note_peak(census);
  return object;
}

static word *allocate_with_tracing(struct heap *heap, word header) {
  struct census *census = (struct census *)heap;
  size_t bytes = header_words(header) * WORD_BYTES, peak_bytes = census->demand.live_bytes;
  if (census->bytes + bytes <= peak_bytes + peak_bytes / PEAK_PRECISION)
    return add_object(census, bytes);
  mark(census);
  sweep(census, true);
  word *object = add_object(census, bytes);
  note_peak(census);
  return object;
}

static bool create(struct heap *heap, const struct settings *settings) {
  (void)settings;
  struct census *census = (struct census *)heap;
  census->ring = (struct link){&census->ring, &census->ring};
  return true;
}

#define CENSUS                                                                                     \
  .state_bytes = sizeof(struct census), .create = create, .root_changed = note_root_slots
static const struct collector by_hints = {CENSUS, .allocate = allocate_with_hints,
                                          .free_object = release};
static const struct collector by_tracing = {CENSUS, .allocate = allocate_with_tracing};

// Returns the program's mistake, or NULL.
static const char *run_under(const struct collector *collector, struct fixture *fixture,
                             struct arena *arena, word *roots) {
  struct heap *heap = heap_create(collector, NULL, &(struct heap_config){.arena = arena});
  struct census *census = (struct census *)heap;
  heap->roots = heap->roots_top = roots;
  breadcrumb_leave(PHASE_TOTAL);
  fixture->expected.is_known =
      program_run(fixture, fixture->group->workload->workload, heap, &fixture->expected.outcome);
  breadcrumb_leave(CRUMB_NONE);
  note_root_slots(heap, 0, 0);
  fixture->root_slots =
      size_max(size_max(fixture->root_slots, LEAST_ROOT_SLOTS), census->root_slots);
  fixture->demand = census->demand;
  fixture->demand.is_program = true;
  fixture->lacks_free_hints |= !fixture->expected.is_known || census->objects > 0;
  const char *mistake = census->mistake;
  heap->internal->out_of_memory = NULL; // there is no longer a run to stop
  if (!mistake)
    sweep(census, true); // nothing is marked, so this frees all that is left
  heap_destroy(heap);
  return mistake;
}

// The first run frees only what is hinted, so the second differs if an object lacked a root.
static const char *run_once_or_twice(struct fixture *fixture, struct arena *arena, word *roots) {
  const char *mistake = run_under(&by_hints, fixture, arena, roots);
  if (mistake || !fixture->lacks_free_hints)
    return mistake;
  bool knew_outcome = fixture->expected.is_known;
  uint64_t checksum = fixture->expected.outcome.checksum;
  mistake = run_under(&by_tracing, fixture, arena, roots);
  if (!mistake && knew_outcome && checksum != fixture->expected.outcome.checksum)
    return "gives another answer once its garbage is freed; it probably uses an object that no "
           "root held during an allocation";
  return mistake;
}

// The roots get a quarter of the machine's memory, and take only the pages that they reach.
bool program_take_census(struct fixture *fixture, struct error *error) {
  struct arena arena;
  if (!arena_create(&arena, 0, 1, false, error))
    return false;
  size_t root_bytes = size_min(machine_memory_bytes(NULL) / 4, 64 * GIB);
  word *roots = mmap(NULL, root_bytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (roots == MAP_FAILED) {
    error_set(error, "cannot reserve address space for the roots: %s", strerror(errno));
    arena_destroy(&arena);
    return false;
  }
  const char *mistake = run_once_or_twice(fixture, &arena, roots);
  munmap(roots, root_bytes);
  arena_destroy(&arena);
  if (mistake)
    return FAIL(error, "the program %s", mistake);
  if (fixture->expected.outcome.wrong)
    return FAIL(error, "the program's answer is wrong even without a collector");
  return fixture->demand.allocated_objects > 0 || FAIL(error, "the program allocates nothing");
}
