// A result in other programs' formats (docs/comparing.md).
#pragma once

#include "harness/result/result.h"

#include <stdio.h>

// A row for each figure of each case.
void export_csv(const struct result *result, FILE *stream);

// The tables that `gclab show` prints.
void export_markdown(const struct result *result, FILE *stream);
void export_latex(const struct result *result, FILE *stream);

// Google Benchmark's JSON: a benchmark for each phase, and a repetition for each round.
void export_gbench(const struct result *result, FILE *stream);
