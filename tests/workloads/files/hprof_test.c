// Objects are given the ids 0x100, 0x110, 0x120, ..., so that 0x130 becomes object 3.
#include "base/random.h"
#include "tests/workloads/files/hprof_writer.h"

static void assert_dump_loads_as(const char *graph, const char *dropped) {
  struct loaded loaded = load(dump.bytes, dump.count);
  assert_graph(&loaded, graph);
  assert_source(&loaded, "format", "\"hprof\"");
  assert_source(&loaded, "dropped", dropped);
  unload(&loaded);
}

static void start_heap(size_t id_bytes) {
  start_dump("1.0.2", id_bytes);
  start_record(HEAP_DUMP);
}

static void assert_heap_loads_as(const char *graph, const char *dropped) {
  end_record();
  assert_dump_loads_as(graph, dropped);
}

// class Base { Object a; int n; }  class Middle extends Base { long m; }
// class Leaf extends Middle { byte b; Object c, d; }, with one instance and some arrays.
enum { SAMPLE_ITEMS = 8 };
static const char sample_graph[] = "0(- - - -) 1(0 - - -) 2(1 - - -) 3(2 4 - 5 - -) 4(6 bytes) "
                                   "5(0 - 3 4 -) ~6(0 bytes) roots 3";

static void put_sample_item(size_t item) {
  if (item == 0)
    PUT_CLASS(0x100, .fields = FIELDS({OBJECT, .name_id = 1}, {INT, .name_id = 1}));
  if (item == 1)
    PUT_CLASS(0x110, 0x100, .fields = FIELDS({LONG, .name_id = 1}));
  if (item == 2)
    PUT_CLASS(0x120, 0x110, .fields = FIELDS({BYTE, 0, 1}, {OBJECT, 0, 1}, {OBJECT, 0, 1}));
  if (item == 3) // its numbers look like the dead array's address
    put_instance(0x130, 0x120,
                 FIELDS({BYTE, 1}, {OBJECT, 0}, {OBJECT, 0x150}, {LONG, 0x160}, {OBJECT, 0x140},
                        {INT, 0x160}));
  if (item == 4)
    put_primitive_array(0x140, CHAR, 3);
  if (item == 5)
    put_object_array(0x150, 0x100, 4, (uint64_t[]){0, 0x130, 0x140, 0});
  if (item == 6)
    put_primitive_array(0x160, LONG, 0);
  if (item == 7)
    put_root(0x130);
}

static void put_sample(const char *version, size_t id_bytes, bool in_segments,
                       const uint32_t order[SAMPLE_ITEMS]) {
  start_dump(version, id_bytes);
  put_string(1, "field");
  start_record(0x05); // a stack trace
  put(0, 12);
  for (size_t i = 0; i < SAMPLE_ITEMS; i++) {
    if (i == 0 || in_segments) {
      end_record();
      start_record(in_segments ? SEGMENT : HEAP_DUMP);
    }
    put_sample_item(order[i]);
  }
  end_record();
  if (in_segments)
    put_dump_end();
}

TEST(every_version_id_size_division_and_order_gives_the_same_graph) {
  static const char *const versions[] = {"1.0.1", "1.0.2", "1.0.3"};
  uint32_t order[SAMPLE_ITEMS] = {0, 1, 2, 3, 4, 5, 6, 7};
  struct random random = {1};
  for (int shuffle = 0; shuffle < 20; shuffle++) {
    for (size_t variant = 0; variant < 12; variant++) {
      put_sample(versions[variant / 4], variant & 1 ? 4 : 8, variant & 2, order);
      assert_dump_loads_as(sample_graph, "{}");
    }
    random_shuffle(&random, order, SAMPLE_ITEMS);
  }
}

TEST(classes_may_follow_their_instances) {
  put_sample("1.0.2", 8, true, (uint32_t[]){7, 3, 4, 5, 6, 2, 1, 0});
  assert_dump_loads_as(sample_graph, "{}");
}

