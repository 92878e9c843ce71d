#include "tests/workloads/files/fixture.h"

// The shortest layout that has all the fields that matter.
#define META                                                                                       \
  "'meta': {'node_fields': ['type', 'self_size', 'edge_count'],"                                   \
  " 'node_types': [['object', 'native', 'synthetic'], 'number', 'number'],"                        \
  " 'edge_fields': ['type', 'to_node'], 'edge_types': [['property', 'shortcut', 'weak'], 'node']}"
#define SNAPSHOT(nodes, edges)                                                                     \
  "{'snapshot': {" META "}, 'nodes': [" nodes "], 'edges': [" edges "]}"

#define V8_EDGES                                                                                   \
  "'edge_fields': ['type', 'name_or_index', 'to_node'], 'edge_types': [['context', 'element',"     \
  " 'property', 'internal', 'hidden', 'shortcut', 'weak'], 'string_or_number', 'node']"
#define V8_NODE_TYPES                                                                              \
  "'node_types': [['hidden', 'array', 'string', 'object'], 'string', 'number', 'number',"          \
  " 'number', 'number', 'number']"

static void assert_loads_as(const char *text, const char *graph, const char *dropped) {
  struct loaded loaded = load_json(text);
  assert_graph(&loaded, graph);
  assert_source(&loaded, "format", "\"v8\"");
  assert_source(&loaded, "dropped", dropped);
  unload(&loaded);
}

TEST(each_of_v8s_layouts_gives_the_same_graph) {
  static const struct {
    const char *last_fields, *last_values;
    int columns;
  } layouts[] = {
      {"", "", 5},
      {", 'trace_node_id'", ",9", 6},
      {", 'detachedness'", ",2", 6},
      {", 'trace_node_id', 'detachedness'", ",9,2", 7},
  };
  for (size_t i = 0; i < COUNT_OF(layouts); i++) {
    const char *last = layouts[i].last_values;
    int columns = layouts[i].columns;
    char *text = text_format(
        "{'snapshot':{'meta':{'node_fields':['type','name','id','self_size','edge_count'%s],"
        "" V8_NODE_TYPES "," V8_EDGES "},'node_count':3,'edge_count':3,'trace_function_count':0},\n"
        "'nodes':[3,0,1,24,2%s\n,2,1,3,20,0%s\n,1,2,5,32,1%s\n],\n"
        "'edges':[2,0,%d\n,1,0,%d\n,3,1,0\n],'trace_tree':[1,0,[2,0,[]]],'samples':[],"
        "'strings':['nodes','\\ud800','\xff']}",
        layouts[i].last_fields, last, last, last, 2 * columns, columns);
    assert_loads_as(text, "0(2 1) 1(12 bytes) 2(0 - -) roots 0", "{}");
    free(text);
  }
}

TEST(fields_are_found_by_name) {
  assert_loads_as("{'snapshot': {'meta': {'node_fields': ['edge_count', 'self_size', 'type'],"
                  " 'node_types': ['number', 'number', ['native', 'object']],"
                  " 'edge_fields': ['to_node', 'type'], 'edge_types': ['node', ['weak', 'x']]}},"
                  " 'nodes': [2,24,1, 0,16,1], 'edges': [3,1, 0,0]}",
                  "0(1 -) 1(8 bytes) roots 0", "{\"weak_edges\":1}");
}

TEST(julias_type_tables_and_wide_ids_are_read) {
  assert_loads_as(
      "{'snapshot':{'meta':{'node_fields':['type','name','id','self_size','edge_count',"
      "'trace_node_id','detachedness'],'node_types':[['synthetic','jl_task_t','jl_module_t'],"
      "'string','number','number','number','number','number'],"
      "'edge_fields':['type','name_or_index','to_node'],'edge_types':[['internal','hidden',"
      "'native','binding','a','property','element'],'string_or_number','from_node']},"
      "'node_count':3,'edge_count':2},'nodes':[0,0,0,0,1,0,0,1,1,140230218350608,24,1,0,0,"
      "2,2,18446744073709551000,40,0,0,0],'edges':[5,0,7,6,18446744073709551615,14],'strings':[]}",
      "0(1) 1(2 -) 2(32 bytes) roots 0", "{}");
}

static void assert_loads_with_garbage_as(const char *text, const char *graph, const char *dropped) {
  struct loaded loaded =
      try_load_with((struct dump_options){.chooses_orphans = true}, quoted(text), strlen(text));
  assert_graph(&loaded, graph);
  assert_source(&loaded, "dropped", dropped);
  unload(&loaded);
}

TEST(weak_and_shortcut_edges_keep_nothing_alive) {
  assert_loads_with_garbage_as(SNAPSHOT("2,0,4, 0,8,0, 0,8,1, 0,8,0", "2,3, 1,6, 0,9, 2,9,  0,3"),
                               "0(3) ~1(0 bytes) ~2(1) 3(0 bytes) roots 0",
                               "{\"shortcut_edges\":1,\"weak_edges\":2}");
}

