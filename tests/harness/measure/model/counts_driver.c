// Runs the cases in which `make validate` holds the model's counts against Callgrind's.
//
//   counts-driver list
//   counts-driver native|GEOMETRY WORKLOAD SIZE COLLECTOR...
//
// `list` prints every configuration that has one thread. `native` is for running under Callgrind,
// and dumps the counts of each phase under the label "COLLECTOR WORKLOAD PHASE". With a geometry,
// the traced build runs, and a line gives "model", that label, and the misses of the three levels.
// What cannot be compared gets the line "exempt COLLECTOR REASON".
#include "harness/check/check.h"
#include "tests/harness/measure/model/driver_group.h"

#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <valgrind/callgrind.h>

static const struct engine *inner;
static const struct trial *current;
static struct cache_model *model; // NULL under Callgrind
static char label[512];
static bool has_collected;

static void empty_caches(void) {
  if (model)
    cache_model_empty(model);
  CALLGRIND_STOP_INSTRUMENTATION;
  CALLGRIND_START_INSTRUMENTATION;
}

// A child process marks in caches of its own, where the traced build marks in the program's. So
// both simulators start cold after each pause of a collector that forks.
static void activity_changed(struct heap_observer *observer, enum activity from, enum activity to) {
  (void)observer, (void)to;
  if (from == ACTIVITY_PAUSED)
    empty_caches();
}

// The child inherits its parent's counts. What it counts from here on is dumped when it ends.
static void begin_child(void) {
  CALLGRIND_ZERO_STATS;
  CALLGRIND_DUMP_STATS_AT(label);
}

// In the traced build a child has always finished when it is first polled. This replaces the C
// library's function with one that waits, so that the native build collects at the same moments.
int poll(struct pollfd *fds, nfds_t nfds, int timeout) {
  (void)timeout;
  return ppoll(fds, nfds, NULL, NULL);
}

static void begin_phase(struct heap *heap, enum phase phase) {
  static struct heap_observer fork_observer = {activity_changed};
  snprintf(label, sizeof label, "%s %s %s", current->choice->text,
           current->fixture->group->workload->text, phase_names[phase]);
  heap->internal->observer = trial_forks(current) ? &fork_observer : NULL;
  if (model)
    cache_model_charge(model, (int)phase);
  empty_caches();
}

static void end_phase(struct heap *heap, enum phase phase) {
  CALLGRIND_DUMP_STATS_AT(label);
  CALLGRIND_STOP_INSTRUMENTATION;
  heap->internal->observer = NULL;
  if (!model)
    return;
  cache_model_charge(model, -1);
  struct misses misses = cache_model_figures(model, 1U << phase).total;
  printf("model %s %.0f %.0f %.0f\n", label, value_of(misses.l1d_misses),
         value_of(misses.l2_misses), value_of(misses.llc_misses));
}

static void mark_listed(struct heap *heap, const struct object_list *hot) {
  begin_phase(heap, PHASE_MARK_HOT);
  inner->mark_hot(heap, hot);
  end_phase(heap, PHASE_MARK_HOT);
}

static void profile(struct traversal *traversal) {
  begin_phase(traversal->heap, PHASE_MARK_HOT);
  inner->profile(traversal);
  end_phase(traversal->heap, PHASE_MARK_HOT);
}

static void collect(struct heap *heap, const struct object_list *garbage) {
  begin_phase(heap, PHASE_COLLECT);
  inner->collect(heap, garbage);
  end_phase(heap, PHASE_COLLECT);
  has_collected = true;
}

static struct outcome traverse(struct traversal *traversal) {
  if (!has_collected)
    return inner->traverse(traversal);
  has_collected = false;
  begin_phase(traversal->heap, PHASE_TRAVERSE_AFTER);
  struct outcome outcome = inner->traverse(traversal);
  end_phase(traversal->heap, PHASE_TRAVERSE_AFTER);
  return outcome;
}

