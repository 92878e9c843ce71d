// The description of a result's fields, against saved results.
#include "tests/support/unit.h"

#include "harness/result/fields.h"
#include "harness/result/result_file.h"

#include <glob.h>
#include <jansson.h>
#include <sys/mman.h>
#include <unistd.h>

static void assert_survives_reading_and_writing(const char *path) {
  int copy = memfd_create("copy", 0);
  struct result result;
  struct error error;
  if (!result_read_as_stored(path, &result, &error) ||
      !result_write(&result, pool_format("/dev/fd/%d", copy), &error))
    fail_msg("%s", error.message);
  lseek(copy, 0, SEEK_SET);
  json_t *before = json_load_file(path, 0, NULL), *after = json_loadfd(copy, 0, NULL);
  if (!json_equal(before, after))
    fail_msg("%s has changed", path);
  json_decref(before);
  json_decref(after);
  close(copy);
}

TEST(a_released_result_is_written_back_with_every_key_and_value) {
  glob_t found;
  assert_int_equal(glob("tests/fixtures/{result-v1,[0-9]*/*}.json", GLOB_BRACE, NULL, &found), 0);
  for (size_t i = 0; i < found.gl_pathc; i++)
    assert_survives_reading_and_writing(found.gl_pathv[i]);
  globfree(&found);
}

TEST(open_keys_are_kept_and_null_zero_and_absent_stay_apart) {
  const char *line =
      "{\"collector\":\"c\",\"workload\":\"w\",\"size\":1,\"heap_setting\":null,\"status\":\"ok\","
      "\"collector_options\":{\"a\":[1,{\"b\":true}],\"c\":null,\"d\":\"e\",\"f\":2.0},"
      "\"heap\":{\"live_objects\":0,\"live_bytes\":null,\"novel_bytes\":7},"
      "\"phases\":{\"collect\":{\"hardware\":{\"r1.2\":{\"median\":null,\"reason\":\"why\"}}}}}";
  const struct result_case *entry = case_from_line(line);
  assert_true(value_of(entry->heap.live_objects) == 0);
  assert_int_equal(entry->heap.live_bytes.presence, UNKNOWN);
  assert_int_equal(entry->heap.held_bytes.presence, ABSENT);
  assert_true(isnan(value_of(entry->heap.held_bytes)));
  assert_string_equal(record_to_text(&case_shape, entry, JSON_STYLE_FILE), line);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_released_result_is_written_back_with_every_key_and_value),
      cmocka_unit_test(open_keys_are_kept_and_null_zero_and_absent_stay_apart),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
