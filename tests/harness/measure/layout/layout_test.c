// Layouts whose figures are worked out on paper.
#include "harness/measure/layout/layout.h"
#include "harness/result/fields.h"
#include "tests/support/unit.h"

static struct graph graph;
static struct layout_figures figures;

// A list of objects of 16 bytes, of which the first is the root.
static void make_list(size_t length) {
  graph = (struct graph){0};
  for (size_t i = 0; i < length; i++) {
    graph_add(&graph, 1);
    graph_fields(&graph, i)[0] = i + 1 < length ? link_to(i + 1) : 0;
  }
  if (length)
    graph_add_root(&graph, 0);
}

static void measure(const uint64_t *offsets, const uint32_t *visits) {
  graph_finish(&graph);
  figures = layout_measure(&graph, &(struct placement){offsets, visits});
  graph_destroy(&graph);
}

#define assert_figure(name, expected) assert_true(value_of(figures.name) == (expected))

static void assert_distances(const char *expected) {
  const struct shape *shape = shape_field(&layout_shape, "distances")->shape;
  assert_string_equal(record_to_text(shape, &figures.distances, JSON_STYLE_FILE), expected);
}

TEST(edges_are_counted_by_line_page_and_distance) {
  make_list(5);
  measure((uint64_t[]){0, 48, 64, 4160, 4096}, (uint32_t[]){0, 1, 2, 3, 4});
  assert_figure(edges, 4);
  assert_figure(same_line_share, 0.25);
  assert_figure(same_page_share, 0.75);
  assert_distances("[[32,1],[64,2],[128,0],[256,0],[512,0],[1024,0],[2048,0],[4096,1]]");
  assert_figure(line_use_share, 0.3125); // 80 bytes in 4 lines
}

TEST(only_visited_objects_use_lines_and_one_that_straddles_takes_two) {
  make_list(3);
  measure((uint64_t[]){56, 72, 640}, (uint32_t[]){0, NOT_VISITED, NOT_VISITED});
  assert_figure(line_use_share, 0.125);
}

TEST(the_map_shows_rank_heat_and_gaps_and_dead_objects_count_for_nothing) {
  make_list(4);
  size_t dead = graph_add(&graph, 1);
  graph_fields(&graph, dead)[0] = link_to(0);
  graph.objects[1].flags |= OBJECT_HOT;
  measure((uint64_t[]){32, 0, 56, 72, 16}, (uint32_t[]){0, 1, 2, NOT_VISITED, NOT_VISITED});
  assert_figure(edges, 3);
  assert_string_equal(figures.map.order, "cc..00.oo--"); // steps 12, 0 and 24 of 36
  assert_string_equal(figures.map.hot, "99..00.0000");
}

TEST(a_cell_shows_one_of_its_objects_and_its_hot_share) {
  make_list(3);
  graph.objects[0].flags |= OBJECT_HOT;
  measure((uint64_t[]){16, 0, 32768 - 16}, (uint32_t[]){0, 1, 2}); // cells of 32 bytes
  assert_int_equal(strlen(figures.map.order), 1024);
  assert_memory_equal(figures.map.order, "c.", 2);
  assert_memory_equal(figures.map.hot, "5.", 2);
  assert_int_equal(figures.map.order[1023], 'o');
}

// Of a list of three live objects, and a dead one.
static const char *fingerprint_at(const uint64_t offsets[4]) {
  make_list(3);
  graph_add(&graph, 1);
  measure(offsets, (uint32_t[]){0, 1, 2, NOT_VISITED});
  return figures.fingerprint;
}

TEST(the_fingerprint_depends_on_where_each_live_object_is_and_on_nothing_else) {
  const char *first = fingerprint_at((uint64_t[]){0, 16, 32, 48});
  assert_string_equal(first, fingerprint_at((uint64_t[]){0, 16, 32, NOT_PLACED}));
  assert_string_not_equal(first, fingerprint_at((uint64_t[]){0, 32, 16, 48}));
  assert_string_not_equal(first, fingerprint_at((uint64_t[]){8, 24, 40, 56}));
}

TEST(objects_may_lie_terabytes_apart) {
  make_list(2);
  measure((uint64_t[]){0, (uint64_t)1 << 45}, (uint32_t[]){0, 1});
  assert_figure(line_use_share, 0.25);
  assert_null(figures.map.hot);
}

TEST(an_empty_heap_has_no_shares) {
  make_list(0);
  measure(NULL, NULL);
  assert_int_equal(figures.same_line_share.presence, UNKNOWN);
  assert_int_equal(figures.line_use_share.presence, UNKNOWN);
  assert_distances("[]");
  assert_string_equal(figures.map.order, "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(edges_are_counted_by_line_page_and_distance),
      cmocka_unit_test(only_visited_objects_use_lines_and_one_that_straddles_takes_two),
      cmocka_unit_test(the_map_shows_rank_heat_and_gaps_and_dead_objects_count_for_nothing),
      cmocka_unit_test(a_cell_shows_one_of_its_objects_and_its_hot_share),
      cmocka_unit_test(the_fingerprint_depends_on_where_each_live_object_is_and_on_nothing_else),
      cmocka_unit_test(objects_may_lie_terabytes_apart),
      cmocka_unit_test(an_empty_heap_has_no_shares),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
