// The two parts of the access floor: the order of the addresses, and the loop that copies.
#include "tests/support/unit.h"

#include "harness/measure/trial/floors/told_copy.h"

#include <stdlib.h>

// The roots are 5, 6 and 5 again. 5 -> 3, 1;  3 -> 4, 1;  4 -> 5;  6 -> 0. Object 2 is garbage.
static void expect_order(enum tracing tracing, const uint32_t expected[6]) {
  static const size_t edges[][3] = {{5, 0, 3}, {5, 1, 1}, {3, 0, 4}, {3, 1, 1},
                                    {4, 1, 5}, {6, 0, 0}, {2, 0, 5}};
  struct graph graph = {0};
  for (size_t i = 0; i < 7; i++)
    graph_add(&graph, 2);
  for (size_t i = 0; i < COUNT_OF(edges); i++)
    graph_fields(&graph, edges[i][0])[edges[i][1]] = link_to(edges[i][2]);
  graph_fields(&graph, 4)[0] = as_immediate(3);
  graph_add_root(&graph, 5);
  graph_add_root(&graph, 6);
  graph_add_root(&graph, 5);
  graph_finish(&graph);
  uint32_t *order = memory_zeroed(graph.live_objects, sizeof *order);
  tracing_order(&graph, tracing, order);
  assert_memory_equal(order, expected, 6 * sizeof *order);
  free(order);
  graph_destroy(&graph);
}

TEST(depth_first_follows_the_first_field_to_its_end) {
  expect_order(TRACING_DEPTH_FIRST, (const uint32_t[]){5, 3, 4, 1, 6, 0});
}

TEST(breadth_first_takes_the_roots_and_then_each_level) {
  expect_order(TRACING_BREADTH_FIRST, (const uint32_t[]){5, 6, 3, 1, 0, 4});
}

// Objects of 1 to SLOT_WORDS words, each at the start of a slot, are told from the last to the
// first.
enum { OBJECTS = 2 * TOLD_PIECE_OBJECTS + 5, SLOT_WORDS = 20, WORDS = OBJECTS * SLOT_WORDS };
static word from[WORDS], original[WORDS], to[WORDS], *objects[OBJECTS];
static size_t piece_starts[3];

static size_t words_of(size_t object) {
  return 1 + object % SLOT_WORDS;
}

static struct told_copy make_heap(void) {
  for (size_t i = 0; i < WORDS; i++)
    from[i] = as_immediate((int64_t)i);
  for (size_t i = 0, words = 0; i < OBJECTS; words += words_of(i++)) {
    objects[i] = from + (OBJECTS - 1 - i) * SLOT_WORDS;
    *objects[i] = header_for_fields(words_of(i) - 1);
    if (i % TOLD_PIECE_OBJECTS == 0)
      piece_starts[i / TOLD_PIECE_OBJECTS] = words;
  }
  memcpy(original, from, sizeof from);
  memset(to, 0, sizeof to);
  return (struct told_copy){objects, OBJECTS, to, piece_starts, .distance = 48, .reach = 2};
}

static void expect_a_right_copy(struct team *team) {
  struct told_copy copy = make_heap();
  told_copy_run(&copy, team);
  const word *next = to;
  for (size_t i = 0; i < OBJECTS; next += words_of(i++)) {
    assert_ptr_equal(as_object(*objects[i]), next);
    assert_memory_equal(next, original + (objects[i] - from), words_of(i) * WORD_BYTES);
  }
  assert_int_equal(*next, 0);
  assert_true(told_copy_undo(&copy));
  assert_memory_equal(from, original, sizeof from);
}

TEST(one_thread_copies_and_forwards_objects_of_every_size) {
  expect_a_right_copy(NULL);
}

TEST(three_threads_make_the_same_copy) {
  struct team *team = team_create(3, &(struct cpu_list){0});
  assert_non_null(team);
  expect_a_right_copy(team);
  team_destroy(team);
}

TEST(undoing_notices_a_wrong_field_and_an_object_that_was_left_out) {
  struct told_copy copy = make_heap();
  told_copy_run(&copy, NULL);
  to[2]++; // the field of the second object
  assert_false(told_copy_undo(&copy));

  copy = make_heap();
  copy.count--;
  told_copy_run(&copy, NULL);
  copy.count++;
  assert_false(told_copy_undo(&copy));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(depth_first_follows_the_first_field_to_its_end),
      cmocka_unit_test(breadth_first_takes_the_roots_and_then_each_level),
      cmocka_unit_test(one_thread_copies_and_forwards_objects_of_every_size),
      cmocka_unit_test(three_threads_make_the_same_copy),
      cmocka_unit_test(undoing_notices_a_wrong_field_and_an_object_that_was_left_out),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
