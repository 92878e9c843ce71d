// Runs one graph case for `make validate`, and prints the least time of its collection in ns.
//
//   driver native|model COLLECTOR WORKLOAD SIZE ROUNDS
#include "base/clock.h"
#include "tests/harness/measure/model/driver_group.h"

#include <inttypes.h>
#include <stdio.h>

static const struct engine *inner;
static struct cache_model *model; // or NULL
static int64_t least_ns = INT64_MAX;

static void collect(struct heap *heap, const struct object_list *garbage) {
  if (model) {
    cache_model_empty(model);
    cache_model_charge(model, 0);
  }
  int64_t start_ns = clock_ns();
  inner->collect(heap, garbage);
  if (model)
    cache_model_charge(model, -1);
  int64_t elapsed_ns = clock_ns() - start_ns;
  least_ns = elapsed_ns < least_ns ? elapsed_ns : least_ns;
}

static bool run_rounds(struct trial *trial, const char *mode, size_t rounds) {
  inner = name_equals(mode, "native") ? trial_engine(trial) : &traced_engine;
  struct engine engine = *inner;
  engine.collect = collect;
  struct cache_geometry geometry;
  bool ok = cache_geometry_parse(NULL, &geometry, &trial->reason) && trial_begin(trial);
  if (ok && inner == &traced_engine) {
    model = cache_model_create(&geometry, &trial->fixture->shared_arena, true);
    cache_model_book_types(model, ~0U, trial->choice->collector->extra_words);
  }
  for (size_t round = 0; ok && round < rounds; round++)
    ok = graph_kind.run(trial, &engine, &(struct meter){0});
  cache_model_destroy(model);
  return ok;
}

int main(int count, char **words) {
  struct driver_group driver = {0};
  struct trial trial = {&driver.fixture};
  struct error *error = &trial.reason;
  uint64_t rounds = 0;
  bool ok = (count == 6 || FAIL(error, "needs native|model COLLECTOR WORKLOAD SIZE ROUNDS")) &&
            parse_integer(words[5], 1, 100, &rounds, error) &&
            driver_group_create(&driver, words[3], words[4], words + 2, 1, error);
  trial.choice = driver.group.collectors.items;
  ok = ok && run_rounds(&trial, words[1], rounds);
  if (ok)
    printf("%" PRId64 "\n", least_ns);
  else
    fprintf(stderr, "driver: %s\n", error->message);
  driver_group_destroy(&driver);
  return !ok;
}
