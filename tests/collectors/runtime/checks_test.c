// Faults that the assertions and the poison must catch. Each is made in a child process, which they
// end. A test is skipped in a build that lacks its means of checking.
#include "base/child.h"
#include "collectors/spaces/blocks.h"
#include "collectors/spaces/semispace.h"
#include "harness/measure/trial/engine.h"
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define POISON_REPORT "use-after-poison"

// With no `words`, the child must end well.
static void assert_child_says(void (*work)(struct test_heap *tested), const char *collector,
                              const char *words) {
  char output[4096] = "";
  FILE *file = tmpfile();
  struct bench bench;
  bench_open(&bench, collector, MIB);
  pid_t child = child_start();
  if (child == 0) {
    dup2(fileno(file), STDERR_FILENO);
    work(&bench.tested);
    _exit(EXIT_SUCCESS);
  }
  int status = child_wait(child);
  rewind(file);
  output[fread(output, 1, sizeof output - 1, file)] = '\0';
  fclose(file);
  bench_close(&bench);
  assert_int_equal(status == 0, !words);
  assert_contains(output, words ? words : "");
}

static word *add_rooted_pair(struct heap *heap) {
  return allocate(heap, frame_enter(heap, 1), header_for_fields(2));
}

static enum fault { NO_FAULT, FORGETS_ROOT, COPIES_TWICE, OVERRUNS_FROM_SPACE } fault;

// Enough of a copier for objects that have no children.
static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  for (size_t i = fault == FORGETS_ROOT ? 1 : 0; i < root_count; i++)
    forward_slot(evacuation, roots + i);
  if (fault == COPIES_TWICE)
    relocate(evacuation->from, *evacuation->from, evacuation->cursor);
  if (fault == OVERRUNS_FROM_SPACE)
    for (word *at = evacuation->from; at < evacuation->cursor; at++)
      store(at, 0);
}

static void collect_with_broken_copier(struct test_heap *tested) {
  static const struct copier copier = {.state_bytes = sizeof(struct evacuation),
                                       .evacuate = evacuate};
  ((struct semispace *)tested->heap)->copier = &copier;
  add_rooted_pair(tested->heap);
  add_rooted_pair(tested->heap);
  heap_collect(tested->heap);
}

static void assert_copier_ends_with(enum fault which, const char *words) {
  fault = which;
  assert_child_says(collect_with_broken_copier, "cheney", words);
}

TEST(a_sound_copier_passes_the_checks) {
  assert_copier_ends_with(NO_FAULT, NULL);
}

TEST(assertions_catch_a_forgotten_root_and_a_second_copy) {
  if (!CHECKED)
    skip();
  assert_copier_ends_with(FORGETS_ROOT, "assertion failed: !heap->collector->holds");
  assert_copier_ends_with(COPIES_TWICE, "assertion failed: gclab_is_object_header(header)");
}

static void miscount_and_collect(struct test_heap *tested) {
  add_rooted_pair(tested->heap);
  ((struct block_heap *)tested->heap)->space.used_words++;
  heap_collect(tested->heap);
}

static void store_without_counting(struct test_heap *tested) {
  word *holder = add_rooted_pair(tested->heap);
  store(holder + 1, as_reference(add_rooted_pair(tested->heap)));
  root_write(tested->heap, tested->heap->roots + 1, 0);
  field_write(tested->heap, holder, 0, 0);
}

TEST(assertions_catch_a_wrong_total_and_a_missed_count) {
  if (!CHECKED)
    skip();
  assert_child_says(miscount_and_collect, "two-finger", "used_words == space->used_words");
  assert_child_says(store_without_counting, "refcount", "object[COUNT] > 0");
}

TEST(poison_catches_an_overrun_from_one_space_into_the_next) {
  if (!POISONS)
    skip();
  assert_copier_ends_with(OVERRUNS_FROM_SPACE, POISON_REPORT);
}

static void read_after_death(struct test_heap *tested) {
  const volatile word *object = add_rooted_pair(tested->heap);
  frame_leave(tested->heap, tested->heap->roots);
  test_heap_collect(tested);
  (void)*object;
}

TEST(poison_catches_a_read_of_from_space_or_of_a_freed_block) {
  if (!POISONS)
    skip();
  assert_child_says(read_after_death, "none", NULL);
  assert_child_says(read_after_death, "cheney", POISON_REPORT);
  assert_child_says(read_after_death, "mark-sweep", POISON_REPORT);
  assert_child_says(read_after_death, "refcount", POISON_REPORT);
  assert_child_says(read_after_death, "immix", POISON_REPORT);
}

static void overfill_work_list(struct test_heap *tested) {
  enum { CAPACITY = 10 };
  struct work_list list;
  if (heap_take_work_list(tested->heap, CAPACITY, &list))
    for (size_t i = 0; i <= CAPACITY; i++)
      work_list_push(&list, tested->heap->roots);
}

static void read_after_reset(struct test_heap *tested) {
  const volatile word *object = add_rooted_pair(tested->heap);
  arena_reset(&tested->arena);
  (void)*object;
}

TEST(poison_catches_an_overfull_work_list_and_a_region_that_was_given_up) {
  if (!POISONS)
    skip();
  assert_child_says(overfill_work_list, "none", POISON_REPORT);
  assert_child_says(read_after_reset, "none", POISON_REPORT);
}

// The assertions call `holds`, and the model must count the same with and without them.
TEST(asking_whether_a_heap_holds_an_object_adds_nothing_to_the_trace) {
  for (const struct collector *const *each = traced_engine.collectors; *each; each++) {
    if (!(*each)->holds || (*each)->traits & TRAIT_OPAQUE)
      continue;
    struct bench bench;
    bench_open(&bench, (*each)->about.name, MIB);
    const word *object = add_rooted_pair(bench.tested.heap);
    trace_flush();
    assert_true((*each)->holds(bench.tested.heap, object));
    assert_ptr_equal(trace.cursor, trace.buffer.entries);
    bench_close(&bench);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_sound_copier_passes_the_checks),
      cmocka_unit_test(assertions_catch_a_forgotten_root_and_a_second_copy),
      cmocka_unit_test(assertions_catch_a_wrong_total_and_a_missed_count),
      cmocka_unit_test(poison_catches_an_overrun_from_one_space_into_the_next),
      cmocka_unit_test(poison_catches_a_read_of_from_space_or_of_a_freed_block),
      cmocka_unit_test(poison_catches_an_overfull_work_list_and_a_region_that_was_given_up),
      cmocka_unit_test(asking_whether_a_heap_holds_an_object_adds_nothing_to_the_trace),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