TEST(every_kind_of_root_keeps_its_object_alive) {
  static const uint8_t kinds[][2] = {// the tag, and the bytes after a 4-byte id
                                     {0xff, 0}, {0x01, 4}, {0x02, 8}, {0x03, 8}, {0x04, 4},
                                     {0x05, 0}, {0x06, 4}, {0x07, 0}, {0x08, 8}, {0x89, 0},
                                     {0x8a, 0}, {0x8b, 0}, {0x8c, 0}, {0x8d, 0}, {0x8e, 8}};
  for (size_t id_bytes = 4; id_bytes <= 8; id_bytes += 4)
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
      start_heap(id_bytes);
      put(kinds[i][0], 1);
      put_id(0x110);
      put(0x100, kinds[i][0] == 0x01 ? id_bytes : kinds[i][1]);
      put_primitive_array(0x100, BYTE, 1);
      put_primitive_array(0x110, BYTE, 2);
      assert_heap_loads_as("~0(1 bytes) 1(2 bytes) roots 1", "{}");
    }
}

TEST(androids_notes_are_no_roots_and_its_arrays_may_lack_data) {
  start_dump("1.0.3", 4);
  start_record(HEAP_DUMP);
  put(0xfe, 1); // which heap follows
  put('A', 4);
  put_id(1);
  start_object(0xc3, 0x100);
  put(1000, 4);
  put(INT, 1);
  put(0x90, 1); // unreachable
  put_id(0x100);
  assert_heap_loads_as("~0(4000 bytes) roots", "{}");
}

TEST(a_live_classes_statics_are_roots_but_the_class_is_none) {
  for (int rooted = 0; rooted <= 1; rooted++) {
    start_heap(8);
    PUT_CLASS(0x100, 0, 0x110, 0x120, 0x130, FIELDS({OBJECT, 0x120}, {SHORT, 5}),
              FIELDS({DOUBLE, 0x110}, {OBJECT, 0x140}, {BOOLEAN, 1}));
    put_primitive_array(0x110, BOOLEAN, 3);
    put_primitive_array(0x120, FLOAT, 3);
    put_primitive_array(0x130, DOUBLE, 3);
    put_primitive_array(0x140, SHORT, 3);
    if (rooted)
      put_root(0x100);
    assert_heap_loads_as(
        rooted ? "0(- 1 2 3 2 - - -) 1(3 bytes) 2(12 bytes) 3(24 bytes) 4(6 bytes) roots 4 0"
               : "~0(- 1 2 3 2 4 - -) ~1(3 bytes) ~2(12 bytes) ~3(24 bytes) ~4(6 bytes) roots",
        "{}");
  }
}

TEST(references_to_objects_that_the_dump_lacks_become_null) {
  start_heap(8);
  put_object_array(0x100, 0x900, 4, (uint64_t[]){0x108, 0x110, 1, UINT64_MAX});
  put_primitive_array(0x110, BYTE, 1);
  put_root(0x990);
  put_root(0x100);
  assert_heap_loads_as("0(- - 1 - -) 1(1 bytes) roots 0",
                       "{\"missing_roots\":1,\"missing_targets\":4}");
}

static void put_reference_names(const char *reference_class) {
  put_string(1, "referent");
  put_string(2, "queue");
  put_class_name(0x100, reference_class);
  put_class_name(0x110, "WeakEntry");
  put_class_name(0x120, "my/own/java/lang/ref/Reference");
}

// The subclass and an unrelated class each have a field of their own named referent.
TEST(only_the_referent_that_reference_declares_is_weak) {
  for (int variant = 0; variant < 4; variant++) {
    const char *name = variant & 1 ? "java/lang/ref/Reference" : "java.lang.ref.Reference";
    bool names_come_last = variant & 2;
    start_dump("1.0.2", 8);
    if (!names_come_last)
      put_reference_names(name);
    start_record(HEAP_DUMP);
    PUT_CLASS(0x100, .fields = FIELDS({OBJECT, .name_id = 1}, {OBJECT, .name_id = 2}));
    PUT_CLASS(0x110, 0x100, .fields = FIELDS({OBJECT, .name_id = 1}));
    PUT_CLASS(0x120, .fields = FIELDS({OBJECT, .name_id = 1}));
    put_instance(0x130, 0x110, FIELDS({OBJECT, 0x140}, {OBJECT, 0x150}, {OBJECT, 0x160}));
    put_instance(0x140, 0x120, FIELDS({OBJECT, 0x170}));
    for (uint64_t id = 0x150; id <= 0x170; id += 0x10)
      put_primitive_array(id, BYTE, 1);
    put_root(0x130);
    end_record();
    if (names_come_last)
      put_reference_names(name);
    assert_dump_loads_as("0(- - - -) 1(0 - - -) 2(- - - -) 3(1 - 6 4) 4(2 7) ~5(1 bytes) "
                         "6(1 bytes) 7(1 bytes) roots 3",
                         "{\"weak_referents\":1}");
  }
}

