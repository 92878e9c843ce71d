#include "harness/present/plot/plot.h"

#include "harness/present/plot/drawing/figure_file.h"
#include "harness/result/result_file.h"

#include <ctype.h>

bool plot_parse_kinds(struct texts given, uint32_t *kinds, struct error *error) {
  struct texts names = {0};
  for (size_t i = 0; figure_kinds[i].name; i++)
    LIST_ADD(&names, figure_kinds[i].name);
  for (size_t i = 0, index = 0; i < given.count; i++) {
    if (!parse_listed_name(given.items[i], names, "kind of figure", &index, error))
      return false;
    *kinds |= 1U << index;
  }
  return true;
}

bool plot_add_collector(const char *name, struct cases cases, struct texts *collectors,
                        struct error *error) {
  struct texts as_typed = {0}, variants = {0};
  FOR_EACH (entry, cases) {
    const char *spelled = entry->spec.collector;
    if (name_equals(spelled, name))
      texts_add_new(&as_typed, spelled);
    if (name_equals(entry->spec.collector_name, name))
      texts_add_new(&variants, spelled);
  }
  struct texts found = as_typed.count > 0 ? as_typed : variants;
  FOR_EACH (spelled, found)
    texts_add_new(collectors, spelled);
  return found.count > 0 || FAIL(error, "the result has no collector '%s'; it has %s", name,
                                 texts_joined(cases_collectors(cases), ", "));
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

static const char *unused_name(const struct pictures *pictures, const struct plot_figure *figure) {
  const char *stem = file_name_from(pool_format("%s %s", figure->kind, figure->name_suffix));
  const char *name = stem;
  for (size_t number = 2; LIST_ANY(other, *pictures, strcmp(other.name, name) == 0); number++)
    name = pool_format("%s-%zu", stem, number);
  return name;
}

// The mark goes before the last keyword, where it moves nothing that the file's index points to.
static void mark_pdf(struct picture *picture) {
  size_t head_bytes = picture->byte_count;
  while (head_bytes > 0 && strncmp(picture->bytes + head_bytes, "startxref\n", 10) != 0)
    head_bytes--;
  size_t tail_bytes = picture->byte_count - head_bytes;
  picture->byte_count += strlen(PDF_MARK);
  char *marked = pool_take(picture->byte_count + 1, 1);
  char *tail = stpcpy(mempcpy(marked, picture->bytes, head_bytes), PDF_MARK);
  memcpy(tail, picture->bytes + head_bytes, tail_bytes);
  picture->bytes = marked;
}

// Sets the picture's data and bytes from its figure.
static bool draw(struct picture *picture, const char *format, struct error *error) {
  picture->data = figure_data_text(picture->figure, format);
  const char *input = pool_format("%s%s", picture->data, figure_script_text(picture->kind->name));
  char *bytes = gnuplot_run(input, &picture->byte_count, error);
  if (!bytes)
    return FAIL_IN(error, "cannot draw '%s'", picture->figure->title);
  if (strcmp(format, "svg") == 0)
    picture->byte_count = svg_tidy(bytes);
  picture->bytes = bytes;
  if (strcmp(format, "pdf") == 0)
    mark_pdf(picture);
  return true;
}

const char *picture_narrow_svg(const struct picture *picture) {
  struct plot_figure figure = *picture->figure;
  FOR_EACH (panel, figure.panels)
    if (panel->columns.count > MOST_NARROW_COLUMNS)
      return NULL;
  figure.width = WIDTH_COLUMN;
  struct picture narrow = {.kind = picture->kind, .figure = &figure};
  struct error unused;
  return draw(&narrow, "svg", &unused) ? narrow.bytes : NULL;
}

bool pictures_draw(struct pictures *pictures, const struct result *result,
                   const struct plot_options *options, struct error *error) {
  *pictures = (struct pictures){0};
  struct plotter plotter =
      plotter_create(result, options->width, options->every_group, options->collectors);
  bool drawn = gnuplot_run("", &(size_t){0}, error);
  for (const struct figure_kind *kind = figure_kinds; drawn && kind->name; kind++) {
    if (options->kinds && !(options->kinds >> (kind - figure_kinds) & 1))
      continue;
    FOR_EACH (finished, figures_of_kind(&plotter, kind)) {
      struct picture picture = {kind, unused_name(pictures, finished.figure), finished.figure,
                                finished.group};
      if (!draw(&picture, options->format, error))
        return false;
      LIST_ADD(pictures, picture);
    }
  }
  return drawn;
}

struct figure_file {
  const char *path, *bytes;
  size_t byte_count;
};

struct figure_files {
  LIST_OF(struct figure_file);
};

static void add_files(struct figure_files *files, const struct picture *picture, const char *folder,
                      const struct plot_options *options) {
  const char *name = picture->name, *stem = pool_format("%s/%s", folder, name);
  LIST_ADD(files, (struct figure_file){pool_format("%s.%s", stem, options->format), picture->bytes,
                                       picture->byte_count});
  if (!options->keep_sources)
    return;
  const char *script = pool_format("# In this folder, run: gnuplot %s.gp\nload \"%s.data\"\n\n%s",
                                   name, name, figure_script_text(picture->kind->name));
  const char *data = pool_format("picture = \"%s\"\n%s", name, picture->data);
  LIST_ADD(files, (struct figure_file){pool_format("%s.gp", stem), script, strlen(script)});
  LIST_ADD(files, (struct figure_file){pool_format("%s.data", stem), data, strlen(data)});
}

bool pictures_write(const struct pictures *pictures, const char *folder,
                    const struct plot_options *options, struct error *error) {
  if (!*folder)
    return FAIL(error, "the folder for the figures has an empty name");
  struct figure_files files = {0};
  FOR_EACH_POINTER (picture, *pictures)
    add_files(&files, picture, folder, options);
  FOR_EACH (file, files)
    if (!may_replace(file.path, OUTPUT_FIGURE, options->force, error))
      return false;
  FOR_EACH (file, files)
    if (!file_write(file.path, file.bytes, file.byte_count, error))
      return false;
  return true;
}
