// A made-up collection in which each thread does a known amount of work. The machine may preempt
// these tests at any time, so they assert only what holds even then.
#include "base/child.h"
#include "collectors/baselines/libgc.h"
#include "harness/measure/counters/plan.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/session/steps.h"
#include "harness/measure/trial/meter.h"
#include "harness/result/metric.h"
#include "tests/support/unit.h"

#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MS = 1000000, HELPERS = 2, PAUSES = 3, PAGE_FAULTS_METRIC = STANDARD_METRICS };

struct work {
  int64_t cpu_ns;
  size_t faults;
  useconds_t sleep_microseconds;
};

static struct run_environment environment;
static struct work leaders_work, helpers_work, programs_work;
static sem_t helper_is_done;

// The sanitizer's shadow pages would fault too.
__attribute__((no_sanitize("address"))) static void do_work(struct work work) {
  char *page = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  for (size_t i = 0; i < work.faults; i++) {
    *(volatile char *)page = 1;
    madvise(page, 1, MADV_DONTNEED);
  }
  munmap(page, 1);
  for (int64_t end_ns = own_cpu_ns() + work.cpu_ns; own_cpu_ns() < end_ns;)
    continue;
  usleep(work.sleep_microseconds);
}

// The leader waits asleep, as libgc's does.
static void take_part(void *context, size_t thread) {
  (void)context;
  do_work(thread == 0 ? leaders_work : helpers_work);
  if (thread > 0)
    sem_post(&helper_is_done);
  for (size_t i = 0; thread == 0 && i < HELPERS; i++)
    sem_wait(&helper_is_done);
}

static void collect(struct heap *heap) {
  team_run(heap->internal->team, take_part, NULL);
}

static struct sample measure(enum phase phase, struct meter meter) {
  static const struct collector collector = {.collect = collect};
  struct heap heap = {.collector = &collector,
                      .internal = &(struct gclab_heap_internal){.config.cpus = environment.cpus}};
  assert_true(heap_start_team(&heap, 1 + HELPERS));
  struct sample sample = {0};
  meter.sample = &sample;
  meter_begin(&meter, &heap, phase);
  for (size_t i = 0; i < (phase == PHASE_TOTAL ? PAUSES : 1); i++) {
    if (phase == PHASE_TOTAL)
      do_work(programs_work);
    heap_collect(&heap);
  }
  meter_end(&meter);
  team_destroy(heap.internal->team);
  counters_close(meter.counters);
  assert_int_equal(meter.lost_phases, 0);
  return sample;
}

TEST(cpu_time_is_that_of_all_threads_and_leaves_out_their_sleep) {
  leaders_work = (struct work){2 * MS, .sleep_microseconds = 100000};
  helpers_work = (struct work){5 * MS, .sleep_microseconds = 100000};
  struct sample sample = measure(PHASE_COLLECT, (struct meter){.timed = true});
  const int64_t *collection = sample.values[PHASE_COLLECT];
  assert_in_range(collection[CPU_NS], 12 * MS, 90 * MS);
  assert_int_equal(collection[WORK_NS], collection[CPU_NS]);
  assert_true(collection[TIME_NS] >= 100 * MS);
}

// The leader's 3 sleeps would add 90 ms, and so would the program's own work.
TEST(a_programs_cpu_time_is_that_of_all_threads_in_its_pauses) {
  leaders_work = (struct work){1 * MS, .sleep_microseconds = 30000};
  helpers_work = (struct work){2 * MS};
  programs_work = (struct work){30 * MS};
  struct sample sample = measure(PHASE_TOTAL, (struct meter){.timed = true});
  assert_in_range(sample.values[PHASE_COLLECT][CPU_NS], 15 * MS, 90 * MS);
  assert_true(sample.values[PHASE_MUTATE][TIME_NS] >= 90 * MS);
}

// The result is in hundreds, which leaves out the few faults of first use.
static struct sample count_faults(enum phase phase) {
  if (counter_plan_passes(environment.direct_counters) == 0)
    skip();
  leaders_work = (struct work){.faults = 200};
  helpers_work = (struct work){.faults = 1000};
  programs_work = (struct work){.faults = 300};
  struct error error;
  int pass = environment.direct_counters->metrics[PAGE_FAULTS_METRIC].pass;
  struct meter meter = {
      .counters = counters_open(environment.direct_counters, (size_t)pass, false, &error)};
  assert_non_null(meter.counters);
  struct sample sample = measure(phase, meter);
  for (enum phase each = 0; each < PHASE_COUNT; each++)
    sample.values[each][PAGE_FAULTS] = sample.values[each][FIRST_METRIC + PAGE_FAULTS_METRIC] / 100;
  return sample;
}

TEST(counters_cover_every_thread_of_a_collection) {
  assert_int_equal(count_faults(PHASE_COLLECT).values[PHASE_COLLECT][PAGE_FAULTS], 22);
}

TEST(nothing_of_a_helper_is_counted_as_the_programs) {
  struct sample sample = count_faults(PHASE_TOTAL);
  assert_int_equal(sample.values[PHASE_COLLECT][PAGE_FAULTS], 66);
  assert_int_equal(sample.values[PHASE_MUTATE][PAGE_FAULTS], 9);
  assert_int_equal(sample.values[PHASE_TOTAL][PAGE_FAULTS], 75);
}

static void work_beside_the_program(void *context, size_t thread) {
  (void)context, (void)thread;
  do_work((struct work){5 * MS});
  sem_post(&helper_is_done);
}