// java.lang.ref.Reference, with fields of these two names. Then a class that has two statics and
// HotSpot's <resolved_references>, its subclass, and an instance of that.
static void put_dump_with_reference_fields(const char *first, const char *last, bool comes_last) {
  start_dump("1.0.2", 8);
  put_string(1, first);
  put_string(2, last);
  put_string(3, "field");
  put_string(4, "<resolved_references>");
  put_class_name(0x100, "java/lang/ref/Reference");
  put_class_name(0x110, "Base");
  put_class_name(0x120, "Leaf");
  start_record(HEAP_DUMP);
  for (int turn = 0; turn < 2; turn++) {
    if (turn == comes_last) {
      PUT_CLASS(0x100, .fields = FIELDS({OBJECT, 0, 1}, {OBJECT, 0, 2}));
      continue;
    }
    PUT_CLASS(0x110, .statics = FIELDS({OBJECT, 0x140, 3}, {OBJECT, 0, 3}, {OBJECT, 0x150, 4}),
              .fields = FIELDS({OBJECT, 0, 3}, {INT, 0, 3}, {OBJECT, 0, 3}));
    PUT_CLASS(0x120, 0x110, .fields = FIELDS({OBJECT, 0, 3}, {OBJECT, 0, 3}));
    put_instance(0x130, 0x120,
                 FIELDS({OBJECT, 0x160}, {OBJECT, 0}, {OBJECT, 0x140}, {INT, 1}, {OBJECT, 0x150}));
  }
  for (uint64_t id = 0x140; id <= 0x160; id += 0x10)
    put_primitive_array(id, BYTE, 1);
  put_root(0x130);
  end_record();
}

#define ORDERED_GRAPH(fields)                                                                      \
  "~0(- - - -) 1(- - - - - - 5) 2(1 - - -) 3(2 " fields " -) 4(1 bytes) 5(1 bytes) 6(1 bytes) "    \
  "roots 4 3"

TEST(fields_take_memorys_order_whichever_runtime_listed_them) {
  for (int comes_last = 0; comes_last <= 1; comes_last++) {
    put_dump_with_reference_fields("referent", "discovered", comes_last); // JDK 21
    assert_dump_loads_as(ORDERED_GRAPH("4 5 6 -"), "{}");
    put_dump_with_reference_fields("pendingNext", "referent", comes_last); // Android
    assert_dump_loads_as(ORDERED_GRAPH("4 5 6 -"), "{}");
    put_dump_with_reference_fields("discovered", "referent", comes_last); // JDK 17
    assert_dump_loads_as(ORDERED_GRAPH("5 4 - 6"), "{}");
  }
}

TEST(the_missing_stacks_of_virtual_threads_are_counted) {
  start_dump("1.0.2", 8);
  put_string(1, "size");
  put_string(2, "sp");
  put_class_name(0x100, "jdk/internal/vm/StackChunk");
  start_record(HEAP_DUMP);
  PUT_CLASS(0x100, .fields = FIELDS({OBJECT, 0, 2}, {INT, 0, 1}, {INT, 0, 2}));
  put_instance(0x110, 0x100, FIELDS({OBJECT, 0}, {INT, 100}, {INT, 2}));
  put_instance(0x120, 0x100, FIELDS({OBJECT, 0}, {INT, 25}, {INT, 2}));
  assert_heap_loads_as("~0(- - - -) ~1(0 - -) ~2(0 - -) roots",
                       "{\"virtual_thread_stack_bytes\":1000,\"virtual_thread_stacks\":2}");
}

