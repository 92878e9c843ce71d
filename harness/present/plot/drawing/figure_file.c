#include "harness/present/plot/drawing/figure_file.h"

#include "harness/present/plot/drawing/lettering.h"
#include "harness/present/plot/drawing/page.h"

#include <assert.h>

static void write_axis(FILE *out, char letter, const struct fitted_axis *axis) {
  fprintf(out, "%sset logscale %c; set %crange [%.6e:%.6e]; set %ctics (", axis->is_log ? "" : "un",
          letter, letter, axis->low, axis->high, letter);
  for (size_t i = 0; i < axis->tick_count; i++)
    fprintf(out, "%s\"%s\" %.6e", i ? ", " : "", axis->ticks[i].label, axis->ticks[i].value);
  fputc(')', out);
  if (axis->is_log_of_one_more)
    fprintf(out, "; set nonlinear %c via log(1 + %c) inverse exp(%c) - 1", letter, letter, letter);
}

// Commands that the script evaluates before it draws the panel.
static void write_frame(FILE *out, const struct plot_figure *figure, size_t index,
                        const struct panel_frame *frame) {
  const struct panel *panel = figure->panels.items[index];
  fprintf(out, "frame[%zu] = place(%.1f, %.1f, %.1f, %.1f)\n", index + 1, frame->left, frame->top,
          frame->width, frame->height);
  fprintf(out, "x_axis[%zu] = '", index + 1);
  if (panel->columns.count)
    fprintf(out, "set xrange [0.5:%zu.5]", panel->columns.count);
  else
    write_axis(out, 'x', &frame->x);
  for (size_t i = 0; i < panel->marks.count; i++)
    if (panel->marks.items[i].x >= frame->x.low && panel->marks.items[i].x <= frame->x.high)
      fprintf(out, "; eval mark(%.6e)", panel->marks.items[i].x);
  fprintf(out, "'\ny_axis[%zu] = '", index + 1);
  if (chart_has_y_axis(figure->chart))
    write_axis(out, 'y', &frame->y);
  else
    fprintf(out, "set yrange [%zu.5:0.5]", figure->rows.count);
  fputs("'\n", out);
}

// Each row starts with a number, so no row can be taken for the END that closes the data block.
static void write_point(FILE *out, const struct plot_point *point) {
  const double numbers[] = {point->x.value, point->y.value, point->x.low, point->x.high,
                            point->y.low,   point->y.high,  point->shade};
  fprintf(out, "%zu", point->series);
  for (size_t i = 0; i < COUNT_OF(numbers); i++)
    fprintf(out, isfinite(numbers[i]) ? " %.9g" : " NaN", numbers[i]);
  fprintf(out, " \"%s\"\n", point->text ? point->text : "");
}

static void write_strip(FILE *out, size_t panel, const struct plot_point *point) {
  static const char shades[] = "-0123456789abcdefghijklmnopqrstuvwxyz";
  fprintf(out, "$strip%zu_%.0f << END\n", panel, point->y.value);
  size_t count = strlen(point->cells);
  for (int row = 0; row < 2; row++) {
    for (size_t i = 0; i < size_max(count, 2); i++) { // an image has at least two pixels each way
      const char *shade = strchr(shades, point->cells[i % count]);
      fprintf(out, "%td ", shade ? shade - shades - 1 : -2);
    }
    fputc('\n', out);
  }
  fputs("END\n", out);
}

// Each series of lines is a data set of its own, to be picked by `index`.
static void write_points(FILE *out, const struct plot_figure *figure, size_t index) {
  const struct panel *panel = figure->panels.items[index];
  bool by_series = chart_has_y_axis(figure->chart);
  fprintf(out, "$panel%zu << END\n", index + 1);
  for (size_t series = 1; series <= (by_series ? figure->series.count : 1); series++) {
    size_t written = 0;
    FOR_EACH_POINTER (point, panel->points)
      if (!by_series || point->series == series) {
        write_point(out, point);
        written++;
      }
    if (!written)
      fprintf(out, "%zu NaN NaN NaN NaN NaN NaN NaN \"\"\n", series);
    fputs(by_series ? "\n\n" : "", out);
  }
  fputs("END\n", out);
  FOR_EACH_POINTER (point, panel->points)
    if (point->cells)
      write_strip(out, index + 1, point);
}

static void write_settings(FILE *out, const struct plot_figure *figure,
                           const struct page_layout *page) {
  fprintf(out,
          "page_width = %.1f; page_height = %.1f; font_size = %.1f; key_top = %.1f # in points\n"
          "panels = %zu; series = %zu; rows = %zu\n\n",
          page->width, page->height, page->font_size, page->key_top, figure->panels.count,
          figure->series.count, figure->rows.count);
  for (size_t i = 0; i < figure->series.count; i++) {
    const struct series *series = &figure->series.items[i];
    fprintf(out,
            "set linetype %zu linecolor rgb \"#%06X\" pointtype %d dashtype %d; name%zu = ", i + 1,
            series->style.colour, series->style.marker, series->style.dashes, i + 1);
    gnuplot_write_string(out, series->name, strlen(series->name));
    fputc('\n', out);
  }
}

const char *figure_data_text(const struct plot_figure *figure, const char *format) {
  struct page_layout page = page_lay_out(figure);
  struct text_stream *stream = text_stream_begin();
  FILE *out = stream->out;
  fprintf(out, "# Written by gclab, for its script %s.gp.\nset encoding utf8\n", figure->kind);
  fprintf(out, "if (!exists(\"format\")) { format = \"%s\" }\n", format);
  write_settings(out, figure, &page);
  fputs("\n# series, x, y, x low, x high, y low, y high, shade, text; NaN is a missing value\n",
        out);
  for (size_t i = 0; i < figure->panels.count; i++)
    write_points(out, figure, i);
  fputs("\n# The script runs these commands once it has set up the page.\n$layout << END\n", out);
  fputs("array frame[panels]; array x_axis[panels]; array y_axis[panels]\n", out);
  for (size_t i = 0; i < figure->panels.count; i++)
    write_frame(out, figure, i, &page.frames[i]);
  fprintf(out, "%sEND\n", page.lettering);
  return text_stream_end(stream);
}

static void write_script(FILE *out, const char *name, size_t name_bytes) {
  static const char load[] = "load \"";
  const char *line = embedded_text(pool_format("scripts/plots/%.*s.gp", (int)name_bytes, name));
  assert(line);
  while (*line) {
    size_t bytes = strcspn(line, "\n");
    if (strncmp(line, load, strlen(load)) == 0)
      write_script(out, line + strlen(load), strcspn(line + strlen(load), "."));
    else
      fprintf(out, "%.*s\n", (int)bytes, line);
    line += bytes + (line[bytes] != '\0');
  }
}

const char *figure_script_text(const char *kind) {
  struct text_stream *stream = text_stream_begin();
  write_script(stream->out, kind, strlen(kind));
  return text_stream_end(stream);
}
