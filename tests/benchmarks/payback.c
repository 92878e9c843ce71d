// Holds a result's break-evens against traversals that are really run. Each collector collects the
// heap, which is then traversed back to back with no flush, and each pair's totals are compared.
//
//     bench-payback RESULT.json
#include "harness/judge/payback.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/trial/graph_run.h"
#include "harness/result/result_file.h"

#include <sched.h>

enum { ROUNDS = 7, MOST_RUN = 2000, MOST_COLLECTORS = 8 };
#define BUDGET_NS 3e8 // for the traversals after one collection
#define WIDENING 1.5

// The time of the collection and of the first n traversals together.
static double totals[MOST_COLLECTORS][MOST_RUN + 1][ROUNDS];

static size_t pairs; // that have been checked

static void insist(bool is_ok, const struct error *error) {
  if (!is_ok) {
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
  }
}

static void run_for_real(struct trial *trial, enum phase collection, size_t count,
                         double total[][ROUNDS], size_t round) {
  struct sample sample = {0};
  struct meter meter = {.sample = &sample, .timed = true, .evictor = &trial->fixture->evictor};
  struct graph_run run;
  insist(trial_begin(trial) && graph_run_begin(&run, trial, trial_engine(trial), &meter),
         &trial->reason);
  graph_run_collect(&run);
  insist(collection == PHASE_COLLECT || graph_run_age(&run), &trial->reason);
  int64_t start_ns = clock_ns() - sample.values[collection][TIME_NS];
  for (size_t n = 1; n <= count; n++) {
    run.engine->traverse(&run.traversal);
    total[n][round] = (double)(clock_ns() - start_ns);
  }
  graph_run_end(&run, true);
}

static double median_total(size_t collector, size_t n) {
  sort_numbers(totals[collector][n], ROUNDS);
  return totals[collector][n][ROUNDS / 2];
}

// The count from which the first collector stays ahead, with a fraction of the last; or infinity.
static double crossover(size_t dearer, size_t cheaper, size_t count) {
  size_t n = count;
  while (n > 0 && median_total(dearer, n) < median_total(cheaper, n))
    n--;
  if (n == count || n == 0)
    return n ? INFINITY : 1;
  double debt = median_total(dearer, n) - median_total(cheaper, n);
  return (double)n + debt / (debt + median_total(cheaper, n + 1) - median_total(dearer, n + 1));
}

// Prints a line for a pair of which the first has the dearer collection. Returns whether it missed.
static bool check_pair(struct break_even even, double real, size_t count, const char *names) {
  pairs++;
  bool is_never = even.outcome == BREAK_EVEN_NEVER;
  double low = is_never ? MOST_TRAVERSALS : fmax(1, ceil(even.range.low));
  double high = is_never ? INFINITY : fmax(1, ceil(even.range.high));
  bool is_right = isinf(real) ? high * WIDENING > (double)count
                              : real >= low / WIDENING && real <= high * WIDENING;
  printf("  %-44s %-8s %6.0f to %-6.0f really %s%-6.1f %s\n", names, break_even_names[even.outcome],
         low, high, isinf(real) ? ">" : " ", fmin(real, (double)count), is_right ? "" : "MISSED");
  return !is_right;
}

static size_t check_phases(struct cases cases, struct trial *trials, const struct phase_set *set) {
  struct payback_contests contests = payback_contests_of(cases, set);
  double slowest_ns = 0;
  FOR_EACH (entry, cases)
    slowest_ns = fmax(slowest_ns, metric_value(entry, set->repeated, time_metric));
  size_t count = (size_t)fmin(MOST_RUN, fmax(10, BUDGET_NS / slowest_ns)), misses = 0;
  for (size_t round = 0; round < ROUNDS; round++)
    for (size_t i = 0; i < cases.count; i++)
      run_for_real(&trials[i], set->collect, count, totals[i], round);
  printf("%s, after %s\n", group_label(&cases.items[0]->spec), phase_names[set->collect]);
  for (size_t i = 0; i < cases.count; i++)
    for (size_t j = 0; j < cases.count; j++) {
      struct break_even even = break_even_of(&contests, cases.items[i], cases.items[j]);
      // Only drift could make the totals of one layout cross.
      if (layouts_are_identical(cases.items[i], cases.items[j], set->use))
        continue;
      if (even.outcome == BREAK_EVEN_AFTER || even.outcome == BREAK_EVEN_NEVER ||
          (even.outcome == BREAK_EVEN_UNCLEAR && even.range.low > 1))
        misses += check_pair(even, crossover(i, j, count), count,
                             pool_format("%s against %s", cases.items[i]->spec.collector,
                                         cases.items[j]->spec.collector));
    }
  return misses;
}

static size_t check_group(const struct result *result, struct cases cases) {
  struct error error = {"a group has too many collectors"};
  struct collector_choice collectors[MOST_COLLECTORS] = {0};
  struct trial *trials = pool_take(cases.count, sizeof *trials);
  struct workload_choice workload = {0};
  struct group group = {&workload, cases.items[0]->spec.size,
                        .collectors = {PRESENT, collectors, cases.count}};
  struct run_settings settings = {.seed = (uint64_t)result->context.seed.value, .huge_pages = true};
  struct run_environment environment = {&settings, .cpu = sched_getcpu(), .spare_cpu = -1};
  struct fixture fixture;
  insist(cases.count <= MOST_COLLECTORS, &error);
  for (size_t i = 0; i < cases.count; i++) {
    insist(collector_choose(&collectors[i], cases.items[i]->spec.collector, &error), &error);
    trials[i] = (struct trial){&fixture, &collectors[i]};
  }
  insist(workload_choose(&workload, cases.items[0]->spec.workload, NULL, &error) &&
             fixture_create(&fixture, &environment, &group, &error) &&
             fixture_prepare_timing(&fixture, &error),
         &error);
  size_t misses = 0;
  FOR_EACH_POINTER (set, case_phase_sets(cases.items[0]))
    misses += check_phases(cases, trials, set);
  evictor_destroy(&fixture.evictor);
  fixture_destroy(&fixture);
  return misses;
}

int main(int argc, char **argv) {
  struct error error = {"usage: bench-payback RESULT.json"};
  struct result result;
  insist(argc == 2 && result_read(argv[1], &result, &error), &error);
  size_t misses = 0;
  FOR_EACH (group, cases_grouped(cases_that_are_ok(result.cases)))
    misses += check_group(&result, group);
  printf("%zu of %zu crossovers lie outside their ranges, widened %g times.\n", misses, pairs,
         WIDENING);
  return 20 * misses > pairs; // since the ranges come from 95% intervals
}
