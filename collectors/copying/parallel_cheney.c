// Cheney's algorithm on several threads (Imai and Tick, 1993). Each thread copies into a chunk of
// its own, and scans what it has copied. The units of work are ranges of copies that are still to
// be scanned, and a thread takes its own oldest first. So each thread's order is breadth first.
// Invariant: each copy that has not been scanned lies in one range on a thread's work list or in
// its offer, or else between that thread's `unlisted` and its chunk's cursor. Space: two
// semispaces, two words for each range, and the unused ends of chunks.
#include "collectors/copying/breadth_first.h"

#include "collectors/parallel/claim.h"
#include "collectors/parallel/stealing.h"
#include "collectors/spaces/chunks.h"

enum { CHUNK_WORDS = 32768, OBJECTS_AT_A_TIME = 256 };

struct range {
  word *start, *end;
};

struct scanner {
  _Alignas(THREAD_GAP_BYTES) struct evacuation spaces; // a copy, for is_condemned
  struct chunk_supply supply;
  struct chunk chunk;
  word *unlisted;
  struct worker *worker;
};

struct parallel_cheney {
  struct evacuation evacuation;
  size_t expected_words;
  struct stealing *stealing;
  struct scanner *scanners; // by thread
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct parallel_cheney *self = (struct parallel_cheney *)evacuation;
  size_t threads = setting(settings, "threads");
  struct work_list leaders_list;
  self->expected_words = space_words;
  self->scanners = heap_take_state(heap, threads * sizeof *self->scanners);
  return heap_take_work_list(heap, 2 * space_words, &leaders_list) &&
         (self->stealing = stealing_create(heap, threads, leaders_list, 2 * space_words));
}

static void list_range(struct work_list *list, const word *start, const word *end) {
  if (start < end) {
    work_list_push(list, start);
    work_list_push(list, end);
  }
}

// Copies an object that does not fit in the chunk. It may end up outside any chunk.
__attribute__((noinline)) static word forward_slowly(struct scanner *self, word *object,
                                                     word header) {
  if (!replace_shared(object, header, BEING_COPIED))
    return forwarding_address(object, load_shared(object));
  size_t words = header_words(header);
  list_range(&self->worker->list, self->unlisted, self->chunk.cursor);
  word *copy = chunk_take(&self->supply, &self->chunk, words);
  store_shared(object, as_reference(copy));
  fill_copy(object, header, copy);
  list_range(&self->worker->list, copy, copy + words);
  self->unlisted = self->chunk.cursor;
  return as_reference(copy);
}

// What the loop over slots keeps in registers.
struct forwarder {
  struct scanner *scanner;
  struct evacuation spaces;
  struct chunk chunk;
  bool contested;
};

ALWAYS_INLINE word forward_into_chunk(struct forwarder *self, word *object) {
  word header = load_shared(object);
  if (!is_header(header))
    return forwarding_address(object, header);
  word *copy = self->chunk.cursor;
  if (UNLIKELY(header_words(header) > chunk_room(&self->chunk))) {
    self->scanner->chunk = self->chunk;
    word address = forward_slowly(self->scanner, object, header);
    self->chunk = self->scanner->chunk;
    return address;
  }
  if (UNLIKELY(!claim_to_copy(self->contested, object, header, as_reference(copy))))
    return forwarding_address(object, load_shared(object));
  self->chunk.cursor += header_words(header);
  fill_copy(object, header, copy);
  return as_reference(copy);
}

ALWAYS_INLINE void forward_slot_into_chunk(void *context, word *slot) {
  struct forwarder *self = context;
  word value = load(slot);
  if (is_condemned(&self->spaces, value))
    store(slot, forward_into_chunk(self, as_object(value)));
}

// The oldest range that the thread has not scanned, which is empty if there is none.
ALWAYS_INLINE struct range next_range(struct scanner *self, word *cursor) {
  struct work_list *list = &self->worker->list;
  struct range range = {self->unlisted, cursor};
  if (work_list_is_empty(list)) {
    self->unlisted = cursor;
  } else {
    range = (struct range){as_object(load(list->base)), as_object(load(list->base + 1))};
    list->base += 2;
  }
  return range;
}

// Scans some objects, starting with the range given. Returns what is left of the last range, which
// is empty if there is no more to scan.
ALWAYS_INLINE struct range scan_some(struct scanner *self, struct range range, bool contested) {
  struct forwarder forwarder = {self, self->spaces, self->chunk, contested};
  for (size_t i = 0; i < OBJECTS_AT_A_TIME && range.start < range.end; i++) {
    word header = load(range.start);
    visit_fields(range.start, header, forward_slot_into_chunk, &forwarder);
    range.start += header_words(header);
    if (range.start == range.end)
      range = next_range(self, forwarder.chunk.cursor);
  }
  self->chunk = forwarder.chunk;
  return range;
}

// Offers half of the listed ranges. If there is none, it offers the far half of the range in hand.
static void offer_half(struct worker *worker, struct range *range) {
  if (work_list_is_empty(&worker->list)) {
    word *middle = range->start;
    while (middle < range->start + (range->end - range->start + 1) / 2)
      middle += header_words(load(middle));
    list_range(&worker->list, middle, range->end);
    range->end = middle;
  }
  offer_work(worker, 2 * divide_up(work_list_length(&worker->list) / 2, 2));
}

// A work_function.
static void scan_and_share(void *context, struct worker *worker) {
  struct scanner *self = &((struct parallel_cheney *)context)->scanners[worker->thread];
  for (struct range range = next_range(self, self->chunk.cursor); range.start < range.end;) {
    if (work_is_wanted(worker, OBJECTS_AT_A_TIME))
      offer_half(worker, &range);
    range = has_company(worker) ? scan_some(self, range, true) : scan_some(self, range, false);
  }
}

static void forward_roots(struct scanner *leader, word *roots, size_t root_count) {
  struct forwarder forwarder = {leader, leader->spaces, leader->chunk};
  visit_slots(roots, roots + root_count, forward_slot_into_chunk, &forwarder);
  leader->chunk = forwarder.chunk;
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct parallel_cheney *self = (struct parallel_cheney *)evacuation;
  size_t threads = self->stealing->threads;
  if (chunks_affordable(evacuation) < threads) {
    copy_breadth_first(evacuation, roots, root_count);
    return;
  }
  const struct evacuation before = *evacuation;
  struct chunk_supply supply =
      chunk_supply_begin(evacuation, threads, threads, CHUNK_WORDS, self->expected_words);
  for (size_t i = 0; i < threads; i++)
    self->scanners[i] = (struct scanner){before, supply, .worker = &self->stealing->workers[i]};
  forward_roots(&self->scanners[0], roots, root_count);
  stealing_run(self->stealing, scan_and_share, self);
  for (size_t i = 0; i < threads; i++) {
    chunk_close(&self->scanners[i].supply, &self->scanners[i].chunk);
    chunk_supply_end(&self->scanners[i].supply);
  }
  self->expected_words = evacuation_words_since(evacuation, &before);
}

const struct copier parallel_breadth_first = {.state_bytes = sizeof(struct parallel_cheney),
                                              .wastes_space = true,
                                              .reserve_share = 16,
                                              .prepare = prepare,
                                              .evacuate = evacuate};
