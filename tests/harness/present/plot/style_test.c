#include "tests/support/unit.h"

#include "collectors/runtime/collector.h"
#include "harness/present/plot/drawing/style.h"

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

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_collector_has_a_colour_of_its_own_that_its_variants_share),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
