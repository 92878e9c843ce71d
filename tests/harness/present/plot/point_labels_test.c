#include "tests/support/unit.h"

#include "base/random.h"
#include "harness/present/plot/drawing/point_labels.h"

static const struct rectangle frame = {30, 20, 200, 260};

static bool share_area(struct rectangle a, struct rectangle b) {
  return fmin(a.left + a.width, b.left + b.width) > fmax(a.left, b.left) &&
         fmin(a.top + a.height, b.top + b.height) > fmax(a.top, b.top);
}

static void add_label(struct point_labels *labels, double x, double y, double width) {
  LIST_ADD(labels, (struct point_label){{x, y}, {.width = width, .height = 8}});
}

// Half of the points lie in one tight knot.
static struct point_labels random_labels(struct random *random) {
  struct point_labels labels = {0};
  for (int i = 0; i < 24; i++) {
    double spread = i % 2 ? 0.9 : 0.15;
    add_label(&labels, frame.left + frame.width * (0.05 + spread * random_real(random)),
              frame.top + frame.height * (0.05 + spread * random_real(random)),
              12 + 45 * random_real(random));
  }
  return labels;
}

TEST(labels_stay_in_the_frame_and_cover_no_label_and_no_marker) {
  struct random random = {1};
  for (int trial = 0; trial < 10; trial++) {
    struct point_labels labels = random_labels(&random);
    assert_true(point_labels_place(&labels, frame, (struct strokes){0}));
    for (size_t i = 0; i < labels.count; i++) {
      struct rectangle box = labels.items[i].box;
      assert_true(box.left >= 30 && box.left + box.width <= 230);
      assert_true(box.top >= 20 && box.top + box.height <= 280);
      for (size_t j = 0; j < labels.count; j++) {
        struct spot point = labels.items[j].point;
        assert_false(share_area(box, (struct rectangle){point.x - 3, point.y - 3, 6, 6}));
        assert_true(i == j || !share_area(box, labels.items[j].box));
      }
    }
  }
}

TEST(a_lone_label_stands_beside_its_point_and_off_a_line) {
  struct point_labels labels = {0};
  add_label(&labels, 100, 100, 40);
  struct strokes lines = {0};
  LIST_ADD(&lines, (struct stroke){{100, 100}, {200, 100}});
  assert_true(point_labels_place(&labels, frame, lines));
  assert_float_equal(labels.items[0].box.left, 100 - MARKER_RADIUS - 40, 0.01);
  assert_false(labels.items[0].needs_leader);
}

TEST(a_label_that_could_be_another_points_gets_a_leader) {
  struct point_labels labels = {0};
  add_label(&labels, 100, 100, 40);
  add_label(&labels, 102, 102, 40);
  assert_true(point_labels_place(&labels, frame, (struct strokes){0}));
  assert_true(labels.items[0].needs_leader && labels.items[1].needs_leader);
}

TEST(a_label_that_finds_no_room_is_reported) {
  struct point_labels labels = {0};
  add_label(&labels, 100, 100, 300);
  assert_false(point_labels_place(&labels, frame, (struct strokes){0}));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(labels_stay_in_the_frame_and_cover_no_label_and_no_marker),
      cmocka_unit_test(a_lone_label_stands_beside_its_point_and_off_a_line),
      cmocka_unit_test(a_label_that_could_be_another_points_gets_a_leader),
      cmocka_unit_test(a_label_that_finds_no_room_is_reported),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
