#include <uchar.h>

#include "base/random.h"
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
                      "found the number 9007199254740993.0");
}

TEST(a_bad_object_gets_its_place_and_cause) {
  static const char *const cases[][2] = {
      {"7", "objects[1]: expected an object, found the number 7"},
      {"{'fields': []}", "objects[1]: expected a string for \"id\", found nothing"},
      {"{'id': 2}", "objects[1]: expected a string for \"id\", found the number 2"},
      {"{'id': 'a'}", "objects[1]: a repeated id: 'a' is also the id of objects[0]"},
      {"{'id': 'b', 'id': 'c'}", "objects[1]: a repeated key, \"id\""},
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
       "fields[0] (in 'b'): expected an id, a whole number of 63 bits or null"},
      {"{'fields': [0, [1]], 'id': 'b'}", "objects[1].fields[1]: expected an id"},
      {"{'id': 'b', 'fields': [18446744073709551617]}", "found the number 18446744073709551617"},
      {"{'id': 'b', 'fields': [4611686018427387904]}", "does not fit in the 63 bits"},
      {"{'id': 'b', 'fields': [-4611686018427387905]}", "does not fit in the 63 bits"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char *text = text_format("{'objects': [{'id': 'a'}, %s], 'roots': ['a', 'a']}", cases[i][0]);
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
      {"{'layers': [{'version': 3}], 'version': 2}", "version: 2 is newer"},
      {"{'objects': [], 'roots': [], 'roots': []}", "top level: a repeated key"},
      {"{'version': '1'}", "version: expected a whole number"},
      {"{'format': 'gclab-result', 'cases': []}", "found \"gclab-result\""},
      {"{'format': 1}", "format: expected \"gclab-graph\", found the number 1"},
      {"{'note': 1, 'snapshot': {}}", "use the file as V8 wrote it"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_json_refused(cases[i][0], cases[i][1]);
}

TEST(keys_may_come_in_any_order_and_ids_in_any_spelling) {
  struct loaded loaded = load_json("{'roots': ['\\ud83d\\ude00', '\\\\ud800'], 'objects': ["
                                   "{'fields': ['\\u00e9', '\\\\ud800'], '\\u0069d': '😀'},"
                                   "{'hot': true, 'bytes': 9, 'id': 'é'},"
                                   "{'id': '\\u005cud800'}], 'version': 1}");
  assert_graph(&loaded, "0(1 2) *1(9 bytes) 2() roots 0 2");
  assert_int_equal(loaded.graph.objects[1].first_field, 1); // the seed of its bytes
  unload(&loaded);
}

// An object after the first is taken without YAJL, until something in it turns out not to be plain.
TEST(an_object_that_starts_plainly_is_added_once) {
  struct loaded loaded = load_json("{'objects': [{'id': 'a'},"
                                   "{'id': 'b', 'fields': ['c', -2, 'a', 3e1]},"
                                   "{'fields': ['}', null, '\\u0062'], 'id': 'c'},"
                                   "{'hot': true, 'id': '}', 'bytes': 2.5e1},"
                                   "{ 'id' : 'd' ,\n'fields' : [ 'b' , -0 ] , 'hot' : false }"
                                   "], 'roots': ['a', 'b', 'c', 'd']}");
  assert_graph(&loaded, "0() 1(2 #-2 0 #30) 2(3 - 1) *3(25 bytes) 4(1 #0) roots 0 1 2 4");
  assert_string_equal(loaded.graph.ids[4], "d");
  assert_source(&loaded, "bytes", "144"); // 1 + 5 + 4 + 5 + 3 words
  unload(&loaded);
}

TEST(bad_json_is_refused_among_plain_objects) {
  static const char *const members[] = {
      "'fields': [01]",   "'fields': [-]", "'fields': [1,]", "'fields': [1 2]", "'fields': [nul]",
      "'fields': ['\t']", "'fields': [1}", "'hot' true",     "'hot': truer",    "'hot': true,"};
  for (size_t i = 0; i < COUNT_OF(members); i++) {
    char *text =
        text_format("{'objects': [{'id': 'a'}, {'id': 'b', %s}], 'roots': ['a', 'b']}", members[i]);
    assert_json_refused(text, "not valid JSON");
    free(text);
  }
}

TEST(ids_that_start_alike_are_told_apart_at_any_length) {
  char id[32] = "";
  for (size_t length = 0; length < sizeof id - 1; id[length++] = 'x') {
    char *text = text_format("{'objects': [{'id': '%sa'}, {'id': '%s'}, {'id': '%sb'}],"
                             " 'roots': ['%s', '%sb', '%sa']}",
                             id, id, id, id, id, id);
    struct loaded loaded = load_json(text);
    assert_graph(&loaded, "0() 1() 2() roots 1 2 0");
    unload(&loaded);
    free(text);
  }
}

TEST(bad_text_gets_its_line_column_and_cause) {
  static const char *const cases[][2] = {
      {"{'id': 'é'},]}", "line 2, column 13: not valid JSON: a trailing comma"},
      {"{'bytes': NaN}]}", "(near '{\"bytes\": N')"},
      {"// none", "line 2, column 1: not valid JSON: JSON has no comments"},
      {"{'id': 'é\xe9'}]}", "line 2, column 10: the text is not UTF-8"},
      {"{'id': '\xc0\xaf'}]}", "line 2, column 9: the text is not UTF-8"},
      {"{'id': '\\u0000'}]}", "line 2, column 9: text cannot hold the character U+0000"},
      {"{'id': '\\ud83d\\u0041'}]}", "line 2, column 9: not valid JSON: an escape for half"},
      {"{'id': '\\uDE00'}]}", "line 2, column 9: not valid JSON: an escape for half"},
      {"\f]}", "line 2, column 1: not valid JSON: a control character"},
      {"]} 'more", "line 2, column 8: not valid JSON: text follows"},
      {"{'name': 1}", "line 2, column 11: the file ends too early"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char *text = text_format("{'roots': [], 'objects': [\r\n%s", cases[i][0]);
    assert_json_refused(text, cases[i][1]);
    free(text);
  }
  const char16_t half_a_pair[] = {0xfeff, '{', '"', 0xd83d, '"'};
  assert_refused(half_a_pair, sizeof half_a_pair, "offset 6: not valid UTF-16");
  assert_refused(u"{}", 4, "no byte-order mark says what it is");
}

// Its characters and escapes straddle the chunks that the file is read in.
TEST(a_long_file_gives_every_link_and_the_line_of_a_fault) {
  enum { OBJECTS = 20000 };
  struct random writing = {1}, checking = writing;
  char *text = NULL;
  size_t length = 0;
  FILE *out = open_memstream(&text, &length);
  fputs("{\"roots\": [], \"objects\": [", out);
  for (int i = 0; i < OBJECTS; i++)
    fprintf(out, "%s\n{\"id\": \"😀%d\", \"fields\": [%d, \"\\ud83d\\ude00%zu\"]}", i ? "," : "", i,
            -i, random_below(&writing, OBJECTS));
  fputs("\n]}", out);
  fclose(out);
  struct loaded loaded = load(text, length);
  assert_int_equal(loaded.graph.object_count, OBJECTS);
  for (size_t i = 0; i < OBJECTS; i++) {
    assert_int_equal(as_number(graph_fields(&loaded.graph, i)[0]), -i);
    assert_int_equal(link_target(graph_fields(&loaded.graph, i)[1]),
                     random_below(&checking, OBJECTS));
  }
  assert_string_equal(loaded.graph.ids[OBJECTS - 1], "😀19999");
  unload(&loaded);
  text[length - 1] = '?';
  assert_refused(text, length, "line 20002, column 2: not valid JSON");
  free(text);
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
      cmocka_unit_test(keys_may_come_in_any_order_and_ids_in_any_spelling),
      cmocka_unit_test(an_object_that_starts_plainly_is_added_once),
      cmocka_unit_test(bad_json_is_refused_among_plain_objects),
      cmocka_unit_test(ids_that_start_alike_are_told_apart_at_any_length),
      cmocka_unit_test(bad_text_gets_its_line_column_and_cause),
      cmocka_unit_test(a_long_file_gives_every_link_and_the_line_of_a_fault),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
