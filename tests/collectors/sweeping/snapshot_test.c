// What snapshot's child does beside the program.
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include "harness/measure/machine/machine.h"

#include <pthread.h>
#include <sched.h>
#include <sys/wait.h>

static bool child_goes_first;
static cpu_set_t childs_cpus;

// Holds the parent inside fork until the child has ended, as the scheduler may.
static void let_child_finish(void) {
  siginfo_t child = {0};
  if (child_goes_first && waitid(P_ALL, 0, &child, WEXITED | WNOWAIT) == 0)
    sched_getaffinity(child.si_pid, sizeof childs_cpus, &childs_cpus);
}

TEST(a_child_that_runs_first_leaves_the_measuring_cpu_by_itself) {
  int cpu = machine_measuring_cpu(), spare_cpu = machine_spare_cpu(cpu);
  if (spare_cpu < 0)
    skip();
  struct error error;
  assert_true(machine_pin(cpu, &error));
  struct bench bench;
  bench_open(&bench, "snapshot", MIB); // so small that the pipe holds all the marks
  bench.tested.heap->internal->config.spare_cpu = spare_cpu;

  assert_int_equal(pthread_atfork(NULL, let_child_finish, NULL), 0);
  child_goes_first = true;
  heap_collect(bench.tested.heap);
  child_goes_first = false;

  assert_int_equal(CPU_COUNT(&childs_cpus), 1);
  assert_true(CPU_ISSET((size_t)spare_cpu, &childs_cpus));
  bench_close(&bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_child_that_runs_first_leaves_the_measuring_cpu_by_itself),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
