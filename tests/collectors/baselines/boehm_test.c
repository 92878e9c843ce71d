// libgc is conservative, so whatever the harness leaves where libgc looks could count as a root.
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include <gc/gc.h>

static word dead_address;
static GC_on_collection_event_proc adapter_callback;

// As the dynamic linker does when it saves the vector registers to bind a function. The top
// words are spared: they become the padding of the wiping function's own frame, out of C's reach.
__attribute__((noinline, no_sanitize_address)) static void litter_stack(void) {
  enum { SPARED_WORDS = 4 };
  volatile word junk[4 * KIB / WORD_BYTES];
  for (size_t i = 0; i < COUNT_OF(junk); i++)
    junk[i] = i + SPARED_WORDS < COUNT_OF(junk) ? dead_address : 0;
}

static void GC_CALLBACK litter_before_each_event(GC_EventType event) {
  litter_stack();
  adapter_callback(event);
}

TEST(addresses_left_on_the_stack_during_a_collection_are_not_roots) {
  struct bench bench;
  bench_open(&bench, "boehm", MIB);
  struct heap *heap = bench.tested.heap;
  word header = header_for_bytes(64 * KIB);
  word *dead = heap_allocate(heap, header);
  assert_non_null(dead);
  dead_address = as_reference(object_initialise(dead, header));
  size_t before_bytes = test_heap_used_bytes(&bench.tested);

  adapter_callback = GC_get_on_collection_event();
  GC_set_on_collection_event(litter_before_each_event);
  test_heap_collect(&bench.tested);
  GC_set_on_collection_event(adapter_callback);

  assert_true(test_heap_used_bytes(&bench.tested) + 64 * KIB <= before_bytes);
  bench_close(&bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(addresses_left_on_the_stack_during_a_collection_are_not_roots),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