TEST(a_root_with_only_weak_edges_is_all_that_lives) {
  assert_loads_with_garbage_as(SNAPSHOT("2,0,1, 0,16,0", "2,3"), "0(0 bytes) ~1(8 bytes) roots 0",
                               "{\"weak_edges\":1}");
}

// 1 hangs from 2, which nothing refers to; 3 and 4 are a cycle, and 5 hangs from that.
TEST(orphans_get_one_root_for_each_structure) {
  struct loaded loaded =
      load_json(SNAPSHOT("2,0,0, 0,8,0, 0,16,1, 0,16,1, 0,24,2, 0,8,0", "0,3,  0,12,  0,9, 0,15"));
  assert_graph(&loaded, "0(0 bytes) 1(0 bytes) 2(1) 3(4) 4(3 5) 5(0 bytes) roots 0 2 3");
  assert_source(&loaded, "unreachable_objects", "5");
  assert_source(&loaded, "orphan_roots", "2");
  assert_true(loaded.source.unreachable_share.value == 72.0 / 80);
  unload(&loaded);
}

// The types are 0 object, 1 native, 2 number and 3 string. Each edge is strong.
#define NAMED_SNAPSHOT(nodes, edges, strings)                                                      \
  "{'snapshot': {'meta': {'node_fields': ['type', 'name', 'self_size', 'edge_count'],"             \
  " 'node_types': [['object', 'native', 'number', 'string']], 'edge_fields': ['type', 'to_node']," \
  " 'edge_types': [['internal']]}}, 'nodes': [" nodes "], 'edges': [" edges "],"                   \
  " 'strings': [" strings "]}"

// Node 1 is a small integer and 2 its value; 3 is a boxed number, with the value 4 and the map 5.
TEST(small_integers_and_the_values_of_numbers_are_no_objects) {
  assert_loads_as(NAMED_SNAPSHOT("0,0,32,3, 2,0,0,1, 3,0,0,0, 2,0,16,2, 3,0,0,0, 0,0,8,0",
                                 "0,4, 0,12, 0,4,  0,8,  0,16, 0,20", "''"),
                  "0(1 - -) 1(2) 2(0 bytes) roots 0", "{\"value_nodes\":3}");
}

TEST(a_read_only_string_or_number_has_no_size_but_is_an_object) {
  assert_loads_as(NAMED_SNAPSHOT("0,0,8,2, 2,0,0,2, 3,0,0,1, 0,0,0,0, 3,0,0,0",
                                 "0,4, 0,8,  0,12, 0,16,  0,12", "''"),
                  "0(1 2) 1(3) 2(3) 3(0 bytes) roots 0", "{\"value_nodes\":1}");
}

TEST(a_native_node_keeps_its_size_unless_its_name_is_of_memory_off_the_heap) {
  assert_loads_as(
      NAMED_SNAPSHOT("0,3,8,6, 1,1,104,0, 1,2,80,0, 1,3,1000,0, 1,4,200,0, 1,5,30,0, 1,6,4,0",
                     "0,4, 0,8, 0,12, 0,16, 0,20, 0,24",
                     "'', '<div>', 'system / ArrayList', 'system \\/ JSArrayBufferData',"
                     " 'system / ExternalStringData', 'Node / Environment',"
                     " 'system / Managed (WasmNativeModuleTag)'"),
      "0(1 2 3 4 5 6) 1(96 bytes) 2(72 bytes) 3(0 bytes) 4(0 bytes) 5(0 bytes) 6(0 bytes) roots 0",
      "{\"off_heap_bytes\":1234}");
}

TEST(a_type_that_the_header_does_not_list_is_an_ordinary_object) {
  assert_loads_as(SNAPSHOT("2,0,2, 3,24,0, 12,32,0", "0,3, 0,6"),
                  "0(1 2) 1(16 bytes) 2(24 bytes) roots 0", "{}");
}

TEST(an_object_keeps_its_size_as_nearly_as_its_references_allow) {
  // Zero, too small for its edges, not whole words, less than a header, and off the heap.
  assert_loads_as(
      SNAPSHOT("0,0,1, 0,16,3, 0,28,1, 0,4,0, 1,5000000000,1", "0,3,  0,6, 0,9, 0,12,  0,0,  0,0"),
      "0(1) 1(2 3 4) 2(0 - -) 3(0 bytes) 4(0) roots 0", "{\"off_heap_bytes\":5000000000}");
}

