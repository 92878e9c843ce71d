#include "base/random.h"
#include "harness/judge/ratio.h"
#include "harness/result/fields.h"
#include "tests/support/unit.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

enum { TRIALS = 4000, MOST_SAMPLES = 100 };

static void assert_near(double actual, double expected) {
  if (!(fabs(actual - expected) < 1e-3))
    fail_msg("got %g, expected %g", actual, expected);
}

static void assert_json(struct statistic statistic, const char *expected) {
  json_t *actual = record_to_json(&statistic_shape, &statistic);
  char *text = json_dumps(actual, JSON_COMPACT | JSON_REAL_PRECISION(5));
  assert_string_equal(text, expected);
  free(text);
  json_decref(actual);
}

TEST(quantiles_interpolate_between_neighbours) {
  const double sorted[] = {10, 20, 40, 80};
  assert_near(quantile(sorted, 4, 0), 10);
  assert_near(quantile(sorted, 4, 0.5), 30);
  assert_near(quantile(sorted, 4, 0.9), 68);
  assert_near(quantile(sorted, 4, 1), 80);
  assert_true(isnan(quantile(sorted, 0, 0.5)));
}

TEST(the_median_interval_has_the_ranks_of_the_sign_test) {
  // From the binomial distribution: the largest k with P(X < k) <= 0.025.
  static const size_t ranks[][2] = {{6, 1},  {8, 1},    {9, 2},     {12, 3},
                                    {20, 6}, {100, 40}, {2000, 956}};
  static double sorted[2000];
  for (size_t i = 0; i < COUNT_OF(sorted); i++)
    sorted[i] = (double)i + 1;
  for (size_t i = 0; i < COUNT_OF(ranks); i++) {
    struct interval interval = median_interval(sorted, ranks[i][0]);
    assert_near(interval.low, (double)ranks[i][1]);
    assert_near(interval.high, (double)(ranks[i][0] + 1 - ranks[i][1]));
  }
  assert_true(isnan(median_interval(sorted, 5).low));
}

TEST(a_statistic_keeps_its_samples_in_order_and_names_its_method) {
  assert_json(statistic_of((double[]){6, 1, 5, 2, 4, 3}, 6),
              "{\"median\":3.5,\"ci95\":[1,6],\"ci95_method\":\"order-statistics\","
              "\"samples\":[6,1,5,2,4,3]}");
  // The deviation is 1, so the half width is 4.30265 / sqrt(3) = 2.48414.
  assert_json(
      statistic_of((double[]){11, 9, 10}, 3),
      "{\"median\":10,\"ci95\":[7.5159,12.484],\"ci95_method\":\"t\",\"samples\":[11,9,10]}");
  assert_json(statistic_of((double[]){7}, 1),
              "{\"median\":7,\"ci95\":null,\"ci95_reason\":\"an interval needs two samples or "
              "more\",\"samples\":[7]}");
}

// Three kinds of noise, each with median 1.
static double uniform(struct random *random) {
  return 0.5 + random_real(random);
}

static double skewed(struct random *random) {
  return -log2(1 - random_real(random));
}

static double heavy_tailed(struct random *random) {
  return 0.5 / (1 - random_real(random));
}

static double (*const noises[])(struct random *) = {uniform, skewed, heavy_tailed};

// Each draws `count` samples and returns an interval for a true value of 2.
typedef struct interval trial(struct random *random, double (*noise)(struct random *),
                              size_t count);

static struct interval median_trial(struct random *random, double (*noise)(struct random *),
                                    size_t count) {
  double samples[MOST_SAMPLES];
  for (size_t i = 0; i < count; i++)
    samples[i] = 2 * noise(random);
  sort_numbers(samples, count);
  return median_interval(samples, count);
}

static struct interval paired_trial(struct random *random, double (*noise)(struct random *),
                                    size_t count) {
  double cost[MOST_SAMPLES], baseline[MOST_SAMPLES], drift = 1;
  for (size_t i = 0; i < count; i++) {
    drift *= uniform(random);
    cost[i] = 2 * drift * noise(random);
    baseline[i] = drift * noise(random);
  }
  return ratio_paired((struct doubles){PRESENT, cost, count},
                      (struct doubles){PRESENT, baseline, count})
      .interval;
}

static struct interval unpaired_trial(struct random *random, double (*noise)(struct random *),
                                      size_t count) {
  double cost[MOST_SAMPLES], baseline[MOST_SAMPLES];
  for (size_t i = 0; i < count; i++) {
    cost[i] = 2 * noise(random);
    baseline[i] = noise(random);
  }
  return ratio_unpaired((struct doubles){PRESENT, cost, count},
                        (struct doubles){PRESENT, baseline, count})
      .interval;
}

// Within four standard errors of the exact coverage, whatever the noise.
static void assert_coverage(trial *run, size_t count, double exact) {
  struct random random = {count};
  for (size_t n = 0; n < COUNT_OF(noises); n++) {
    double hits = 0;
    for (size_t i = 0; i < TRIALS; i++) {
      struct interval interval = run(&random, noises[n], count);
      hits += interval.low <= 2 && interval.high >= 2;
    }
    if (fabs(hits / TRIALS - exact) > 4 * sqrt(exact * (1 - exact) / TRIALS))
      fail_msg("noise %zu, %zu samples: coverage %g, expected %g", n, count, hits / TRIALS, exact);
  }
}

