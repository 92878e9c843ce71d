#include "harness/present/report/report.h"

#include "harness/present/report/html.h"
#include "harness/result/result_file.h"

#include <dirent.h>

struct index_writer {
  FILE *out;
  const struct pictures *pictures;
  const char *format;
  struct texts listed; // the names of the files that have a link so far
};

// A picture's name has only letters, digits and hyphens, so it needs no escaping.
static const char *file_of(const struct index_writer *writer, const struct picture *picture) {
  return pool_format("%s.%s", picture->name, writer->format);
}

static void write_link(struct index_writer *writer, const char *file) {
  fprintf(writer->out, "<a href=\"%s\">%s</a>", file, file);
  texts_add_new(&writer->listed, file);
}

static void write_highlight(struct index_writer *writer, const struct picture *picture) {
  if (!picture)
    return;
  FILE *out = writer->out;
  fputs("<figure><figcaption>", out);
  write_link(writer, file_of(writer, picture));
  fprintf(out, "<br>%s</figcaption>", html_text(picture->kind->summary));
  if (strcmp(writer->format, "pdf") != 0) // a browser shows no PDF as an image
    fprintf(out, "<img src=\"%s\" alt=\"%s\">", file_of(writer, picture),
            html_text(picture->figure->title));
  fputs("</figure>\n", out);
}

static void write_highlights(struct index_writer *writer, const struct result *result) {
  struct gallery gallery = gallery_of(*writer->pictures);
  if (gallery.overview)
    html_element(writer->out, "h2", "Start here");
  write_highlight(writer, gallery.overview);
  FOR_EACH (group, cases_grouped(result->cases)) {
    const struct result_case *entry = group_example(group);
    struct group_highlights highlights = group_highlights(&gallery, group);
    if (!highlights.shows && !highlights.explains)
      continue;
    html_element(writer->out, "h2", group_label(&entry->spec));
    fputs("<div class=figures>\n", writer->out);
    write_highlight(writer, highlights.shows);
    write_highlight(writer, highlights.explains);
    fputs("</div>\n", writer->out);
  }
}

static void write_the_rest(struct index_writer *writer) {
  FILE *out = writer->out;
  const struct figure_kind *kind = NULL;
  FOR_EACH_POINTER (picture, *writer->pictures) {
    if (texts_hold(writer->listed, file_of(writer, picture)))
      continue;
    if (!kind)
      html_element(out, "h2", "For a closer look");
    if (picture->kind != kind) {
      kind = picture->kind;
      html_element(out, "h3", kind->heading);
      html_element(out, "small", kind->summary);
    }
    write_link(writer, file_of(writer, picture));
    fputs("<br>\n", out);
  }
}

// Whether gclab could have given a figure this name.
static int is_figure_file(const struct dirent *file) {
  const char *name = file->d_name,
             *ending = name + strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-");
  bool has_kind = false;
  for (const struct figure_kind *kind = figure_kinds; kind->name; kind++)
    has_kind |= strncmp(name, kind->name, strlen(kind->name)) == 0;
  return has_kind && (strcmp(ending, ".svg") == 0 || strcmp(ending, ".png") == 0 ||
                      strcmp(ending, ".pdf") == 0);
}

// An earlier command may have drawn other kinds or formats into the same folder.
static void write_older_files(struct index_writer *writer, const char *folder) {
  struct dirent **files = NULL;
  int count = scandir(folder, &files, is_figure_file, alphasort);
  size_t listed_before = writer->listed.count;
  for (int i = 0; i < count; i++) {
    if (!texts_hold(writer->listed, files[i]->d_name)) {
      if (writer->listed.count == listed_before)
        html_element(writer->out, "h2", "Drawn earlier, perhaps from another result");
      write_link(writer, pool_text(files[i]->d_name));
      fputs("<br>\n", writer->out);
    }
    free(files[i]);
  }
  free(files);
}

const char *plot_index_write(const struct result *result, const struct pictures *pictures,
                             const char *folder, const char *format) {
  const char *path = pool_format("%s/index.html", folder);
  if (pictures->count == 0)
    return NULL;
  struct error error; // --force does not reach this file, since the user never named it
  if (!may_replace(path, OUTPUT_DERIVED, false, &error)) {
    print_warning("the figures have no index, since '%s' is not gclab's", path);
    return NULL;
  }
  struct text_stream *page = text_stream_begin();
  struct index_writer writer = {page->out, pictures, format};
  html_start_page(writer.out, "Figures drawn by gclab", true);
  write_highlights(&writer, result);
  write_the_rest(&writer);
  write_older_files(&writer, folder);
  fputs("</body>\n</html>\n", writer.out);
  bool written = file_write_stream(path, page, &error);
  if (!written)
    print_warning("the figures have no index: %s", error.message);
  return written ? path : NULL;
}
