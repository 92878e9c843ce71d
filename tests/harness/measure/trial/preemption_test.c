// The machine may preempt these tests at any time, so they assert only what holds even then.
#include "base/child.h"
#include "harness/measure/trial/preemption.h"
#include "tests/support/supervised.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { MS = 1000000, ROUNDS = 7, BUDGET = 3 };

TEST(only_time_that_nobody_worked_for_the_process_counts) {
  assert_true(was_preempted((struct time_use){12 * MS, 1 * MS}));
  assert_true(was_preempted((struct time_use){100 * MS, 95 * MS}));
  assert_false(was_preempted((struct time_use){1000 * MS, 990 * MS}));     // a long phase
  assert_false(was_preempted((struct time_use){6000, 2000}));              // a very short one
  assert_false(was_preempted((struct time_use){10 * MS, 1 * MS, 9 * MS})); // waiting for a child
  assert_true(was_preempted((struct time_use){14 * MS, 1 * MS, 9 * MS}));
}

// A phase of 10 ms. Each thread has its CPU time, its time in the queue, and its sleeps.
#define TEAM_LOST(cpus, most_asleep_ns, ...)                                                       \
  team_lost(cpus, most_asleep_ns, (struct thread_use[]){__VA_ARGS__},                              \
            COUNT_OF(((struct thread_use[]){__VA_ARGS__})))

static bool team_lost(size_t cpus, int64_t most_asleep_ns, const struct thread_use *threads,
                      size_t count) {
  return team_was_preempted(
      &(struct team_time_use){{10 * MS, threads[0].cpu_ns}, threads, count, cpus, most_asleep_ns});
}

TEST(one_threads_work_does_not_hide_anothers_loss) {
  assert_false(TEAM_LOST(2, 0, {10 * MS}, {10 * MS, 0, 1}));
  assert_true(TEAM_LOST(2, 0, {7 * MS, 3 * MS}, {10 * MS, 0, 1}));
  assert_true(TEAM_LOST(2, 0, {10 * MS}, {7 * MS, 3 * MS, 1}));
  assert_true(TEAM_LOST(2, 0, {7 * MS, 0, 1}, {7 * MS, 0, 2})); // both were stopped
}

TEST(sleeping_and_waking_are_no_loss) {
  assert_false(TEAM_LOST(2, 0, {10 * MS}, {0}));                  // the helper was never needed
  assert_false(TEAM_LOST(2, 0, {10 * MS}, {2 * MS, 2 * MS, 50})); // 40 us for each pause
  assert_false(TEAM_LOST(2, 10 * MS, {1 * MS, 0, 1}, {9 * MS, 0, 1})); // libgc on one long list
  assert_true(TEAM_LOST(2, 10 * MS, {1 * MS, 0, 1}, {6 * MS, 0, 1}));
}

TEST(threads_that_share_a_cpu_lose_only_what_none_of_them_got) {
  assert_false(TEAM_LOST(1, 0, {6 * MS, 4 * MS}, {4 * MS, 6 * MS, 1}));
  assert_true(TEAM_LOST(1, 0, {4 * MS, 6 * MS}, {4 * MS, 6 * MS, 1}));
  struct thread_use half = {5 * MS, 5 * MS}, less = {4 * MS, 6 * MS};
  assert_false(TEAM_LOST(2, 0, half, half, half, half));
  assert_true(TEAM_LOST(2, 0, half, less, half, less));
}

static const struct collector *original;
static size_t collections, stopped_collection; // every one is stopped if that is 0
static int64_t stop_ns;

// A helper lets the process go on. It keeps signalling, in case the first signal came too soon.
static void be_stopped(void) {
  pid_t stopped = getpid(), helper = child_start();
  if (helper == 0)
    for (;;) {
      nanosleep(&(struct timespec){0, stop_ns}, NULL);
      kill(stopped, SIGCONT);
    }
  raise(SIGSTOP);
  kill(helper, SIGKILL);
  child_wait(helper);
}

static void collect_and_be_stopped(struct heap *heap) {
  original->collect(heap);
  if (heap->internal->observer && (stopped_collection == 0 || ++collections == stopped_collection))
    be_stopped();
}

