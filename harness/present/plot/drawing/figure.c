#include "harness/present/plot/drawing/figure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void figure_destroy(struct figure *figure) {
  for (size_t i = 0; i < figure->panel_count; i++) {
    free(figure->panels[i]->points);
    free(figure->panels[i]);
  }
  for (size_t i = 0; i < figure->text_count; i++)
    free(figure->texts[i]);
  free(figure->panels);
  free(figure->series);
  free(figure->rows);
  free(figure->texts);
}

__attribute__((format(printf, 2, 0))) static const char *
keep_text(struct figure *figure, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  size_t bytes = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  char *text = memory_zeroed(bytes, 1);
  vsnprintf(text, bytes, format, again);
  va_end(again);
  figure->texts = memory_resize(figure->texts, figure->text_count + 1, sizeof(char *));
  return figure->texts[figure->text_count++] = text;
}

const char *figure_text(struct figure *figure, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = keep_text(figure, format, arguments);
  va_end(arguments);
  return text;
}

void figure_note(struct figure *figure, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *sentence = keep_text(figure, format, arguments);
  va_end(arguments);
  if (!figure->note)
    figure->note = sentence;
  else if (!strstr(figure->note, sentence))
    figure->note = figure_text(figure, "%s %s", figure->note, sentence);
}

struct panel *figure_add_panel(struct figure *figure, const char *title, struct axis x,
                               struct axis y) {
  struct panel *panel = memory_zeroed(1, sizeof *panel);
  *panel = (struct panel){.title = title, .x = x, .y = y};
  figure->panels = memory_resize(figure->panels, figure->panel_count + 1, sizeof(struct panel *));
  return figure->panels[figure->panel_count++] = panel;
}

size_t figure_add_series(struct figure *figure, const char *name, struct style style) {
  figure->series = memory_resize(figure->series, figure->series_count + 1, sizeof(struct series));
  figure->series[figure->series_count] = (struct series){name, style};
  return ++figure->series_count;
}

size_t figure_add_row(struct figure *figure, const char *label) {
  figure->rows = memory_resize(figure->rows, figure->row_count + 1, sizeof(char *));
  figure->rows[figure->row_count] = label;
  return ++figure->row_count;
}

void panel_add(struct panel *panel, struct point point) {
  panel->points =
      memory_grow(panel->points, &panel->point_capacity, panel->point_count + 1, sizeof point);
  panel->points[panel->point_count++] = point;
}

bool figure_has_values(const struct figure *figure) {
  for (size_t i = 0; i < figure->panel_count; i++) {
    const struct panel *panel = figure->panels[i];
    for (size_t j = 0; j < panel->point_count; j++) {
      const struct point *point = &panel->points[j];
      if (point->series && isfinite(point->x.value) && isfinite(point->y.value))
        return true;
    }
  }
  return false;
}