static struct outcome run_program(struct heap *heap, const struct workload_input *input) {
  const struct workload *program =
      engine_workload(inner, current->fixture->group->workload->workload);
  begin_phase(heap, PHASE_TOTAL);
  struct outcome outcome = program->run(heap, input);
  heap_settle(heap);
  end_phase(heap, PHASE_TOTAL);
  return outcome;
}

static bool run_trial(struct trial *trial) {
  struct engine engine = *inner;
  engine.mark_hot = mark_listed;
  engine.profile = profile;
  engine.collect = collect;
  engine.traverse = traverse;
  if (!trial->fixture->demand.is_program)
    return graph_kind.run(trial, &engine, &(struct meter){0});
  static const struct workload program = {.run = run_program};
  static const struct workload *programs[256];
  for (size_t i = 0; workload_table[i]; i++)
    programs[i] = &program;
  engine.workloads = programs;
  struct arena *arena = trial_arena(trial);
  memset(arena->base, 0, arena->faulted_bytes); // of the raw bytes that earlier collectors left
  return program_kind.run(trial, &engine, &(struct meter){0});
}

// `geometry` is NULL for the native build.
static bool run_case(struct fixture *fixture, const struct collector_choice *choice,
                     const struct cache_geometry *geometry, struct error *error) {
  if (collector_all_threads(choice->collector, &choice->settings) > 1) {
    printf("exempt %s Callgrind has one cache for all threads\n", choice->text);
    return true;
  }
  struct trial trial = {fixture, choice};
  current = &trial;
  inner = geometry ? &traced_engine : &native_engine;
  if (fixture->demand.is_program && choice->collector->traits & TRAIT_KEEPS_GARBAGE)
    trial.limit_bytes = fixture->demand.allocated_bytes + MIB;
  // Callgrind ignores software prefetches, so they are kept from the model too. Then a prefetch
  // cannot hide an unreported load of the same line, either.
  trace.omits_prefetches = true;
  if (geometry)
    model = cache_model_create(geometry, trial_arena(&trial), false);
  bool ok = trial_begin(&trial) && run_trial(&trial);
  cache_model_destroy(model);
  current = NULL;
  if (trial.status == CASE_SKIPPED)
    printf("exempt %s %s\n", choice->text, trial.reason.message);
  return ok || trial.status == CASE_SKIPPED ||
         FAIL(error, "%.200s: %.700s", choice->text, trial.reason.message);
}

static bool run_cases(char **words, size_t collector_count, struct error *error) {
  struct driver_group driver = {0};
  struct cache_geometry geometry;
  bool is_native = name_equals(words[0], "native");
  bool ok = (is_native || cache_geometry_parse(words[0], &geometry, error)) &&
            driver_group_create(&driver, words[1], words[2], words + 3, collector_count, error);
  pthread_atfork(NULL, NULL, begin_child);
  for (size_t i = 0; ok && i < collector_count; i++)
    ok = run_case(&driver.fixture, &driver.group.collectors.items[i], is_native ? NULL : &geometry,
                  error);
  driver_group_destroy(&driver);
  return ok;
}

static void print_configurations(const char *name) {
  struct texts texts = configurations_of_choices(name);
  struct settings settings;
  for (size_t i = 0; i < texts.count; i++)
    if (collector_parse(texts.items[i], &settings, &(struct error){""}) &&
        collector_threads(&settings) == 1)
      printf("configuration %s\n", texts.items[i]);
}

static void list_configurations(void) {
  for (const struct collector *const *collector = collector_table; *collector; collector++) {
    const char *name = (*collector)->about.name;
    if ((*collector)->traits & TRAIT_OPAQUE)
      printf("exempt %s the model cannot see into an outside library\n", name);
    else
      print_configurations(name);
  }
}

int main(int count, char **words) {
  if (count == 2 && name_equals(words[1], "list")) {
    list_configurations();
    return 0;
  }
  struct error error;
  bool ok =
      (count > 4 || FAIL(&error, "needs list, or native|GEOMETRY WORKLOAD SIZE COLLECTOR...")) &&
      run_cases(words + 1, (size_t)count - 4, &error);
  if (!ok)
    fprintf(stderr, "counts-driver: %s\n", error.message);
  return !ok;
}
