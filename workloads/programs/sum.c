// Builds a list of boxed numbers and sums it with a boxed total, from Bremner's lecture; then drops
// the list and does it again.
#include "workloads/programs/boxes.h"
#include "workloads/workload.h"

enum { FIRST, REST, PAIR_FIELDS };
enum { LIST, CURSOR, NUMBER, SLOTS };

static const struct gclab_type pair_type = {"pair", GCLAB_FIELD_NAMES("first", "rest")};

static void build_list(struct heap *heap, word *frame, size_t length) {
  for (size_t i = length; i > 0; i--) {
    box(heap, frame + NUMBER, (int64_t)i);
    word *pair =
        allocate(heap, frame + CURSOR, gclab_with_type(header_for_fields(PAIR_FIELDS), &pair_type));
    field_write(heap, pair, FIRST, load(frame + NUMBER));
    field_write(heap, pair, REST, load(frame + LIST));
    root_write(heap, frame + LIST, as_reference(pair));
  }
}

// Leaves the cursor null, having started from the head that build_list left in it.
static uint64_t sum_list(struct heap *heap, word *frame) {
  box(heap, frame + NUMBER, 0);
  for (const word *pair; (pair = root_object(frame + CURSOR));) {
    int64_t number = number_in(object_in(heap, pair, FIRST), 0);
    root_write(heap, frame + CURSOR, field_read(heap, pair, REST));
    box(heap, frame + NUMBER, unbox(heap, frame + NUMBER) + number);
  }
  return (uint64_t)unbox(heap, frame + NUMBER);
}

static void drop_list(struct heap *heap, word *frame) {
  for (word *pair = root_object(frame + LIST), *rest = NULL; pair && frees_by_hand(heap);
       pair = rest) {
    rest = object_in(heap, pair, REST);
    free_hint(heap, object_in(heap, pair, FIRST));
    free_hint(heap, pair);
  }
  root_write(heap, frame + LIST, 0);
}

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  size_t length = size_max(input->live_bytes / WORD_BYTES / (1 + PAIR_FIELDS + 2), 1);
  struct outcome outcome = {0};
  word *frame = frame_enter(heap, SLOTS);
  for (size_t round = setting(input->settings, "rounds"); round > 0; round--) {
    build_list(heap, frame, length);
    uint64_t sum = sum_list(heap, frame);
    drop_list(heap, frame);
    outcome.wrong |= sum != length * (length + 1) / 2;
    outcome.checksum += sum;
    outcome.operations += length;
  }
  frame_leave(heap, frame);
  return outcome;
}

const struct workload sum_workload = {
    .about = {"sum",
              "builds and sums a list of boxed numbers",
              {INTEGER_OPTION("rounds", "10", 1, 1e9, "lists, one after another")}},
    .operation = "element",
    .run = run,
};