// The one large object is an array of `type`, which an instance of `holder` refers to, if that is
// not 0. The classes are Reference, SoftReference and a plain one.
static enum orphan_cause cause_of_orphan(int type, uint64_t holder, bool holder_is_live) {
  start_dump("1.0.2", 8);
  put_string(1, "referent");
  put_class_name(0x100, "java/lang/ref/Reference");
  put_class_name(0x110, "java/lang/ref/SoftReference");
  put_class_name(0x120, "Box");
  start_record(HEAP_DUMP);
  PUT_CLASS(0x100, .fields = FIELDS({OBJECT, .name_id = 1}));
  PUT_CLASS(0x110, 0x100);
  PUT_CLASS(0x120, .fields = FIELDS({OBJECT, .name_id = 1}));
  for (uint64_t id = 0x100; id <= 0x120; id += 0x10)
    put_root(id);
  put_primitive_array(0x140, type, 1000);
  if (holder)
    put_instance(0x130, holder, FIELDS({OBJECT, 0x140}));
  if (holder_is_live)
    put_root(0x130);
  end_record();
  struct loaded loaded =
      try_load_with((struct dump_options){.soft_is_weak = true}, dump.bytes, dump.count);
  assert_true(loaded.ok);
  unload(&loaded);
  return loaded.source.unreachable_cause;
}

TEST(orphans_get_only_a_cause_that_the_dump_shows) {
  assert_int_equal(cause_of_orphan(INT, 0, false), FILLERS);
  assert_int_equal(cause_of_orphan(INT, 0x110, true), HELD_SOFTLY);
  assert_int_equal(cause_of_orphan(INT, 0x100, true), HELD_WEAKLY);
  assert_int_equal(cause_of_orphan(INT, 0x120, false), CAUSE_UNKNOWN);
  assert_int_equal(cause_of_orphan(FLOAT, 0, false), CAUSE_UNKNOWN);
}

// Reference, SoftReference, a subclass of that, and WeakReference; then an instance of each of the
// last three, and their referents.
static void put_references(const char *soft_class, bool names_come_last) {
  start_dump("1.0.2", 8);
  put_string(1, "referent");
  put_class_name(0x100, "java/lang/ref/Reference");
  if (!names_come_last)
    put_class_name(0x110, soft_class);
  put_class_name(0x120, "CacheEntry");
  put_class_name(0x130, "java/lang/ref/WeakReference");
  start_record(HEAP_DUMP);
  PUT_CLASS(0x100, .fields = FIELDS({OBJECT, .name_id = 1}));
  PUT_CLASS(0x110, 0x100);
  PUT_CLASS(0x120, 0x110);
  PUT_CLASS(0x130, 0x100);
  for (uint64_t id = 0x140; id <= 0x160; id += 0x10) {
    put_instance(id, id - 0x30, FIELDS({OBJECT, id + 0x30}));
    put_primitive_array(id + 0x30, BYTE, 1);
    put_root(id);
  }
  end_record();
  if (names_come_last)
    put_class_name(0x110, soft_class);
}

#define REFERENCE_CLASSES "0(- - - -) 1(0 - - -) 2(1 - - -) 3(0 - - -) "

TEST(a_soft_referent_is_strong_unless_the_option_says_otherwise) {
  for (int variant = 0; variant < 4; variant++) {
    put_references(variant & 1 ? "java/lang/ref/SoftReference" : "java.lang.ref.SoftReference",
                   variant & 2);
    assert_dump_loads_as(REFERENCE_CLASSES
                         "4(1 7) 5(2 8) 6(3 -) 7(1 bytes) 8(1 bytes) ~9(1 bytes) roots 4 5 6",
                         "{\"weak_referents\":1}");
    struct loaded loaded =
        try_load_with((struct dump_options){.soft_is_weak = true}, dump.bytes, dump.count);
    assert_graph(&loaded, REFERENCE_CLASSES
                 "4(1 -) 5(2 -) 6(3 -) ~7(1 bytes) ~8(1 bytes) ~9(1 bytes) roots 4 5 6");
    unload(&loaded);
  }
}

