#include "harness/result/statistics.h"

static int compare_numbers(const void *a, const void *b) {
  double left = *(const double *)a, right = *(const double *)b;
  return (left > right) - (left < right);
}

void sort_numbers(double *values, size_t count) {
  if (count > 1)
    qsort(values, count, sizeof *values, compare_numbers);
}

double quantile(const double *sorted, size_t count, double share) {
  if (count == 0)
    return NAN;
  double place = share * (double)(count - 1);
  size_t below = (size_t)place;
  if (below + 1 >= count || place == (double)below || sorted[below] == sorted[below + 1])
    return sorted[size_min(below, count - 1)];
  return sorted[below] + (place - (double)below) * (sorted[below + 1] - sorted[below]);
}

struct interval median_interval(const double *sorted, size_t count) {
  // The number of samples below the median is binomial. Find how many outcomes fit in a tail.
  double n = (double)count, log_chance = -n * M_LN2, tail = exp(log_chance);
  size_t rank = 0;
  while (tail <= 0.025) {
    rank++;
    log_chance += log((n - (double)rank + 1) / (double)rank);
    tail += exp(log_chance);
  }
  if (rank == 0)
    return (struct interval){NAN, NAN};
  return (struct interval){sorted[rank - 1], sorted[count - rank]};
}

// The chance that Student's t is smaller in size than sqrt(freedom) * tan(angle). For whole degrees
// of freedom this is a finite series in the cosine.
static double chance_within(double angle, size_t freedom) {
  bool is_odd = freedom % 2;
  double cosine = cos(angle), term = is_odd ? cosine : 1, sum = 0;
  for (size_t power = is_odd; power + 2 <= freedom; power += 2) {
    sum += term;
    term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
  }
  return is_odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double student_t(double chance, double freedom) {
  size_t whole = (size_t)round(fmin(freedom, MOST_FREEDOM));
  double low = 0, high = M_PI_2;
  while (high - low > 1e-7) {
    double middle = (low + high) / 2;
    *(chance_within(middle, whole) < 1 - chance ? &low : &high) = middle;
  }
  return sqrt((double)whole) * tan(high);
}

// Student's interval, for 2 to 5 samples. It assumes a normal distribution, whose mean is its
// median.
static struct interval student_interval(const double *sorted, size_t count) {
  double n = (double)count, sum = 0, squares = 0;
  for (size_t i = 0; i < count; i++)
    sum += sorted[i];
  double mean = sum / n;
  for (size_t i = 0; i < count; i++)
    squares += (sorted[i] - mean) * (sorted[i] - mean);
  double half = student_t(0.05, n - 1) * sqrt(squares / (n - 1) / n);
  return (struct interval){sorted[0] >= 0 ? fmax(0, mean - half) : mean - half, mean + half};
}

struct doubles interval_ends(struct interval interval) {
  struct doubles ends = {UNKNOWN};
  if (isfinite(interval.low) && isfinite(interval.high)) {
    LIST_ADD(&ends, interval.low);
    LIST_ADD(&ends, interval.high);
  }
  return ends;
}

struct interval statistic_interval(const struct statistic *statistic) {
  const struct doubles *ends = &statistic->ci95;
  return ends->count == 2 ? (struct interval){ends->items[0], ends->items[1]}
                          : (struct interval){NAN, NAN};
}

struct statistic statistic_unknown(const char *reason) {
  return (struct statistic){PRESENT, .median = unknown_number, .reason = pool_text(reason)};
}

struct statistic statistic_of(const double *samples, size_t count) {
  struct statistic statistic = {PRESENT, .ci95 = {UNKNOWN}, .samples = {PRESENT}};
  double *sorted = memory_zeroed(count, sizeof *sorted);
  for (size_t i = 0; i < count; i++) {
    sorted[i] = samples[i];
    LIST_ADD(&statistic.samples, samples[i]);
  }
  sort_numbers(sorted, count);
  statistic.median = known(quantile(sorted, count, 0.5));
  if (count >= FEWEST_SAMPLES_FOR_ORDER) {
    statistic.ci95 = interval_ends(median_interval(sorted, count));
    statistic.ci95_method = "order-statistics";
  } else if (count >= 2) {
    statistic.ci95 = interval_ends(student_interval(sorted, count));
    statistic.ci95_method = "t";
  } else {
    statistic.ci95_reason = "an interval needs two samples or more";
  }
  free(sorted);
  return statistic;
}
