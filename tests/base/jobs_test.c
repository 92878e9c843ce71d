#include "base/jobs.h"
#include "tests/support/unit.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { JOBS = 9, LONG_ANSWER_BYTES = 300000, CRASHING_JOB = 4 };

struct tally {
  atomic_size_t running, most_running, begun;
  size_t finished, last_wanted;
};

// The first job waits until all the others have begun, so it ends after most of them.
static void work(void *context, size_t job, FILE *answer) {
  struct tally *tally = context;
  size_t running = ++tally->running;
  if (running > tally->most_running)
    tally->most_running = running;
  tally->begun++;
  while (job == 0 && tally->begun < JOBS)
    usleep(100);
  while (job == JOBS - 1 && tally->last_wanted < job)
    pause();
  fprintf(answer, "%*zu", LONG_ANSWER_BYTES, job * job);
  tally->running--;
  if (job == CRASHING_JOB)
    raise(SIGKILL);
}

static bool finish(void *context, size_t job, const struct job_end *end) {
  struct tally *tally = context;
  assert_int_equal(job, tally->finished++);
  assert_int_equal(end->status, job == CRASHING_JOB ? SIGKILL : 0);
  if (job != CRASHING_JOB) {
    assert_int_equal(end->bytes, LONG_ANSWER_BYTES);
    assert_int_equal(strtoul(end->answer, NULL, 10), job * job);
  }
  return job != tally->last_wanted;
}

TEST(answers_come_whole_and_in_order_and_a_crash_costs_one_job) {
  struct tally *tally = memory_shared_with_children(sizeof *tally);
  tally->last_wanted = JOBS;
  assert_true(jobs_run(&(struct jobs){JOBS, 2, tally, work, finish}));
  assert_int_equal(tally->finished, JOBS);
  assert_int_equal(tally->most_running, 2);
}

TEST(cancelling_ends_a_job_that_would_never_finish) {
  struct tally *tally = memory_shared_with_children(sizeof *tally);
  tally->last_wanted = 1;
  assert_false(jobs_run(&(struct jobs){JOBS, 3, tally, work, finish}));
  assert_int_equal(tally->finished, 2);
  assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(answers_come_whole_and_in_order_and_a_crash_costs_one_job),
      cmocka_unit_test(cancelling_ends_a_job_that_would_never_finish),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
