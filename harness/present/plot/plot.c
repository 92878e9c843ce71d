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
  bool known = true;
  for (char **word = words; known && *word; word++) {
    size_t index = 0;
    known = parse_name(*word, names, "kind of figure", &index, error);
    *kinds |= known ? 1U << index : 0;
  }
  free(words);
  return known;
}

// Lower-case letters and digits, with one hyphen for each run of anything else. Of a long text only
// the two ends are kept, since a path's last part says the most.
static char *file_name_from(const char *text) {
  enum { END_BYTES = 48 };
  char *name = memory_zeroed(strlen(text) + 1, 1);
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

static bool has_name(const struct gallery *gallery, const char *name) {
  for (size_t i = 0; i < gallery->count; i++)
    if (strcmp(gallery->pictures[i].name, name) == 0)
      return true;
  return false;
}

static char *unused_name(const struct gallery *gallery, const struct figure *figure) {
  char *words = text_format("%s %s", figure->kind, figure->subject);
  char *stem = file_name_from(words), *name = text_format("%s", stem);
  for (size_t number = 2; has_name(gallery, name); number++) {
    free(name);
    name = text_format("%s-%zu", stem, number);
  }
  free(stem);
  free(words);
  return name;
}

static bool draw(struct gallery *gallery, const struct figure_kind *kind,
                 const struct figure *figure, const char *format, struct error *error) {
  char *data = figure_data_text(figure, format), *script = figure_script_text(kind->name);
  char *input = text_format("%s%s", data, script);
  struct picture picture = {.kind = kind, .data = data};
  picture.bytes = gnuplot_run(input, &picture.byte_count, error);
  free(input);
  free(script);
  if (!picture.bytes) {
    free(data);
    return FAIL_IN(error, "cannot draw '%s'", figure->title);
  }
  if (strcmp(format, "svg") == 0)
    picture.byte_count = svg_tidy(picture.bytes);
  picture.name = unused_name(gallery, figure);
  picture.title = text_format("%s", figure->title);
  gallery->pictures = memory_resize(gallery->pictures, gallery->count + 1, sizeof picture);
  gallery->pictures[gallery->count++] = picture;
  return true;
}

bool gallery_draw(struct gallery *gallery, const json_t *result, const struct plot_options *options,
                  struct error *error) {
  *gallery = (struct gallery){0};
  struct survey survey = survey_create(result, options->width, options->every_group);
  bool drawn = gnuplot_check(error);
  for (const struct figure_kind *kind = figure_kinds; drawn && kind->name; kind++) {
    if (options->kinds && !(options->kinds >> (kind - figure_kinds) & 1))
      continue;
    size_t first = survey.figure_count;
    survey_add_kind(&survey, kind);
    for (size_t i = first; drawn && i < survey.figure_count; i++)
      drawn = draw(gallery, kind, survey.figures[i], options->format, error);
  }
  survey_destroy(&survey);
  return drawn;
}

static bool write_one(const char *folder, const char *name, const char *extension,
                      const char *bytes, size_t count, struct error *error) {
  char *path = text_format("%s/%s.%s", folder, name, extension);
  bool written = file_write(path, bytes, count, error);
  free(path);
  return written;
}

static bool write_sources(const struct picture *picture, const char *folder, struct error *error) {
  const char *name = picture->name;
  char *body = figure_script_text(picture->kind->name);
  char *script =
      text_format("# In this folder, run: gnuplot %s.gp\nload \"%s.data\"\n\n%s", name, name, body);
  char *data = text_format("picture = \"%s\"\n%s", name, picture->data);
  bool written = write_one(folder, name, "gp", script, strlen(script), error) &&
                 write_one(folder, name, "data", data, strlen(data), error);
  free(data);
  free(script);
  free(body);
  return written;
}

bool gallery_write(const struct gallery *gallery, const char *folder,
                   const struct plot_options *options, struct error *error) {
  if (!*folder)
    return FAIL(error, "the folder for the figures has an empty name");
  for (size_t i = 0; i < gallery->count; i++) {
    const struct picture *picture = &gallery->pictures[i];
    if (!write_one(folder, picture->name, options->format, picture->bytes, picture->byte_count,
                   error) ||
        (options->keep_sources && !write_sources(picture, folder, error)))
      return false;
  }
  return true;
}

void gallery_destroy(struct gallery *gallery) {
  for (size_t i = 0; i < gallery->count; i++) {
    free(gallery->pictures[i].name);
    free(gallery->pictures[i].title);
    free(gallery->pictures[i].bytes);
    free(gallery->pictures[i].data);
  }
  free(gallery->pictures);
}
