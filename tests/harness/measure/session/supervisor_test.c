// One collector of three goes wrong in the child that they share, or else the floors do.
#include "tests/support/supervised.h"

#include "harness/result/result.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static void (*misbehave)(void);

static void crash(void) {
  signal(SIGSEGV, SIG_DFL); // cmocka and the sanitizers would catch it
  raise(SIGSEGV);
}

static void hang(void) {
  for (;;)
    pause();
}

static void leave_quietly(void) {
  _exit(EXIT_SUCCESS);
}

static const char *misbehave_when_asked(__attribute__((unused)) const struct settings *settings,
                                        __attribute__((unused)) const struct demand *demand) {
  misbehave();
  return NULL;
}

static void make_plan(struct plan *plan, struct suite *suite, const char *timeout_s) {
  suite_add_flag(suite, SUITE_COLLECTORS, "collector", "cheney,dfs,none");
  suite_add_flag(suite, SUITE_WORKLOADS, "workload", "hash-table");
  suite_add_flag(suite, SUITE_SIZES, "size", "4K");
  suite_add_flag(suite, SUITE_COUNTERS, "counters", "none");
  suite_add_flag(suite, SUITE_CACHE_STATE, "cache-state", "warm");
  suite_add_flag(suite, SUITE_TIMEOUT, "timeout", timeout_s);
  assert_true(plan_create(plan, suite, suite, &(struct error){""}));
}

static void expect_only_the_second_to_end(enum case_status status, const char *reason,
                                          const char *timeout_s) {
  struct suite suite = {0};
  struct plan plan;
  make_plan(&plan, &suite, timeout_s);
  struct collector faulty = *plan.groups.items->collectors.items[1].collector;
  faulty.declines = misbehave_when_asked;
  plan.groups.items->collectors.items[1].collector = &faulty;

  struct error error;
  struct run_environment environment;
  assert_true(environment_create(&environment, &plan.settings, &error));
  struct result_case *cases[3] = {0};
  measure_group(environment, plan.groups.items, cases, COUNT_OF(cases));

  assert_int_equal(cases[0]->status, CASE_OK);
  assert_int_equal(cases[1]->status, status);
  assert_contains(cases[1]->reason, reason);
  assert_int_equal(cases[2]->status, CASE_OK);
}

TEST(a_crash_fails_that_case_only) {
  misbehave = crash;
  expect_only_the_second_to_end(CASE_FAILED, "crashed: Segmentation fault", "600");
}

TEST(a_hang_times_out_that_case_only) {
  misbehave = hang;
  expect_only_the_second_to_end(CASE_TIMEOUT, "over 2 s", "2");
}

TEST(an_exit_without_a_report_fails_that_case_only) {
  misbehave = leave_quietly;
  expect_only_the_second_to_end(CASE_FAILED, "ended with status 0", "600");
}

// Only the heap of the floors foresees visits.
static uint64_t misbehave_for_the_floors(const struct traversal *traversal, word key) {
  if (traversal->heap->collector->foresee_visit)
    misbehave();
  return key;
}

TEST(a_crash_of_the_floors_costs_no_case) {
  struct suite suite = {0};
  struct plan plan;
  make_plan(&plan, &suite, "600");
  struct workload faulty = *plan.groups.items->workload->workload;
  faulty.look_up = misbehave_for_the_floors;
  plan.groups.items->workload->workload = &faulty;
  misbehave = crash;

  struct error error;
  struct run_environment environment;
  assert_true(environment_create(&environment, &plan.settings, &error));
  struct result_case *cases[3] = {0};
  measure_group(environment, plan.groups.items, cases, COUNT_OF(cases));
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    assert_int_equal(cases[i]->status, CASE_OK);
    assert_false(IS_PRESENT(cases[i]->access_floor_ns.median));
    assert_contains(cases[i]->walk_floor_ns.reason, "crashed: Segmentation fault");
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_crash_fails_that_case_only),
      cmocka_unit_test(a_hang_times_out_that_case_only),
      cmocka_unit_test(an_exit_without_a_report_fails_that_case_only),
      cmocka_unit_test(a_crash_of_the_floors_costs_no_case),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
