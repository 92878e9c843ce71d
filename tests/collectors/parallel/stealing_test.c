// Work stealing and the team, on work that has nothing to do with objects. A job is a number, and
// doing job n makes the jobs 2n and 2n + 1, as far as they exist.
#include "collectors/parallel/stealing.h"
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include <stdlib.h>

enum { JOBS = 1 << 15 };
static const size_t thread_counts[] = {2, 3, 9};

struct jobs {
  bool is_chain;         // job n makes only job n + 1
  bool waits_for_helper; // the leader stops after its first offer, until a helper has done a job
  atomic_uint times_done[JOBS];
  atomic_size_t done_by_helpers, done_in_company;
};

static void add_job(struct worker *worker, size_t job) {
  if (job < JOBS)
    *worker->list.top++ = job;
}

static void do_jobs(void *context, struct worker *worker) {
  struct jobs *jobs = context;
  while (!work_list_is_empty(&worker->list)) {
    size_t job = *--worker->list.top;
    jobs->times_done[job]++;
    jobs->done_by_helpers += worker->thread > 0;
    jobs->done_in_company += has_company(worker);
    add_job(worker, jobs->is_chain ? job + 1 : 2 * job);
    if (!jobs->is_chain)
      add_job(worker, 2 * job + 1);
    if (work_is_wanted(worker, STEPS_BEFORE_AN_OFFER))
      offer_work(worker, work_list_length(&worker->list) / 2);
    for (size_t spins = 0; jobs->waits_for_helper && jobs->done_by_helpers == 0;)
      spin_wait(&spins);
  }
}

// Runs the jobs many times with one set of threads. Each run must do each job once.
static struct jobs *run_jobs(size_t threads, bool is_chain, bool waits_for_helper) {
  enum { RUNS = 20 };
  struct bench bench;
  struct work_list list;
  bench_open(&bench, "none", MIB);
  assert_true(heap_take_work_list(bench.tested.heap, JOBS, &list));
  struct stealing *stealing = stealing_create(bench.tested.heap, threads, list, JOBS);
  assert_non_null(stealing);
  struct jobs *jobs = memory_zeroed(1, sizeof *jobs);
  for (size_t run = 0; run < RUNS; run++) {
    *jobs = (struct jobs){is_chain, waits_for_helper};
    add_job(&stealing->workers[0], 1);
    stealing_run(stealing, do_jobs, jobs);
    for (size_t job = 1; job < JOBS; job++)
      assert_int_equal(jobs->times_done[job], 1);
  }
  bench_close(&bench);
  return jobs;
}

TEST(every_job_is_done_once_however_late_the_helpers_wake) {
  for (size_t i = 0; i < COUNT_OF(thread_counts); i++)
    free(run_jobs(thread_counts[i], false, false));
}

TEST(an_offer_is_stolen_while_its_owner_stands_still) {
  for (size_t i = 0; i < COUNT_OF(thread_counts); i++) {
    struct jobs *jobs = run_jobs(thread_counts[i], false, true);
    assert_true(jobs->done_by_helpers > 0);
    free(jobs);
  }
}

TEST(a_chain_never_wakes_the_helpers) {
  struct jobs *jobs = run_jobs(3, true, false);
  assert_int_equal(jobs->done_in_company, 0);
  free(jobs);
}

static void count_visits(void *context, size_t thread, size_t first, size_t end) {
  (void)thread;
  for (size_t i = first; i < end; i++)
    ((atomic_uint *)context)[i]++;
}

TEST(a_shared_range_gives_out_each_number_once) {
  enum { PIECE = 7, ROOM = 1000 };
  const size_t counts[] = {0, 1, PIECE, PIECE + 1, ROOM - 1};
  struct team *team = team_create(3, &(struct cpu_list){0});
  for (size_t i = 0; i < COUNT_OF(counts); i++) {
    atomic_uint visits[ROOM] = {0};
    team_share_range(team, counts[i], PIECE, count_visits, visits);
    for (size_t number = 0; number < ROOM; number++)
      assert_int_equal(visits[number], number < counts[i]);
  }
  team_destroy(team);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_job_is_done_once_however_late_the_helpers_wake),
      cmocka_unit_test(an_offer_is_stolen_while_its_owner_stands_still),
      cmocka_unit_test(a_chain_never_wakes_the_helpers),
      cmocka_unit_test(a_shared_range_gives_out_each_number_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
