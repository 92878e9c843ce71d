// Medians and their 95% intervals.
#pragma once

#include "harness/result/figures.h"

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

// Student's t hardly changes beyond this many degrees of freedom.
enum { MOST_FREEDOM = 200 };
// The value that Student's t exceeds, on one side or the other, with this chance.
double student_t(double chance, double freedom);

// Copies the samples, which keep their order, and adds their median and its interval.
struct statistic statistic_of(const double *samples, size_t count);
// A figure that could not be measured.
struct statistic statistic_unknown(const char *reason);

// The two ends as a file holds them; unknown unless both are finite.
struct doubles interval_ends(struct interval interval);
// NAN at both ends if the statistic has no interval.
struct interval statistic_interval(const struct statistic *statistic);
