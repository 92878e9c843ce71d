// Appel and Bendiksen's tables 1 and 2, with the paper's figures beside ours.
#include "harness/judge/appel.h"
#include "harness/present/tables/row.h"

static struct table *start_papers_table(struct table_list *list, int number,
                                        const struct result_case *entry) {
  const char *title =
      pool_format("Appel and Bendiksen's table %d: %s, %s field words", number,
                  group_label(&entry->spec), format_whole(appel_field_words(entry)));
  struct table *table = table_create(title);
  LIST_ADD(list, table);

  return table;
}

static const char *as_printed(double speed) {
  return isnan(speed) ? "-" : pool_format("%.3f", speed);
}

// `scalar` is NULL if the group has no case of the scalar collector.
static void add_speed_row(struct table *table, const struct contest *contest,
                          const struct result_case *entry, const struct result_case *scalar) {
  enum appel_input input = appel_input(entry);
  double theirs = appel_paper_speed(input, appel_length(entry));
  double their_gain = theirs / appel_paper_speed(input, 0);
  struct ratio gain = scalar ? contest_ratio(contest, scalar, entry) : ratio_exact(NAN, NAN);
  const char *speed = "M words/s", *gains = "speed against scalar";
  struct row row = start_row(table, entry);
  add_figure(row, speed, "gclab", appel_speed(entry), format_number);
  add_figure(row, speed, "paper", theirs, as_printed);
  add_figure(row, gains, "gclab", gain.value, format_multiple);
  declare_column(row, gains, "95%");
  table_add_texts(table, entry == scalar || isnan(gain.interval.low)
                             ? "-"
                             : pool_format("%s to %s", format_number(gain.interval.low),
                                           format_number(gain.interval.high)));
  add_figure(row, gains, "paper", their_gain, format_multiple);
}

static void add_speed_table(struct table_list *list, struct cases cases) {
  struct table *table = start_papers_table(list, 1, cases.items[0]);

  const struct result_case *scalar = LIST_FIND(entry, cases, appel_length(entry) == 0);
  struct contest contest = contest_create(cases, PHASE_COLLECT, time_metric);
  FOR_EACH (entry, cases)
    add_speed_row(table, &contest, entry, scalar);
  table_add_note(table, "M is a million. Scalar is cheney. The paper used a Cyber 205.");
  if (appel_input(cases.items[0]) == APPEL_LISTS)
    table_add_note(table, "The paper has 128 lists. A power of two can crowd their cells into few "
                          "cache sets: any misses that the model counts for 128 lists but not for "
                          "127 are conflict misses.");
}

static void add_waste_table(struct table_list *list, struct cases cases) {
  struct table *table = start_papers_table(list, 2, cases.items[0]);
  table_add_columns(table, COLUMN_TEXT, "collector");
  table_add_columns(table, COLUMN_NUMBER, "wasted field words");
  table_add_group(table, "wasted share", "gclab", "paper");
  FOR_EACH (entry, cases) {
    double share = appel_waste(entry), words = share * appel_field_words(entry);
    if (!(appel_length(entry) > 0))
      continue;
    table_add_text(table, "%s", entry->spec.collector);
    table_add_number(table, words, format_whole(words));
    table_add_number(table, share, format_percent(share));
    if (appel_length(entry) == 1)
      table_add_text(table, "0%%");
    else
      table_add_text(table, "%.1f to %.1f%%", APPEL_LEAST_WASTE * 100, APPEL_MOST_WASTE * 100);
  }
  table_add_note(table, "The paper's figure is its range over all lengths above 1, on a tree of "
                        "215,602 words with a fifth of the pointers shared.");
  bool is_random =
      texts_are_equal(property_text(&cases.items[0]->spec.workload_options, "sharing"), "random");
  table_add_note(table, "It does not say which subtrees were shared. Here it is %s.",
                 is_random ? "a random earlier one, so two references to it seldom meet in a batch"
                           : "the latest, so two references to it often meet in a batch");
}

void appel_tables_add(struct table_list *list, const struct result *result) {
  for (enum appel_input input = APPEL_TREE;
       result_has_paper(result, "appel-bendiksen") && input <= APPEL_SHARED_TREE; input++)
    FOR_EACH (group, cases_grouped(result->cases)) {
      struct cases cases = cases_that_are_ok(group);
      if (cases.count == 0 || appel_input(cases.items[0]) != input)
        continue;
      if (input == APPEL_SHARED_TREE)
        add_waste_table(list, cases);
      else
        add_speed_table(list, cases);
    }
}
