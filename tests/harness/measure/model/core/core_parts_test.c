#include "harness/measure/model/geometry.h"
#include "tests/support/unit.h"

#include <stdio.h>

static struct cache_geometry geometry;
static struct error error;

static bool parse(const char *spec) {
  return cache_geometry_parse(spec, &geometry, &error);
}

static struct modelled_core described(void) {
  return core_describe(&geometry.core, &geometry.core_origin);
}

// Leaves open what "host" would, without asking the machine about its caches.
static void parse_as_host(const char *spec) {
  assert_true(parse(spec));
  geometry.core_origin.open = core_parts_measurable() & ~geometry.core_origin.given;
}

static const struct core_parameters measured = {{[CORE_WINDOW] = 56,
                                                 [CORE_IN_FLIGHT] = 20,
                                                 [CORE_L1_HIT] = 4,
                                                 [CORE_L2_HIT] = 12,
                                                 [CORE_LLC_HIT] = 52,
                                                 [CORE_MEMORY] = 416,
                                                 [CORE_PAGE_WALK] = 32,
                                                 [CORE_STREAM] = 30,
                                                 [CORE_VECTOR] = 4}};

static void expect_reference_core(void) {
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++)
    assert_true(geometry.core.values[part] == core_parts[part].reference);
}

static void calibrate(const struct core_parameters *found) {
  core_take_measured(&geometry.core, &geometry.core_origin, found);
}

TEST(the_table_has_each_part_and_allows_its_reference_value) {
  for (const struct core_part_spec *part = core_parts; part < core_parts + CORE_PART_COUNT;
       part++) {
    assert_non_null(part->name);
    assert_true(parse(pool_format("%s=%g", part->name, part->reference)));
    expect_reference_core();
    assert_true(part->plausible.most == 0 || (part->plausible.least >= part->allowed.least &&
                                              part->plausible.most <= part->allowed.most));
  }
}

TEST(the_docs_have_a_row_for_each_part_with_its_reference_value) {
  static char docs[1 << 17];
  FILE *file = fopen("docs/estimates.md", "r");
  assert_non_null(file);
  assert_true(fread(docs, 1, sizeof docs - 1, file) > 0);
  fclose(file);
  for (const struct core_part_spec *part = core_parts; part < core_parts + CORE_PART_COUNT;
       part++) {
    const char *row = pool_format("| `%s` | %g | %g to %g |", part->name, part->reference,
                                  part->allowed.least, part->allowed.most);
    if (!strstr(docs, row))
      fail_msg("docs/estimates.md has no row that starts with %s", row);
  }
}

TEST(a_preset_has_the_reference_core) {
  assert_true(parse("graviton2,llc=64M/16"));
  expect_reference_core();
  assert_string_equal(described().name, "reference");
  assert_int_equal(geometry.core_origin.open, 0);
}

TEST(a_part_of_the_core_renames_the_core_and_not_the_caches) {
  assert_true(parse("zen3, Window = 96,memory=4000,in-flight=7,access=0.75"));
  assert_true(geometry.core.values[CORE_WINDOW] == 96);
  assert_true(geometry.core.values[CORE_MEMORY] == 4000);
  assert_true(geometry.core.values[CORE_IN_FLIGHT] == 7);
  assert_true(geometry.core.values[CORE_L2_HIT] == core_parts[CORE_L2_HIT].reference);
  struct modelled_core core = described();
  assert_true(property_number(&core.parameters, "access") == 0.75);
  assert_string_equal(core.name, "custom");
  assert_string_equal(geometry.name, "zen3");
}

TEST(a_value_outside_the_limits_is_refused_with_them) {
  for (const struct core_part_spec *part = core_parts; part < core_parts + CORE_PART_COUNT;
       part++) {
    assert_false(parse(pool_format("%s=%g", part->name, part->allowed.least - 1)));
    assert_false(parse(pool_format("%s=%g", part->name, part->allowed.most + 1)));
    assert_contains(error.message, pool_format("%s: '", part->name));
    assert_contains(error.message,
                    pool_format("from %g to %g", part->allowed.least, part->allowed.most));
  }
  assert_false(parse("window=1.5"));
  assert_contains(error.message, "not a whole number");
  assert_false(parse("window=8,window=8"));
  assert_contains(error.message, "window: given twice");
  assert_false(parse("windw=8"));
  assert_contains(error.message, "did you mean 'window'");
}

