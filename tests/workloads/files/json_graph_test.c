#include <uchar.h>

#include "tests/workloads/files/fixture.h"

TEST(objects_keep_their_order_fields_and_ids) {
  struct loaded loaded =
      load_json("{'objects': [{'id': 'a', 'fields': ['b', -7, null], 'hot': true},"
                " {'id': 'b', 'fields': ['s é', 'b'], 'hot': false},"
                " {'id': 's é', 'bytes': 23}, {'id': 'junk', 'fields': ['a']},"
                " {'id': '', 'bytes': 0}, {'id': 'A'}],"
                " 'roots': ['b', 'a', 'b']}");
  assert_graph(&loaded, "*0(1 #-7 -) 1(2 1) 2(23 bytes) ~3(0) ~4(0 bytes) ~5() roots 1 0 1");
  assert_string_equal(loaded.graph.ids[2], "s é");
  assert_source(&loaded, "format", "\"graph\"");
  assert_source(&loaded, "objects", "6");
  assert_source(&loaded, "edges", "4");
  assert_source(&loaded, "bytes", "120"); // 4 + 3 + 4 + 2 + 1 + 1 words
  assert_true(loaded.source.unreachable_share.value == 4.0 / 15);
  assert_source(&loaded, "dropped", "{}");
  unload(&loaded);
}

TEST(a_graph_may_name_its_format_and_be_empty) {
  struct loaded loaded = load_json("{'format':'gclab-graph','version':1,'objects':[],'roots':[]}");
  assert_graph(&loaded, "roots");
  unload(&loaded);
}

TEST(a_graph_saved_as_utf16_is_recognised) {
  const char16_t text[] = u"\ufeff\r\n{\"objects\": [{\"id\": \"é\"}],\r\n\"roots\": [\"é\"]}";
  struct loaded loaded = load(text, sizeof text - 2);
  assert_graph(&loaded, "0() roots 0");
  assert_string_equal(loaded.graph.ids[0], "é");
  unload(&loaded);
}

TEST(immediates_take_all_63_bits) {
  struct loaded loaded = load_json("{'objects': [{'id': 'a', 'fields': [4611686018427387903, "
                                   "-4611686018427387904, 0]}], 'roots': ['a']}");
  assert_graph(&loaded, "0(#4611686018427387903 #-4611686018427387904 #0) roots 0");
  unload(&loaded);
}

TEST(whole_numbers_may_have_a_point_while_they_are_exact) {
  struct loaded loaded =
      load_json("{'version': 1.0, 'objects': [{'id': 'a', 'fields': [-7.0, 1e3]},"
                " {'id': 'b', 'bytes': 23.0}], 'roots': ['a']}");
  assert_graph(&loaded, "0(#-7 #1000) ~1(23 bytes) roots 0");
  unload(&loaded);
  assert_json_refused("{'objects': [{'id': 'a', 'fields': [9007199254740993.0]}], 'roots': []}",
                      "found a number with a point");
}

TEST(a_bad_object_gets_its_place_and_cause) {
  static const char *const cases[][2] = {
      {"7", "objects[1]: expected an object, found a whole number"},
      {"{'fields': []}", "objects[1]: expected a string for \"id\", found nothing"},
      {"{'id': 2}", "objects[1]: expected a string for \"id\", found a whole number"},
      {"{'id': 'a'}", "objects[1]: a repeated id: 'a' is also the id of objects[0]"},
      {"{'id': 'b', 'id': 'c'}", "line 1, column 42: a repeated key"},
      {"{'id': 'b', 'feilds': []}", "objects[1]: unknown key 'feilds'; did you mean 'fields'?"},
      {"{'id': 'b', 'fields': 'a'}", "objects[1]: expected a list for \"fields\", found a string"},
      {"{'id': 'b', 'hot': 1}", "objects[1]: expected true or false for \"hot\""},
      {"{'id': 'b', 'bytes': '8'}", "objects[1]: expected a whole number for \"bytes\""},
      {"{'id': 'b', 'bytes': -1}", "objects[1]: \"bytes\" is -1, outside the limits"},
      {"{'id': 'b', 'bytes': 2147483649}", "outside the limits of 0 to 2147483648"},
      {"{'id': 'b', 'bytes': 1, 'fields': []}",
       "objects[1]: an object has \"fields\" or \"bytes\""},
      {"{'id': 'b', 'fields': [1, 'c']}", "objects[1].fields[1] (in 'b'): a dangling reference: no "
                                          "object has the id 'c'"},
      {"{'id': 'b', 'fields': [1.5]}",
       "fields[0] (in 'b'): expected an id, a whole number or null"},
      {"{'id': 'b', 'fields': [4611686018427387904]}", "does not fit in the 63 bits"},
      {"{'id': 'b', 'fields': [-4611686018427387905]}", "does not fit in the 63 bits"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char *text = text_format("{'objects': [{'id': 'a'}, %s], 'roots': []}", cases[i][0]);
    assert_json_refused(text, cases[i][1]);
    free(text);
  }
}

TEST(a_bad_top_level_gets_its_place_and_cause) {
  static const char *const cases[][2] = {
      {"[]", "top level: expected an object, found a list"},
      {"{'objects': [], 'root': []}", "top level: unknown key 'root'; did you mean 'roots'?"},
      {"{'objects': []}", "roots: expected a list, found nothing"},
      {"{'objects': {}, 'roots': []}", "objects: expected a list, found an object"},
      {"{'objects': [], 'roots': ['a']}", "roots[0]: a dangling reference"},
      {"{'objects': [], 'roots': [0]}", "roots[0]: expected an object's id"},
      {"{'version': 2, 'layers': []}", "version: 2 is newer than this gclab reads"},
      {"{'version': '1'}", "version: expected a whole number"},
      {"{'format': 'gclab-result', 'cases': []}", "found \"gclab-result\""},
      {"{'format': 1}", "format: expected \"gclab-graph\", found a whole number"},
      {"{'note': 1, 'snapshot': {}}", "use the file as V8 wrote it"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_json_refused(cases[i][0], cases[i][1]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(objects_keep_their_order_fields_and_ids),
      cmocka_unit_test(a_graph_may_name_its_format_and_be_empty),
      cmocka_unit_test(a_graph_saved_as_utf16_is_recognised),
      cmocka_unit_test(immediates_take_all_63_bits),
      cmocka_unit_test(whole_numbers_may_have_a_point_while_they_are_exact),
      cmocka_unit_test(a_bad_object_gets_its_place_and_cause),
      cmocka_unit_test(a_bad_top_level_gets_its_place_and_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
