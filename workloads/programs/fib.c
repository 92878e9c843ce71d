// Recursive Fibonacci with every number in a box, from Bremner's lecture. Almost nothing is live,
// so it measures allocation.
#include "workloads/programs/boxes.h"
#include "workloads/workload.h"

// Replaces the box in `slot`, which holds n, by one that holds fib(n).
static void fib(struct heap *heap, word *slot, size_t *calls) {
  enum { FIRST, SECOND, SLOTS };
  ++*calls;
  int64_t n = number_in(root_object(slot), 0);
  int64_t result = 1;
  if (n > 1) {
    word *frame = frame_enter(heap, SLOTS);
    box(heap, frame + FIRST, n - 1);
    fib(heap, frame + FIRST, calls);
    box(heap, frame + SECOND, n - 2);
    fib(heap, frame + SECOND, calls);
    result = unbox(heap, frame + FIRST) + unbox(heap, frame + SECOND);
    frame_leave(heap, frame);
  }
  discard(heap, slot);
  box(heap, slot, result);
}

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  int64_t n = (int64_t)setting(input->settings, "n");
  struct outcome outcome = {0};
  word *frame = frame_enter(heap, 1);
  box(heap, frame, n);
  fib(heap, frame, &outcome.operations);
  outcome.checksum = (uint64_t)unbox(heap, frame);
  frame_leave(heap, frame);
  uint64_t expected = 1;
  for (uint64_t before = 0; n > 0; n--) {
    expected += before;
    before = expected - before;
  }
  outcome.wrong = outcome.checksum != expected;
  return outcome;
}

// An argument for each call on the deepest path, and one first result beside the last.
static size_t fixed_live_bytes(const struct settings *settings) {
  return (setting(settings, "n") + 1) * 2 * WORD_BYTES;
}

const struct workload fib_workload = {
    .about = {"fib",
              "recursive Fibonacci on boxed numbers; ignores --size",
              {INTEGER_OPTION("n", "27", 2, 60, "the argument")}},
    .operation = "call",
    .run = run,
    .fixed_live_bytes = fixed_live_bytes,
};
