// Which cases of two results are the same case. Users spell one thing in many ways, so this goes by
// what the names, options and paths resolve to.
#pragma once

#include "base/options.h"
#include "harness/result/result.h"

// What a spelling means to this gclab. Only the measuring half knows the collectors and workloads,
// so it supplies these functions: see harness/measure/plan/catalogue.c.
struct catalogue {
  // False if there is no such collector or workload.
  bool (*parse_collector)(const char *text, struct settings *settings);
  bool (*parse_workload)(const char *text, struct settings *settings);
  // Reads the options of a file in this source.format. False if the text is no such options.
  bool (*parse_file_options)(const char *text, const char *format, struct settings *settings);
};

// A component's options, as a result records them.
struct properties settings_properties(const struct settings *settings);

// A text that two sets of options have in common if they are equal.
const char *options_key(struct properties options);

// Every option that the spelling has today, with the case's recorded values in place of the
// defaults. So an option that the result lacks has its default.
struct properties spec_collector_options(const struct catalogue *catalogue,
                                         const struct case_spec *spec);
struct properties spec_workload_options(const struct catalogue *catalogue,
                                        const struct case_spec *spec);

// Whether `text`, as typed after -c, resolves to the case's collector.
bool spec_has_collector_like(const struct catalogue *catalogue, const struct case_spec *spec,
                             const char *text);
bool specs_are_alike(const struct catalogue *catalogue, const struct case_spec *a,
                     const struct case_spec *b);

// For each of `cases`, the place among `others` of the same case, or NOT_FOUND. No place is given
// twice, and the closer likeness wins: spelling, meaning, a file's place, its content.
const size_t *cases_match(const struct catalogue *catalogue, struct cases cases,
                          struct cases others);
