// Allocation from the cell caches must skip the call to the collector, and nothing else.
#include "tests/support/bench.h"
#include "tests/support/unit.h"

static const char *const with_caches[] = {"mark-sweep", "snapshot",        "two-finger",
                                          "refcount",   "reference-sweep", "boehm"};

static const struct collector *real_collector;
static size_t calls;

static word *count_call(struct heap *heap, word header) {
  calls++;
  return real_collector->allocate(heap, header);
}

// Adds `count` objects of four words to the list in frame[0].
static void lengthen(struct heap *heap, word *frame, size_t count) {
  for (size_t i = 0; i < count; i++) {
    word *cell = allocate(heap, frame + 1, header_for_fields(3));
    field_write(heap, cell, 0, load(frame));
    root_write(heap, frame, as_reference(cell));
  }
}

static size_t calls_for(const char *collector, size_t objects) {
  struct bench bench;
  bench_open(&bench, collector, 8 * MIB);
  struct heap *heap = bench.tested.heap;
  struct collector counting = *(real_collector = heap->collector);
  counting.allocate = count_call;
  heap->collector = &counting;
  calls = 0;
  lengthen(heap, frame_enter(heap, 2), objects);
  bench_close(&bench);
  return calls;
}

// The smallest blocks here are libgc's, which hold 128 such objects.
TEST(the_collector_is_called_for_a_block_and_not_for_an_object) {
  for (size_t i = 0; i < COUNT_OF(with_caches); i++)
    assert_in_range(calls_for(with_caches[i], 12800), 1, 100);
  assert_int_equal(calls_for("boehm:alloc=call", 12800), 12800);
}

TEST(used_bytes_count_each_cell_as_it_is_taken) {
  struct bench bench;
  bench_open(&bench, "reference-sweep", MIB);
  struct heap *heap = bench.tested.heap;
  word *frame = frame_enter(heap, 2);
  for (size_t count = 1; count <= 300; count++) {
    lengthen(heap, frame, 1);
    assert_int_equal(test_heap_used_bytes(&bench.tested), count * 5 * WORD_BYTES);
    assert_true(heap->collector->holds(heap, root_object(frame)));
    assert_false(heap->collector->holds(heap, root_object(frame) + 5));
  }
  bench_close(&bench);
}

TEST(a_freed_cell_is_the_next_to_be_taken_and_an_emptied_block_goes_back) {
  struct bench bench;
  struct heap_report report;
  bench_open(&bench, "refcount", MIB);
  struct heap *heap = bench.tested.heap;
  word *frame = frame_enter(heap, 3);
  for (size_t i = 0; i < 3; i++)
    allocate(heap, frame + i, header_for_fields(1));
  const word *middle = root_object(frame + 1);
  root_write(heap, frame + 1, 0);
  assert_int_equal(test_heap_used_bytes(&bench.tested), 2 * 3 * WORD_BYTES);
  assert_ptr_equal(allocate(heap, frame + 1, header_for_fields(1)), middle);
  frame_leave(heap, frame);
  heap_report(heap, 0, &report);
  assert_int_equal(report.held_bytes, 0);
  bench_close(&bench);
}

// Had a cache kept its cells, the sweep would give them out a second time and cut the list short.
TEST(no_cell_is_given_out_twice_across_collections) {
  for (size_t i = 0; i < COUNT_OF(with_caches); i++) {
    struct bench bench;
    bench_open(&bench, with_caches[i], MIB);
    struct heap *heap = bench.tested.heap;
    word *frame = frame_enter(heap, 2);
    for (size_t round = 0; round < 10; round++) {
      lengthen(heap, frame, 300);
      test_heap_collect(&bench.tested);
    }
    size_t length = 0;
    for (word cell = frame[0]; cell && length <= 3000; cell = field_read(heap, as_object(cell), 0))
      length++;
    assert_int_equal(length, 3000);
    bench_close(&bench);
  }
}

TEST(under_stress_every_allocation_collects) {
  const char *const collectors[] = {"mark-sweep", "boehm"};
  for (size_t i = 0; i < COUNT_OF(collectors); i++) {
    struct bench bench;
    struct error error;
    bench_open(&bench, collectors[i], MIB);
    assert_true(test_heap_open(&bench.tested, MIB, true, &error));
    lengthen(bench.tested.heap, frame_enter(bench.tested.heap, 2), 20);
    assert_int_equal(bench.tested.heap->internal->collections, 20);
    bench_close(&bench);
  }
}

static size_t samples;

static void ignore_activity(struct heap_observer *observer, enum activity from, enum activity to) {
  (void)observer, (void)from, (void)to;
}

static void count_sample(struct heap_observer *observer, ptrdiff_t added_bytes) {
  (void)observer, (void)added_bytes;
  samples++;
}

// A sample may come a block late, and no block here is larger than an eighth of the interval.
TEST(cached_cells_count_toward_samples_and_keep_collections_from_seeming_futile) {
  const char *const collectors[] = {"mark-sweep", "boehm"};
  for (size_t i = 0; i < COUNT_OF(collectors); i++) {
    struct bench bench;
    bench_open(&bench, collectors[i], MIB);
    struct heap *heap = bench.tested.heap;
    heap->internal->observer = &(struct heap_observer){ignore_activity, count_sample, 32 * KIB};
    samples = 0;
    word *slot = frame_enter(heap, 1);
    for (size_t bytes = 0; bytes < 3200 * KIB; bytes += 4 * WORD_BYTES)
      allocate(heap, slot, header_for_fields(3));
    assert_in_range(samples, 88, 101);
    assert_true(heap->internal->collections >= 3);
    assert_int_equal(heap->internal->futile_collections, 0);
    bench_close(&bench);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_collector_is_called_for_a_block_and_not_for_an_object),
      cmocka_unit_test(used_bytes_count_each_cell_as_it_is_taken),
      cmocka_unit_test(a_freed_cell_is_the_next_to_be_taken_and_an_emptied_block_goes_back),
      cmocka_unit_test(no_cell_is_given_out_twice_across_collections),
      cmocka_unit_test(under_stress_every_allocation_collects),
      cmocka_unit_test(cached_cells_count_toward_samples_and_keep_collections_from_seeming_futile),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