TEST(latencies_may_stay_level_but_not_fall) {
  assert_true(parse("l1_hit=9,l2_hit=9,llc_hit=9,memory=9"));
  assert_false(parse("l1_hit=3,l2_hit=9,llc_hit=8,memory=90"));
  assert_contains(error.message, "llc_hit (8 cycles) is less than l2_hit (9 cycles)");
  assert_false(parse("memory=1"));
}

TEST(calibration_changes_only_what_is_open) {
  parse_as_host("window=96");
  calibrate(&measured);
  assert_true(geometry.core.values[CORE_WINDOW] == 96);
  assert_true(geometry.core.values[CORE_MEMORY] == 416);
  assert_true(geometry.core.values[CORE_ACCESS] == core_parts[CORE_ACCESS].reference);
  assert_false(geometry.core_origin.calibrated & (CORE_BIT(CORE_WINDOW) | CORE_BIT(CORE_ACCESS)));
  assert_string_equal(described().name, "custom");
  parse_as_host(NULL);
  calibrate(&measured);
  assert_string_equal(described().name, "host");
}

TEST(an_implausible_measurement_is_neither_used_nor_called_calibrated) {
  parse_as_host(NULL);
  calibrate(&(struct core_parameters){{[CORE_MEMORY] = 9000, [CORE_STREAM] = 30}});
  assert_true(geometry.core.values[CORE_MEMORY] == core_parts[CORE_MEMORY].reference);
  assert_string_equal(texts_joined(described().calibrated, ","), "stream");
}

TEST(measured_latencies_stay_between_those_that_were_given) {
  parse_as_host("l1_hit=13,l2_hit=13,llc_hit=13,memory=40");
  geometry.core_origin.given = CORE_BIT(CORE_L1_HIT) | CORE_BIT(CORE_MEMORY);
  geometry.core_origin.open = CORE_BIT(CORE_L2_HIT) | CORE_BIT(CORE_LLC_HIT);
  geometry.core.values[CORE_LLC_HIT] = 50;
  assert_true(core_check(&geometry.core, &geometry.core_origin, &error));
  calibrate(&measured);
  assert_true(geometry.core.values[CORE_L2_HIT] == 13);
  assert_true(geometry.core.values[CORE_LLC_HIT] == 40);
}

static bool resumes(const struct modelled_core *recorded) {
  return core_take_recorded(&geometry.core, &geometry.core_origin, recorded, &error);
}

TEST(a_recorded_core_fills_in_only_what_it_calibrated) {
  parse_as_host("window=97");
  calibrate(&measured);
  struct core_parameters first = geometry.core;
  struct modelled_core recorded = described();
  parse_as_host("window=97,memory=416");
  assert_true(resumes(&recorded));
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++)
    assert_true(geometry.core.values[part] == first.values[part]);

  parse_as_host("window=97,memory=417");
  assert_false(resumes(&recorded));
  assert_contains(error.message, "memory is 416 in one and 417 in the other");
  parse_as_host(NULL);
  assert_false(resumes(&recorded));
  assert_contains(error.message, "window is 97 in one and calibrated in the other");
}

TEST(a_recorded_core_that_the_model_cannot_run_is_refused) {
  parse_as_host(NULL);
  calibrate(&measured);
  const struct {
    const char *name;
    double value;
  } edits[] = {{"window", MOST_WINDOW + 1}, {"window", 8.5}, {"window", NAN}, {"memory", 2}};
  struct cache_geometry calibrated = geometry;
  for (size_t i = 0; i < COUNT_OF(edits); i++) {
    struct modelled_core recorded = core_describe(&calibrated.core, &calibrated.core_origin);
    property_set_number(&recorded.parameters, edits[i].name, known(edits[i].value));
    parse_as_host(NULL);
    assert_false(resumes(&recorded));
    assert_contains(error.message, edits[i].name);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_table_has_each_part_and_allows_its_reference_value),
      cmocka_unit_test(the_docs_have_a_row_for_each_part_with_its_reference_value),
      cmocka_unit_test(a_preset_has_the_reference_core),
      cmocka_unit_test(a_part_of_the_core_renames_the_core_and_not_the_caches),
      cmocka_unit_test(a_value_outside_the_limits_is_refused_with_them),
      cmocka_unit_test(latencies_may_stay_level_but_not_fall),
      cmocka_unit_test(calibration_changes_only_what_is_open),
      cmocka_unit_test(an_implausible_measurement_is_neither_used_nor_called_calibrated),
      cmocka_unit_test(measured_latencies_stay_between_those_that_were_given),
      cmocka_unit_test(a_recorded_core_fills_in_only_what_it_calibrated),
      cmocka_unit_test(a_recorded_core_that_the_model_cannot_run_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
