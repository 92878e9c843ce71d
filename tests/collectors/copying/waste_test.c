// The space that vector and the copiers with chunks lose is reported truly, and bounded.
#include "collectors/simd/isa.h"
#include "tests/support/bench.h"
#include "tests/support/unit.h"

#include <stdlib.h>

static size_t unaccounted_words(const struct bench *bench) {
  return (test_heap_used_bytes(&bench->tested) - bench->tested.graph.live_bytes) / WORD_BYTES;
}

static void add_fan_in(struct graph *graph, size_t references, size_t target_fields) {
  size_t target = graph_add(graph, target_fields);
  size_t holder = graph_add(graph, references);
  for (size_t i = 0; i < references; i++)
    graph_fields(graph, holder)[i] = link_to(target);
  graph_add_root(graph, holder);
}

TEST(five_references_in_one_batch_waste_four_copies) {
  struct bench bench;
  bench_open(&bench, "vector", MIB);
  add_fan_in(&bench.tested.graph, 5, 2);
  bench_collect(&bench);
  assert_int_equal(bench_figure(&bench, "wasted_words"), 4 * 3);
  assert_int_equal(unaccounted_words(&bench), 4 * 3);
  bench_close(&bench);
}

// 2000 copies of thirteen words would take 208,000 bytes, and a space here has about 60,000.
TEST(duplicates_cannot_overflow_to_space) {
  struct bench bench;
  bench_open(&bench, "vector", 256 * KIB);
  add_fan_in(&bench.tested.graph, 2000, 12);
  bench_collect(&bench);
  assert_int_equal(unaccounted_words(&bench), 0);
  bench_close(&bench);
}

TEST(every_instruction_set_wastes_the_same_words) {
  size_t portable_words = 0;
  for (size_t isa = ISA_PORTABLE; isa < ISA_COUNT; isa++) {
    struct bench bench;
    struct error error;
    char *collector = text_format("vector:length=64:isa=%s", isa_names[isa]);
    assert_non_null(collector_parse(collector, &bench.settings, &error));
    if (!isa_declines(&bench.settings, NULL)) {
      bench_run(&bench, collector, "fib-tree:share=0.2", 256 * KIB, 1);
      portable_words = isa == ISA_PORTABLE ? unaccounted_words(&bench) : portable_words;
      assert_int_equal(bench_figure(&bench, "wasted_words"), portable_words);
      bench_close(&bench);
    }
    free(collector);
  }
  assert_true(portable_words > 0);
}

static void assert_chunk_ends_are_bounded(const char *collector) {
  const char *const workloads[] = {"lists:order=scattered", "records:order=scattered",
                                   "hash-table"};
  size_t total_words = 0;
  for (size_t size = 256; size <= 4 * MIB; size *= 4)
    for (size_t i = 0; i < COUNT_OF(workloads); i++) {
      struct bench bench;
      bench_run(&bench, collector, workloads[i], size, size);
      size_t words = bench_figure(&bench, "wasted_words");
      assert_int_equal(words, unaccounted_words(&bench));
      assert_true(words * WORD_BYTES <=
                  bench.tested.graph.bytes / 16 + bench.tested.graph.live_bytes / 63);
      total_words += words;
      bench_close(&bench);
    }
  assert_true(total_words > 0);
}

TEST(chunk_ends_stay_within_their_bound_at_every_size) {
  assert_chunk_ends_are_bounded("dfs-interleaved");
  assert_chunk_ends_are_bounded("dfs-interleaved:threads=5");
  assert_chunk_ends_are_bounded("cheney:threads=5");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(five_references_in_one_batch_waste_four_copies),
      cmocka_unit_test(duplicates_cannot_overflow_to_space),
      cmocka_unit_test(every_instruction_set_wastes_the_same_words),
      cmocka_unit_test(chunk_ends_stay_within_their_bound_at_every_size),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
