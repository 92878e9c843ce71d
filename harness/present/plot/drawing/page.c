#include "harness/present/plot/drawing/page.h"

#include "harness/present/plot/drawing/lettering.h"
#include "harness/present/plot/drawing/point_labels.h"

// In points. The two widths are those of ACM's two-column format.
static const double PAGE_WIDTH = 504, COLUMN_WIDTH = 240, EDGE = 3, GAP = 10;
// In ems.
static const double LINE_HEIGHT = 1.25, BOLD_WIDENING = 1.14;

enum { MOST_LABEL_LINES = 5, MOST_TITLE_LINES = 6 };

struct typesetter {
  const struct plot_figure *figure;
  struct page_layout page;
  FILE *out;
  double em, line; // in points
  double y;        // the top of the space that is still free
  double label_width, row_height;
  double stretch;  // of the height of a chart of points
  bool is_crowded; // some of its names found no free place
};

static struct paragraph wrap(const struct typesetter *self, const char *text, double width,
                             size_t most_lines) {
  return text_wrap(text, width / self->em, most_lines);
}

static double height_of(const struct typesetter *self, const struct paragraph *paragraph) {
  return (double)paragraph->count * self->line;
}

// Returns the y below it.
static double put(struct typesetter *self, struct paragraph paragraph, double x, double top,
                  const char *options) {
  for (size_t i = 0; i < paragraph.count; i++)
    paragraph_write_line(self->out, &paragraph, i, x, top + ((double)i + 0.5) * self->line,
                         options);
  return top + height_of(self, &paragraph);
}

// For text that reads upwards.
static void put_turned(struct typesetter *self, struct paragraph paragraph, double left, double y,
                       const char *options) {
  for (size_t i = 0; i < paragraph.count; i++)
    paragraph_write_line(self->out, &paragraph, i, left + ((double)i + 0.5) * self->line, y,
                         options);
}

static struct paragraph row_label(const struct typesetter *self, size_t row) {
  return wrap(self, self->figure->rows.items[row], fmin(self->page.width * 0.4, 160),
              MOST_LABEL_LINES);
}

static void find_row_sizes(struct typesetter *self) {
  for (size_t i = 0; i < self->figure->rows.count; i++) {
    struct paragraph label = row_label(self, i);
    self->label_width = fmax(self->label_width, label.width * self->em + 4);
    self->row_height = fmax(self->row_height, height_of(self, &label) + 1.5);
  }
}

static void put_row_labels(struct typesetter *self) {
  for (size_t i = 0; i < self->figure->rows.count; i++) {
    struct paragraph label = row_label(self, i);
    double middle = self->y + ((double)i + 0.5) * self->row_height;
    put(self, label, EDGE + self->label_width - 4, middle - height_of(self, &label) / 2, "right");
  }
}

// The labels are horizontal if the cells are wide enough, and else they read upwards. Returns the y
// below them.
static double put_column_labels(struct typesetter *self, const struct panel *panel,
                                const struct panel_frame *frame) {
  double cell = frame->width / (double)panel->columns.count;
  double top = frame->top + frame->height + 3, bottom = top;
  for (size_t i = 0; i < panel->columns.count; i++) {
    double middle = frame->left + ((double)i + 0.5) * cell;
    if (cell > 7 * self->em) {
      struct paragraph label = wrap(self, panel->columns.items[i], cell - 4, MAX_TEXT_LINES);
      bottom = fmax(bottom, put(self, label, middle, top, "center"));
      continue;
    }
    struct paragraph label = {.is_cut = true};
    for (int ems = 10; label.is_cut && ems <= 40; ems += 2)
      label = text_wrap(panel->columns.items[i], ems, (size_t)fmax(1, (cell - 3) / self->line));
    put_turned(self, label, middle - height_of(self, &label) / 2, top, "right rotate by 90");
    bottom = fmax(bottom, top + label.width * self->em);
  }
  return bottom + 2;
}

