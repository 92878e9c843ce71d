#include "harness/present/report/report.h"

#include "harness/present/report/html.h"
#include "harness/present/report/sections.h"
#include "harness/present/tables/row.h"
#include "harness/result/result_file.h"

struct report_writer {
  FILE *out;
  const struct result *result;
  struct group_verdicts verdicts;
  struct gallery gallery;
};

static void write_heading(FILE *out, const char *id, const char *heading) {
  fprintf(out, "<h2 id=%s>%s</h2>\n", id, html_text(heading));
}

static const char *workload_link(size_t index, const char *text) {
  return pool_format("<a href=\"#workload-%zu\">%s</a>", index + 1, html_text(text));
}

// As on the terminal, many workloads get the table of leaders. Their sentences come further down.
static void write_summary(const struct report_writer *writer) {
  FILE *out = writer->out;
  struct group_verdicts verdicts = writer->verdicts;
  write_heading(out, "summary", "Summary");
  if (verdicts.count > FEW_WORKLOADS)
    html_table(out, leaders_table(verdicts, verdicts.count));
  for (size_t i = 0; i < verdicts.count && verdicts.count <= FEW_WORKLOADS; i++) {
    fprintf(out, "<h3>%s</h3>\n", workload_link(i, summary_heading(&verdicts.items[i])));
    write_verdict(out, &verdicts.items[i]);
  }
  html_element(out, "small",
               pool_format("%s%s", summary_sources(writer->result->cases),
                           summary_terms(writer->result->cases)));
}

static void write_opening(const struct report_writer *writer, const char *why_no_figures) {
  FILE *out = writer->out;
  fputs("<div class=opening><div>\n", out);
  write_summary(writer);
  fputs("</div>\n", out);
  write_key_figure(out, writer->gallery.overview);
  fputs("</div>\n", out);
  if (why_no_figures)
    html_element(out, "p", pool_format("There are no figures: %s.", why_no_figures));
  fputs("<nav>\n", out);
  for (size_t i = 0; i < writer->verdicts.count && writer->verdicts.count > FEW_WORKLOADS; i++)
    fputs(workload_link(i, group_label(&writer->verdicts.items[i].group.items[0]->spec)), out);
  fputs("</nav>\n", out);
}

// Only the script can work them, so they are hidden until it shows them.
static void write_controls(FILE *out, struct cases cases) {
  struct texts collectors = cases_collectors(cases_that_are_ok(cases));

  if (collectors.count < 2)
    return;
  fputs("<form id=controls autocomplete=off hidden>\n<label>Baseline <select>\n", out);
  struct cases baselines = {0};
  FOR_EACH (group, cases_grouped(cases))
    FOR_EACH (entry, offered_baselines(group))
      LIST_ADD(&baselines, entry);
  FOR_EACH (baseline, cases_collectors(baselines))
    fprintf(out, "<option value=\"%s\">%s</option>\n", html_text(baseline), html_text(baseline));
  fputs("</select></label>\n", out);
  html_start_fold(out, "Collectors in the tables");
  FOR_EACH (collector, collectors)
    fprintf(out, "<label><input type=checkbox checked>%s</label>\n", html_text(collector));
  fprintf(out,
          "<small>The verdicts%s are of all collectors. To draw the figures with only those that "
          "are ticked, run <code></code></small>\n",
          cases_collectors(cases).count > MOST_CASES_IN_PAIRS ? "" : " and the figures");
  html_end_fold(out);
  fputs("</form>\n", out);
}

// The verdict on a single workload stands just above, in the summary.
static void write_workloads(const struct report_writer *writer) {
  FILE *out = writer->out;
  fputs("<main>\n", out);
  write_controls(out, writer->result->cases);
  for (size_t i = 0; i < writer->verdicts.count; i++) {
    const struct group_verdict *verdict = &writer->verdicts.items[i];
    fputs("<section>\n", out);
    write_heading(out, pool_format("workload-%zu", i + 1), summary_heading(verdict));
    if (writer->verdicts.count > 1)
      write_verdict(out, verdict);
    write_workload_details(out, writer->result, verdict->group, &writer->gallery);
    fputs("</section>\n", out);
  }
  fputs("</main>\n", out);
}

// The figures and tables that span several workloads, sizes or heaps.
static void write_across(const struct report_writer *writer) {
  struct picture_list others = LIST_UNDER_KEY(writer->gallery.by_group, "");
  struct table_list papers = {0};
  appel_tables_add(&papers, writer->result);
  if (others.count + papers.count > 0)
    write_heading(writer->out, "across", "Across workloads and sizes");
  FOR_EACH (paper, papers)
    html_table(writer->out, paper);
  write_folded_figures(writer->out, others);
}

static void write_about_the_run(FILE *out, const struct result *result) {
  struct table *problems = problems_table(result);

  if (table_rows(problems) > 0) {
    write_heading(out, "problems", "Failed or skipped cases");
    html_table(out, problems);
  }
  write_heading(out, "method", "Method");
  FOR_EACH (note, result_legend(result))
    html_element(out, "small", note);
  html_start_fold(out, "How the figures were measured");
  appendix_write_method(out, result);
  html_end_fold(out);
  write_heading(out, "machine", "Machine");
  html_start_fold(out, "Processor, system and build");
  appendix_write_machines(out, result);
  html_end_fold(out);
  write_heading(out, "repeat", "Repeat this run");
  appendix_write_commands(out, result);
}

static void draw_key_figures_for_phones(const struct report_writer *writer) {
  struct picture_list keys = {0};
  LIST_ADD(&keys, writer->gallery.overview);
  FOR_EACH_POINTER (verdict, writer->verdicts) {
    struct group_highlights highlights = group_highlights(&writer->gallery, verdict->group);
    LIST_ADD(&keys, highlights.shows);
    LIST_ADD(&keys, highlights.explains);
  }
  pictures_draw_narrow(keys);
}

static void write_page(FILE *out, const struct result *result, const struct pictures *pictures,
                       const char *why_no_figures) {
  const char *label = text_or_empty(result->context.label);
  const char *name = *label ? label : text_or_empty(result->context.suite);
  struct report_writer writer = {out, result, judge_result(result), gallery_of(*pictures)};
  draw_key_figures_for_phones(&writer);
  html_start_page(out, pool_format("gclab report%s%s", *name ? ": " : "", name), false);
  write_opening(&writer, why_no_figures);
  write_workloads(&writer);
  write_across(&writer);
  write_about_the_run(out, result);
  fprintf(out, "<script>\n%s%s</script>\n</body>\n</html>\n",
          embedded_text("harness/present/report/assets/sort.js"),
          embedded_text("harness/present/report/assets/controls.js"));
}

bool report_write(const struct result *result, const struct plot_options *options,
                  const char *plot_folder, const char *report_path, struct error *error) {
  if (!may_replace(report_path, OUTPUT_DERIVED, options->force, error) ||
      !file_can_be_written(report_path, error))
    return false;
  struct pictures pictures;
  struct error trouble = {"the result has no values for any"};
  bool drawn = pictures_draw(&pictures, result, options, &trouble);
  if (!drawn) {
    print_warning("the report has no figures: %s", trouble.message);
    pictures.count = 0;
  }
  struct text_stream *page = text_stream_begin();
  write_page(page->out, result, &pictures, pictures.count > 0 ? NULL : trouble.message);
  bool written = file_write_stream(report_path, page, error) &&
                 (!drawn || !plot_folder || pictures_write(&pictures, plot_folder, options, error));
  if (written && plot_folder)
    plot_index_write(result, &pictures, plot_folder, options->format);
  return written;
}
