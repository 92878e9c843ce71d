// A metric is one figure of a phase, together with where it came from.
#pragma once

#include "harness/present/tables/table.h"
#include "harness/result/ratio.h"

enum metric_source { SOURCE_MEASURED, SOURCE_HARDWARE, SOURCE_MODEL };

struct metric {
  enum metric_source source;
  const char *name; // its key: "time_ns", "l1d_misses", ...
};

static const struct metric time_metric = {SOURCE_MEASURED, "time_ns"};

// The three cache levels come first.
enum { CACHE_LEVELS = 3, MISS_METRICS = 4, STANDARD_METRICS = 6 };
extern const char *const standard_metric_names[STANDARD_METRICS];

// "measured", "hardware" or "model".
const char *source_name(enum metric_source source);
// For a heading: "L1" for "l1d_misses". Other names come back as they are.
const char *metric_short_name(const char *name);

// The statistic or the count as the case has it, or NULL.
json_t *metric_json(const json_t *entry, const char *phase, struct metric metric);
// Its median or count; NAN if it was not measured, or the case is not ok.
double metric_value(const json_t *entry, const char *phase, struct metric metric);
// Whether any phase of any of the cases has a value.
bool metric_is_in(const json_t *cases, struct metric metric);
// None for a modelled count. Free the values.
struct samples metric_samples(const json_t *entry, const char *phase, struct metric metric);

// Why a hardware count may not be what its name promises: it is a stand-in, it is suspect, or both.
// A new string, or NULL if neither holds.
char *figure_caveat(const json_t *figure);
// Adds a cell, marked if the figure is suspect, and a note that gives the caveat under `name`.
struct table_cell *table_add_with_caveat(struct table *table, const char *text, const char *name,
                                         const json_t *figure);

// Of a case against a baseline; paired if they ran in the same rounds.
struct ratio metric_ratio(const json_t *entry, const json_t *baseline, const char *phase,
                          struct metric metric, bool are_paired);
