// Layouts whose figures are worked out on paper.
#include "harness/measure/layout/layout.h"
#include "tests/support/unit.h"

static struct graph graph;
static json_t *figures;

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
  figures = layout_json(&graph, &(struct placement){offsets, visits});
  graph_destroy(&graph);
}

static void assert_figure(const char *key, const char *expected_text) {
  json_t *expected = json_loads(expected_text, JSON_DECODE_ANY, NULL);
  if (!json_equal(json_object_get(figures, key), expected))
    fail_msg("%s is %s", key, json_dumps(json_object_get(figures, key), JSON_ENCODE_ANY));
  json_decref(expected);
}

static const char *map_text(const char *key) {
  return json_string_value(json_object_get(json_object_get(figures, "map"), key));
}

TEST(edges_are_counted_by_line_page_and_distance) {
  make_list(5);
  measure((uint64_t[]){0, 48, 64, 4160, 4096}, (uint32_t[]){0, 1, 2, 3, 4});
  assert_figure("edges", "4");
  assert_figure("same_line_share", "0.25");
  assert_figure("same_page_share", "0.75");
  assert_figure("distances", "[[32,1],[64,2],[128,0],[256,0],[512,0],[1024,0],[2048,0],[4096,1]]");
  assert_figure("line_use_share", "0.3125"); // 80 bytes in 4 lines
  json_decref(figures);
}

TEST(only_visited_objects_use_lines_and_one_that_straddles_takes_two) {
  make_list(3);
  measure((uint64_t[]){56, 72, 640}, (uint32_t[]){0, NOT_VISITED, NOT_VISITED});
  assert_figure("line_use_share", "0.125");
  json_decref(figures);
}

TEST(the_map_shows_rank_heat_and_gaps_and_dead_objects_count_for_nothing) {
  make_list(4);
  size_t dead = graph_add(&graph, 1);
  graph_fields(&graph, dead)[0] = link_to(0);
  graph.objects[1].flags |= OBJECT_HOT;
  measure((uint64_t[]){32, 0, 56, 72, 16}, (uint32_t[]){0, 1, 2, NOT_VISITED, NOT_VISITED});
  assert_figure("edges", "3");
  assert_string_equal(map_text("order"), "cc..00.oo--"); // steps 12, 0 and 24 of 36
  assert_string_equal(map_text("hot"), "99..00.0000");
  json_decref(figures);
}

TEST(a_cell_shows_one_of_its_objects_and_its_hot_share) {
  make_list(3);
  graph.objects[0].flags |= OBJECT_HOT;
  measure((uint64_t[]){16, 0, 32768 - 16}, (uint32_t[]){0, 1, 2}); // cells of 32 bytes
  assert_int_equal(strlen(map_text("order")), 1024);
  assert_memory_equal(map_text("order"), "c.", 2);
  assert_memory_equal(map_text("hot"), "5.", 2);
  assert_int_equal(map_text("order")[1023], 'o');
  json_decref(figures);
}

TEST(objects_may_lie_terabytes_apart) {
  make_list(2);
  measure((uint64_t[]){0, (uint64_t)1 << 45}, (uint32_t[]){0, 1});
  assert_figure("line_use_share", "0.25");
  assert_null(map_text("hot"));
  json_decref(figures);
}

TEST(an_empty_heap_has_no_shares) {
  make_list(0);
  measure(NULL, NULL);
  assert_figure("same_line_share", "null");
  assert_figure("line_use_share", "null");
  assert_figure("distances", "[]");
  assert_string_equal(map_text("order"), "");
  json_decref(figures);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(edges_are_counted_by_line_page_and_distance),
      cmocka_unit_test(only_visited_objects_use_lines_and_one_that_straddles_takes_two),
      cmocka_unit_test(the_map_shows_rank_heat_and_gaps_and_dead_objects_count_for_nothing),
      cmocka_unit_test(a_cell_shows_one_of_its_objects_and_its_hot_share),
      cmocka_unit_test(objects_may_lie_terabytes_apart),
      cmocka_unit_test(an_empty_heap_has_no_shares),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
