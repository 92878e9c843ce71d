// A young collection does not trace old objects. So the write barrier must remember each field of
// one that is given a young object, or that object is lost.
#include "harness/check/scenario.h"

enum { OLD_OBJECTS = 2, STORES = 3, YOUNG_FIELDS = 2, ROUNDS = 4 };

static const size_t old_lengths[OLD_OBJECTS] = {STORES, 300};

// The first, the middle and the last.
static size_t field_of(size_t old, size_t store) {
  return (old_lengths[old] - 1) * store / (STORES - 1);
}

static word label_of(size_t round, size_t old, size_t store) {
  return as_immediate((int64_t)((round * OLD_OBJECTS + old) * STORES + store));
}

static bool give_young_objects(struct heap *heap, word *frame, size_t round) {
  word *spare = frame + OLD_OBJECTS;
  for (size_t old = 0; old < OLD_OBJECTS; old++)
    for (size_t store = 0; store < STORES; store++) {
      word *young = test_allocate(heap, spare, header_for_fields(YOUNG_FIELDS));
      if (!young)
        return false;
      field_write(heap, young, 0, label_of(round, old, store));
      field_write(heap, root_object(frame + old), field_of(old, store), as_reference(young));
    }
  root_write(heap, spare, 0);
  return true;
}

static bool is_intact(struct heap *heap, word value, word label) {
  const word *young = as_object(value);
  return is_reference(value) && (!heap->collector->holds || heap->collector->holds(heap, young)) &&
         header_shape(*young) == header_for_fields(YOUNG_FIELDS) && young[1] == label;
}

static bool check_young_objects(struct heap *heap, const word *frame, size_t round,
                                struct error *error) {
  for (size_t old = 0; old < OLD_OBJECTS; old++)
    for (size_t store = 0; store < STORES; store++) {
      word value = field_read(heap, root_object(frame + old), field_of(old, store));
      if (!is_intact(heap, value, label_of(round, old, store)))
        return FAIL(error,
                    "field %zu of the old object in root %zu was not remembered: the young object "
                    "that only it refers to was lost. write_field must remember such a field, and "
                    "collect_young must trace it",
                    field_of(old, store), old);
    }
  return true;
}

// A lost object looks well until its memory is used again, so garbage is allocated until the next
// collection but one. The fault must be seen before that, since a collector would crash on it.
bool check_remembered_fields(struct test_heap *tested, struct error *error) {
  if (!test_heap_open_small(tested, false, error))
    return false;
  struct heap *heap = tested->heap;
  word *frame = frame_enter(heap, OLD_OBJECTS + 1);
  bool fits = true;
  for (size_t old = 0; old < OLD_OBJECTS; old++)
    fits = fits && test_allocate(heap, frame + old, header_for_fields(old_lengths[old]));
  for (size_t round = 0; fits && round < ROUNDS; round++) {
    test_heap_collect(tested);
    fits = give_young_objects(heap, frame, round);
    for (size_t end = heap->internal->collections + 2; fits && heap->internal->collections < end;) {
      if (!check_young_objects(heap, frame, round, error))
        return false;
      fits = test_allocate(heap, frame + OLD_OBJECTS, header_for_fields(YOUNG_FIELDS + 1));
    }
  }
  return fits || FAIL(error, "out of memory in a heap that is mostly garbage");
}
