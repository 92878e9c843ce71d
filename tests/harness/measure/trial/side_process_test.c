// The library here is malloc, with a spy in one of its functions.
#include "tests/support/supervised.h"

#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/single_threaded.h>

enum { PARALLEL, LIBRARY, CASES };

static const struct collector *originals[CASES];
static struct collector spies[CASES];
static size_t fatal_turn; // of the library, counted from 1; 0 for none

// This is shared by all the processes.
static struct notes {
  size_t turns[CASES], widest_gap;
  bool library_met_a_thread;
} * notes;

static bool create_and_take_notes(struct heap *heap, const struct settings *settings) {
  size_t spy = (size_t)(heap->collector - spies);
  notes->turns[spy]++;
  if (notes->turns[spy] > notes->turns[!spy])
    notes->widest_gap = size_max(notes->widest_gap, notes->turns[spy] - notes->turns[!spy]);
  notes->library_met_a_thread |= spy == LIBRARY && !__libc_single_threaded;
  if (spy == LIBRARY && notes->turns[spy] == fatal_turn)
    raise(SIGKILL);
  return originals[spy]->create(heap, settings);
}

static void measure(struct result_case *cases[CASES]) {
  notes = mmap(NULL, sizeof *notes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  struct suite suite = {0};
  suite_add_flag(&suite, SUITE_COLLECTORS, "collector", "mark-sweep:threads=2,malloc");
  suite_add_flag(&suite, SUITE_WORKLOADS, "workload", "lists");
  suite_add_flag(&suite, SUITE_SIZES, "size", "4K");
  suite_add_flag(&suite, SUITE_REPEAT, "repeat", "9");
  suite_add_flag(&suite, SUITE_COUNTERS, "counters", "none");
  suite_add_flag(&suite, SUITE_CACHE_STATE, "cache-state", "warm");
  struct error error;
  struct plan plan;
  assert_true(plan_create(&plan, &suite, &suite, &error));
  for (size_t i = 0; i < CASES; i++) {
    originals[i] = plan.groups.items->collectors.items[i].collector;
    spies[i] = *originals[i];
    spies[i].create = create_and_take_notes;
    plan.groups.items->collectors.items[i].collector = &spies[i];
  }
  struct run_environment environment;
  assert_true(environment_create(&environment, &plan.settings, &error));
  measure_group(environment, plan.groups.items, cases, CASES);
}

// A case can be one turn ahead, and three more that were measured again.
TEST(a_library_takes_its_turns_in_the_same_rounds_and_never_meets_a_thread) {
  fatal_turn = 0;
  struct result_case *cases[CASES] = {0};
  measure(cases);
  assert_int_equal(cases[LIBRARY]->status, CASE_OK);
  assert_int_equal(cases[LIBRARY]->phases[PHASE_COLLECT].time_ns.samples.count, 9);
  assert_in_range(notes->widest_gap, 1, 4);
  assert_false(notes->library_met_a_thread);
}

TEST(the_death_of_a_side_process_fails_only_its_case) {
  fatal_turn = 3;
  struct result_case *cases[CASES] = {0};
  measure(cases);
  assert_int_equal(cases[LIBRARY]->status, CASE_FAILED);
  assert_non_null(strstr(cases[LIBRARY]->reason, "its process was killed"));
  assert_int_equal(cases[PARALLEL]->status, CASE_OK);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_library_takes_its_turns_in_the_same_rounds_and_never_meets_a_thread),
      cmocka_unit_test(the_death_of_a_side_process_fails_only_its_case),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
