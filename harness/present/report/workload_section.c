#include "harness/present/report/sections.h"

#include "harness/present/report/html.h"
#include "harness/present/tables/row.h"

void write_verdict(FILE *out, const struct group_verdict *verdict) {
  html_list(out, " class=verdict", summary_sentences(verdict));
}

void write_key_figure(FILE *out, const struct picture *picture) {
  if (!picture)
    return;
  fputs("<figure>\n", out);
  html_element(out, "figcaption", picture->kind->summary);
  html_svg_image(out, picture->bytes, picture->narrow_svg, picture->figure->title);
  fputs("</figure>\n", out);
}

void write_folded_figures(FILE *out, struct picture_list pictures) {
  for (size_t i = 0; i < pictures.count;) {
    const struct figure_kind *kind = pictures.items[i]->kind;
    html_start_fold(out, kind->heading);
    html_element(out, "p", kind->summary);
    for (; i < pictures.count && pictures.items[i]->kind == kind; i++)
      html_svg_image(out, pictures.items[i]->bytes, NULL, pictures.items[i]->figure->title);
    html_end_fold(out);
  }
}

static bool may_be_baseline(const struct result_case *entry) {
  return case_is_ok(entry) && !case_declares(entry, DECLARES_LAYOUT_CONTROL);
}

// Each baseline costs a table with a row for every collector.
struct cases offered_baselines(struct cases group) {
  enum { FEW_BASELINES = 8 };
  struct cases all = cases_where(group, may_be_baseline, true);
  return all.count <= MOST_CASES_IN_PAIRS ? all : shortlist(all, FEW_BASELINES);
}

static void write_comparison(FILE *out, const struct comparison *comparison, bool is_shown) {
  const char *name = comparison->baseline;
  struct compared_cases compared = comparison->compared;
  if (compared.count == 0)
    return;
  fprintf(out, "<div data-baseline=\"%s\"%s>\n", html_text(name), is_shown ? "" : " hidden");
  const struct result_case *baseline = compared.items[0].baseline;
  struct table *table =
      comparison_table(pool_format("Times as multiples of %s's; below 1 is better", name), compared,
                       (size_t)(case_phases(baseline) - phase_sets));
  if (!case_is_program(baseline))
    table_add_note(table,
                   "break-even: \"after 8-12\" means that it takes less time in all than %s once "
                   "the heap has been traversed that often. \"until 8-12\" means that it does so "
                   "only up to then.",
                   name);
  html_table(out, table);
  fputs("</div>\n", out);
}

// There is a table for each baseline, and the script shows one of them. So the page has the very
// intervals that `gclab compare` gives, and works out none itself.
static void write_comparisons(FILE *out, const struct result *result, struct cases group) {
  struct cases offered = offered_baselines(group), baselines = {0};
  if (offered.count == 0)
    return;
  LIST_ADD(&baselines, usual_baseline(offered));
  FOR_EACH (baseline, offered)
    if (baseline != baselines.items[0])
      LIST_ADD(&baselines, baseline);
  struct comparisons comparisons = compare_times_in_group(result, group, baselines);
  fputs("<div class=comparisons>\n", out);
  FOR_EACH_POINTER (comparison, comparisons)
    write_comparison(out, comparison, comparison == comparisons.items);
  fputs("</div>\n", out);
  if (offered.count < cases_where(group, may_be_baseline, true).count)
    html_element(out, "small",
                 "Of so many collectors, only the best can be the baseline here. For any other, "
                 "run 'gclab compare --baseline'.");
  FOR_EACH (gaps, comparisons.items[0].gaps)
    FOR_EACH_POINTER (gap, gaps)
      if (phase_is_aged(gap->phase) == case_is_aged(gap->slow))
        html_element(out, "small", gap_in_full(gap));
}

static void write_tables(FILE *out, struct cases group) {
  struct table_list list = {0};
  workload_tables_add(&list, group);
  types_table_add(&list, group, group_phases(group)->collect);
  types_table_add(&list, group, group_phases(group)->use);
  if (list.count == 0)
    return;
  html_start_fold(out, "Tables");
  fputs("<p>The <a href=\"#method\">method</a> explains the columns.</p>\n", out);
  FOR_EACH (table, list)
    html_table(out, table);
  html_end_fold(out);
}

void write_workload_details(FILE *out, const struct result *result, struct cases group,
                            const struct gallery *gallery) {
  struct group_highlights highlights = group_highlights(gallery, group);
  fputs("<div class=figures>\n", out);
  write_key_figure(out, highlights.shows);
  write_key_figure(out, highlights.explains);
  fputs("</div>\n", out);
  write_comparisons(out, result, group);
  write_tables(out, group);
  if (highlights.others.count == 0)
    return;
  html_start_fold(out, "More figures");
  write_folded_figures(out, highlights.others);
  html_end_fold(out);
}
