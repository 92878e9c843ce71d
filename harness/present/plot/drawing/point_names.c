#include "harness/present/plot/drawing/point_labels.h"

#include "harness/present/plot/drawing/lettering.h"

static const double LINE_HEIGHT = 1.2, WIDEST_NAME = 17; // in ems

enum { MOST_NAME_LINES = 5 };

// A value off its axis is taken to be at the edge of the frame.
static struct spot spot_of(const struct panel_frame *frame, double x, double y) {
  double across = fmin(1, fmax(0, axis_share(&frame->x, x)));
  double up = fmin(1, fmax(0, axis_share(&frame->y, y)));
  return (struct spot){frame->left + across * frame->width, frame->top + (1 - up) * frame->height};
}

// The points' intervals, and the lines that join points.
static struct strokes strokes_of(const struct panel *panel, const struct panel_frame *frame) {
  struct strokes strokes = {0};
  FOR_EACH_POINTER (point, panel->points) {
    struct estimate x = point->x, y = point->y;
    if (isfinite(x.low))
      LIST_ADD(&strokes,
               (struct stroke){spot_of(frame, x.low, y.value), spot_of(frame, x.high, y.value)});
    if (isfinite(y.low))
      LIST_ADD(&strokes,
               (struct stroke){spot_of(frame, x.value, y.low), spot_of(frame, x.value, y.high)});
    if (point->is_joined)
      LIST_ADD(&strokes, (struct stroke){spot_of(frame, point[-1].x.value, point[-1].y.value),
                                         spot_of(frame, x.value, y.value)});
  }
  return strokes;
}

// A comma after each name but the last shows that they belong to one point.
static struct paragraph name_lines(const struct plot_point *point, size_t index) {
  const char *name =
      pool_format("%s%s", point->names.items[index], index + 1 < point->names.count ? "," : "");
  return text_wrap(name, WIDEST_NAME, MOST_NAME_LINES);
}

static struct point_label label_of(const struct plot_point *point, const struct panel_frame *frame,
                                   double em) {
  struct point_label label = {spot_of(frame, point->x.value, point->y.value)};
  for (size_t i = 0; i < point->names.count; i++) {
    struct paragraph name = name_lines(point, i);
    label.box.width = fmax(label.box.width, name.width * em);
    label.box.height += (double)name.count * LINE_HEIGHT * em;
  }
  return label;
}

// The text is narrower than its box in most fonts, so it keeps to the side where its point is.
static void write_label(FILE *out, const struct plot_point *point, const struct point_label *label,
                        double em) {
  struct rectangle box = label->box;
  double offset = box.left + box.width / 2 - label->point.x;
  double share = offset > 1 ? 0 : offset < -1 ? 1 : 0.5, y = box.top + LINE_HEIGHT * em / 2;
  const char *options = pool_format("%s font small front", offset > 1    ? "left"
                                                           : offset < -1 ? "right"
                                                                         : "center");
  for (size_t i = 0; i < point->names.count; i++) {
    struct paragraph name = name_lines(point, i);
    for (size_t line = 0; line < name.count; line++, y += LINE_HEIGHT * em)
      paragraph_write_line(out, &name, line, box.left + share * box.width, y, options);
  }
  if (label->needs_leader)
    fprintf(out, "eval leader(%.1f, %.1f, %.1f, %.1f)\n", label->leader.from.x,
            label->leader.from.y, label->leader.to.x, label->leader.to.y);
}

bool point_names_write(FILE *out, const struct panel *panel, const struct panel_frame *frame,
                       double em) {
  struct plot_points named = {0};
  struct point_labels labels = {0};
  FOR_EACH_POINTER (point, panel->points)
    if (point->names.count > 0) {
      LIST_ADD(&named, *point);
      LIST_ADD(&labels, label_of(point, frame, em));
    }
  struct rectangle inside = {frame->left + 2, frame->top, frame->width, frame->height - 2};
  bool all_fit = point_labels_place(&labels, inside, strokes_of(panel, frame));
  for (size_t i = 0; i < named.count; i++)
    write_label(out, &named.items[i], &labels.items[i], em);
  return all_fit;
}
