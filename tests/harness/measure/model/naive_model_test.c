// Holds the model against the plainest possible one, on seeded random traces.
#include "harness/measure/model/passes.h"
#include "tests/harness/measure/model/fixture.h"
#include "tests/harness/measure/model/naive_cache.h"

#include <stdlib.h>

static void check_pass(size_t sets, size_t ways, const struct passes *passes) {
  static struct access_batch batch;
  static struct selection missed;
  struct cache cache;
  cache_create(&cache, sets * ways, ways, 1);
  struct naive_cache naive = naive_create(sets * ways, ways);
  struct random random = {sets * 100 + ways};
  uint32_t expected[TRACE_CAPACITY], first = (uint32_t)random_below(&random, LINE_MASK - 10000);
  size_t misses = 0;
  batch.count = TRACE_CAPACITY - ways; // so that the last vector has any length
  for (uint32_t i = 0; i < batch.count; i++) {
    batch.accesses[i] = first + (uint32_t)random_below(&random, 2 * sets * ways);
    if (naive_misses(&naive, batch.accesses[i]))
      expected[misses++] = i;
  }
  passes->drop_repeats(&cache, &batch, &missed);
  passes->find_misses(&cache, &missed, &missed);
  assert_int_equal(missed.batch.count, misses);
  assert_memory_equal(missed.positions, expected, misses * sizeof *expected);
  for (size_t i = 0; i < misses; i++)
    assert_int_equal(missed.batch.accesses[i], batch.accesses[expected[i]]);
  free(naive.slots);
  cache_destroy(&cache);
}

TEST(each_instruction_set_misses_as_the_naive_cache_does_with_any_ways_and_sets) {
  for (size_t ways = 1; ways <= 34; ways++)
    for (size_t sets = 1; sets <= 8; sets++) {
      for (enum isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++)
        if (passes_for(isa))
          check_pass(sets, ways, passes_for(isa));
    }
}

static void check_against_portable(const struct passes *other) {
  static struct access_batch a, b;
  struct numbering numbering = {(uintptr_t)1 << 40, 6, 1 << 27, (1 << 27) + 300, 1 << 20};
  struct random random = {6};
  uintptr_t entries[100];
  for (size_t count = 1; count <= COUNT_OF(entries); count++) {
    for (size_t i = 0; i < count; i++)
      entries[i] = numbering.base + 8 * GIB - 300 * LINE + random_below(&random, 600 * LINE);
    assert_true(portable_passes.number_lines(&numbering, entries, count, &a));
    assert_true(other->number_lines(&numbering, entries, count, &b));
    assert_memory_equal(a.accesses, b.accesses, count * sizeof(uint32_t));
    assert_int_equal(portable_passes.count_range(&a, LINE_MASK, 0, 1 << 27),
                     other->count_range(&b, LINE_MASK, 0, 1 << 27));
    entries[count / 2] += (uintptr_t)1 << (16 + count % 48);
    assert_false(portable_passes.number_lines(&numbering, entries, count, &a));
    assert_false(other->number_lines(&numbering, entries, count, &b));
  }
}

static void check_reuses_against_portable(const struct passes *other) {
  static struct access_batch batch;
  static struct selection thinned;
  const struct passes *both[] = {&portable_passes, other};
  struct reuse_histogram histograms[2] = {0};
  struct reuse *reuses[2];
  static uint32_t distances[TRACE_CAPACITY];
  for (size_t i = 0; i < 2; i++)
    reuses[i] = reuse_create(&(struct numbering){.lower_lines = 5000, .all_lines = 5000});
  struct random random = {7};
  for (size_t round = 0, line = 0; round < 100; round++) {
    batch.count = random_below(&random, TRACE_CAPACITY + 1);
    for (size_t i = 0; i < batch.count; i++)
      batch.accesses[i] = (uint32_t)(line = next_line(&random, line, 5000));
    for (size_t i = 0; i < 2; i++) {
      both[i]->drop_sure_hits(&batch, true, &thinned);
      both[i]->count_reuses(reuses[i], &thinned.batch, distances, &histograms[i]);
    }
  }
  assert_true(histograms[0].reuses[0] > 0);
  assert_memory_equal(&histograms[0], &histograms[1], sizeof histograms[0]);
  reuse_destroy(reuses[0]);
  reuse_destroy(reuses[1]);
}

// The rest of this file checks the widest passes, through the model.
TEST(each_instruction_set_gives_what_the_portable_passes_do) {
  for (enum isa isa = ISA_PORTABLE + 1; isa < ISA_COUNT; isa++)
    if (passes_for(isa)) {
      check_against_portable(passes_for(isa));
      check_reuses_against_portable(passes_for(isa));
    }
}

enum { ACCESSES = 100000, REGION_LINES = 4096 };
static const char *const figures[] = {"l1d_misses", "l2_misses", "llc_misses", "dtlb_misses",
                                      "accesses"};
static const char *const regions[] = {"roots", "heap", "to_space"};

struct naive_model {
  struct naive_cache caches[4];
  json_int_t by_region[3][5], demanded[3], prefetched[3], conflicts[3];
  uint16_t stack[3 * REGION_LINES]; // of the lines that have been used, newest first
  size_t height;
};