// Moves the frame's left edge to make room.
static void put_y_axis(struct typesetter *self, const struct panel *panel,
                       struct panel_frame *frame) {
  frame->y = axis_fit(panel, AXIS_Y, frame->height / self->em);
  struct paragraph label = wrap(self, panel->y.label, frame->height + self->line, MOST_LABEL_LINES);
  put_turned(self, label, frame->left, frame->top + frame->height / 2, "center rotate by 90");
  double ticks = 2;
  for (size_t i = 0; i < frame->y.tick_count; i++)
    ticks = fmax(ticks, text_width(frame->y.ticks[i].label));
  double room = height_of(self, &label) + (ticks + 1) * self->em;
  frame->left += room;
  frame->width -= room;
}

// The marks are in rising order. A name is left out if its mark is out of range, or if it would
// touch the name before it.
static void put_mark_names(struct typesetter *self, const struct panel *panel,
                           const struct panel_frame *frame) {
  double taken = 0;
  FOR_EACH (mark, panel->marks) {
    double share = axis_share(&frame->x, mark.x);
    struct paragraph name = wrap(self, mark.name, frame->width, 1);
    double half = name.width * self->em / 2;
    double x = fmin(frame->left + share * frame->width, frame->left + frame->width - half);
    if (share >= 0 && share <= 1 && x - half > taken) {
      put(self, name, x, frame->top - self->line - 1, "center textcolor rgb grey");
      taken = x + half;
    }
  }
}

// Returns the y below it.
static double put_panel(struct typesetter *self, const struct panel *panel,
                        struct panel_frame *frame) {
  if (chart_has_y_axis(self->figure->chart))
    put_y_axis(self, panel, frame);
  frame->x = axis_fit(panel, AXIS_X, frame->width / self->em);
  if (self->figure->chart == CHART_POINTS)
    self->is_crowded |= !point_names_write(self->out, panel, frame, self->em - 1);
  put_mark_names(self, panel, frame);
  double top = panel->columns.count ? put_column_labels(self, panel, frame)
                                    : frame->top + frame->height + self->line + 4;
  return put(self, wrap(self, panel->x.label, frame->width + GAP / 2, MOST_LABEL_LINES),
             frame->left + frame->width / 2, top, "center");
}

static double panel_height(const struct typesetter *self, double width) {
  if (self->figure->chart == CHART_POINTS) {
    size_t names = 0;
    const struct plot_points *points = &self->figure->panels.items[0]->points;
    FOR_EACH (point, *points)
      names += point.names.count;
    return fmin(fmin(0.45 * width, 150) + 6 * (double)names, 300) * self->stretch;
  }
  if (self->figure->chart != CHART_LINES)
    return (double)self->figure->rows.count * self->row_height;
  // In a paper's column the panels stand one above another, and must still fit on the page.
  bool is_tall = self->figure->width == WIDTH_COLUMN && self->figure->panels.count > 2;
  return fmin((is_tall ? 0.36 : 0.58) * width, 200);
}

// Places `count` panels side by side, each `width` wide.
static void put_band(struct typesetter *self, size_t first, size_t count, double width) {
  struct panel *const *panels = self->figure->panels.items + first;
  struct panel_frame *frames = self->page.frames + first;
  double height = panel_height(self, width);
  double top = self->y;
  for (size_t i = 0; i < count; i++) {
    frames[i] = (struct panel_frame){.left = EDGE + self->label_width + (double)i * (width + GAP),
                                     .width = width,
                                     .height = height};
    struct paragraph title = wrap(self, panels[i]->title, width, MOST_TITLE_LINES);
    double below = put(self, title, frames[i].left + width / 2, top, "center");
    self->y = fmax(self->y, below + 2 + (panels[i]->marks.count ? self->line : 0));
  }
  self->y += chart_has_y_axis(self->figure->chart) ? 3 : 0; // the top tick's label sticks out
  put_row_labels(self);
  top = self->y;
  for (size_t i = 0; i < count; i++) {
    frames[i].top = top;
    self->y = fmax(self->y, put_panel(self, panels[i], &frames[i]) + 6);
  }
}