TEST(padding_takes_no_room_in_the_graph) {
  struct loaded loaded = load_json(SNAPSHOT("0,2147483648,1", "0,0"));
  assert_int_equal(loaded.graph.live_bytes, 2 * GIB);
  assert_int_equal(loaded.graph.field_count, 1);
  unload(&loaded);
}

TEST(a_snapshot_saved_again_with_sorted_keys_and_a_byte_order_mark_is_read) {
  assert_loads_as("\xef\xbb\xbf{\r\n  'edges': [0,3],\r\n  'locations': [1, 2],\r\n  'nodes': "
                  "[0,16,1, 0,9,0],\r\n  'snapshot': {'title': null, 'x': true, " META "}\r\n}\r\n",
                  "0(1) 1(1 bytes) roots 0", "{}");
}

TEST(numbers_that_straddle_the_chunks_of_a_long_file_are_read) {
  enum { NODES = 50000 };
  char *text = NULL;
  size_t length = 0;
  FILE *out = open_memstream(&text, &length);
  fputs(quoted("{'snapshot': {" META "}, 'nodes': [0,1000,1"), out);
  for (int i = 1; i < NODES; i++)
    fputs(",0,1000,1", out);
  fputs("], \"edges\": [", out);
  for (int i = 1; i < NODES; i++)
    fprintf(out, "0,%d,", 3 * i);
  fputs("0,0]}", out);
  fclose(out);
  struct loaded loaded = load(text, length);
  assert_int_equal(loaded.graph.live_bytes, NODES * 1000);
  for (size_t i = 0; i < NODES; i++)
    assert_int_equal(link_target(graph_fields(&loaded.graph, i)[0]), (i + 1) % NODES);
  unload(&loaded);
  free(text);
}

