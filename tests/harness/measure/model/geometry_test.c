#include "harness/measure/model/geometry.h"
#include "harness/result/fields.h"
#include "tests/support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static struct cache_geometry geometry;
static struct error error;

static void assert_refused(const char *spec, const char *cause) {
  assert_false(cache_geometry_parse(spec, &geometry, &error));
  assert_contains(error.message, cause);
}

TEST(the_default_is_the_reference_geometry) {
  assert_true(cache_geometry_parse(NULL, &geometry, &error));
  struct modelled_caches caches = cache_geometry_describe(&geometry);
  const char *text = record_to_text(&modelled_caches_shape, &caches, JSON_STYLE_FILE);
  assert_string_equal(text, "{\"name\":\"reference\",\"line_bytes\":64,"
                            "\"l1\":{\"bytes\":32768,\"ways\":8},"
                            "\"l2\":{\"bytes\":1048576,\"ways\":16},"
                            "\"llc\":{\"bytes\":8388608,\"ways\":16},"
                            "\"dtlb\":{\"entries\":1536,\"ways\":12,\"page_bytes\":4096}}");
}

TEST(every_preset_has_whole_sets) {
  const char *names[] = {"reference", "skylake", "Alder_Lake", "zen3", "zen5", "graviton2"};
  for (size_t i = 0; i < COUNT_OF(names); i++)
    assert_true(cache_geometry_parse(names[i], &geometry, &error));
}

TEST(parts_change_the_preset_before_them) {
  assert_true(cache_geometry_parse("zen5, LLC = 1.5 MiB / 12", &geometry, &error));
  assert_string_equal(geometry.name, "custom");
  assert_int_equal(geometry.levels[LEVEL_L1].bytes, 49152);
  assert_int_equal(geometry.levels[LEVEL_LLC].bytes, 1572864);
  assert_int_equal(geometry.levels[LEVEL_LLC].ways, 12);
}

TEST(a_bad_geometry_is_refused_with_its_cause) {
  assert_refused("skylak", "did you mean 'skylake'");
  assert_refused("", "unknown preset");
  assert_refused("l4=1M/16", "unknown part 'l4'");
  assert_refused("l1=32K", "l1: write it as size/ways");
  assert_refused("l1=32K/0", "'0' is not a whole number");
  assert_refused("l1=big/8", "'big' is not a size");
  assert_refused("l1=32K/12", "not a whole number of sets of 12 lines of 64 bytes; 33024 is");
  assert_refused("l2=16M/16", "llc (8M) is smaller than l2 (16M)");
  assert_refused("llc=1T/16", "outside");
  assert_refused("l1=32K/8,l1=64K/8", "l1: given twice");
  assert_refused("l1=32K/8,zen3", "'zen3' is not a part");
  assert_refused("line=96", "not a power of two");
  assert_refused("dtlb=100/8", "100 entries are not a whole number of sets");
}

#define SETS "cpuset='0x1' complete_cpuset='0x1' nodeset='0x1' complete_nodeset='0x1'"

// Shows hwloc a machine of one core with this last level.
static bool parse_host(size_t llc_bytes, int llc_ways) {
  char path[] = "/tmp/gclab-topology-XXXXXX";
  FILE *file = fdopen(mkstemp(path), "w");
  assert_non_null(file);
  char *xml = text_format(
      "<topology version='2.0'>\n<object type='Machine' os_index='0' " SETS ">"
      "<object type='NUMANode' os_index='0' " SETS "/>"
      "<object type='L3Cache' " SETS " cache_size='%zu' depth='3' cache_linesize='64' "
      "cache_associativity='%d' cache_type='0'>"
      "<object type='L2Cache' " SETS " cache_size='524288' depth='2' cache_linesize='64' "
      "cache_associativity='8' cache_type='0'>"
      "<object type='L1Cache' " SETS " cache_size='49152' depth='1' cache_linesize='64' "
      "cache_associativity='12' cache_type='1'>"
      "<object type='Core' os_index='0' " SETS "><object type='PU' os_index='0' " SETS "/>"
      "</object></object></object></object></object></topology>",
      llc_bytes, llc_ways);
  for (const char *at = xml; *at; at++)
    fputc(*at == '\'' ? '"' : *at, file); // hwloc's own parser knows only double quotes
  free(xml);
  fclose(file);
  setenv("HWLOC_XMLFILE", path, 1);
  setenv("HWLOC_PLUGINS_PATH", "", 1);
  bool parsed = cache_geometry_parse("host", &geometry, &error);
  unlink(path);
  return parsed;
}

TEST(host_takes_what_hwloc_reports) {
  assert_true(parse_host(11 * MIB, 11));
  assert_string_equal(geometry.name, "host");
  assert_int_equal(geometry.levels[LEVEL_L1].ways, 12);
  assert_int_equal(geometry.levels[LEVEL_L2].bytes, 524288);
  assert_int_equal(geometry.levels[LEVEL_LLC].bytes, 11 * MIB);
}

TEST(host_refuses_a_report_that_makes_no_sense) {
  assert_false(parse_host(508 * MIB, 16));
  assert_contains(error.message, "an L3 of 508M for 1 core, which is implausible");
  assert_false(parse_host(8 * MIB, 0));
  assert_contains(error.message, "does not report the ways of its L3");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_default_is_the_reference_geometry),
      cmocka_unit_test(every_preset_has_whole_sets),
      cmocka_unit_test(parts_change_the_preset_before_them),
      cmocka_unit_test(a_bad_geometry_is_refused_with_its_cause),
      cmocka_unit_test(host_takes_what_hwloc_reports),
      cmocka_unit_test(host_refuses_a_report_that_makes_no_sense),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
