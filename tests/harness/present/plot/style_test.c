#include "tests/support/unit.h"

#include "collectors/runtime/collector.h"
#include "harness/present/plot/drawing/style.h"

#include <math.h>

TEST(each_collector_has_a_colour_of_its_own_that_its_variants_share) {
  for (size_t i = 0; collector_table[i]; i++) {
    struct series_style style = collector_style(collector_table[i]->about.name, 0);
    struct series_style variant = collector_style(collector_table[i]->about.name, 1);
    assert_int_equal(style.colour, variant.colour);
    assert_int_not_equal(style.marker, variant.marker);
    assert_int_not_equal(style.dashes, variant.dashes);
    for (size_t j = 0; j < i; j++)
      assert_int_not_equal(style.colour, collector_style(collector_table[j]->about.name, 0).colour);
  }
}

static double lightness(unsigned colour) {
  return 0.299 * (colour >> 16) + 0.587 * (colour >> 8 & 0xFF) + 0.114 * (colour & 0xFF);
}

TEST(each_collector_has_a_family_and_each_family_a_marker_of_its_own) {
  for (size_t i = 0; collector_table[i]; i++)
    assert_int_not_equal(collector_family_of(collector_table[i]->about.name), FAMILY_OTHER);
  assert_int_equal(collector_family_of("mine"), FAMILY_OTHER);
  for (enum collector_family i = 0; i <= FAMILY_SEVERAL; i++)
    for (enum collector_family j = 0; j < i; j++)
      assert_int_not_equal(family_style(i).marker, family_style(j).marker);
}

TEST(the_pieces_of_a_stacked_bar_differ_in_grey) {
  for (size_t i = 0; i < 7; i++)
    for (size_t j = 0; j < i; j++)
      assert_true(fabs(lightness(piece_style(i).colour) - lightness(piece_style(j).colour)) > 20);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_collector_has_a_colour_of_its_own_that_its_variants_share),
      cmocka_unit_test(each_collector_has_a_family_and_each_family_a_marker_of_its_own),
      cmocka_unit_test(the_pieces_of_a_stacked_bar_differ_in_grey),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
