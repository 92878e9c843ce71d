// How often the verdicts are right about made-up samples whose truth is known. Each test prints its
// rates. An argument multiplies the number of runs.
#include "base/random.h"
#include "harness/judge/standings.h"
#include "harness/result/cases.h"
#include "tests/support/unit.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_COLLECTORS = 100, MOST_ROUNDS = 2000 };

static struct random generator;
static size_t effort = 1;

// The noise of a shared virtual machine, in the logarithm of a time: the mean of each fortieth of
// 2,394 samples of the standard suite, less their case's level and their round's drift. Its
// standard deviation is 0.15, and that of the drift was 0.07.
static double machine_noise(void) {
  static const double fortieths[] = {-0.346, -0.241, -0.209, -0.186, -0.167, -0.150, -0.135, -0.124,
                                     -0.114, -0.102, -0.094, -0.084, -0.074, -0.064, -0.056, -0.048,
                                     -0.041, -0.033, -0.025, -0.018, -0.011, -0.004, 0.005,  0.013,
                                     0.023,  0.031,  0.041,  0.052,  0.063,  0.077,  0.088,  0.101,
                                     0.116,  0.135,  0.156,  0.184,  0.216,  0.253,  0.302,  0.461};
  return fortieths[random_below(&generator, COUNT_OF(fortieths))];
}

static double normal(void) {
  double radius = sqrt(-2 * log(1 - random_real(&generator)));
  return radius * cos(2 * M_PI * random_real(&generator));
}

// Student's t with two degrees of freedom, whose variance is infinite.
static double heavy_tail(void) {
  double even = 2 * random_real(&generator) - 1;
  return even * sqrt(2 / (1 - even * even));
}

enum noise { MACHINE, NORMAL, HEAVY_TAILS, MUCH_DRIFT, UNEQUAL, NOISY_CHENEY, NOISE_COUNT };
static const char *const noise_names[] = {"machine",    "normal",  "heavy tails",
                                          "much drift", "unequal", "noisy cheney"};

struct scenario {
  size_t collectors, rounds;
  enum noise noise;
  double speed; // of the last collector; all the others have 1
  double scale; // of the noise
};

static double draw_noise(enum noise noise, size_t collector) {
  switch (noise) {
  case NORMAL:
    return 0.15 * normal();
  case HEAVY_TAILS:
    return 0.1 * heavy_tail();
  case UNEQUAL:
    return machine_noise() * (double[]){1, 0.3, 2, 0.6, 3}[collector % 5];
  case NOISY_CHENEY:
    return machine_noise() * (collector == 0 ? 3 : 1);
  default:
    return machine_noise();
  }
}

static double samples[MOST_COLLECTORS][MOST_ROUNDS];

// The first collector is cheney. The cases last until the next call.
static struct cases measure(struct scenario scenario) {
  static const char *baseline[] = {"baseline"};
  static struct result_case entries[MOST_COLLECTORS];
  static const struct result_case *pointers[MOST_COLLECTORS];
  for (size_t round = 0; round < scenario.rounds; round++) {
    double drift = (scenario.noise == MUCH_DRIFT ? 1 : 0.07) * normal();
    for (size_t i = 0; i < scenario.collectors; i++)
      samples[i][round] = 1e6 * exp(drift + scenario.scale * draw_noise(scenario.noise, i)) /
                          (i + 1 == scenario.collectors ? scenario.speed : 1);
  }
  for (size_t i = 0; i < scenario.collectors; i++) {
    entries[i].spec.collector_traits = (struct texts){PRESENT, baseline, i == 0};
    entries[i].phases[PHASE_COLLECT].time_ns =
        (struct statistic){PRESENT, known(1e6), .samples = {PRESENT, samples[i], scenario.rounds}};
    pointers[i] = &entries[i];
  }
  return (struct cases){PRESENT, pointers, scenario.collectors};
}

static struct standings standings_in(struct cases cases) {
  struct contest contest = contest_create(cases, PHASE_COLLECT, time_metric);
  return standings_of(&contest, contest.entrants);
}

static bool names_a_winner_or_a_margin(struct cases cases) {
  struct standings standings = standings_in(cases);
  return standings.standing == STANDING_WON || standings.rival == cases.items[0];
}

static bool puts_anybody_behind(struct cases cases) {
  return standings_in(cases).rival;
}

static bool names_the_last_as_winner(struct cases cases) {
  struct standings standings = standings_in(cases);
  return standings.standing == STANDING_WON &&
         standings.leaders.items[0] == cases.items[cases.count - 1];
}

// As in a table of `gclab compare`.
static bool any_differs_from_cheney(struct cases cases) {
  struct contest contest = contest_create(cases, PHASE_COLLECT, time_metric);
  for (size_t i = 1; i < cases.count; i++)
    if (contest_ratio(&contest, cases.items[i], cases.items[0]).verdict != VERDICT_UNCLEAR)
      return true;
  return false;
}

static bool is_settled(struct cases cases) {
  return standings_in(cases).standing != STANDING_NOISY;
}

// The percentage of runs in which it holds. Large groups are slow, and get fewer runs.
static size_t percent(struct scenario scenario, bool (*holds)(struct cases)) {
  size_t runs = effort * (scenario.collectors == 2 ? 6000 : 4000 / scenario.collectors), hits = 0;
  generator = (struct random){scenario.collectors * 1000 + scenario.rounds * 10 + scenario.noise};
  for (size_t run = 0; run < runs; run++)
    hits += holds(measure(scenario));
  double rate = 100.0 * (double)hits / (double)runs;
  printf("%2zu collectors, %2zu rounds, %-12s %5.1f%%\n", scenario.collectors, scenario.rounds,
         noise_names[scenario.noise], rate);
  return (size_t)(rate < 50 ? ceil(rate) : floor(rate)); // never flattering
}

