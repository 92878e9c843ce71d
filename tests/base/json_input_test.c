#include "base/json_input.h"

#include <uchar.h>

#include "tests/workloads/files/fixture.h"

static void assert_reads_as_sample(const void *bytes, size_t count) {
  struct scratch_file file = scratch_file_create(bytes, count);
  struct error error = {""};
  json_t *value = json_read_file(file.path, &error);
  assert_string_equal(error.message, "");
  assert_string_equal(json_string_value(json_object_get(value, "k")), "é€𝄞");
  json_decref(value);
  close(file.descriptor);
}

static void assert_bytes_refused(const char *bytes, size_t count, const char *cause) {
  struct error error;
  assert_null(json_read_bytes(bytes, count, &error));
  assert_contains(error.message, cause);
}

// Without its byte-order mark the text is refused. Then the same in the other byte order.
static void assert_wide_text_reads(void *text, size_t count, size_t unit_bytes) {
  uint8_t *bytes = text;
  for (int order = 0; order < 2; order++) {
    assert_reads_as_sample(bytes, count);
    assert_bytes_refused((char *)bytes + unit_bytes, count - unit_bytes, "save the file as UTF-8");
    for (size_t i = 0; i < count; i++)
      if (i < (i ^ (unit_bytes - 1))) {
        uint8_t byte = bytes[i];
        bytes[i] = bytes[i ^ (unit_bytes - 1)];
        bytes[i ^ (unit_bytes - 1)] = byte;
      }
  }
}

TEST(every_unicode_encoding_gives_the_same_value) {
  char narrow[] = "\ufeff{\r\n\"k\": \"é€𝄞\"}\r\n";
  char16_t wide[] = u"\ufeff{\r\n\"k\": \"é€𝄞\"}\r\n";
  char32_t widest[] = U"\ufeff{\r\n\"k\": \"é€𝄞\"}\r\n";
  assert_reads_as_sample(narrow, strlen(narrow));
  assert_reads_as_sample(narrow + 3, strlen(narrow) - 3);
  assert_wide_text_reads(wide, sizeof wide - 2, 2);
  assert_wide_text_reads(widest, sizeof widest - 4, 4);
}

TEST(a_mistake_gets_its_place_and_cause) {
  static const char *const cases[][2] = {
      {"{\"a\": 1,\r\n \"a\": 2}", "line 2, column 4: a repeated key"},
      {"[1, 2,\n]", "line 2, column 1: a trailing comma"},
      {"{\"a\": 1, }", "line 1, column 10: a trailing comma"},
      {"{\"a\": [1,", "line 1, column 9: the file ends too early"},
      {"[1] // note", "line 1, column 5: not valid JSON"},
      {"[1, // note\n2]", "line 1, column 5: JSON has no comments"},
      {"{'a': 1}", "line 1, column 2: JSON needs double quotes"},
      {"[\"caf\xe9\"]", "save the file as UTF-8"},
      {"[9223372036854775808]", "a number does not fit in 64 bits"},
      {"[\"\\u0000\"]", "U+0000"},
      {"\xef\xbb\xbf", "the file is empty"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_bytes_refused(cases[i][0], strlen(cases[i][0]), cases[i][1]);
  assert_bytes_refused("\xff\xfe[\0]", 5, "offset 4: not valid UTF-16");
}

TEST(deep_nesting_is_refused_with_the_limit) {
  char brackets[2049];
  memset(brackets, '[', sizeof brackets);
  assert_bytes_refused(brackets, sizeof brackets, "column 2049: lists and objects are nested past");
}

TEST(a_file_that_cannot_be_used_is_named) {
  struct error error;
  assert_null(json_read_file("no such file.json", &error));
  assert_string_equal(error.message,
                      "no such file.json: cannot open it: No such file or directory");
  assert_null(json_read_file(".", &error));
  assert_string_equal(error.message, ".: cannot read it: Is a directory");
  struct scratch_file file = scratch_file_create("{}", 2);
  assert_int_equal(ftruncate(file.descriptor, GIB + 1), 0);
  assert_null(json_read_file(file.path, &error));
  assert_contains(error.message, "larger than the limit of 1G");
  close(file.descriptor);
}

static struct error check_keys(const char *text) {
  static const char *const keys[] = {"repeat", "cache_state", NULL};
  struct error error = {""};
  json_t *object = json_loads(quoted(text), 0, NULL);
  bool known = json_check_keys(object, keys, &error);
  assert_int_equal(known, !error.message[0]);
  json_decref(object);
  return error;
}

TEST(a_key_that_a_look_up_would_miss_is_unknown) {
  assert_string_equal(check_keys("{'repeat': 1, 'cache_state': 2}").message, "");
  assert_contains(check_keys("{'repaet': 1}").message, "'repaet'; did you mean 'repeat'?");
  assert_contains(check_keys("{'Cache-State': 1}").message, "did you mean 'cache_state'?");
  assert_contains(check_keys("[]").message, "expected an object, found a list");
}

TEST(bytes_that_are_not_utf8_are_replaced) {
  static const char *const cases[][2] = {
      {"aé€𝄞\U0010ffff", "aé€𝄞\U0010ffff"},
      {"caf\xe9", "caf\ufffd"},
      {"\xe2\x82", "\ufffd\ufffd"},                     // cut short
      {"\xc0\xaf", "\ufffd\ufffd"},                     // overlong
      {"\xed\xa0\x80", "\ufffd\ufffd\ufffd"},           // a surrogate
      {"\xf4\x90\x80\x80", "\ufffd\ufffd\ufffd\ufffd"}, // past U+10FFFF
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    json_t *text = json_text(cases[i][0]);
    assert_string_equal(json_string_value(text), cases[i][1]);
    json_decref(text);
  }
  assert_ptr_equal(json_text(NULL), json_null());
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_unicode_encoding_gives_the_same_value),
      cmocka_unit_test(a_mistake_gets_its_place_and_cause),
      cmocka_unit_test(deep_nesting_is_refused_with_the_limit),
      cmocka_unit_test(a_file_that_cannot_be_used_is_named),
      cmocka_unit_test(a_key_that_a_look_up_would_miss_is_unknown),
      cmocka_unit_test(bytes_that_are_not_utf8_are_replaced),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
