// A result as the kinds of figure see it, and the figures that they have made of it so far.
#pragma once

#include "harness/present/plot/drawing/figure.h"
#include "harness/result/result.h"

struct survey {
  const json_t *result;
  json_t *groups;   // as from result_groups
  json_t *featured; // those that get figures of their own
  enum figure_width width;
  const char *kind; // of the figures now being made
  struct figure **figures;
  size_t figure_count;
  json_t *variants; // for each collector's name, the ways that it was typed
  json_t *gaps;     // for each reason, the collectors that lack a value in the open figure
};

// Unless `every_group`, one group of each workload is featured: that with the most cases that are
// ok, then the largest, then the first.
struct survey survey_create(const json_t *result, enum figure_width width, bool every_group);
void survey_destroy(struct survey *survey);

// Opens a figure. `entry` is a case that it shows, for the machine's name. The caller sets a title.
struct figure *survey_open(struct survey *survey, enum figure_shape shape, const json_t *entry);
// The same for one group, with "TOPIC: GROUP" as its title. `variety` starts its subject, or is "".
struct figure *survey_open_group(struct survey *survey, enum figure_shape shape,
                                 const json_t *group, const char *topic, const char *variety);
// Notes what was missing. A figure with no value at all is dropped.
void survey_close(struct survey *survey, struct figure *figure);

// The number of the series for the case's collector, which is added if it is new.
size_t survey_series(const struct survey *survey, struct figure *figure, const json_t *entry);
// Names the case's machine in the small print. In a merged result there may be several.
void survey_note_machine(const struct survey *survey, struct figure *figure, const json_t *entry);
// Records for the small print that a value of this case is missing.
void survey_note_gap(struct survey *survey, const json_t *entry, const char *reason);

// In a word or two, why the case lacks a value: "out of memory", "not measured", ...
const char *case_gap(const json_t *entry);
// Its first case that is ok, or else its first.
const json_t *group_example(const json_t *group);
// Sorts the groups into arrays whose members differ only in that way, and leaves out those with one
// member. A new array.
enum variation { VARY_SIZE, VARY_HEAP, VARY_OPTIONS /* and so in size too */ };
json_t *groups_that_vary(const json_t *groups, enum variation variation);
