#include "base/parse.h"
#include "collectors/runtime/collector.h"
#include "tests/support/unit.h"

static size_t size_of(const char *text) {
  struct error error;
  size_t bytes = 0;
  return parse_size(text, 1, (size_t)1 << 50, &bytes, &error) ? bytes : 0;
}

TEST(sizes_are_powers_of_1024_however_they_are_spelled) {
  const char *const spellings[] = {"64M", "64m", "64MiB", "64 MB", "65536k", "67108864", "0.0625G"};
  for (size_t i = 0; i < COUNT_OF(spellings); i++)
    assert_int_equal(size_of(spellings[i]), 67108864);
  assert_int_equal(size_of("1.5G"), 1610612736);
}

TEST(what_is_not_a_size_is_refused) {
  const char *const texts[] = {"",    "M",   "-1M", "1,5G", "0x10",  "inf",
                               "nan", "1.5", "64X", "64MM", "1e400", "9999999T"};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    assert_int_equal(size_of(texts[i]), 0);
}

TEST(a_size_is_written_so_that_it_reads_back) {
  assert_string_equal(size_as_text(3145728), "3M");
  assert_string_equal(size_as_text(15000), "15000");
  assert_string_equal(size_as_text(0), "0");
}

TEST(options_override_defaults_whatever_their_case) {
  struct settings settings;
  struct error error;
  assert_non_null(collector_parse("Mark_Sweep:ALLOC=Free_List", &settings, &error));
  assert_int_equal(setting(&settings, "alloc"), 2);
  assert_true(setting_given(&settings, "alloc"));
  assert_false(setting_given(&settings, "sweep"));
}

TEST(each_mistake_in_a_collector_is_named) {
  const char *const mistakes[][2] = {
      {"chenny", "did you mean 'cheney'"},
      {"vector:lenght=4", "did you mean 'length'"},
      {"vector:length=0", "from 1 to 65536"},
      {"vector:length", "takes one value"},
      {"vector:length=4:length=8", "given twice"},
      {"refcount:order=x", "there are none"},
      {"hierarchical:block=3000", "power of two"},
      {"mark-sweep:mark=header:trace=linear", "needs mark=bitmap"},
      {"mark-sweep:mark=header:trace=span", "trace=span walks a bitmap"},
      {"mark-sweep:threads=2:trace=span", "trace=span runs on one thread"},
  };
  for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
    struct settings settings;
    struct error error;
    assert_null(collector_parse(mistakes[i][0], &settings, &error));
    assert_contains(error.message, mistakes[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(sizes_are_powers_of_1024_however_they_are_spelled),
      cmocka_unit_test(what_is_not_a_size_is_refused),
      cmocka_unit_test(a_size_is_written_so_that_it_reads_back),
      cmocka_unit_test(options_override_defaults_whatever_their_case),
      cmocka_unit_test(each_mistake_in_a_collector_is_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
