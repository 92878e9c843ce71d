// Scenarios about memory: running out of it, and getting it back.
#include "harness/check/scenario.h"

enum { NEXT, NUMBER };

// Conses numbered cells onto frame[0] until the heap is full, or there are `most`. Returns how
// many.
static size_t fill(struct heap *heap, word *frame, size_t fields, size_t most) {
  size_t count = 0;
  for (word *cell;
       count < most && (cell = test_allocate(heap, frame + 1, header_for_fields(fields)));) {
    field_write(heap, cell, NEXT, load(frame));
    field_write(heap, cell, NUMBER, as_immediate((int64_t)count++));
    root_write(heap, frame, as_reference(cell));
  }
  root_write(heap, frame + 1, 0);
  return count;
}

static bool list_is_whole(struct heap *heap, const word *frame, size_t count) {
  const word *cell = root_object(frame);
  for (;
       cell && count > 0 && field_read_immediate(cell, NUMBER) == as_immediate((int64_t)count - 1);
       count--)
    cell = as_object(field_read(heap, cell, NEXT));
  return !cell && count == 0;
}

static void drop(struct heap *heap, word *frame) {
  for (word *cell = root_object(frame), *next = NULL; cell && frees_by_hand(heap); cell = next) {
    next = as_object(field_read(heap, cell, NEXT));
    free_hint(heap, cell);
  }
  root_write(heap, frame, 0);
}

// The second filling has larger cells, so it needs the memory back in another shape.
bool check_full_heap(struct test_heap *tested, struct error *error) {
  static const size_t field_counts[] = {7, 15};
  if (!test_heap_open_small(tested, false, error))
    return false;
  struct heap *heap = tested->heap;
  size_t limit_bytes = heap->config.limit_bytes;
  word *frame = frame_enter(heap, 2);
  if (heap_allocate(heap, header_for_bytes(limit_bytes)))
    return FAIL(error, "it allocated an object larger than its limit");
  size_t least_bytes = limit_bytes / 4;
  for (size_t i = 0; i < (test_heap_has(tested, TRAIT_KEEPS_GARBAGE) ? 1 : COUNT_OF(field_counts));
       i++) {
    size_t count = fill(heap, frame, field_counts[i], limit_bytes);
    size_t bytes = count * (field_counts[i] + 1) * WORD_BYTES;
    if (bytes > limit_bytes || bytes < least_bytes)
      return FAIL(error, "filling %zu: a heap of %zu bytes was full with %zu live", i + 1,
                  limit_bytes, bytes);
    for (size_t collections = 0; collections < 3; collections++, test_heap_collect(tested))
      if (!list_is_whole(heap, frame, count))
        return FAIL(error, "filling %zu: a full heap lost live data", i + 1);
    drop(heap, frame);
    least_bytes = bytes * 3 / 4;
  }
  return true;
}

// Raw objects hold the addresses of a live list and of a dead one. They must neither change nor
// keep the dead one alive.
bool check_false_pointers(struct test_heap *tested, struct error *error) {
  enum { LIVE = 0, DEAD = 2, RAW = 4, RAWS = 3, CELLS = 2000, FIELDS = 15 };
  static const size_t lengths[RAWS] = {2, 9, 300};
  if (!test_heap_open(tested, 3 * MIB, false, error))
    return false;
  struct heap *heap = tested->heap;
  word *frame = frame_enter(heap, RAW + RAWS);
  bool fits = fill(heap, frame + LIVE, FIELDS, CELLS) == CELLS &&
              fill(heap, frame + DEAD, FIELDS, CELLS) == CELLS;
  for (size_t i = 0; i < RAWS; i++)
    fits = fits && test_allocate(heap, frame + RAW + i, header_for_bytes(lengths[i] * WORD_BYTES));
  if (!fits)
    return FAIL(error, "out of memory in a heap that is mostly empty");
  static word addresses[2]; // not on the stack, where a conservative collector might look
  addresses[0] = frame[LIVE];
  addresses[1] = frame[DEAD];
  for (size_t i = 0; i < RAWS; i++)
    for (size_t j = 0; j < lengths[i]; j++)
      raw_words(root_object(frame + RAW + i))[j] = addresses[j % 2];
  size_t before_bytes = test_heap_used_bytes(tested);
  drop(heap, frame + DEAD);
  test_heap_collect(tested);
  for (size_t i = 0; i < RAWS; i++)
    for (size_t j = 0; j < lengths[i]; j++)
      if (raw_words(root_object(frame + RAW + i))[j] != addresses[j % 2])
        return FAIL(error, "raw bytes that looked like a reference were changed");
  if (!test_heap_has(tested, TRAIT_KEEPS_GARBAGE) &&
      test_heap_used_bytes(tested) + CELLS * FIELDS * WORD_BYTES * 3 / 4 > before_bytes)
    return FAIL(error, "garbage that only raw bytes point at was not reclaimed");
  return list_is_whole(heap, frame + LIVE, CELLS) || FAIL(error, "live data was lost");
}