static const size_t group_sizes[] = {2, 3, 6, 20};

TEST(among_equals_a_winner_or_a_margin_is_seldom_named) {
  for (size_t i = 0; i < COUNT_OF(group_sizes); i++)
    for (enum noise noise = 0; noise < NOISE_COUNT; noise++)
      assert_in_range(
          percent((struct scenario){group_sizes[i], 7, noise, 1, 1}, names_a_winner_or_a_margin), 0,
          5);
}

// Among many collectors, the few that are far noisier than the rest get too narrow an interval.
TEST(among_equals_anybody_is_seldom_put_behind) {
  for (size_t i = 0; i < COUNT_OF(group_sizes); i++)
    for (enum noise noise = 0; noise < NOISE_COUNT; noise++)
      assert_in_range(
          percent((struct scenario){group_sizes[i], 7, noise, 1, 1}, puts_anybody_behind), 0,
          group_sizes[i] > 6 ? 12 : 5);
}

TEST(the_same_holds_for_other_numbers_of_rounds) {
  static const size_t rounds[] = {6, 10, 25};
  for (size_t i = 0; i < COUNT_OF(group_sizes); i++)
    for (size_t r = 0; r < COUNT_OF(rounds); r++)
      assert_in_range(percent((struct scenario){group_sizes[i], rounds[r], MACHINE, 1, 1},
                              names_a_winner_or_a_margin),
                      0, 5);
}

TEST(among_equals_a_table_of_ratios_seldom_holds_any_verdict) {
  for (size_t i = 0; i < COUNT_OF(group_sizes); i++)
    assert_in_range(
        percent((struct scenario){group_sizes[i], 7, MACHINE, 1, 1}, any_differs_from_cheney), 0,
        5);
}

TEST(a_sample_of_the_pairs_serves_very_many_collectors) {
  assert_in_range(percent((struct scenario){100, 7, MACHINE, 1, 1}, names_a_winner_or_a_margin), 0,
                  5);
  assert_in_range(percent((struct scenario){100, 7, MACHINE, 1.5, 1}, names_the_last_as_winner), 90,
                  100);
}

TEST(a_collector_that_is_half_as_fast_again_is_found) {
  for (size_t i = 0; i < COUNT_OF(group_sizes); i++)
    assert_in_range(
        percent((struct scenario){group_sizes[i], 7, MACHINE, 1.5, 1}, names_the_last_as_winner),
        90, 100);
}

static bool is_found_with_a_wild_sample(struct cases cases) {
  size_t collector = random_below(&generator, 2) ? cases.count - 1 : 0;
  samples[collector][random_below(&generator, 7)] *= random_below(&generator, 2) ? 30 : 1.0 / 30;
  return names_the_last_as_winner(cases);
}

TEST(a_wild_sample_does_not_hide_a_large_difference) {
  for (size_t i = 0; i < COUNT_OF(group_sizes); i++)
    assert_in_range(
        percent((struct scenario){group_sizes[i], 7, MACHINE, 3, 1}, is_found_with_a_wild_sample),
        99, 100);
}

// Whenever seven rounds leave a doubt, measures again with a share of the rounds that were advised.
// Gives the percentage of those doubts that are then settled.
static size_t percent_settled(struct scenario scenario, double share) {
  size_t doubts = 0, settled = 0;
  generator = (struct random){1};
  while (doubts < 200 * effort) {
    struct standings standings = standings_in(measure(scenario));
    double advised = standings.rounds_needed;
    if (standings.standing != STANDING_NOISY || isnan(advised))
      continue;
    struct scenario longer = scenario;
    longer.rounds = (size_t)fmin(fmax(advised * share, 7), MOST_ROUNDS);
    doubts++;
    settled += is_settled(measure(longer));
  }
  double rate = 100.0 * (double)settled / (double)doubts;
  printf("%zu collectors, speed %.2f, %.2f of the rounds advised: %.0f%% settled\n",
         scenario.collectors, scenario.speed, share, floor(rate));
  return (size_t)rate;
}

TEST(the_rounds_that_are_advised_settle_a_doubt_and_far_fewer_do_not) {
  static const struct scenario scenarios[] = {
      {2, 7, MACHINE, 1, 0.5}, {2, 7, MACHINE, 1.03, 0.5}, {6, 7, MACHINE, 1, 0.5}};
  for (size_t i = 0; i < COUNT_OF(scenarios); i++) {
    assert_in_range(percent_settled(scenarios[i], 1), 75, 100);
    assert_in_range(percent_settled(scenarios[i], 0.2), 0, 45);
  }
}

int main(int count, char **arguments) {
  if (count > 1)
    effort = size_max(strtoul(arguments[1], NULL, 10), 1);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(among_equals_a_winner_or_a_margin_is_seldom_named),
      cmocka_unit_test(among_equals_anybody_is_seldom_put_behind),
      cmocka_unit_test(the_same_holds_for_other_numbers_of_rounds),
      cmocka_unit_test(among_equals_a_table_of_ratios_seldom_holds_any_verdict),
      cmocka_unit_test(a_sample_of_the_pairs_serves_very_many_collectors),
      cmocka_unit_test(a_collector_that_is_half_as_fast_again_is_found),
      cmocka_unit_test(a_wild_sample_does_not_hide_a_large_difference),
      cmocka_unit_test(the_rounds_that_are_advised_settle_a_doubt_and_far_fewer_do_not),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
