// Medians and their 95% intervals.
#pragma once

#include "base/basics.h"

#include <jansson.h>

// With fewer, even the smallest and largest sample enclose the median less than 95% of the time.
enum { FEWEST_SAMPLES_FOR_ORDER = 6 };

struct interval {
  double low, high; // both NAN if the samples are too few
};

void sort_numbers(double *values, size_t count);

// Interpolates between neighbours; `share` runs from 0 to 1. NAN if there are no values.
double quantile(const double *sorted, size_t count, double share);

// The sign test's interval: two of the samples, which enclose the true median at least 95% of the
// time whatever the distribution.
struct interval median_interval(const double *sorted, size_t count);

// {"median", "ci95", "ci95_method" or "ci95_reason", "samples"}. The samples keep their order.
json_t *statistic_json(const double *samples, size_t count);

// An integer if the number is whole, and null if it is not finite.
json_t *number_json(double value);
// [low, high], or null.
json_t *interval_json(struct interval interval);