TEST(the_median_interval_covers_as_often_as_the_binomial_says) {
  assert_coverage(median_trial, 6, 1 - 2.0 / 64);
  assert_coverage(median_trial, 9, 1 - 2.0 * (1 + 9) / 512);
  assert_coverage(median_trial, 17, 1 - 2.0 * (1 + 17 + 136 + 680 + 2380) / 131072);
}

TEST(the_paired_interval_covers_the_true_ratio_on_a_drifting_machine) {
  struct random random = {1};
  for (size_t n = 0; n < COUNT_OF(noises); n++)
    for (size_t count = 7; count <= 12; count += 5) {
      size_t hits = 0;
      for (size_t i = 0; i < TRIALS; i++) {
        struct interval interval = paired_trial(&random, noises[n], count);
        hits += interval.low <= 2 && interval.high >= 2;
      }
      assert_in_range(hits, TRIALS * 0.945, TRIALS * 0.985);
    }
}

TEST(the_unpaired_interval_covers_the_true_ratio) {
  assert_coverage(unpaired_trial, 4, 1 - 2.0 / 70);
  assert_coverage(unpaired_trial, 7, 1 - 2.0 * 65 / 3432); // 65 orderings have U <= 8
  assert_coverage(unpaired_trial, 26, 0.95);               // by the normal approximation
}

TEST(students_t_is_that_of_the_printed_tables) {
  assert_float_equal(student_t(0.05, 1), 12.706, 0.001);
  assert_float_equal(student_t(0.05, 4), 2.776, 0.001);
  assert_float_equal(student_t(0.01, 5), 4.032, 0.001);
  assert_float_equal(student_t(0.001, 20), 3.850, 0.001);
  assert_float_equal(student_t(0.05, 1e6), 1.96, 0.02);
}

// With the ends pulled in, the logarithms are 1, 1, 2, 3, 4, 5, 5. Their squares about the mean add
// up to 18, and five values are kept.
TEST(the_trimmed_estimate_ignores_how_wild_the_ends_are) {
  double values[] = {0, exp(1), exp(2), exp(3), exp(4), exp(5), INFINITY};
  struct ratio_estimate estimate = estimate_trimmed(values, COUNT_OF(values));
  assert_near(estimate.value, exp(3));
  assert_near(estimate.variance, 18.0 / (5 * 4));
  assert_near(estimate.freedom, 4);
}

TEST(counts_that_are_mostly_zero_fall_back_on_the_sign_test) {
  struct doubles none = {PRESENT, (double[7]){0}, 7};
  struct doubles some = {PRESENT, (double[]){3, 1, 4, 1, 5, 9, 2}, 7};
  assert_int_equal(ratio_paired(some, none).verdict, VERDICT_HIGHER);
  assert_int_equal(ratio_paired(none, some).verdict, VERDICT_LOWER);
  assert_int_equal(ratio_paired(none, none).verdict, VERDICT_UNCLEAR);
}

TEST(pairing_sees_a_small_difference_through_a_large_drift) {
  struct doubles baseline = {PRESENT, (double[]){100, 300, 200, 900, 400, 700}, 6};
  struct doubles cost = {PRESENT, (double[]){105, 315, 210, 945, 420, 735}, 6};
  assert_int_equal(ratio_paired(cost, baseline).verdict, VERDICT_HIGHER);
  assert_int_equal(ratio_paired(baseline, cost).verdict, VERDICT_LOWER);
  assert_near(ratio_paired(cost, baseline).value, 1.05);
  assert_int_equal(ratio_unpaired(cost, baseline).verdict, VERDICT_UNCLEAR);
}

TEST(too_few_samples_give_no_verdict_however_far_apart) {
  double high[] = {90, 91, 92, 93, 94}, low[] = {1, 1, 1, 1, 1};
  assert_int_equal(
      ratio_paired((struct doubles){PRESENT, high, 5}, (struct doubles){PRESENT, low, 5}).verdict,
      VERDICT_TOO_FEW);
  assert_int_equal(
      ratio_unpaired((struct doubles){PRESENT, high, 3}, (struct doubles){PRESENT, low, 3}).verdict,
      VERDICT_TOO_FEW);
}

TEST(exact_ratios_handle_zero_and_missing_counts) {
  assert_int_equal(ratio_exact(0, 0).verdict, VERDICT_EQUAL);
  assert_near(ratio_exact(0, 0).value, 1);
  assert_true(isinf(ratio_exact(3, 0).value));
  assert_int_equal(ratio_exact(NAN, 3).verdict, VERDICT_MISSING);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(quantiles_interpolate_between_neighbours),
      cmocka_unit_test(the_median_interval_has_the_ranks_of_the_sign_test),
      cmocka_unit_test(a_statistic_keeps_its_samples_in_order_and_names_its_method),
      cmocka_unit_test(the_median_interval_covers_as_often_as_the_binomial_says),
      cmocka_unit_test(the_paired_interval_covers_the_true_ratio_on_a_drifting_machine),
      cmocka_unit_test(the_unpaired_interval_covers_the_true_ratio),
      cmocka_unit_test(students_t_is_that_of_the_printed_tables),
      cmocka_unit_test(the_trimmed_estimate_ignores_how_wild_the_ends_are),
      cmocka_unit_test(counts_that_are_mostly_zero_fall_back_on_the_sign_test),
      cmocka_unit_test(pairing_sees_a_small_difference_through_a_large_drift),
      cmocka_unit_test(too_few_samples_give_no_verdict_however_far_apart),
      cmocka_unit_test(exact_ratios_handle_zero_and_missing_counts),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
