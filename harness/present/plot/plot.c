#include "harness/present/plot/plot.h"

#include "base/output_file.h"
#include "base/parse.h"
#include "harness/present/plot/drawing/figure_file.h"
#include "harness/present/plot/drawing/gnuplot.h"
#include "harness/present/plot/drawing/svg.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

bool plot_parse_kinds(const char *list, uint32_t *kinds, struct error *error) {
  const char *names[sizeof *kinds * 8 + 1] = {0};
  for (size_t i = 0; figure_kinds[i].name; i++)
    names[i] = figure_kinds[i].name;
  char **words = split_text(list, ',');
  bool is_known = true;
  for (char **word = words; is_known && *word; word++) {
    size_t index = 0;
    is_known = parse_name(*word, names, "kind of figure", &index, error);
    *kinds |= is_known ? 1U << index : 0;
  }
  free(words);
  return is_known;
}

// Lower-case letters and digits, with one hyphen for each run of anything else. Of a long text only
// the two ends are kept, since a path's last part says the most.
static const char *file_name_from(const char *text) {
  enum { END_BYTES = 48 };
  char *name = pool_take(strlen(text) + 1, 1);
  size_t length = 0;
  for (bool gap = false; *text; text++) {
    bool is_plain = isalnum((unsigned char)*text);
    if (is_plain && gap)
      name[length++] = '-';
    if (is_plain)
      name[length++] = (char)tolower((unsigned char)*text);
    gap = !is_plain;
  }
  if (length > 2 * END_BYTES)
    memmove(name + END_BYTES, name + length - END_BYTES, END_BYTES + 1);
  return name;
}

static bool has_name(const struct pictures *pictures, const char *name) {
  for (size_t i = 0; i < pictures->count; i++)
    if (strcmp(pictures->items[i].name, name) == 0)
      return true;
  return false;
}

static const char *unused_name(const struct pictures *pictures, const struct plot_figure *figure) {
  const char *stem = file_name_from(pool_format("%s %s", figure->kind, figure->name_suffix));
  const char *name = stem;
  for (size_t number = 2; has_name(pictures, name); number++)
    name = pool_format("%s-%zu", stem, number);
  return name;
}

static bool draw(struct pictures *pictures, const struct figure_kind *kind,
                 const struct plot_figure *figure, const char *format, struct error *error) {
  const char *data = figure_data_text(figure, format);
  size_t count = 0;
  char *bytes =
      gnuplot_run(pool_format("%s%s", data, figure_script_text(kind->name)), &count, error);
  if (!bytes)
    return FAIL_IN(error, "cannot draw '%s'", figure->title);
  if (strcmp(format, "svg") == 0)
    count = svg_tidy(bytes);
  const char *name = unused_name(pictures, figure);
  LIST_ADD(pictures, (struct picture){kind, name, figure->title, bytes, count, data});
  return true;
}

bool pictures_draw(struct pictures *pictures, const struct result *result,
                   const struct plot_options *options, struct error *error) {
  *pictures = (struct pictures){0};
  struct plotter plotter = plotter_create(result, options->width, options->every_group);
  bool drawn = gnuplot_check(error);
  for (const struct figure_kind *kind = figure_kinds; drawn && kind->name; kind++) {
    if (options->kinds && !(options->kinds >> (kind - figure_kinds) & 1))
      continue;
    struct figure_list figures = figures_of_kind(&plotter, kind);
    for (size_t i = 0; drawn && i < figures.count; i++)
      drawn = draw(pictures, kind, figures.items[i], options->format, error);
  }
  return drawn;
}

static bool write_one(const char *folder, const char *name, const char *extension,
                      const char *bytes, size_t count, struct error *error) {
  return file_write(pool_format("%s/%s.%s", folder, name, extension), bytes, count, error);
}

static bool write_sources(const struct picture *picture, const char *folder, struct error *error) {
  const char *name = picture->name;
  const char *script = pool_format("# In this folder, run: gnuplot %s.gp\nload \"%s.data\"\n\n%s",
                                   name, name, figure_script_text(picture->kind->name));
  const char *data = pool_format("picture = \"%s\"\n%s", name, picture->data);
  return write_one(folder, name, "gp", script, strlen(script), error) &&
         write_one(folder, name, "data", data, strlen(data), error);
}

bool pictures_write(const struct pictures *pictures, const char *folder,
                    const struct plot_options *options, struct error *error) {
  if (!*folder)
    return FAIL(error, "the folder for the figures has an empty name");
  for (size_t i = 0; i < pictures->count; i++) {
    const struct picture *picture = &pictures->items[i];
    if (!write_one(folder, picture->name, options->format, picture->bytes, picture->byte_count,
                   error) ||
        (options->keep_sources && !write_sources(picture, folder, error)))
      return false;
  }
  return true;
}
