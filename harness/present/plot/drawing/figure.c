#include "harness/present/plot/drawing/figure.h"

void figure_note(struct plot_figure *figure, const char *sentence) {
  if (!figure->note)
    figure->note = sentence;
  else if (!strstr(figure->note, sentence))
    figure->note = pool_format("%s %s", figure->note, sentence);
}

struct panel *figure_add_panel(struct plot_figure *figure, const char *title, struct axis x,
                               struct axis y) {
  struct panel *panel = pool_take(1, sizeof *panel);
  *panel = (struct panel){.title = title, .x = x, .y = y};
  LIST_ADD(&figure->panels, panel);
  return panel;
}

size_t figure_add_series(struct plot_figure *figure, const char *name, struct series_style style) {
  LIST_ADD(&figure->series, (struct series){name, style});
  return figure->series.count;
}

size_t figure_series(struct plot_figure *figure, const char *name, struct series_style style) {
  for (size_t i = 0; i < figure->series.count; i++)
    if (texts_are_equal(figure->series.items[i].name, name))
      return i + 1;
  return figure_add_series(figure, name, style);
}

size_t figure_add_row(struct plot_figure *figure, const char *label) {
  LIST_ADD(&figure->rows, label);
  return figure->rows.count;
}

void panel_add(struct panel *panel, struct plot_point point) {
  LIST_ADD(&panel->points, point);
}

bool figure_has_values(const struct plot_figure *figure) {
  return LIST_ANY(panel, figure->panels,
                  LIST_ANY(point, panel->points,
                           point.series && isfinite(point.x.value) && isfinite(point.y.value)));
}