// In ems.
static double narrowest_panel(const struct plot_figure *figure) {
  size_t columns = 0;
  FOR_EACH (panel, figure->panels)
    columns = size_max(columns, panel->columns.count);
  if (figure->chart == CHART_GRID)
    return 5.5 * (double)columns;
  if (chart_has_y_axis(figure->chart))
    return figure->panels.count > 4 ? 19 : 24;
  return figure->chart == CHART_STRIPS ? 16 : 8;
}

static void put_panels(struct typesetter *self) {
  size_t count = self->figure->panels.count;
  double room = self->page.width - EDGE - self->label_width;
  double fitting = room / (narrowest_panel(self->figure) * self->em + GAP);
  if (self->figure->has_pairs)
    fitting = fmin(fitting, 2);
  size_t across = divide_up(count, divide_up(count, (size_t)fmax(1, fitting)));
  for (size_t first = 0; first < count; first += across)
    put_band(self, first, size_min(across, count - first), room / (double)across - GAP);
}

static void put_legend(struct typesetter *self) {
  const struct plot_figure *figure = self->figure;
  double room = self->page.width - 2 * EDGE, sample = figure->chart == CHART_LINES ? 24 : 13;
  double name_width = fmin(room / 2, 200) - sample - 4, widest = 0;
  for (size_t i = 0; i < figure->series.count; i++)
    widest =
        fmax(widest, wrap(self, figure->series.items[i].name, name_width, MOST_LABEL_LINES).width);
  double entry = sample + widest * self->em + 3;
  size_t across = size_max(1, size_min((size_t)(room / entry), figure->series.count));
  entry = fmin(room / (double)across, entry + GAP);
  double top = self->y;
  for (size_t i = 0; i < figure->series.count; i++) {
    top = i % across ? top : self->y;
    double left = EDGE + (double)(i % across) * entry;
    if (*figure->series.items[i].name)
      fprintf(self->out, "eval legend_sample(%zu, %.1f, %.1f)\n", i + 1, left,
              top + self->line / 2);
    struct paragraph name = wrap(self, figure->series.items[i].name, name_width, MOST_LABEL_LINES);
    self->y = fmax(self->y, put(self, name, left + sample, top, "left"));
  }
  self->y += 4;
}

// False if it is too crowded.
static bool typeset(const struct plot_figure *figure, double stretch, struct page_layout *page) {
  bool narrow = figure->width == WIDTH_COLUMN;
  struct typesetter self = {.figure = figure, .em = narrow ? 7 : 8, .stretch = stretch};
  self.line = self.em * LINE_HEIGHT;
  self.page =
      (struct page_layout){.width = narrow ? COLUMN_WIDTH : PAGE_WIDTH,
                           .font_size = self.em,
                           .frames = pool_take(figure->panels.count, sizeof(struct panel_frame))};
  struct text_stream *lettering = text_stream_begin();
  self.out = lettering->out;
  double room = self.page.width - 2 * EDGE;
  struct paragraph title = wrap(&self, figure->title, room / BOLD_WIDENING, MOST_TITLE_LINES);
  self.y = put(&self, title, EDGE, EDGE, "left font bold") + 4;
  find_row_sizes(&self);
  put_panels(&self);
  self.page.key_top = self.y;
  if (figure->chart == CHART_STRIPS || figure->chart == CHART_GRID)
    self.y += 2 * self.line + 4;
  else if (figure->chart != CHART_BARS && figure->series.count > 0)
    put_legend(&self);
  struct paragraph note = wrap(&self, figure->note, room * self.em / (self.em - 1), MAX_TEXT_LINES);
  self.line = (self.em - 1) * LINE_HEIGHT;
  self.page.height =
      ceil(put(&self, note, EDGE, self.y, "left font small textcolor rgb grey") + EDGE);
  self.page.lettering = text_stream_end(lettering);
  *page = self.page;
  return !self.is_crowded;
}

// A chart of points grows taller until all its names have room.
struct page_layout page_lay_out(const struct plot_figure *figure) {
  enum { MOST_TRIES = 8 };
  struct page_layout page;
  int tries = 0;
  while (!typeset(figure, pow(1.3, tries), &page) && tries + 1 < MOST_TRIES)
    tries++;
  return page;
}
