// What the kinds of figure share.
#pragma once

#include "harness/judge/standings.h"
#include "harness/present/plot/drawing/figure.h"

// Chooses the groups of cases that a figure shows. harness/result/cases.h says what a group is.

// One group of each workload: that with the most cases that are ok, then the largest, then the
// first.
struct case_groups one_group_per_workload(struct case_groups groups);

// A family is the groups that differ in only one way, such as one workload at several sizes.
struct group_families {
  LISTS_BY_KEY(struct case_groups);
};

enum family_variable {
  VARY_SIZE,
  VARY_HEAP,
  VARY_SIZE_AND_HEAP,
  VARY_OPTIONS, // the workload's options, and so its size too
  VARY_SCATTER,
  VARY_CHURN,
};

// The workload as it was typed, less its options `scatter` and `order`.
const char *workload_without_scatter(const char *workload);
// The same, less its option `churn`.
const char *workload_without_churn(const char *workload);
// The collector as it was typed, less its option `threads` or `markers`.
const char *collector_without_threads(const char *collector);

// Sorts the groups into families, in the order of first appearance. A family may have one member.
struct group_families group_families(struct case_groups groups, enum family_variable variable);

// What the kinds of figure share while they turn a result into figures. A kind opens a figure, and
// adds panels and points to it until it opens the next.

struct finished_figure {
  const struct plot_figure *figure;
  const struct case_spec *group; // that of a case, if the figure shows only one group; else NULL
};

struct figure_list {
  LIST_OF(struct finished_figure);
};

struct texts_by_key {
  LISTS_BY_KEY(struct texts);
};

struct plotter {
  const struct result *result;
  struct case_groups whole_groups;
  struct texts_by_key *variants; // the spellings of each collector, under its name
  struct case_groups groups;     // with only the cases that are shown
  struct case_groups featured;   // the groups that get figures of their own
  bool features_every_group;     // if not, one group of each workload is featured
  bool hides_collectors;         // the user asked for only some of the result's collectors
  bool has_too_many;             // some workload has more than a figure has room for
  enum figure_width width;
  const char *kind;              // of the figures being made
  struct figure_list figures;    // those of that kind that are finished
  struct plot_figure *figure;    // the open one, or NULL
  const struct case_spec *group; // of the open figure, if it shows only one
  // The sentences of its small print that end in a list of collectors: "Not shown (failed): dfs."
  struct texts_by_key lists;
  bool shows_threads; // it shows a collection by several threads
};

// Only the `collectors` are shown, or all if the list is empty. They are spelled as in the result.
// A workload that has too many of them keeps only its shortlist.
struct plotter plotter_create(const struct result *result, enum figure_width width,
                              bool every_group, struct texts collectors);

// Opens a figure. `entry` is a case that it shows, from which it takes the machine's name. The
// caller sets the title and the name's suffix.
struct plot_figure *plotter_open(struct plotter *plotter, enum chart_type chart,
                                 const struct result_case *entry);
// Opens a figure of one group, with "TOPIC: GROUP" as its title. If a kind makes several figures of
// a group, `variant` tells their file names apart; otherwise it is "". A chart of rows gets
// one for each case, and in a bar chart each also gets the series of the same number.
struct plot_figure *plotter_open_group(struct plotter *plotter, enum chart_type chart,
                                       struct cases group, const char *topic, const char *variant);
// Finishes the small print of the open figure, if any, and keeps it unless it has no value at all.
void plotter_close(struct plotter *plotter);

// The number of the series for the case's collector, which is added if it is new. This also notes
// the case's concurrency, so that no figure can show it without.
size_t plotter_series(const struct plotter *plotter, const struct result_case *entry);
// Names the case's machine in the small print. In a merged result there may be several.
void plotter_note_machine(const struct plotter *plotter, const struct result_case *entry);
// Records that a value of this case is missing from the open figure.
void plotter_note_gap(struct plotter *plotter, const struct result_case *entry, const char *reason);
// To be called for each case whose collection the open figure shows. If the case keeps much
// garbage, or has several threads, the small print will say so.
void plotter_note_collection(struct plotter *plotter, const struct result_case *entry,
                             enum phase phase);

// The contest of all that ran in the group, so that hiding collectors narrows no interval.
struct contest plotter_contest(const struct plotter *plotter, struct cases group, enum phase phase,
                               struct metric metric);
// For a figure that says who is best: why the case has nothing to show in the contest, or NULL.
const char *why_not_shown(const struct contest *contest, const struct result_case *entry);
// Adds the small print for a case that such a figure does show, and returns the marks for its name
// or its cell: "†" if it does part of its collection elsewhere, or else "*" if it is not ranked.
const char *plotter_note_rank(struct plotter *plotter, const struct contest *contest,
                              const struct result_case *entry);

// In a word or two, why the case lacks a value: "out of memory", "not measured", ...
const char *gap_reason(const struct result_case *entry);
