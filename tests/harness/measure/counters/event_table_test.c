#include "harness/measure/counters/event_table.h"

#include "tests/support/unit.h"

#include <perfmon/pfmlib.h>
#include <stdio.h>
#include <stdlib.h>

static bool libpfm4_has(const char *pmu) {
  for (pfm_pmu_t each = PFM_PMU_NONE; pmu && each < PFM_PMU_MAX; each++) {
    pfm_pmu_info_t unit = {.size = sizeof unit};
    if (pfm_get_pmu_info(each, &unit) == PFM_SUCCESS && strcmp(unit.name, pmu) == 0)
      return true;
  }
  return false;
}

static void assert_encodes(const char *pmu, const char *name, uint64_t code) {
  char full_name[EVENT_NAME_BYTES];
  snprintf(full_name, sizeof full_name, "%s::%s", pmu, name);
  struct event event;
  struct error error;
  if (!perf_event_named(full_name, &event, &error))
    fail_msg("%s: %s", full_name, error.message);
  assert_int_equal(event.attributes.config, code);
}

static void assert_design_encodes(const struct design *design, const char *pmu) {
  for (size_t metric = 0; metric < STANDARD_METRICS; metric++)
    for (const struct recipe *recipe = design->recipes[metric]; recipe; recipe = recipe->otherwise)
      for (size_t term = 0; term < MAX_TERMS && recipe->natives[term].name; term++)
        assert_encodes(pmu, recipe->natives[term].name, recipe->natives[term].code);
}

static const struct design *design_for(enum vendor vendor, int family, int model) {
  return design_of(&(struct processor){vendor, family, model});
}

// libpfm4 has the tables of its own architecture only.
TEST(every_name_encodes_to_its_code) {
  size_t checked = 0;
  for (const struct design *design = design_table; design->name; design++)
    if (libpfm4_has(design->pmu)) {
      assert_design_encodes(design, design->pmu);
      checked++;
    }
  assert_true(checked >= (libpfm4_has("spr") ? 7 : 1));
}

TEST(designs_that_share_a_row_share_its_codes) {
  static const struct {
    const char *pmu;
    enum vendor vendor;
    int family, model;
  } relatives[] = {{"bdw", VENDOR_INTEL, 6, 0x3d},     {"bdw_ep", VENDOR_INTEL, 6, 0x4f},
                   {"skx", VENDOR_INTEL, 6, 0x55},     {"clx", VENDOR_INTEL, 6, 0x55},
                   {"icl", VENDOR_INTEL, 6, 0x8c},     {"amd64_fam19h_zen4", VENDOR_AMD, 0x1a, 2},
                   {"adl_glc", VENDOR_INTEL, 6, 0x97}, {"arm_v1", VENDOR_ARM, 8, 0xd40},
                   {"arm_n2", VENDOR_ARM, 8, 0xd49},   {"arm_v2", VENDOR_ARM, 8, 0xd4f}};
  for (size_t i = 0; i < COUNT_OF(relatives); i++)
    if (libpfm4_has(relatives[i].pmu))
      assert_design_encodes(
          design_for(relatives[i].vendor, relatives[i].family, relatives[i].model),
          relatives[i].pmu);
}

TEST(generic_events_are_what_their_names_say) {
  for (size_t metric = 0; metric < STANDARD_METRICS; metric++) {
    const struct generic_event *generic = &generic_events[metric];
    if (generic->name)
      assert_encodes("perf", generic->name + strlen("perf::"), generic->config);
  }
}

TEST(well_known_processors_find_their_design) {
  assert_contains(design_for(VENDOR_INTEL, 6, 0x9e)->name, "Skylake");     // Core i7-8700
  assert_contains(design_for(VENDOR_INTEL, 6, 0x8d)->name, "Ice Lake");    // Core i7-11800H
  assert_contains(design_for(VENDOR_INTEL, 6, 0xad)->name, "Golden Cove"); // Xeon 6980P
  assert_contains(design_for(VENDOR_INTEL, 6, 0xbe)->name, "efficiency");  // N100
  assert_contains(design_for(VENDOR_INTEL, 6, 0x3f)->name, "Haswell");     // Xeon E5-2680 v3
  assert_contains(design_for(VENDOR_INTEL, 6, 0x3e)->name, "unlisted");    // Ivy Bridge
  assert_contains(design_for(VENDOR_INTEL, 6, 0xaf)->name, "Crestmont");   // Xeon 6780E
  assert_contains(design_for(VENDOR_AMD, 0x1a, 0x50)->name, "Zen 6");
  assert_contains(design_for(VENDOR_AMD, 0x17, 0x01)->name, "unlisted"); // EPYC 7601
  assert_contains(design_for(VENDOR_AMD, 0x17, 0x71)->name, "Zen 2");    // Ryzen 3700X
  assert_contains(design_for(VENDOR_AMD, 0x19, 0x01)->name, "Zen 3");    // EPYC 7763
  assert_contains(design_for(VENDOR_AMD, 0x19, 0x61)->name, "Zen 4");    // Ryzen 7950X
  assert_contains(design_for(VENDOR_AMD, 0x1a, 0x44)->name, "Zen 5");    // Ryzen 9950X
  assert_contains(design_for(VENDOR_ARM, 8, 0xd40)->name, "Neoverse");   // Graviton 3
  assert_contains(design_for(VENDOR_ARM, 8, 0xd08)->name, "unlisted");   // Cortex-A72
}

// No processor has an event for all the fills of its last level that belongs to one thread.
TEST(the_last_level_and_every_second_choice_are_stand_ins) {
  for (const struct design *design = design_table; design->name; design++) {
    assert_non_null(design->recipes[METRIC_LLC_MISSES]->stand_in);
    for (size_t metric = 0; metric < STANDARD_METRICS; metric++)
      for (const struct recipe *recipe = design->recipes[metric]; (recipe = recipe->otherwise);)
        assert_non_null(recipe->stand_in);
  }
}

int main(void) {
  setenv("LIBPFM_ENCODE_INACTIVE", "1", true);
  if (pfm_initialize() != PFM_SUCCESS)
    return EXIT_FAILURE;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_name_encodes_to_its_code),
      cmocka_unit_test(designs_that_share_a_row_share_its_codes),
      cmocka_unit_test(generic_events_are_what_their_names_say),
      cmocka_unit_test(well_known_processors_find_their_design),
      cmocka_unit_test(the_last_level_and_every_second_choice_are_stand_ins)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
