#include "tests/support/unit.h"

#include "base/random.h"
#include "harness/present/plot/drawing/figure_file.h"
#include "harness/present/plot/drawing/lettering.h"
#include "harness/present/plot/drawing/page.h"

static struct fitted_axis fit(enum axis_scale scale, double least, double most, double length) {
  struct plot_point points[] = {{1, estimate_exact(least)}, {1, estimate_exact(most)}};
  struct panel panel = {.x.scale = scale, .points = {PRESENT, points, COUNT_OF(points)}};
  return axis_fit(&panel, AXIS_X, length);
}

static void assert_ticks(struct fitted_axis axis, const char *expected) {
  char labels[256] = "";
  for (size_t i = 0; i < axis.tick_count; i++)
    snprintf(labels + strlen(labels), sizeof labels - strlen(labels), "%s ", axis.ticks[i].label);
  assert_string_equal(labels, expected);
}

TEST(ticks_are_round_numbers_or_sizes) {
  assert_ticks(fit(SCALE_LINEAR, 3, 42, 30), "0 10 20 30 40 ");
  assert_ticks(fit(SCALE_LOG, 1, 100, 30), "1 2 5 10 20 50 100 ");
  assert_ticks(fit(SCALE_BYTES, 16 * KIB, 4 * MIB, 22), "16K 64K 256K 1M 4M ");
  assert_ticks(fit(SCALE_VALUES, 1.5004, 1000, 30), "1.5 1000 ");
}

// The label "400" is 1.9 ems wide, and may stick out by 0.4.
TEST(the_last_label_of_a_linear_axis_keeps_clear_of_the_next_panel) {
  struct fitted_axis axis = fit(SCALE_LINEAR, 3, 382, 25);
  assert_ticks(axis, "0 100 200 300 400 ");
  assert_true((1 - axis_share(&axis, 400)) * 25 > 0.5);
}

TEST(a_logarithmic_axis_turns_linear_to_show_zero) {
  assert_false(fit(SCALE_LOG, 0, 100, 30).is_log);
  assert_true(fit(SCALE_LOG, 0, 0, 30).high > 0);
}

TEST(any_range_holds_its_points_and_has_ticks_with_different_labels) {
  struct random random = {1};
  for (int trial = 0; trial < 5000; trial++) {
    double least = pow(10, 12 * random_real(&random) - 3);
    double most = least * pow(10, 7 * pow(random_real(&random), 3));
    struct fitted_axis axis = fit(trial % 2 ? SCALE_LOG : SCALE_LINEAR, least, most, 20);
    assert_true(axis.low <= least && axis.high >= most);
    assert_true(axis.tick_count >= 2);
    for (size_t i = 1; i < axis.tick_count; i++)
      assert_string_not_equal(axis.ticks[i].label, axis.ticks[i - 1].label);
  }
}

static void assert_line(struct text_line line, const char *expected) {
  assert_int_equal(line.bytes, strlen(expected));
  assert_memory_equal(line.start, expected, line.bytes);
}

TEST(a_label_breaks_between_its_options) {
  struct paragraph paragraph = text_wrap("mark-sweep:trace=edge", 10, 5);
  assert_int_equal(paragraph.count, 2);
  assert_line(paragraph.lines[0], "mark-sweep:");
  assert_line(paragraph.lines[1], "trace=edge");
  assert_false(paragraph.is_cut);
}

TEST(a_long_word_breaks_between_characters_and_is_cut_at_the_last_line) {
  struct paragraph paragraph = text_wrap("漢漢漢漢漢漢漢", 2.5, 2);
  assert_line(paragraph.lines[0], "漢漢");
  assert_line(paragraph.lines[1], "漢");
  assert_true(paragraph.is_cut);
}

TEST(tidying_drops_empty_groups_and_defaults_but_no_text) {
  char svg[] =
      "<g id=\"gnuplot_plot_1\" ><title>t</title>\n<g a=\"1\">\n</g>\n\t</g>\n"
      "<g b=\"2\"  text-anchor=\"start\">\n\t<text>x  text-anchor=\"start\"</text>\n</g>\n";
  const char *expected = "<g b=\"2\">\n<text>x  text-anchor=\"start\"</text>\n</g>\n";
  size_t bytes = svg_tidy(svg);
  assert_string_equal(svg, expected);
  assert_int_equal(bytes, strlen(expected));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ticks_are_round_numbers_or_sizes),
      cmocka_unit_test(the_last_label_of_a_linear_axis_keeps_clear_of_the_next_panel),
      cmocka_unit_test(a_logarithmic_axis_turns_linear_to_show_zero),
      cmocka_unit_test(any_range_holds_its_points_and_has_ticks_with_different_labels),
      cmocka_unit_test(a_label_breaks_between_its_options),
      cmocka_unit_test(a_long_word_breaks_between_characters_and_is_cut_at_the_last_line),
      cmocka_unit_test(tidying_drops_empty_groups_and_defaults_but_no_text),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
