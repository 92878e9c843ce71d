// Collectors with one fault at a time, to show that the verifier and the suite catch each.
#include "collectors/spaces/semispace.h"
#include "harness/check/check.h"
#include "tests/support/bench.h"
#include "tests/support/unit.h"
#include "workloads/builder.h"

#include <signal.h>
#include <stdlib.h>

static enum fault {
  NO_FAULT,
  FORGETS_FIELD,
  LOSES_SHARING,
  SCANS_RAW_BYTES,
  DROPS_LAST_WORD,
  KEEPS_GARBAGE,
  CRASHES
} fault;

static void forward_faultily(struct evacuation *evacuation, word *slot) {
  if (!is_condemned(evacuation, *slot))
    return;
  word *object = as_object(*slot);
  word header = *object;
  forward_slot(evacuation, slot);
  if (fault == LOSES_SHARING && is_header(header) && header_is_raw(header))
    *object = header;
  if (fault == DROPS_LAST_WORD && is_header(header) && header_is_raw(header) &&
      header_words(header) > 1)
    evacuation->cursor[-1] = 0;
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  word *scan = evacuation->cursor;
  const word *start = scan;
  for (size_t i = 0; i < root_count; i++)
    forward_faultily(evacuation, roots + i);
  for (; scan < evacuation->cursor; scan += header_words(*scan))
    for (size_t i = 1;
         i < header_words(*scan) && (!header_is_raw(*scan) || fault == SCANS_RAW_BYTES); i++)
      if (fault != FORGETS_FIELD || i != 5)
        forward_faultily(evacuation, scan + i);
  if (fault == KEEPS_GARBAGE)
    evacuation->cursor += evacuation->from_words - (size_t)(scan - start);
  if (fault == CRASHES)
    raise(SIGKILL);
}

static const struct copier copier = {.state_bytes = sizeof(struct evacuation),
                                     .evacuate = evacuate};
static const struct collector broken = {.about = {"broken", ""}, SEMISPACE_COLLECTOR(copier)};

static void assert_verifier_says(enum fault which, const char *words) {
  struct bench bench;
  struct error error = {"the heap is right"};
  fault = which;
  bench_open(&bench, "cheney", MIB);
  struct test_heap *tested = &bench.tested;
  tested->collector = &broken;
  assert_true(test_heap_open(tested, MIB, false, &error));
  generate(&tested->graph, "random-graph", 32 * KIB, 1);
  tested->addresses = memory_zeroed(tested->graph.object_count, sizeof(word *));
  assert_true(graph_build(&tested->graph, tested->heap, tested->addresses));
  heap_collect(tested->heap);
  assert_int_equal(test_heap_verify(tested, &error), which == NO_FAULT);
  assert_contains(error.message, words);
  bench_close(&bench);
}

TEST(the_verifier_names_each_fault) {
  assert_verifier_says(NO_FAULT, "the heap is right");
  assert_verifier_says(FORGETS_FIELD, "field 4 points to where no live object can be");
  assert_verifier_says(LOSES_SHARING, "second copy of a shared object");
  assert_verifier_says(DROPS_LAST_WORD, "changed raw bytes");
}

// Empty words mean that it passes.
static void assert_suite_says_of(const struct collector *collector, const struct settings *settings,
                                 const char *words) {
  char output[8192] = "";
  FILE *file = tmpfile();
  struct checker checker = {77, file};
  check_configuration(&checker, collector, settings, "broken");
  rewind(file);
  assert_int_equal(fread(output, 1, sizeof output - 1, file) == 0, !*words);
  fclose(file);
  assert_int_equal(checker.failed == 0, !*words);
  assert_contains(output, words);
  assert_contains(output, *words ? "--seed 77" : "");
}

static void assert_suite_says(enum fault which, const char *words) {
  fault = which;
  assert_suite_says_of(&broken, &(struct settings){&broken.about}, words);
}

TEST(the_suite_catches_what_live_data_cannot_show_and_prints_the_seed) {
  assert_suite_says(NO_FAULT, "");
  assert_suite_says(SCANS_RAW_BYTES, "raw bytes that looked like a reference were changed");
  assert_suite_says(KEEPS_GARBAGE, "garbage is not reused");
  assert_suite_says(CRASHES, "its process was killed");
}

static void write_and_forget(struct heap *heap, word *slot, word value) {
  (void)heap;
  store(slot, value);
}

TEST(a_field_that_the_write_barrier_forgets_is_named) {
  struct settings settings;
  struct collector forgetful = *collector_parse("generational", &settings, &(struct error){""});
  forgetful.write_field = write_and_forget;
  assert_suite_says_of(&forgetful, &settings,
                       "field 0 of the old object in root 0 was not remembered");
}

static bool always(const struct heap *heap) {
  return heap;
}

static void die(struct heap *heap) {
  (void)heap;
  raise(SIGKILL);
}

TEST(a_collector_that_wants_a_whole_collection_never_gets_a_young_one) {
  struct collector whole = broken;
  whole.wants_whole_collection = always;
  whole.collect_young = die;
  fault = NO_FAULT;
  assert_suite_says_of(&whole, &(struct settings){&whole.about}, "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_verifier_names_each_fault),
      cmocka_unit_test(the_suite_catches_what_live_data_cannot_show_and_prints_the_seed),
      cmocka_unit_test(a_field_that_the_write_barrier_forgets_is_named),
      cmocka_unit_test(a_collector_that_wants_a_whole_collection_never_gets_a_young_one),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
