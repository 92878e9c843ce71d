// The reclaimed share that a trial reports, against what can be allocated in a heap that was full.
#include "harness/measure/trial/trial.h"
#include "tests/support/bench.h"
#include "tests/support/unit.h"

enum { SEED = 1 };
#define SIZE (768 * KIB)
// The rest of libgc's last block is free in a trial's heap, but not in a full one.
#define TOLERANCE_BYTES (4 * KIB)

struct reclaimed {
  double share;
  size_t wasted_bytes; // by a copier, which depends on what else is in the heap
};

static size_t wasted_bytes(const struct heap_report *report) {
  for (size_t i = 0; i < report->figure_count; i++)
    if (strcmp(report->figures[i].name, "wasted_words") == 0)
      return report->figures[i].value * WORD_BYTES;
  return 0;
}

static struct reclaimed reported(const char *collector, const char *workload) {
  struct collector_choice collector_choice = {0};
  struct workload_choice workload_choice = {0};
  struct group group = {&workload_choice, SIZE, .collectors.items = &collector_choice,
                        .collectors.count = 1};
  struct run_settings settings = {.seed = SEED, .cache_state = CACHE_WARM};
  struct run_environment environment = {&settings, .spare_cpu = -1};
  struct fixture fixture;
  struct trial trial = {&fixture, &collector_choice};
  struct placements placements = {0};
  if (!collector_choose(&collector_choice, collector, &trial.reason) ||
      !workload_choose(&workload_choice, workload, NULL, &trial.reason) ||
      !fixture_create(&fixture, &environment, &group, &trial.reason) ||
      !fixture_take_memory(&fixture, &trial.reason) || !trial_begin(&trial) ||
      !graph_trial_place(&trial, &placements))
    fail_msg("%s on %s: %s", collector, workload, trial.reason.message);
  placements_destroy(&placements);
  fixture_destroy(&fixture);
  return (struct reclaimed){value_of(trial.shares.reclaimed), wasted_bytes(&trial.report)};
}

// Leaves no room for even the smallest object, by making a live list of ever smaller ones.
static void fill_up(struct heap *heap) {
  word *list = frame_enter(heap, 1);
  for (size_t fields = 63; fields > 0; fields--)
    for (word *cell; (cell = heap_allocate(heap, header_for_fields(fields)));) {
      field_write(heap, object_initialise(cell, header_for_fields(fields)), 0, load(list));
      root_write(heap, list, as_reference(cell));
    }
}

// Returns the bytes of the dead objects for which there was room.
static size_t allocate_the_garbage(const struct graph *graph, struct heap *heap, word **addresses) {
  size_t count = 0;
  size_t bytes = 0;
  for (size_t turn = 0; turn < graph->object_count; turn++) {
    const struct graph_object *plan = &graph->objects[graph_allocated(graph, turn)];
    word *object = plan->flags & OBJECT_LIVE ? NULL : heap_allocate(heap, graph_header(plan));
    if (object) {
      addresses[count++] = object_initialise(object, graph_header(plan));
      bytes += graph_object_bytes(plan);
    }
  }
  while (count > 0)
    free_hint(heap, addresses[--count]);
  return bytes;
}

// Builds the bench's graph, fills the rest of the heap, and collects once.
static struct reclaimed in_a_full_heap(struct bench *bench) {
  const struct graph *graph = &bench->tested.graph;
  struct heap *heap = bench->tested.heap;
  word **addresses = bench->tested.addresses = memory_zeroed(graph->object_count, sizeof(word *));
  struct object_list garbage;
  assert_true(graph_build(graph, heap, addresses));
  assert_true(graph_list_garbage(graph, heap, addresses, &garbage));
  heap->building = true; // so no allocation collects
  fill_up(heap);
  graph_collect(heap, &garbage);
  size_t bytes = allocate_the_garbage(graph, heap, addresses);
  assert_in_range(heap->internal->collections, 0, 1);
  struct heap_report report;
  heap_report(heap, 0, &report);
  return (struct reclaimed){(double)bytes / (double)(graph->bytes - graph->live_bytes),
                            wasted_bytes(&report)};
}

static void assert_share_is_real(const char *collector, const char *workload) {
  struct reclaimed claim = reported(collector, workload);
  struct bench bench;
  bench_open(&bench, collector, 12 * MIB);
  const struct graph *graph = &bench.tested.graph;
  generate(&bench.tested.graph, workload, SIZE, SEED);
  struct reclaimed real = in_a_full_heap(&bench);
  double garbage_bytes = (double)(graph->bytes - graph->live_bytes);
  double expected =
      real.share + ((double)real.wasted_bytes - (double)claim.wasted_bytes) / garbage_bytes;
  bench_close(&bench);
  if (isnan(claim.share) || fabs(claim.share - expected) * garbage_bytes > TOLERANCE_BYTES)
    fail_msg("%s on %s reports %.3f, but %.3f fits", collector, workload, claim.share, expected);
}

// Few deaths, which libgc does not sweep for; many, which free whole lines; and cycles.
static void assert_shares_are_real(const char *collector) {
  assert_share_is_real(collector, "lists:garbage=0.08");
  assert_share_is_real(collector, "records:garbage=0.7");
  assert_share_is_real(collector, "random-graph:garbage=0.5");
}

TEST(every_collector_can_allocate_the_share_that_it_reports) {
  for (size_t i = 0; collector_table[i]; i++)
    assert_shares_are_real(collector_table[i]->about.name);
}

TEST(so_can_the_other_allocators) {
  assert_shares_are_real("boehm:alloc=call");
  assert_shares_are_real("mark-sweep:sweep=lazy");
  assert_shares_are_real("mark-sweep:alloc=bitmap");
  assert_shares_are_real("mark-sweep:alloc=free-list");
}

// The graph alternates live and dead objects with these numbers of fields.
static double share_of_alternate_deaths(const char *collector, size_t live_fields,
                                        size_t dead_fields) {
  struct bench bench;
  bench_open(&bench, collector, 8 * MIB);
  struct graph *graph = &bench.tested.graph;
  uint32_t dead[4080];
  for (size_t i = 0; i < COUNT_OF(dead); i++) {
    dead[i] = (uint32_t)graph_add(graph, dead_fields);
    graph_add_root(graph, graph_add(graph, live_fields));
  }
  bench_collect(&bench);
  double share = reclaimed_bytes(graph, (struct object_numbers){dead, COUNT_OF(dead)},
                                 bench.tested.heap, graph->bytes) /
                 (double)(graph->bytes - graph->live_bytes);
  bench_close(&bench);
  return share;
}

// Each dead object frees one of immix's lines of 16 words, whether it has 16 words or 24. The
// larger ones fill exactly 48 blocks. A free list has no room for its link in a gap of one word.
TEST(free_memory_in_pieces_too_small_for_the_garbage_does_not_count) {
  assert_true(share_of_alternate_deaths("immix", 15, 15) == 1);
  assert_true(share_of_alternate_deaths("immix", 23, 23) == 0);
  assert_true(share_of_alternate_deaths("mark-sweep:alloc=bitmap", 1, 0) == 1);
  assert_true(share_of_alternate_deaths("mark-sweep:alloc=free-list", 1, 0) == 0);
}

TEST(a_graph_without_garbage_has_no_share) {
  assert_true(isnan(reported("cheney", "lists:garbage=0").share));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_collector_can_allocate_the_share_that_it_reports),
      cmocka_unit_test(so_can_the_other_allocators),
      cmocka_unit_test(free_memory_in_pieces_too_small_for_the_garbage_does_not_count),
      cmocka_unit_test(a_graph_without_garbage_has_no_share),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