// Moves the line to the top of the stack. Returns how deep it lay, or SIZE_MAX if it is new.
static size_t naive_distance(uint16_t *stack, size_t *height, size_t line) {
  size_t depth = 0;
  while (depth < *height && stack[depth] != line)
    depth++;
  bool is_new = depth == *height;
  *height += is_new;
  memmove(stack + 1, stack, depth * sizeof *stack);
  stack[0] = (uint16_t)line;
  return is_new ? SIZE_MAX : depth;
}

static void naive_use(struct naive_model *naive, size_t line, bool is_prefetch) {
  json_int_t *region = naive->by_region[line / REGION_LINES];
  region[4] += !is_prefetch;
  region[3] += naive_misses(&naive->caches[3], line * LINE / geometry.page_bytes);
  size_t distance = naive_distance(naive->stack, &naive->height, line);
  for (size_t level = 0; level < 3 && naive_misses(&naive->caches[level], line); level++) {
    region[level]++;
    naive->conflicts[level] += distance < geometry.levels[level].bytes / LINE;
    (is_prefetch ? naive->prefetched : naive->demanded)[level]++;
  }
}

static void check_model(const char *spec, uint64_t seed) {
  begin(spec);
  add_region(0, REGION_LINES * LINE - 8, REGION_ROOTS);
  add_region(2 * REGION_LINES * LINE, REGION_LINES * LINE - 8, REGION_TO_SPACE);
  struct naive_model *naive = memory_zeroed(1, sizeof *naive);
  for (size_t level = 0; level < 3; level++)
    naive->caches[level] =
        naive_create(geometry.levels[level].bytes / LINE, geometry.levels[level].ways);
  naive->caches[3] = naive_create(geometry.tlb_entries, geometry.tlb_ways);
  struct random random = {seed};
  for (size_t i = 0, line = 0; i < ACCESSES; i++) {
    line = next_line(&random, line, 3 * REGION_LINES);
    bool is_prefetch = random_below(&random, 8) == 0;
    (is_prefetch ? trace_prefetch : trace_access)(address_of(line * LINE + i % LINE));
    naive_use(naive, line, is_prefetch);
    if (random_below(&random, 2000) == 0)
      trace_flush();
  }
  read_accounts(1);
  for (size_t row = 0; row < 3; row++)
    for (size_t figure = 0; figure < 5; figure++)
      assert_int_equal(part("by_region", regions[row], figures[figure]),
                       naive->by_region[row][figure]);
  for (size_t level = 0; level < 3; level++) {
    assert_int_equal(part("by_cover", "prefetched", figures[level]), naive->prefetched[level]);
    assert_int_equal(part("by_cover", "exposed", figures[level]) +
                         part("by_cover", "sequential", figures[level]),
                     naive->demanded[level]);
  }
  assert_int_equal(member("conflict_misses", "l1d"), naive->conflicts[0]);
  assert_int_equal(member("conflict_misses", "l2"), naive->conflicts[1]);
  assert_int_equal(member("conflict_misses", "llc"), naive->conflicts[2]);
  for (size_t i = 0; i < 4; i++)
    free(naive->caches[i].slots);
  free(naive);
  end();
}

TEST(every_split_equals_that_of_the_naive_model) {
  check_model("reference", 1);
  check_model("alder-lake", 2);
  check_model("l1=1K/2,l2=15K/12,llc=140K/20,dtlb=15/5", 3);
  check_model("l1=4K/64,l2=7K/1,llc=99K/33,dtlb=8/8,page=16K", 4);
  check_model("l1=256/1,dtlb=4/2", 5);
  check_model("l1=128/2,dtlb=2/1", 6);
  check_model("l1=128/2,dtlb=2/2", 7);
}

// Each buffer starts a new word of stamps, so the many short ones use the stamps up, and the model
// must renumber them.
TEST(the_curve_equals_that_of_a_naive_lru_stack) {
  enum { LINES = 1100, LENGTH = 1000000 };
  static uint16_t stack[LINES];
  json_int_t at_depth[LINES] = {0};
  size_t height = 0;
  struct random random = {5};
  begin("reference");
  for (size_t i = 0, line = 0; i < LENGTH; i++) {
    line = next_line(&random, line, size_min(LINES, 300 + i / 500));
    use_line(line * 7);
    if (i < LENGTH / 2 && i % 3 == 0)
      trace_flush();
    size_t depth = naive_distance(stack, &height, line);
    if (depth != SIZE_MAX)
      at_depth[depth]++;
  }
  read_accounts(1);
  static const size_t sizes[] = {128, 192, 256, 384, 512, 768, 1024, 1536};
  for (size_t i = 0; i < COUNT_OF(sizes); i++) {
    json_int_t misses = (json_int_t)height;
    for (size_t depth = sizes[i]; depth < LINES; depth++)
      misses += at_depth[depth];
    assert_int_equal(curve_at(sizes[i] * LINE), misses);
  }
  end();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_instruction_set_misses_as_the_naive_cache_does_with_any_ways_and_sets),

      cmocka_unit_test(each_instruction_set_gives_what_the_portable_passes_do),
      cmocka_unit_test(every_split_equals_that_of_the_naive_model),
      cmocka_unit_test(the_curve_equals_that_of_a_naive_lru_stack),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