TEST(what_a_class_value_holds_is_live_and_other_orphans_only_when_asked) {
  start_dump("1.0.2", 8);
  put_class_name(0x100, "java/lang/ClassValue$ClassValueMap");
  put_class_name(0x110, "java/lang/ClassValue$ClassValueMaps");
  start_record(HEAP_DUMP);
  for (uint64_t id = 0x100; id <= 0x110; id += 0x10) {
    PUT_CLASS(id, .fields = FIELDS({OBJECT}));
    put_instance(id + 0x20, id, FIELDS({OBJECT, id + 0x40}));
    put_primitive_array(id + 0x40, BYTE, 1);
  }
  assert_heap_loads_as("0(- - - -) ~1(- - - -) 2(0 4) ~3(1 5) 4(1 bytes) ~5(1 bytes) roots 2",
                       "{}");
  struct loaded loaded = try_load_with((struct dump_options){true, true}, dump.bytes, dump.count);
  assert_graph(&loaded, "0(- - - -) 1(- - - -) 2(0 4) 3(1 5) 4(1 bytes) 5(1 bytes) roots 2 3");
  unload(&loaded);
}

TEST(a_repeated_class_and_a_second_dump_are_left_out) {
  start_heap(4);
  PUT_CLASS(0x100, .fields = FIELDS({INT}));
  PUT_CLASS(0x100, .statics = FIELDS({OBJECT, 0x110}), .fields = FIELDS({OBJECT}));
  put_instance(0x110, 0x100, FIELDS({INT, 0x100}));
  end_record();
  start_record(HEAP_DUMP);
  put_primitive_array(0x110, BYTE, 1);
  put_root(0x110);
  assert_heap_loads_as("~0(- - - -) ~1(0 -) roots",
                       "{\"later_heap_records\":1,\"repeated_classes\":1}");
}

// Object i refers to object 7i + 1, and to an address just past its own, where nothing is.
TEST(many_shuffled_objects_stand_in_address_order_however_the_addresses_are_spread) {
  enum { COUNT = 20000 };
  static uint64_t addresses[COUNT];
  static uint32_t order[COUNT];
  struct random random = {2};
  for (int spread = 0; spread < 3; spread++) { // one region, a few far apart, and no pattern
    uint64_t address = 0;
    for (uint32_t i = 0; i < COUNT; i++) {
      address += 2 + random_below(&random, spread == 2 ? UINT64_MAX / COUNT - 2 : 100);
      address += spread == 1 && i % 3000 == 0 ? (uint64_t)1 << (30 + i / 600) : 0;
      addresses[i] = address;
      order[i] = i;
    }
    random_shuffle(&random, order, COUNT);
    start_heap(8);
    for (size_t i = 0; i < COUNT; i++)
      put_object_array(addresses[order[i]], addresses[order[i]] + 1, 1,
                       &addresses[(7 * order[i] + 1) % COUNT]);
    end_record();
    struct loaded loaded = load(dump.bytes, dump.count);
    assert_source(&loaded, "dropped", "{\"missing_targets\":20000}");
    for (size_t i = 0; i < COUNT; i++)
      assert_int_equal(link_target(graph_fields(&loaded.graph, i)[1]), (7 * i + 1) % COUNT);
    unload(&loaded);
  }
}

TEST(megabytes_of_instances_may_wait_for_their_class) {
  enum { COUNT = 100000 };
  start_heap(4);
  put_root(1);
  for (uint64_t id = 1; id <= COUNT; id++)
    put_instance(id, COUNT + 1, FIELDS({OBJECT, id + 1}));
  PUT_CLASS(COUNT + 1, .fields = FIELDS({OBJECT}));
  end_record();
  struct loaded loaded = load(dump.bytes, dump.count);
  for (size_t i = 0; i < COUNT; i++)
    assert_int_equal(link_target(graph_fields(&loaded.graph, i)[1]), i + 1);
  unload(&loaded);
}

TEST(a_dump_cut_anywhere_is_refused_with_an_offset) {
  for (int in_segments = 0; in_segments <= 1; in_segments++) {
    put_sample("1.0.2", 8, in_segments, (uint32_t[]){0, 1, 2, 3, 4, 5, 6, 7});
    for (size_t cut = strlen("JAVA PROFILE "); cut < dump.count; cut++) {
      assert_refused(dump.bytes, cut, "cut off");
      assert_refused(dump.bytes, cut, ": offset ");
    }
  }
}

