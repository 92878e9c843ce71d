// Which event counts each standard metric on each processor design.
#pragma once

#include "harness/measure/counters/source.h"
#include "harness/measure/machine/processor.h"
#include "harness/result/metric.h"

// Any part may be missing.
struct recipe {
  struct native_event {
    const char *name;   // libpfm4's, or NULL if the code is all that is known
    uint64_t code;      // perf_event_attr.config: on x86 the unit mask, then the event number
  } natives[MAX_TERMS]; // the metric is their sum
  const char *stand_in; // what they count, if that is not quite the metric
  const char *preset;   // PAPI's, where it counts the same as the native events
  const struct recipe *otherwise; // a worse stand-in, for where these do not count
  bool omits_software_prefetches; // so the self-test must not expect them
};

enum { MAX_MODEL_RANGES = 14 };

struct design {
  const char *name;
  const char *pmu; // libpfm4's name for it, if it has one
  enum vendor vendor;
  int family;
  struct model_range {
    int first, last; // `last` is 0 for a single model
  } models[MAX_MODEL_RANGES];
  const struct recipe *recipes[STANDARD_METRICS];
  struct model_range hybrid_models[MAX_MODEL_RANGES]; // in which it is the efficiency core
};

// Ends with a design that has no name.
extern const struct design design_table[];

// Never NULL: a processor that the table lacks gets presets, labelled as unchecked.
const struct design *design_of(const struct processor *processor);

// The kernel's portable event for a metric, which is the last resort.
struct generic_event {
  const char *name; // NULL if there is none
  uint32_t type;
  uint64_t config;
  const char *stand_in;
};

extern const struct generic_event generic_events[STANDARD_METRICS];

// The names that users give to --events.

// PAPI's own spelling of a preset, or NULL if the name is none.
const char *preset_named(const char *name);

// Whether it is written as perf writes a raw code: r4843.
bool is_raw_code(const char *name);

// Offers the nearest name that PAPI or libpfm4 knows on this CPU. `complaint` is libpfm4's.
void explain_unknown_event(const char *name, const char *complaint, struct error *error);
