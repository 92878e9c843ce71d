// A result in other programs' formats (docs/comparing.md).
#pragma once

#include "harness/judge/compare/compare.h"

// A row for each figure of each case.
void export_csv(const struct result *result, FILE *stream);

// The summary and the tables that `gclab show` prints.
void export_markdown(const struct result *result, FILE *stream);
void export_latex(const struct result *result, FILE *stream);

// Google Benchmark's JSON: a benchmark for each phase, and a repetition for each round.
void export_gbench(const struct result *result, FILE *stream);

// The judge's decisions as JSON, for `show --json` and `compare --json`.
void export_verdicts(const struct result *result, FILE *stream);
void export_comparison(const struct comparison *comparison, FILE *stream);
