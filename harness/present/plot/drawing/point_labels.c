// Each label tries places on ever wider rings around its point, and takes the cheapest that is
// free. The most crowded points choose first. Then every label chooses again a few times, since the
// early ones could not yet see the late ones.
#include "harness/present/plot/drawing/point_labels.h"

enum { DIRECTIONS = 24, PASSES = 4 };

static const double RING_STEP = 4, CLEARANCE = 1, NEIGHBOURHOOD = 30;

// What each blemish costs, as the length of a leader that would be as bad.
static const double LEADER_THROUGH_LABEL = 150, LEADER_THROUGH_MARKER = 40, LEADERS_CROSS = 25,
                    LABEL_ON_LINE = 8, NEAR_OTHER_MARKER = 12, OFF_AXIS = 1;

struct placing {
  struct point_labels *labels;
  struct rectangle frame;
  struct strokes lines;
};

static struct rectangle widened(struct rectangle box, double margin) {
  return (struct rectangle){box.left - margin, box.top - margin, box.width + 2 * margin,
                            box.height + 2 * margin};
}

static bool boxes_overlap(struct rectangle a, struct rectangle b) {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height &&
         b.top < a.top + a.height;
}

static bool is_inside(struct rectangle box, struct rectangle frame) {
  return box.left >= frame.left && box.left + box.width <= frame.left + frame.width &&
         box.top >= frame.top && box.top + box.height <= frame.top + frame.height;
}

static double distance_to(struct rectangle box, struct spot spot) {
  return hypot(fmax(0, fmax(box.left - spot.x, spot.x - box.left - box.width)),
               fmax(0, fmax(box.top - spot.y, spot.y - box.top - box.height)));
}

// Its sign says on which side of the stroke's line the spot is.
static double side_of(struct stroke stroke, struct spot spot) {
  return (stroke.to.x - stroke.from.x) * (spot.y - stroke.from.y) -
         (stroke.to.y - stroke.from.y) * (spot.x - stroke.from.x);
}

static bool strokes_cross(struct stroke a, struct stroke b) {
  return side_of(a, b.from) * side_of(a, b.to) < 0 && side_of(b, a.from) * side_of(b, a.to) < 0;
}

// A stroke that passes through a box crosses one of its diagonals.
static bool stroke_meets(struct stroke stroke, struct rectangle box) {
  double right = box.left + box.width, bottom = box.top + box.height;
  if ((stroke.from.x < box.left && stroke.to.x < box.left) ||
      (stroke.from.x > right && stroke.to.x > right) ||
      (stroke.from.y < box.top && stroke.to.y < box.top) ||
      (stroke.from.y > bottom && stroke.to.y > bottom))
    return false;
  return distance_to(box, stroke.from) == 0 || distance_to(box, stroke.to) == 0 ||
         strokes_cross(stroke, (struct stroke){{box.left, box.top}, {right, bottom}}) ||
         strokes_cross(stroke, (struct stroke){{box.left, bottom}, {right, box.top}});
}

// The label with its box at that distance and angle from its point.
static struct point_label moved(struct point_label label, double radius, double angle) {
  double x = cos(angle), y = sin(angle);
  struct spot point = label.point, end = {point.x + radius * x, point.y + radius * y};
  // The nearest part of the box is a corner, unless the box is straight across from the point.
  double across = fabs(x) < 0.01 ? 0 : copysign(1, x), down = fabs(y) < 0.01 ? 0 : copysign(1, y);
  label.box.left = end.x + (across - 1) * label.box.width / 2;
  label.box.top = end.y + (down - 1) * label.box.height / 2;
  label.leader = (struct stroke){{point.x + 3.5 * x, point.y + 3.5 * y}, end};
  label.needs_leader = radius > MARKER_RADIUS + RING_STEP / 2;
  label.is_placed = true;
  return label;
}

// What `other` makes the place of `label` cost; INFINITY if that place is not free.
static double cost_beside(const struct point_label *label, const struct point_label *other) {
  double apart = distance_to(label->box, other->point), cost = 0;
  if (apart < MARKER_RADIUS ||
      (other->is_placed && boxes_overlap(widened(label->box, CLEARANCE), other->box)))
    return INFINITY;
  if (apart < 1.6 * MARKER_RADIUS)
    cost += NEAR_OTHER_MARKER;
  if (stroke_meets(label->leader, widened((struct rectangle){other->point.x, other->point.y}, 3)))
    cost += LEADER_THROUGH_MARKER;
  if (!other->is_placed)
    return cost;
  cost += stroke_meets(label->leader, other->box) ? LEADER_THROUGH_LABEL : 0;
  cost += stroke_meets(other->leader, label->box) ? LEADER_THROUGH_LABEL : 0;
  return cost + (strokes_cross(label->leader, other->leader) ? LEADERS_CROSS : 0);
}

// It stops counting at `too_much`.
static double cost_of(const struct placing *placing, size_t index, const struct point_label *label,
                      double too_much) {
  double cost = is_inside(label->box, placing->frame) ? 0 : INFINITY;
  for (size_t i = 0; i < placing->labels->count && cost < too_much; i++)
    cost += i == index ? 0 : cost_beside(label, &placing->labels->items[i]);
  for (size_t i = 0; i < placing->lines.count && cost < too_much; i++)
    cost += stroke_meets(placing->lines.items[i], label->box) ? LABEL_ON_LINE : 0;
  return cost;
}

static void choose_place(const struct placing *placing, size_t index) {
  struct point_label *label = &placing->labels->items[index];
  double least = INFINITY, reach = hypot(placing->frame.width, placing->frame.height);
  for (int ring = 0; ring * RING_STEP < fmin(least, reach); ring++)
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      struct point_label tried =
          moved(*label, MARKER_RADIUS + ring * RING_STEP, 2 * M_PI * direction / DIRECTIONS);
      double cost = ring * RING_STEP + (direction % (DIRECTIONS / 2) ? OFF_AXIS : 0);
      cost += cost_of(placing, index, &tried, least - cost);
      if (cost < least) {
        least = cost;
        *label = tried;
      }
    }
}

static size_t count_neighbours(const struct point_labels *labels, struct rectangle box,
                               double distance) {
  size_t count = 0;
  for (size_t i = 0; i < labels->count; i++)
    count += distance_to(box, labels->items[i].point) < distance;
  return count;
}

static size_t crowding(const struct point_labels *labels, size_t index) {
  struct spot point = labels->items[index].point;
  return count_neighbours(labels, (struct rectangle){point.x, point.y}, NEIGHBOURHOOD);
}

bool point_labels_place(struct point_labels *labels, struct rectangle frame, struct strokes lines) {
  struct placing placing = {labels, frame, lines};
  struct places order = {0};
  for (size_t i = 0; i < labels->count; i++)
    LIST_ADD(&order, i);
  LIST_SORT(index, order, labels->count - crowding(labels, index));
  for (int pass = 0; pass < PASSES; pass++)
    FOR_EACH (index, order)
      choose_place(&placing, index);
  bool all_fit = true;
  FOR_EACH_POINTER (label, *labels) {
    all_fit &= label->is_placed;
    if (!label->is_placed)
      *label = moved(*label, MARKER_RADIUS, 0);
    label->needs_leader |= count_neighbours(labels, label->box, 2 * MARKER_RADIUS) > 1;
  }
  return all_fit;
}
