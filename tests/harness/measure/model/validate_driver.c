// Runs one graph case for `make validate`, and prints the least time of its collection in ns.
//
//   driver native|model|curves COLLECTOR WORKLOAD SIZE ROUNDS
//
// Under Callgrind it simulates only the collection and the traversal after it, each from cold
// caches, and dumps the counts of each.
#include "base/clock.h"
#include "base/parse.h"
#include "harness/measure/trial/trial.h"

#include <inttypes.h>
#include <stdio.h>
#include <valgrind/callgrind.h>

static const struct engine *inner;
static struct cache_model *model; // or NULL
static bool has_collected;
static int64_t least_ns = INT64_MAX;

static void collect(struct heap *heap, const struct object_list *garbage) {
  if (model) {
    cache_model_empty(model);
    cache_model_charge(model, 0);
  }
  int64_t start_ns = clock_ns();
  CALLGRIND_START_INSTRUMENTATION; // which empties the caches
  inner->collect(heap, garbage);
  CALLGRIND_DUMP_STATS;
  CALLGRIND_STOP_INSTRUMENTATION;
  if (model)
    cache_model_charge(model, -1);
  int64_t elapsed_ns = clock_ns() - start_ns;
  least_ns = elapsed_ns < least_ns ? elapsed_ns : least_ns;
  has_collected = true;
}

static struct outcome traverse(struct traversal *traversal) {
  if (!has_collected)
    return inner->traverse(traversal);
  has_collected = false;
  CALLGRIND_START_INSTRUMENTATION;
  struct outcome outcome = inner->traverse(traversal);
  CALLGRIND_DUMP_STATS;
  CALLGRIND_STOP_INSTRUMENTATION;
  return outcome;
}

static bool run_rounds(struct trial *trial, const char *mode, size_t rounds) {
  inner = name_equals(mode, "native") ? &native_engine : &traced_engine;
  struct engine engine = *inner;
  engine.collect = collect;
  engine.traverse = traverse;
  struct cache_geometry geometry;
  bool ok = cache_geometry_parse(NULL, &geometry, &trial->reason) && trial_begin(trial);
  if (ok && inner == &traced_engine)
    model =
        cache_model_create(&geometry, &trial->fixture->shared_arena, name_equals(mode, "curves"));
  for (size_t round = 0; ok && round < rounds; round++)
    ok = graph_trial_run(trial, &engine, &(struct meter){0}, NULL);
  cache_model_destroy(model);
  return ok;
}

int main(int count, char **words) {
  struct run_settings settings = {.seed = 1, .cache_state = CACHE_WARM, .huge_pages = true};
  struct run_environment environment = {&settings, .spare_cpu = -1};
  struct collector_choice collector = {0};
  struct workload_choice workload = {0};
  struct group group = {&workload, .collectors = &collector, .collector_count = 1};
  struct fixture fixture = {0};
  struct trial trial = {&fixture, &collector};
  struct error *error = &trial.reason;
  uint64_t rounds = 0;
  bool ok =
      (count == 6 || FAIL(error, "needs native|model|curves COLLECTOR WORKLOAD SIZE ROUNDS")) &&
      collector_choose(&collector, words[2], error) &&
      workload_choose(&workload, words[3], NULL, error) &&
      parse_size(words[4], KIB, GIB, &group.size, error) &&
      parse_integer(words[5], 1, 100, &rounds, error) &&
      fixture_create(&fixture, &environment, &group, error) && run_rounds(&trial, words[1], rounds);
  if (ok)
    printf("%" PRId64 "\n", least_ns);
  else
    fprintf(stderr, "driver: %s\n", error->message);
  fixture_destroy(&fixture);
  workload_choice_destroy(&workload);
  collector_choice_destroy(&collector);
  return !ok;
}
