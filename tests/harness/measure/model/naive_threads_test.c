// Holds the model of several threads against the plainest possible one, on seeded random traces.
#include "tests/harness/measure/model/naive_cache.h"
#include "tests/harness/measure/model/threads_fixture.h"

#include <stdlib.h>

enum { THREADS = 3, LEVELS = 3, LINES = 3000 };

// Beside each level stands a fully associative one. Only thread 0's last level is used.
struct naive_threads {
  struct naive_cache caches[THREADS][LEVELS], full[THREADS][LEVELS];
  json_int_t misses[LEVELS], conflicts[LEVELS];
};

static void naive_use(struct naive_threads *naive, size_t thread, size_t line, bool is_store) {
  bool missed = true;
  for (size_t level = 0; level < LEVELS; level++) {
    size_t owner = level == LEVEL_LLC ? 0 : thread;
    bool would_hit = !naive_misses(&naive->full[owner][level], line);
    missed = missed && naive_misses(&naive->caches[owner][level], line);
    naive->misses[level] += missed;
    naive->conflicts[level] += missed && would_hit;
    for (size_t other = 0; is_store && level != LEVEL_LLC && other < THREADS; other++)
      if (other != thread) {
        naive_invalidate(&naive->caches[other][level], line);
        naive_invalidate(&naive->full[other][level], line);
      }
  }
}

// The leader runs alone at first. Some of the lines are in the arena's upper part, which starts in
// set 0 of every level if the numbers of sets are powers of two.
static void check_against_naive(const char *spec, uint64_t seed) {
  begin_in(spec, GIB, 1024 * LINE * 2);
  struct naive_threads naive = {0};
  for (size_t thread = 0; thread < THREADS; thread++)
    for (size_t level = 0; level < LEVELS; level++) {
      size_t lines = geometry.levels[level].bytes / LINE;
      naive.caches[thread][level] = naive_create(lines, geometry.levels[level].ways);
      naive.full[thread][level] = naive_create(lines, lines);
    }
  struct random random = {seed};
  for (size_t i = 0, line = 2048; i < 30000; i++) {
    if (i > 5000 && random_below(&random, 100) == 0)
      pass_to(random_below(&random, THREADS));
    line = next_line(&random, line, LINES);
    bool is_store = random_below(&random, 4) == 0;
    (is_store ? store_line : use_line)(line);
    naive_use(&naive, trace.thread, line, is_store);
  }
  expect_misses(naive.misses[0], naive.misses[1], naive.misses[2]);
  expect_conflicts(naive.conflicts[0], naive.conflicts[1], naive.conflicts[2]);
  for (size_t thread = 0; thread < THREADS; thread++)
    for (size_t level = 0; level < LEVELS; level++) {
      free(naive.caches[thread][level].slots);
      free(naive.full[thread][level].slots);
    }
  end();
}

TEST(random_traces_miss_as_they_do_in_naive_coherent_caches) {
  check_against_naive("l1=8K/8,l2=24K/12,llc=32K/4", 1);
  check_against_naive("l1=1K/2,l2=4K/1,llc=20K/20", 2);
  check_against_naive("l1=256/1,l2=16K/16,llc=32K/2", 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_traces_miss_as_they_do_in_naive_coherent_caches),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
