#include "harness/cli/command.h"

#include "harness/present/report/report.h"
#include "harness/result/result_file.h"

static bool read_options(const struct arguments *arguments, struct plot_options *options,
                         struct error *error) {
  static const char *const formats[] = {"svg", "png", "pdf", NULL};
  static const char *const widths[] = {[WIDTH_PAGE] = "page", [WIDTH_COLUMN] = "column", NULL};
  const char *format_text = argument(arguments, "format"),
             *width_text = argument(arguments, "width");
  size_t format = 0, width = WIDTH_PAGE;
  if ((format_text && !parse_name(format_text, formats, "format", &format, error)) ||
      (width_text && !parse_name(width_text, widths, "width", &width, error)))
    return false;
  *options = (struct plot_options){.format = formats[format],
                                   .width = (enum figure_width)width,
                                   .every_group = argument(arguments, "every-setting") != NULL,
                                   .keep_sources = argument(arguments, "keep") != NULL,
                                   .force = argument(arguments, "force") != NULL};
  return plot_parse_kinds(argument_items(arguments, "kind"), &options->kinds, error);
}

// Lists the files, and names each kind that was asked for but that the result has no values for.
static void print_outcome(const struct pictures *pictures, const char *folder,
                          const struct plot_options *options) {
  uint32_t lacking = options->kinds;
  FOR_EACH (picture, *pictures) {
    printf("%s/%s.%s\n", folder, picture.name, options->format);
    lacking &= ~(1U << (picture.kind - figure_kinds));
  }
  for (size_t i = 0; figure_kinds[i].name; i++)
    if (lacking >> i & 1)
      fprintf(stderr, "gclab: no '%s' figure: it needs %s\n", figure_kinds[i].name,
              figure_kinds[i].needs);
}

static bool check_folder(const char *path, const char *output, struct error *error) {
  if (output ? !path_is_stream(output) : !path_is_stream(path))
    return true;
  return FAIL(error, "plot writes a file for each figure, and %s; name a folder with -o",
              output ? "a stream cannot hold several"
                     : "a stream has no name to give their folder");
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  struct plot_options options;
  const char *path = arguments->operands.items[0], *output = argument(arguments, "output");
  struct result result;
  if (!read_options(arguments, &options, error) || !check_folder(path, output, error) ||
      !result_read(path, &result, error) ||
      LIST_ANY(name, argument_items(arguments, "collector"),
               !plot_add_collector(name, result.cases, &options.collectors, error)))
    return EXIT_BAD_INPUT;
  const char *folder = output ?: path_with_ending(path, "-plots");
  struct pictures pictures;
  bool done = pictures_draw(&pictures, &result, &options, error) &&
              pictures_write(&pictures, folder, &options, error);
  if (done)
    print_outcome(&pictures, folder, &options);
  const char *index = done ? plot_index_write(&result, &pictures, folder, options.format) : NULL;
  if (index && pictures.count > 1 && fflush(stdout) == 0)
    fprintf(stderr, "Open this first: %s\n", index);
  if (done && pictures.count == 0)
    done = FAIL(error, "'%s' holds nothing to plot%s; 'gclab show' lists its cases",
                input_name(path), options.kinds ? " of these kinds" : "");
  return done ? EXIT_OK : EXIT_BAD_INPUT;
}

const struct command plot_command = {
    .name = "plot",
    .operands = "RESULT.json",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "draw a result's figures with gnuplot, and write an index of them",
    .example = "gclab plot result.json --kind times,tradeoff --format pdf --width column",
    .flags = {{"format", 0, "svg|png|pdf", "the pictures' format (default: svg)"},
              {"output", 'o', "DIR", "where they go (default: RESULT-plots)"},
              {"kind", 'k', "NAME,...",
               "only these kinds, such as summary, tradeoff, times, cycles, misses or heap-map",
               .repeats = true},
              {"collector", 'c', "COLLECTOR", "only these of the result's collectors; a comma list",
               .repeats = true},
              {"width", 0, "page|column", "7 inches (the default), or 3.33"},
              {"every-setting", 0, NULL, "figures for each size and heap, not one for a workload"},
              {"keep", 0, NULL, "keep each figure's data and gnuplot script beside it"},
              FORCE_FLAG},
    .run = run,
};
