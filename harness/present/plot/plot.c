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

struct names {
  struct texts taken;
  struct places_by_key by_stem;
};

static const char *unused_name(struct names *names, const struct plot_figure *figure) {
  const char *stem = file_name_from(pool_format("%s %s", figure->kind, figure->name_suffix));
  size_t place = names->taken.count;
  ADD_UNDER_KEY(&names->by_stem, stem, place);
  for (size_t number = LIST_UNDER_KEY(names->by_stem, stem).count; names->taken.count == place;
       number++)
    texts_add_new(&names->taken, number > 1 ? pool_format("%s-%zu", stem, number) : stem);
  return names->taken.items[place];
}

bool pictures_draw(struct pictures *pictures, const struct result *result,
                   const struct plot_options *options, struct error *error) {
  *pictures = (struct pictures){0};
  struct plotter plotter =
      plotter_create(result, options->width, options->every_group, options->collectors);
  struct names names = {0};
  for (const struct figure_kind *kind = figure_kinds; kind->name; kind++)
    if (!options->kinds || options->kinds >> (kind - figure_kinds) & 1)
      FOR_EACH (finished, figures_of_kind(&plotter, kind))
        LIST_ADD(pictures, (struct picture){kind, unused_name(&names, finished.figure),
                                            finished.figure, finished.group});
  pictures_render(*pictures, options->format);
  struct picture failed = LIST_FIND(picture, *pictures, picture.trouble != NULL);
  if (pictures->count > 0 && !failed.trouble)
    return true;
  // If gnuplot cannot even run an empty script, no figure is to blame.
  return gnuplot_run("", &(size_t){0}, error) &&
         (!failed.trouble ||
          FAIL(error, "cannot draw '%s': %s", failed.figure->title, failed.trouble));
}

void pictures_draw_narrow(struct picture_list wanted) {
  struct picture_list fitting =
      LIST_WHERE(picture, wanted,
                 picture && !LIST_ANY(panel, picture->figure->panels,
                                      panel->columns.count > MOST_NARROW_COLUMNS));
  struct pictures narrow = {0};
  FOR_EACH (picture, fitting) {
    struct plot_figure *figure = pool_take(1, sizeof *figure);
    *figure = *picture->figure;
    figure->width = WIDTH_COLUMN;
    LIST_ADD(&narrow, (struct picture){.kind = picture->kind, .figure = figure});
  }
  pictures_render(narrow, "svg");
  for (size_t i = 0; i < narrow.count; i++)
    fitting.items[i]->narrow_svg = narrow.items[i].bytes;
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
