#include "harness/check/check.h"

#include "base/child.h"
#include "harness/measure/load/attempt.h"
#include "harness/measure/trial/breadcrumb.h"
#include "tests/support/unit.h"

#include <signal.h>
#include <stdatomic.h>

static struct {
  atomic_size_t threads;   // of the checks that are running
  atomic_bool had_company; // a check whose threads race did
} * machine;

enum { MANY_THREADS = 10000 }; // more than there are CPUs

static void pass_unless_bad(struct checker *checker, const struct check *check) {
  size_t others = atomic_fetch_add(&machine->threads, check->threads);
  usleep(1000);
  others += atomic_fetch_sub(&machine->threads, check->threads) - check->threads;
  if (others > 0 && check->threads == MANY_THREADS)
    machine->had_company = true;
  printf("%s ", check->name);
  check_count(checker, check, strcmp(check->subject, "bad") != 0, "wrong");
}

// A letter for each check: g passes and b fails. A capital has many threads.
static struct checks checks_like(const char *letters) {
  struct checks checks = {0};
  for (const char *letter = letters; *letter; letter++)
    LIST_ADD(&checks, (struct check){strchr("bB", *letter) ? "bad" : "good",
                                     pool_format("%zu", checks.count), "again", pass_unless_bad,
                                     .threads = strchr("GB", *letter) ? MANY_THREADS : 1});
  return checks;
}

static const char *output_of(struct checks checks, bool ends_at_failure) {
  machine = memory_shared_with_children(sizeof *machine);
  struct text_stream *stream = text_stream_begin();
  struct checker checker = {.output = stream->out};
  size_t counted = checks_run(&checker, checks, ends_at_failure);
  fprintf(stream->out, "%zu=%zu+%zu", counted, checker.passed, checker.failed);
  return text_stream_end(stream);
}

TEST(all_that_is_printed_keeps_the_order_of_the_checks) {
  assert_string_equal(output_of(checks_like("GgBbg"), false),
                      "0 1 2 FAILED bad, 2: wrong\n  repeat with: again\n"
                      "3 FAILED bad, 3: wrong\n  repeat with: again\n4 5=3+2");
}

TEST(the_first_failure_in_the_list_ends_it_even_if_a_later_one_is_found_first) {
  assert_string_equal(output_of(checks_like("gGBgbg"), true),
                      "0 1 2 FAILED bad, 2: wrong\n  repeat with: again\n3=2+1");
}

TEST(threads_that_race_share_no_cpu_with_another_check) {
  assert_contains(output_of(checks_like("gGggGGgggGgG"), false), "12=12+0");
  assert_false(machine->had_company);
}

static int crash_in_phase(const void *phase, struct error *error) {
  (void)error;
  breadcrumb_leave(*(const enum phase *)phase);
  usleep(20000);
  return raise(SIGKILL);
}

static void check_crash(struct checker *checker, const struct check *check) {
  struct error error;
  attempt_in_child(crash_in_phase, check->context, 60, &error);
  check_count(checker, check, false, strrchr(error.message, ',') + 2);
}

TEST(crashes_at_the_same_time_each_get_their_own_explanation) {
  static const enum phase phases[] = {PHASE_COLLECT, PHASE_BUILD};
  struct checks checks = {0};
  for (size_t i = 0; i < COUNT_OF(phases); i++)
    LIST_ADD(&checks, (struct check){"c", "crash", "again", check_crash, &phases[i], 1});
  assert_string_equal(
      output_of(checks, false),
      "FAILED c, crash: during a collection\n  repeat with: again\n"
      "FAILED c, crash: while the graph was being built\n  repeat with: again\n2=0+2");
}

static void be_killed(struct checker *checker, const struct check *check) {
  (void)checker, (void)check;
  raise(SIGKILL);
}

TEST(a_check_that_is_killed_has_failed) {
  struct checks checks = checks_like("gg");
  checks.items[0].run = be_killed;
  const char *output = output_of(checks, false);
  assert_contains(output, "FAILED good, 0: its process was killed");
  assert_contains(output, "1 2=1+1");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(all_that_is_printed_keeps_the_order_of_the_checks),
      cmocka_unit_test(the_first_failure_in_the_list_ends_it_even_if_a_later_one_is_found_first),
      cmocka_unit_test(threads_that_race_share_no_cpu_with_another_check),
      cmocka_unit_test(crashes_at_the_same_time_each_get_their_own_explanation),
      cmocka_unit_test(a_check_that_is_killed_has_failed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