// The program works for 60 ms and pauses for 3. Within that pause it stalls, spinning for 60 ms and
// then giving up the processor for 20.
static void check_a_concurrent_run(struct cpu_list cpus) {
  static const struct collector collector = {.traits = TRAIT_CONCURRENT};
  struct heap heap = {
      .collector = &collector,
      .internal = &(struct gclab_heap_internal){.config.cpus = cpus, .barrier_slow_paths = 100}};
  assert_true(heap_start_team(&heap, 2));
  struct sample sample = {0};
  struct meter meter = {.sample = &sample, .timed = true};
  meter_begin(&meter, &heap, PHASE_TOTAL);
  team_begin(heap.internal->team, work_beside_the_program, NULL);
  do_work((struct work){60 * MS});
  heap.internal->barrier_slow_paths += 7;
  heap_enter(&heap, ACTIVITY_PAUSED);
  do_work((struct work){3 * MS});
  heap_enter(&heap, ACTIVITY_WAITING);
  do_work((struct work){60 * MS, .sleep_microseconds = 20000});
  sem_wait(&helper_is_done);
  heap_enter(&heap, ACTIVITY_PAUSED);
  team_end(heap.internal->team);
  heap_enter(&heap, ACTIVITY_MUTATING);
  meter_end(&meter);
  team_destroy(heap.internal->team);
  const int64_t *collection = sample.values[PHASE_COLLECT];
  assert_true(collection[PAUSE_NS] >= 3 * MS && collection[WAIT_NS] >= 80 * MS);
  assert_in_range(collection[THREAD_CPU_NS], 5 * MS, 55 * MS);
  assert_in_range(collection[CPU_NS] - collection[THREAD_CPU_NS], 3 * MS, 55 * MS);
  assert_int_equal(sample.values[PHASE_MUTATE][BARRIER_SLOW_PATHS], 7);
}

TEST(a_concurrent_collections_cpu_time_is_its_pauses_and_its_thread_but_not_its_stalls) {
  check_a_concurrent_run(environment.cpus);
  check_a_concurrent_run((struct cpu_list){1, {environment.cpu}});
}

// The leader spins, as a team's does, so it loses nothing itself.
static void wait_for_the_helper(void *context, size_t thread) {
  (void)context;
  if (thread > 0) {
    do_work((struct work){30 * MS});
    sem_post(&helper_is_done);
  }
  while (thread == 0 && sem_trywait(&helper_is_done) != 0)
    continue;
}

TEST(a_helper_that_shares_its_core_with_another_process_is_preempted) {
  if (environment.cpus.count < 2 || access("/proc/self/schedstat", R_OK) != 0)
    skip();
  struct error error;
  assert_true(machine_pin(environment.cpus.cpus[1], &error));
  pid_t rival = child_start();
  if (rival == 0)
    for (;;)
      continue;
  assert_true(rival > 0 && machine_pin(environment.cpu, &error));
  static const struct collector idle;
  struct heap heap = {.collector = &idle,
                      .internal = &(struct gclab_heap_internal){.config.cpus = environment.cpus}};
  assert_true(heap_start_team(&heap, 2));
  struct sample sample = {0};
  struct meter meter = {.sample = &sample, .timed = true};
  meter_begin(&meter, &heap, PHASE_COLLECT);
  team_run(heap.internal->team, wait_for_the_helper, NULL);
  meter_end(&meter);
  kill(rival, SIGKILL);
  child_wait(rival);
  team_destroy(heap.internal->team);
  assert_true(meter.preempted_phases);
}

TEST(the_markers_of_libgc_are_placed_as_a_teams_helpers) {
  if (environment.cpus.count < 2)
    skip();
  int leaders = environment.cpus.cpus[0], other = environment.cpus.cpus[1];
  libgc_start(4, &(struct cpu_list){2, {leaders, other}});
  struct helper_ids markers = libgc_helpers();
  assert_int_equal(markers.count, 3);
  for (size_t i = 0; i < markers.count; i++) {
    cpu_set_t cpus;
    assert_int_equal(sched_getaffinity(markers.ids[i], sizeof cpus, &cpus), 0);
    assert_int_equal(CPU_COUNT(&cpus), 1);
    assert_true(CPU_ISSET((size_t)(i == 1 ? leaders : other), &cpus));
  }
}

static int prepare(void **state) {
  (void)state;
  static const char *events[] = {"page-faults", NULL};
  static struct run_settings settings = {.counters = COUNTERS_AUTO, .events = events};
  struct error error;
  sem_init(&helper_is_done, false, 0);
  return !environment_create(&environment, &settings, &error) ||
         !machine_pin(environment.cpu, &error);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(cpu_time_is_that_of_all_threads_and_leaves_out_their_sleep),
      cmocka_unit_test(a_programs_cpu_time_is_that_of_all_threads_in_its_pauses),
      cmocka_unit_test(counters_cover_every_thread_of_a_collection),
      cmocka_unit_test(nothing_of_a_helper_is_counted_as_the_programs),
      cmocka_unit_test(
          a_concurrent_collections_cpu_time_is_its_pauses_and_its_thread_but_not_its_stalls),
      cmocka_unit_test(a_helper_that_shares_its_core_with_another_process_is_preempted),
      cmocka_unit_test(the_markers_of_libgc_are_placed_as_a_teams_helpers),
  };
  return cmocka_run_group_tests(tests, prepare, NULL);
}