static const struct result_case *measure(const char *workload) {
  struct suite suite = {0};
  suite_add_flag(&suite, SUITE_COLLECTORS, "collector", "cheney");
  suite_add_flag(&suite, SUITE_WORKLOADS, "workload", workload);
  suite_add_flag(&suite, SUITE_SIZES, "size", "4K");
  suite_add_flag(&suite, SUITE_COUNTERS, "counters", "none");
  suite_add_flag(&suite, SUITE_CACHE_STATE, "cache-state", "warm");
  struct error error;
  struct plan plan;
  assert_true(plan_create(&plan, &suite, &suite, &error));
  static struct collector stopping;
  original = plan.groups.items->collectors.items[0].collector;
  stopping = *original;
  stopping.collect = collect_and_be_stopped;
  plan.groups.items->collectors.items[0].collector = &stopping;

  struct run_environment environment;
  assert_true(environment_create(&environment, &plan.settings, &error));
  environment.spare_cpu =
      environment.cpu; // so that the helper is not taken for a collector's child
  struct result_case *entry = NULL;
  measure_group(environment, plan.groups.items, &entry, 1);
  assert_int_equal(entry->status, CASE_OK);
  return entry;
}

TEST(a_turn_that_was_stopped_is_measured_again) {
  stopped_collection = 4;
  stop_ns = 300 * MS;
  const struct result_case *entry = measure("lists");
  assert_true(entry->preempted.measured_again.value >= 1);
  struct doubles samples = entry->phases[PHASE_COLLECT].time_ns.samples;
  assert_int_equal(samples.count, ROUNDS);
  size_t slow = 0;
  for (size_t i = 0; i < ROUNDS; i++)
    slow += samples.items[i] > 200 * MS;
  assert_true((double)slow <= entry->preempted.kept.value);
}

TEST(the_budget_runs_out_and_the_pauses_are_those_of_the_turns_kept) {
  stopped_collection = 0;
  stop_ns = 20 * MS;
  const struct result_case *entry = measure("fib:n=22");
  assert_int_equal(entry->preempted.budget.value, BUDGET);
  assert_int_equal(entry->preempted.measured_again.value, BUDGET);
  assert_in_range(entry->preempted.kept.value, 1, ROUNDS);
  assert_true(entry->program.collections.value > 0);
  assert_int_equal(entry->program.pause_ns.count.value, ROUNDS * entry->program.collections.value);
}

static uint64_t look_up_and_be_stopped(const struct traversal *traversal, word key) {
  if (traversal->heap->internal->observer && key == traversal->keys[0])
    be_stopped();
  return key;
}

TEST(a_preempted_sample_counts_for_all_who_share_it) {
  struct suite suite = {0};
  suite_add_flag(&suite, SUITE_COLLECTORS, "collector", "cheney,vector");
  suite_add_flag(&suite, SUITE_WORKLOADS, "workload", "hash-table");
  suite_add_flag(&suite, SUITE_SIZES, "size", "4K");
  suite_add_flag(&suite, SUITE_COUNTERS, "counters", "none");
  struct plan plan;
  struct run_environment environment;
  assert_true(plan_create(&plan, &suite, &suite, &(struct error){""}));
  assert_true(environment_create(&environment, &plan.settings, &(struct error){""}));
  struct workload stopping = *plan.groups.items->workload->workload;
  stopping.look_up = look_up_and_be_stopped;
  plan.groups.items->workload->workload = &stopping;
  stop_ns = 5 * MS;
  struct result_case *cases[2] = {0};
  measure_group(environment, plan.groups.items, cases, COUNT_OF(cases));
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_int_equal(cases[i]->preempted.kept.value, ROUNDS);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_time_that_nobody_worked_for_the_process_counts),
      cmocka_unit_test(one_threads_work_does_not_hide_anothers_loss),
      cmocka_unit_test(sleeping_and_waking_are_no_loss),
      cmocka_unit_test(threads_that_share_a_cpu_lose_only_what_none_of_them_got),
      cmocka_unit_test(a_turn_that_was_stopped_is_measured_again),
      cmocka_unit_test(a_preempted_sample_counts_for_all_who_share_it),
      cmocka_unit_test(the_budget_runs_out_and_the_pauses_are_those_of_the_turns_kept),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