// Deep in a list, runs of plain numbers are read without YAJL.
TEST(a_mistake_deep_in_a_long_list_is_found_where_it_is) {
  static const char *const cases[][2] = {
      {"0,08,0", "not valid JSON"},
      {"0,,8,0", "not valid JSON"},
      {"0,8 8,0", "not valid JSON"},
      {"0,8\"0,0,0\n", "not valid JSON"},
      {"0,\"8,0,0\"", "must be a flat list of numbers"},
      {"0,8.5,0", "node 20000: its self_size is negative, fractional or too large"},
      {"0,18446744073709551624,0", "node 20000: its self_size is negative"},
      {"-7,8,0", "node 20000: its type is negative"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char *text = memory_zeroed(200 * KIB, 1);
    char *end = stpcpy(text, quoted("{'snapshot': {" META "}, 'nodes': ["));
    for (int node = 0; node < 20000; node++)
      end = stpcpy(end, "0,8, 0\n,");
    size_t start = (size_t)(end - text);
    stpcpy(stpcpy(end, cases[i][0]), ",0,8,0,0,8,0], \"edges\": []}");
    struct loaded loaded = try_load(text, strlen(text));
    assert_contains(loaded.error.message, cases[i][1]);
    size_t offset = strtoul(strstr(loaded.error.message, "offset ") + strlen("offset "), NULL, 10);
    assert_in_range(offset, start, start + strlen(cases[i][0]));
    free(text);
  }
}

TEST(a_snapshot_cut_anywhere_is_refused_with_the_offset) {
  const char *text = quoted(SNAPSHOT("0,16,1, 0,160,0", "0,3"));
  for (size_t cut = strlen("{'snapshot'"); cut < strlen(text); cut++) {
    char *cause = text_format("offset %zu: the snapshot is cut off", cut);
    assert_refused(text, cut, cause);
    free(cause);
  }
}

TEST(the_offset_of_a_bad_row_is_where_it_ends) {
  const char *text = SNAPSHOT("0,8,1", "0,999, 0,0");
  char *cause = text_format("offset %td: edge 0: its to_node, 999, is past the last node",
                            strstr(text, ", 0,0") - text);
  assert_json_refused(text, cause);
  free(cause);
}

TEST(a_corrupt_snapshot_gets_its_cause) {
  static const char *const cases[][2] = {
      {SNAPSHOT("", ""), "there are no nodes"},
      {SNAPSHOT("0,8,0, 0", ""), "the last of the nodes has 1 of its 3 fields"},
      {SNAPSHOT("0,8,1", "0"), "the last of the edges has 1 of its 2 fields"},
      {SNAPSHOT("0.5,8,0", ""), "node 0: its type is negative, fractional or too large"},
      {SNAPSHOT("0,-8,0", ""), "node 0: its self_size is negative, fractional or too large"},
      {SNAPSHOT("0,8,18446744073709551616", ""), "its edge_count is negative, fractional or too"},
      {SNAPSHOT("0,2147483649,0", ""), "its self_size, 2147483649, is past the limit of 2G"},
      {SNAPSHOT("0,8,4294967297", "0,0"), "its edge_count, 4294967297, is past"},
      {SNAPSHOT("0,8,2", "0,0"), "the edges end after 1 of the 2 that node 0 has"},
      {SNAPSHOT("0,8,0", "0,0"), "edge 0: there are more edges than"},
      {SNAPSHOT("0,8,1", "3,0"), "edge 0: its type, 3, is past the end of edge_types"},
      {SNAPSHOT("0,8,1", "0,1"), "its to_node, 1, is not a multiple of the 3 node fields"},
      {SNAPSHOT("0,'8',0", ""), "\"nodes\" must be a flat list of numbers"},
      {SNAPSHOT("[0,8,0]", ""), "\"nodes\" must be a flat list of numbers"},
      {SNAPSHOT("0,8,0,", ""), "not valid JSON"},
      {SNAPSHOT("0,8,0", "") "{}", "not valid JSON"},
      {"{'snapshot': {" META "}, 'nodes': [0,8,0], 'nodes': []}", "the key \"nodes\" is repeated"},
      {"{'snapshot': {" META "}, 'nodes': [0,8,0]}", "has no \"edges\""},
      {"{'snapshot': {" META "}, 'nodes': 3}", "\"nodes\" must be a flat list of numbers"},
      {"{'nodes': [], 'edges': []}", "has no \"snapshot\""},
      {"{'snapshot': []}", "\"snapshot\" must be an object"},
      {"{'snapshot': {}}", "snapshot.meta is missing"},
      {"{'snapshot': {'meta': {'node_fields': ['type']}}}", "node_types lacks the list of type"},
      {"{'snapshot': {'meta': {'node_fields': ['type', 'self_size'], " V8_NODE_TYPES "," V8_EDGES
       "}}}",
       "node_fields does not name the field \"edge_count\""},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    assert_json_refused(cases[i][0], cases[i][1]);
    assert_json_refused(cases[i][0], ": offset ");
  }
}

TEST(counts_in_the_header_are_checked_and_not_trusted) {
  assert_json_refused("{'snapshot': {" META ", 'node_count': 4000000000}, 'nodes': [0,8,0]}",
                      "the header counts 4000000000 nodes, but there are 1");
  assert_json_refused("{'snapshot': {" META ", 'edge_count': 900000000000}, 'nodes': [0,8,0],"
                      " 'edges': []}",
                      "the header counts 900000000000 edges, but there are 0");
  assert_json_refused("{'snapshot': {" META ", 'node_count': 900000000000}, 'nodes': [",
                      "900000000000 nodes are past the limit");
}

static void assert_filled_text_refused(const char *start, char filler, size_t length,
                                       const char *cause) {
  char *text = memset(memory_zeroed(length, 1), filler, length);
  *stpcpy(text, quoted(start)) = filler;
  assert_refused(text, length, cause);
  free(text);
}

TEST(endless_nesting_and_endless_gaps_are_refused) {
  assert_filled_text_refused("{'snapshot': {'a': ", '[', 3000, "the limit of 2048 levels");
  assert_filled_text_refused("{'strings': [", ' ', 33 * MIB, "past the limit of 16M");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_of_v8s_layouts_gives_the_same_graph),
      cmocka_unit_test(fields_are_found_by_name),
      cmocka_unit_test(julias_type_tables_and_wide_ids_are_read),
      cmocka_unit_test(weak_and_shortcut_edges_keep_nothing_alive),
      cmocka_unit_test(a_root_with_only_weak_edges_is_all_that_lives),
      cmocka_unit_test(orphans_get_one_root_for_each_structure),
      cmocka_unit_test(small_integers_and_the_values_of_numbers_are_no_objects),
      cmocka_unit_test(a_read_only_string_or_number_has_no_size_but_is_an_object),
      cmocka_unit_test(a_native_node_keeps_its_size_unless_its_name_is_of_memory_off_the_heap),
      cmocka_unit_test(a_type_that_the_header_does_not_list_is_an_ordinary_object),
      cmocka_unit_test(an_object_keeps_its_size_as_nearly_as_its_references_allow),
      cmocka_unit_test(padding_takes_no_room_in_the_graph),
      cmocka_unit_test(a_snapshot_saved_again_with_sorted_keys_and_a_byte_order_mark_is_read),
      cmocka_unit_test(numbers_that_straddle_the_chunks_of_a_long_file_are_read),
      cmocka_unit_test(a_mistake_deep_in_a_long_list_is_found_where_it_is),
      cmocka_unit_test(a_snapshot_cut_anywhere_is_refused_with_the_offset),
      cmocka_unit_test(the_offset_of_a_bad_row_is_where_it_ends),
      cmocka_unit_test(a_corrupt_snapshot_gets_its_cause),
      cmocka_unit_test(counts_in_the_header_are_checked_and_not_trusted),
      cmocka_unit_test(endless_nesting_and_endless_gaps_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
