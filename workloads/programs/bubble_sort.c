// Brinklert and Rinaldo's benchmark: an array of values in reverse order is copied and
// bubble-sorted, again and again. An outer array holds the input and the copy.
#include "workloads/contents.h"
#include "workloads/programs/boxes.h"
#include "workloads/workload.h"

enum { INPUT, COPY, OUTER_FIELDS };
enum { OUTER, ARRAY, SLOTS };

static const struct gclab_type outer_type = {"outer", GCLAB_FIELD_NAMES("input", "copy")};
static const struct gclab_type array_type = {"array"};

static void sort(struct heap *heap, word *array, size_t count) {
  for (size_t end = count; end > 1; end--)
    for (size_t i = 1; i < end; i++) {
      int64_t left = number_in(array, i - 1);
      int64_t right = number_in(array, i);
      if (left > right) {
        field_write(heap, array, i - 1, as_immediate(right));
        field_write(heap, array, i, as_immediate(left));
      }
    }
}

static word *add_array(struct heap *heap, word *frame, size_t place, size_t count) {
  word *array =
      allocate(heap, frame + ARRAY, gclab_with_type(header_for_fields(count), &array_type));
  field_write(heap, root_object(frame + OUTER), place, as_reference(array));
  return array;
}

static void remove_array(struct heap *heap, word *frame, size_t place) {
  root_write(heap, frame + ARRAY, field_read(heap, root_object(frame + OUTER), place));
  field_write(heap, root_object(frame + OUTER), place, 0);
  discard(heap, frame + ARRAY);
}

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  size_t count = setting(input->settings, "values");
  struct outcome outcome = {.operations = setting(input->settings, "sorts")};
  word *frame = frame_enter(heap, SLOTS);
  allocate(heap, frame + OUTER, gclab_with_type(header_for_fields(OUTER_FIELDS), &outer_type));
  word *values = add_array(heap, frame, INPUT, count);
  for (size_t i = 0; i < count; i++)
    field_write(heap, values, i, as_immediate((int64_t)(count - i)));
  for (size_t round = 0; round < outcome.operations; round++) {
    word *copy = add_array(heap, frame, COPY, count);
    values = object_in(heap, root_object(frame + OUTER), INPUT);
    for (size_t i = 0; i < count; i++)
      field_write(heap, copy, i, field_read_immediate(values, i));
    sort(heap, copy, count);
    for (size_t i = 0; i < count; i++) {
      outcome.wrong |= number_in(copy, i) != (int64_t)i + 1;
      outcome.checksum = checksum_add(outcome.checksum, field_read_immediate(copy, i));
    }
    remove_array(heap, frame, COPY);
  }
  remove_array(heap, frame, INPUT);
  discard(heap, frame + OUTER);
  frame_leave(heap, frame);
  return outcome;
}

static size_t fixed_live_bytes(const struct settings *settings) {
  return (1 + OUTER_FIELDS + 2 * (1 + setting(settings, "values"))) * WORD_BYTES;
}

const struct workload bubble_sort_workload = {
    .about = {"bubble-sort",
              "copies and sorts an array again and again; ignores --size",
              {INTEGER_OPTION("values", "500", 1, 1e7, "the length of the array"),
               INTEGER_OPTION("sorts", "10", 1, 1e9, "how often it is sorted")}},
    .operation = "sort",
    .run = run,
    .fixed_live_bytes = fixed_live_bytes,
};
