#include "harness/present/report/report.h"

#include "base/embedded.h"
#include "base/output_file.h"
#include "base/terminal.h"
#include "base/text_stream.h"
#include "harness/present/plot/plot.h"
#include "harness/present/report/appendix.h"
#include "harness/present/report/html.h"
#include "harness/present/tables/result_tables.h"

#include <string.h>

enum section { FINDINGS, FIGURES, TABLES, PROBLEMS, METHOD, MACHINE, REPEAT, SECTION_COUNT };

static const struct {
  const char *id, *heading;
} sections[] = {{"findings", "Findings"},     {"figures", "Figures"},
                {"tables", "Tables"},         {"problems", "Failed or skipped cases"},
                {"method", "Method"},         {"machine", "Machine"},
                {"repeat", "Repeat this run"}};

// How many kinds of figure are open when the page loads. The others start folded.
enum { OPEN_KINDS = 6 };

static void start_section(FILE *out, enum section section) {
  fprintf(out, "<h2 id=%s>%s</h2>\n", sections[section].id, sections[section].heading);
}

static void write_head(FILE *out, const struct result *result) {
  const char *label = text_or_empty(result->context.label);
  const char *name = *label ? label : text_or_empty(result->context.suite);
  const char *title = pool_format("gclab report%s%s", *name ? ": " : "", name);
  fputs("<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
        "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
        "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; "
        "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
        "<link rel=icon href=\"data:,\">\n",
        out);
  html_element(out, "title", title);
  fprintf(out, "<style>\n%s</style>\n</head>\n<body>\n",
          embedded_text("harness/present/report/assets/report.css"));
  html_element(out, "h1", title);
  fputs("<nav>\n", out);
  for (size_t i = 0; i < SECTION_COUNT; i++)
    fprintf(out, "<a href=\"#%s\">%s</a>\n", sections[i].id, sections[i].heading);
  fputs("</nav>\n", out);
}

// A list under each workload reads faster than a table that repeats its name.
static void write_findings(FILE *out, const struct result_tables *summary) {
  const struct table *findings = summary->findings;
  size_t rows = table_rows(findings);
  if (rows == 0)
    html_element(out, "p",
                 "There is nothing to compare: that takes two collectors on one workload.");
  for (size_t row = 0; row < rows;) {
    const char *workload = table_cell(findings, row, 0)->text;
    html_element(out, "h3", workload);
    fputs("<dl>\n", out);
    for (; row < rows && strcmp(table_cell(findings, row, 0)->text, workload) == 0; row++) {
      html_element(out, "dt", table_cell(findings, row, 1)->text);
      html_element(out, "dd", table_cell(findings, row, 2)->text);
    }
    fputs("</dl>\n", out);
  }
  for (size_t i = 0; i < findings->note_count; i++)
    html_element(out, "small", findings->notes[i]);
  if (table_rows(summary->problems) > 0)
    fputs("<p>Some cases have <a href=\"#problems\">no figures</a>.</p>\n", out);
}

static void write_figures(FILE *out, const struct pictures *pictures) {
  size_t kinds = 0;
  for (size_t i = 0; i < pictures->count;) {
    const struct figure_kind *kind = pictures->items[i].kind;
    fprintf(out, "<details%s>\n<summary>", kinds++ < OPEN_KINDS ? " open" : "");
    html_element(out, "b", kind->heading);
    html_text(out, kind->summary);
    fputs("</summary>\n", out);
    for (; i < pictures->count && pictures->items[i].kind == kind; i++)
      html_svg_image(out, pictures->items[i].bytes, pictures->items[i].title);
    fputs("</details>\n", out);
  }
}

static void write_page(FILE *out, const struct result *result, const struct pictures *pictures,
                       const char *why_no_figures) {
  struct result_tables summary = result_tables_create(result);
  write_head(out, result);
  start_section(out, FINDINGS);
  write_findings(out, &summary);
  for (size_t i = 0; i < summary.legend->note_count; i++)
    html_element(out, "small", summary.legend->notes[i]);
  start_section(out, FIGURES);
  if (why_no_figures) {
    fputs("<p>There are no figures: ", out);
    html_text(out, why_no_figures);
    fputs(".</p>\n", out);
  } else {
    write_figures(out, pictures);
  }
  start_section(out, TABLES);
  html_element(out, "p", "Click a column's heading to sort by it.");
  for (size_t i = 0; i < summary.tables.count; i++)
    html_table(out, summary.tables.tables[i]);
  start_section(out, PROBLEMS);
  if (table_rows(summary.problems) > 0)
    html_table(out, summary.problems);
  else
    html_element(out, "p", "None.");
  start_section(out, METHOD);
  appendix_write_method(out, result);
  start_section(out, MACHINE);
  appendix_write_machines(out, result);
  start_section(out, REPEAT);
  appendix_write_commands(out, result);
  fprintf(out, "<script>\n%s</script>\n</body>\n</html>\n",
          embedded_text("harness/present/report/assets/sort.js"));
  result_tables_destroy(&summary);
}

bool report_write(const struct result *result, const struct plot_options *options,
                  const char *plot_folder, const char *report_path, struct error *error) {
  if (!file_can_be_written(report_path, error))
    return false;
  struct pictures pictures;
  struct error trouble = {"the result has no values for any"};
  bool drawn = pictures_draw(&pictures, result, options, &trouble);
  if (!drawn)
    print_warning("the report has no figures: %s", trouble.message);
  char *page = NULL;
  size_t bytes = 0;
  FILE *out = text_stream(&page, &bytes);
  write_page(out, result, &pictures, drawn && pictures.count > 0 ? NULL : trouble.message);
  fclose(out);
  bool written = file_write(report_path, page, bytes, error) &&
                 (!drawn || !plot_folder || pictures_write(&pictures, plot_folder, options, error));
  free(page);
  return written;
}

bool report_write_all(const struct result *result, const char *plot_folder, const char *report_path,
                      struct error *error) {
  return report_write(result, &(struct plot_options){.format = "svg"}, plot_folder, report_path,
                      error);
}