TEST(a_dump_that_is_unfinished_unmerged_or_copied_as_text_is_called_so) {
  for (size_t first_item = 0; first_item < SAMPLE_ITEMS; first_item++) {
    start_dump("1.0.2", 8);
    start_record(SEGMENT);
    put_sample_item(first_item);
    assert_refused(dump.bytes, dump.count, "the dump was never finished");
  }
  end_record();
  assert_refused(dump.bytes + 31, dump.count - 31, "one part of a parallel HPROF dump");

  start_dump("1.0.2", 8);
  put_string(1, "ab"); // its length, 10, is a line feed
  size_t line_feed = dump.record_body - 1;
  memmove(dump.bytes + line_feed + 1, dump.bytes + line_feed, dump.count++ - line_feed);
  dump.bytes[line_feed] = '\r';
  assert_refused(dump.bytes, dump.count, "line ends were changed");
}

// The header takes 31 bytes and a record's 9, so the first sub-record is at offset 40.
static void assert_heap_refused(const char *cause) {
  end_record();
  assert_refused(dump.bytes, dump.count, cause);
  start_heap(8);
}

TEST(a_corrupt_header_or_record_gets_its_offset_and_cause) {
  start_dump("1.0.4", 8);
  assert_refused(dump.bytes, dump.count, "offset 13: the HPROF version is not");
  start_dump("1.0.2", 2);
  assert_refused(dump.bytes, dump.count, "offset 19: the size of an id is 2 bytes");
  start_dump("1.0.2", 8);
  start_record(0x77);
  assert_heap_refused("offset 31: unknown record tag 0x77");
  assert_heap_refused("offset 40: the dump that ends here has no objects");
  put_root(1);
  put(0x42, 1);
  assert_heap_refused("offset 49: unknown tag 0x42");
}

TEST(a_corrupt_object_gets_its_offset_and_cause) {
  start_heap(8);
  put_primitive_array(0, BYTE, 1);
  assert_heap_refused("offset 40: an object has the id 0");
  put_primitive_array(0x100, 12, 1);
  assert_heap_refused("offset 40: unknown type 12");
  put_primitive_array(0x100, OBJECT, 1);
  assert_heap_refused("offset 40: a primitive array has references");
  put_primitive_array(0x100, BYTE, 1);
  put_primitive_array(0x100, BYTE, 2);
  assert_heap_refused("two objects with the id 0x100");
  put_instance(0x100, 0x110, NULL);
  assert_heap_refused("offset 40: the instance 0x100: the dump does not describe its class 0x110");
  put_instance(0x100, 0x110, NULL);
  PUT_CLASS(0x110, 0x120);
  assert_heap_refused("does not describe its superclass 0x120");
  put_instance(0x100, 0x110, NULL);
  PUT_CLASS(0x110, 0x120);
  PUT_CLASS(0x120, 0x110);
  assert_heap_refused("offset 40: the instance 0x100: its superclasses form a cycle");
  put_instance(0x100, 0x110, FIELDS({INT}));
  PUT_CLASS(0x110, .fields = FIELDS({OBJECT}));
  assert_heap_refused("offset 40: an instance has 4 bytes of fields, but its class declares 8");
}

TEST(lengths_are_checked_and_not_trusted) {
  start_heap(8);
  start_object(0x22, 0x100);
  put(200000000, 4);
  put(0, 64);
  assert_heap_refused("offset 40: the item here runs past the end of its record");
  start_object(0x23, 0x100);
  put(UINT32_MAX, 4);
  put(LONG, 1);
  assert_heap_refused("offset 40: an array of 34359738360 bytes is past the limit of 2G");
  start_object(0x21, 0x100);
  put_id(0x110);
  put(UINT32_MAX, 4);
  assert_heap_refused("offset 40: an instance of 4294967295 bytes is past the limit of 1M");
}

