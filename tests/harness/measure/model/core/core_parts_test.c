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

static const struct core_parameters measured = {.window = 56,
                                                .misses_in_flight = 20,
                                                .l1_cycles = 4,
                                                .l2_cycles = 12,
                                                .llc_cycles = 52,
                                                .memory_cycles = 416,
                                                .page_walk_cycles = 32,
                                                .stream_lines = 30,
                                                .vector_words = 4};

static void calibrate(const struct core_parameters *found) {
  core_take_measured(&geometry.core, &geometry.core_origin, found);
}

TEST(the_table_has_each_member_once_and_allows_its_reference_value) {
  core_set seen = 0;
  for (const struct core_part *part = core_parts; part < core_parts + CORE_PART_COUNT; part++) {
    assert_non_null(part->name);
    seen |= CORE_BIT_AT(part->offset);
    assert_true(parse(pool_format("%s=%g", part->name, core_part_value(part, &reference_core))));
    assert_memory_equal(&geometry.core, &reference_core, sizeof reference_core);
    assert_true(part->plausible.most == 0 || (part->plausible.least >= part->allowed.least &&
                                              part->plausible.most <= part->allowed.most));
  }
  assert_int_equal(seen, (1U << CORE_PART_COUNT) - 1);
}

TEST(the_docs_have_a_row_for_each_part_with_its_reference_value) {
  static char docs[1 << 17];
  FILE *file = fopen("docs/estimates.md", "r");
  assert_non_null(file);
  assert_true(fread(docs, 1, sizeof docs - 1, file) > 0);
  fclose(file);
  for (const struct core_part *part = core_parts; part < core_parts + CORE_PART_COUNT; part++) {
    const char *row =
        pool_format("| `%s` | %g | %g to %g |", part->name, core_part_value(part, &reference_core),
                    part->allowed.least, part->allowed.most);
    if (!strstr(docs, row))
      fail_msg("docs/estimates.md has no row that starts with %s", row);
  }
}

TEST(a_preset_has_the_reference_core) {
  assert_true(parse("graviton2,llc=64M/16"));
  assert_memory_equal(&geometry.core, &reference_core, sizeof reference_core);
  assert_string_equal(described().name, "reference");
  assert_int_equal(geometry.core_origin.open, 0);
}

TEST(a_part_of_the_core_renames_the_core_and_not_the_caches) {
  assert_true(parse("zen3, Window = 96,memory=4000,in-flight=7,access=0.75"));
  assert_int_equal(geometry.core.window, 96);
  assert_int_equal(geometry.core.memory_cycles, 4000);
  assert_int_equal(geometry.core.misses_in_flight, 7);
  assert_int_equal(geometry.core.l2_cycles, reference_core.l2_cycles);
  struct modelled_core core = described();
  assert_true(property_number(&core.parameters, "access") == 0.75);
  assert_string_equal(core.name, "custom");
  assert_string_equal(geometry.name, "zen3");
}

TEST(a_value_outside_the_limits_is_refused_with_them) {
  for (const struct core_part *part = core_parts; part < core_parts + CORE_PART_COUNT; part++) {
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
  assert_int_equal(geometry.core.window, 96);
  assert_int_equal(geometry.core.memory_cycles, 416);
  assert_true(geometry.core.access_cycles == reference_core.access_cycles);
  assert_false(geometry.core_origin.calibrated & (CORE_BIT(window) | CORE_BIT(access_cycles)));
  assert_string_equal(described().name, "custom");
  parse_as_host(NULL);
  calibrate(&measured);
  assert_string_equal(described().name, "host");
}

TEST(an_implausible_measurement_is_neither_used_nor_called_calibrated) {
  parse_as_host(NULL);
  calibrate(&(struct core_parameters){.memory_cycles = 9000, .stream_lines = 30});
  assert_int_equal(geometry.core.memory_cycles, reference_core.memory_cycles);
  assert_string_equal(texts_joined(described().calibrated, ","), "stream");
}

TEST(measured_latencies_stay_between_those_that_were_given) {
  parse_as_host("l1_hit=13,l2_hit=13,llc_hit=13,memory=40");
  geometry.core_origin.given = CORE_BIT(l1_cycles) | CORE_BIT(memory_cycles);
  geometry.core_origin.open = CORE_BIT(l2_cycles) | CORE_BIT(llc_cycles);
  geometry.core.llc_cycles = 50;
  assert_true(core_check(&geometry.core, &geometry.core_origin, &error));
  calibrate(&measured);
  assert_int_equal(geometry.core.l2_cycles, 13);
  assert_int_equal(geometry.core.llc_cycles, 40);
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
  assert_memory_equal(&geometry.core, &first, sizeof first);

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
      cmocka_unit_test(the_table_has_each_member_once_and_allows_its_reference_value),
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
