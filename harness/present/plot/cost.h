// One number of a case, such as "the model's L2 misses in collect", and the words that go with it.
#pragma once

#include "harness/present/plot/plotter.h"
#include "harness/result/metric.h"

// In the order of standard_metric_names.
enum level { LEVEL_L1, LEVEL_L2, LEVEL_LLC, LEVEL_TLB, LEVEL_COUNT };

struct measure {
  const char *phase;
  enum metric_source source;
  enum level level; // unless it is time
};

const char *level_key(enum level level);   // "l1d_misses"
const char *level_name(enum level level);  // "L1"
const char *phase_name(const char *phase); // "collection"

// The phases that figures show for this kind of case, NULL-terminated. The first two do not
// overlap.
const char *const *case_phases(const json_t *entry);

// A statistic's median and interval, or a plain number.
struct reading reading_of(const json_t *value);

// The rest divide by the phase's objects or operations.
struct reading measure_read(struct measure measure, const json_t *entry);
bool measure_is_in(struct measure measure, const json_t *group);
// The case to take a group's labels from: one that has the number, if any has.
const json_t *measure_example(struct measure measure, const json_t *group);
// "ns per object (measured)", "L2 misses per look-up (model)"
const char *measure_label(struct measure measure, struct figure *figure, const json_t *entry);
// Says in the small print where the number comes from: its rounds, event or cache geometry.
void measure_explain(struct measure measure, const struct survey *survey, struct figure *figure,
                     const json_t *entry);

// Marks the caches on the x axis, in multiples of `unit_bytes`: the model's for the model's counts,
// and else those that the processor reports.
void mark_caches(enum metric_source source, const struct survey *survey, struct figure *figure,
                 struct panel *panel, const json_t *entry, double unit_bytes);