// Two loaders with a class each, and a newer class of the second, listed as HotSpot lists them. Two
// threads have two locals each. Objects 3 to 12 are what these and two JNI globals hold.
static void put_dump_with_roots_of_each_kind(void) {
  start_dump("1.0.2", 8);
  put_string(1, "first");
  put_string(2, "second");
  put_class_name(0x100, "org/one/Same");
  put_class_name(0x110, "org/two/Same");
  put_class_name(0x120, "org/two/Outer$Newest");
  start_record(HEAP_DUMP);
  PUT_CLASS(0x120, .loader = 0x200, .statics = FIELDS({OBJECT, 0x200, 1}, {OBJECT, 0x210, 2}));
  PUT_CLASS(0x110, .loader = 0x200, .statics = FIELDS({OBJECT, 0x220, 1}));
  PUT_CLASS(0x100, .statics = FIELDS({OBJECT, 0x230, 1}));
  for (uint64_t id = 0x200; id < 0x2a0; id += 0x10)
    put_primitive_array(id, LONG, 1);
  for (uint64_t id = 0x100; id <= 0x120; id += 0x10)
    put_root(id);
  for (uint64_t id = 0x240; id < 0x2a0; id += 0x10) {
    bool is_global = id < 0x260;
    put(is_global ? 0x01 : 0x03, 1);
    put_id(id);
    put(is_global ? 0 : id / 0x20 << 32, 8); // a frame's thread
  }
  end_record();
}

TEST(roots_come_as_parallel_meets_them_and_statics_have_names) {
  put_dump_with_roots_of_each_kind();
  struct loaded loaded = load(dump.bytes, dump.count);
  static const uint32_t expected[] = {6, 4, 3, 5, 10, 9, 12, 11, 8, 7, 0, 1, 2};
  assert_int_equal(loaded.graph.root_count, COUNT_OF(expected));
  assert_memory_equal(loaded.graph.roots, expected, sizeof expected);
  assert_string_equal(loaded.graph.types[3]->name, "long[]");
  unload(&loaded);
  static const struct {
    const char *name;
    uint32_t object;
  } names[] = {{"Outer$Newest.second", 4},
               {"org.two.Outer$Newest.first", 3},
               {"org.one.Same.first", 6},
               {"org.two.Same.first", 5}};
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    loaded = try_load_with((struct dump_options){.from = names[i].name}, dump.bytes, dump.count);
    assert_int_equal(loaded.graph.starts.count, 1);
    assert_int_equal(loaded.graph.starts.items[0], names[i].object);
    unload(&loaded);
  }
  assert_false(try_load_with((struct dump_options){.from = "org.one.Outer$Newest.first"},
                             dump.bytes, dump.count)
                   .ok);
  loaded = try_load_with((struct dump_options){.from = "Same.first"}, dump.bytes, dump.count);
  assert_contains(loaded.error.message, "org.one.Same.first");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_version_id_size_division_and_order_gives_the_same_graph),
      cmocka_unit_test(classes_may_follow_their_instances),
      cmocka_unit_test(every_kind_of_root_keeps_its_object_alive),
      cmocka_unit_test(androids_notes_are_no_roots_and_its_arrays_may_lack_data),
      cmocka_unit_test(a_live_classes_statics_are_roots_but_the_class_is_none),
      cmocka_unit_test(references_to_objects_that_the_dump_lacks_become_null),
      cmocka_unit_test(only_the_referent_that_reference_declares_is_weak),
      cmocka_unit_test(fields_take_memorys_order_whichever_runtime_listed_them),
      cmocka_unit_test(roots_come_as_parallel_meets_them_and_statics_have_names),
      cmocka_unit_test(the_missing_stacks_of_virtual_threads_are_counted),
      cmocka_unit_test(orphans_get_only_a_cause_that_the_dump_shows),
      cmocka_unit_test(a_dump_that_is_unfinished_unmerged_or_copied_as_text_is_called_so),
      cmocka_unit_test(a_soft_referent_is_strong_unless_the_option_says_otherwise),
      cmocka_unit_test(what_a_class_value_holds_is_live_and_other_orphans_only_when_asked),
      cmocka_unit_test(a_repeated_class_and_a_second_dump_are_left_out),
      cmocka_unit_test(
          many_shuffled_objects_stand_in_address_order_however_the_addresses_are_spread),
      cmocka_unit_test(megabytes_of_instances_may_wait_for_their_class),
      cmocka_unit_test(a_dump_cut_anywhere_is_refused_with_an_offset),
      cmocka_unit_test(a_corrupt_header_or_record_gets_its_offset_and_cause),
      cmocka_unit_test(a_corrupt_object_gets_its_offset_and_cause),
      cmocka_unit_test(lengths_are_checked_and_not_trusted),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
