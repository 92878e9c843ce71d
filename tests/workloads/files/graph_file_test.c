#include <archive.h>
#include <archive_entry.h>
#include <sys/wait.h>
#include <zlib.h>

#include "tests/workloads/files/fixture.h"

static const char sample[] =
    "{\"objects\": [{\"id\": \"a\", \"fields\": [\"a\"]}], \"roots\": [\"a\"]}";

// Writes one gzip member, and returns its length.
static size_t gzip(uint8_t *to, size_t room, const char *text, size_t length, int level) {
  z_stream stream = {.next_in = (uint8_t *)text, .avail_in = (uInt)length};
  stream.next_out = to;
  stream.avail_out = (uInt)room;
  assert_int_equal(deflateInit2(&stream, level, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
  assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
  deflateEnd(&stream);
  return stream.total_out;
}

TEST(the_source_has_the_name_size_and_hash_of_the_file) {
  struct loaded loaded = load(sample, strlen(sample));
  assert_null(strchr(loaded.source.name, '/'));
  assert_source(&loaded, "file_bytes", "59");
  assert_source(&loaded, "sha256", // from sha256sum
                "\"0245681c767cd51d258c05e94bbf7a73593725a944a9dec05d0b62288b1c4796\"");
  unload(&loaded);
}

TEST(a_large_file_gets_its_hash_from_a_child_that_is_never_left_behind) {
  size_t length = 3 * MIB;
  char *text = memset(memory_zeroed(length, 1), ' ', length);
  *stpcpy(text, sample) = ' ';
  struct loaded loaded = load(text, length);
  assert_string_equal(loaded.source.sha256, // from Python's hashlib
                      "8f3692c88a6f1288fc203f813af9e4124978dc23b427dac0b29cd78dd2b86f6b");
  unload(&loaded);
  assert_refused(text + 1, length - 1, "not in a known format");
  assert_int_equal(wait(NULL), -1);
  free(text);
}

TEST(gzip_in_several_members_reads_as_the_plain_file) {
  uint8_t packed[512];
  size_t count = gzip(packed, sizeof packed, sample, 20, 6);
  count += gzip(packed + count, sizeof packed - count, "", 0, 6);
  count += gzip(packed + count, sizeof packed - count, sample + 20, strlen(sample) - 20, 6);
  struct loaded loaded = load(packed, count);
  assert_graph(&loaded, "0(0) roots 0");
  assert_int_equal(loaded.source.file_bytes.value, count);
  unload(&loaded);
}

TEST(gzip_larger_than_every_buffer_is_read_whole) {
  size_t length = 3 * MIB;
  char *text = memset(memory_zeroed(length, 1), ' ', length);
  memcpy(text, sample, strlen(sample) - 1); // NOLINT(bugprone-not-null-terminated-result)
  text[length - 1] = '}';
  uint8_t *packed = memory_zeroed(2, length);
  for (int level = 0; level <= 1; level++) { // stored, then tightly packed
    struct loaded loaded = load(packed, gzip(packed, 2 * length, text, length, level));
    assert_graph(&loaded, "0(0) roots 0");
    unload(&loaded);
  }
  free(packed);
  free(text);
}

TEST(gzip_cut_anywhere_is_refused_with_the_offset) {
  uint8_t packed[512];
  size_t count = gzip(packed, sizeof packed, sample, strlen(sample), 6);
  for (size_t cut = 2; cut < count; cut++) {
    char *cause = text_format("offset %zu: the gzip data is cut off", cut);
    assert_refused(packed, cut, cause);
    free(cause);
  }
}

TEST(gzip_with_a_wrong_checksum_is_refused) {
  uint8_t packed[512] = {0};
  size_t count = gzip(packed, sizeof packed, sample, strlen(sample), 6);
  packed[count - 8] ^= 1;
  assert_refused(packed, count, "the gzip data is corrupt (incorrect data check)");
}

TEST(an_offset_inside_gzip_says_that_it_counts_unpacked_bytes) {
  uint8_t packed[512];
  size_t count = gzip(packed, sizeof packed, "{\"snapshot\": {", 14, 6);
  assert_refused(packed, count, "offset 14 after unpacking: the snapshot is cut off");
}

TEST(a_pipe_serves_as_a_file) {
  int ends[2];
  assert_int_equal(pipe(ends), 0);
  assert_int_equal(write(ends[1], sample, strlen(sample)), strlen(sample));
  close(ends[1]);
  char *path = text_format("/proc/self/fd/%d", ends[0]);
  struct loaded loaded;
  assert_true(graph_file_read(path, (struct dump_options){0}, &loaded.graph, &loaded.source,
                              &loaded.error));
  assert_graph(&loaded, "0(0) roots 0");
  unload(&loaded);
  free(path);
  close(ends[0]);
}

TEST(other_content_is_refused_with_the_known_formats) {
  assert_refused("", 0, "the file is empty");
  assert_refused("GIF89a", 6, "not in a known format; gclab reads JSON graphs, V8 heap snapshots");
}

TEST(a_neighbouring_format_is_named_with_how_to_get_the_right_one) {
  static const char *const cases[][3] = {
      {"{'nodes':[{'id':1,'callFrame':{}}],'samples':[]}", "a CPU profile", "writeHeapSnapshot"},
      {"{\r\n 'endTime': 2,\r\n 'nodes': [],\r\n 'startTime': 1}", "a CPU profile",
       "Heap snapshot"},
      {"\xef\xbb\xbf{'head':{'callFrame':{},'selfSize':8}}", "a sampling heap profile", "Memory"},
      {"{'traceEvents':[{'args':{'callFrame':{}}}]}", "a performance profile", "Memory"},
      {"{'version':2,'type':'Inspector','nodes':[0,0", "JavaScriptCore's format", "Bun"},
      {"{'type':'ROOT', 'root':'vm'}\n{'address':'0x1'}", "a Ruby heap dump", "JSON graph"},
      {"go1.7 heap dump\n\6", "a Go heap dump", "JSON graph"},
      {"\x12portable heap dump\6", "(PHD)", "GC.heap_dump"},
      {"JAVA PROFILE 1.0.1, created Mon", "its text form", "GC.heap_dump"},
      {"FLR\2", "Flight Recorder", "GC.heap_dump"},
      {"4242:\n num     #instances         #bytes  class name", "class histogram", "GC.heap_dump"},
      {"\177ELF\2", "a core dump", "jhsdb"},
      {"7z\xbc\xaf\x27\x1c", "7-Zip", "7z x"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char *text = text_format("%s", *cases[i][0] == '7' ? cases[i][0] : quoted(cases[i][0]));
    assert_refused(text, strlen(text), cases[i][1]);
    assert_refused(text, strlen(text), cases[i][2]);
    free(text);
  }
}

TEST(a_graph_is_never_taken_for_a_neighbour_by_its_ids) {
  struct loaded loaded =
      load_json("{'objects': [{'id': 'inuse_space'}], 'roots': ['inuse_space']}");
  assert_graph(&loaded, "0() roots 0");
  unload(&loaded);
  assert_json_refused("{'objects': [{'id': 'a', 'startTime': 1}], 'roots': []}", "unknown key");
}

// The seeds of `make fuzz` come from here; packed_test.sh tries the real tools' files.
TEST(each_packing_that_libarchive_writes_is_read_and_refused_when_cut_off) {
  static const int filters[] = {ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_XZ, ARCHIVE_FILTER_ZSTD,
                                ARCHIVE_FILTER_LZ4, ARCHIVE_FILTER_NONE};
  static const int formats[] = {ARCHIVE_FORMAT_RAW, ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FORMAT_ZIP};
  for (size_t i = 0; i < COUNT_OF(filters) * COUNT_OF(formats); i++) {
    uint8_t packed[4 * KIB];
    size_t count = 0;
    struct archive *archive = archive_write_new();
    struct archive_entry *entry = archive_entry_new();
    archive_write_add_filter(archive, filters[i / COUNT_OF(formats)]);
    archive_write_set_format(archive, formats[i % COUNT_OF(formats)]);
    archive_write_set_bytes_per_block(archive, 0);
    archive_entry_set_pathname(entry, "graph.json");
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)strlen(sample));
    assert_int_equal(archive_write_open_memory(archive, packed, sizeof packed, &count), ARCHIVE_OK);
    assert_int_equal(archive_write_header(archive, entry), ARCHIVE_OK);
    archive_write_data(archive, sample, strlen(sample));
    archive_write_free(archive);
    archive_entry_free(entry);
    struct loaded loaded = load(packed, count);
    assert_graph(&loaded, "0(0) roots 0");
    assert_int_equal(loaded.source.file_bytes.value, count);
    unload(&loaded);
    for (size_t cut = 0; cut < size_min(count / 4, 100); cut++)
      assert_refused(packed, cut, "");
  }
}

static void assert_path_refused(const char *path, const char *cause) {
  struct loaded loaded;
  assert_false(graph_file_read(path, (struct dump_options){0}, &loaded.graph, &loaded.source,
                               &loaded.error));
  assert_contains(loaded.error.message, cause);
}

TEST(a_missing_file_a_folder_and_a_huge_file_are_refused) {
  assert_path_refused("no such.hprof", "no such.hprof: cannot open it: No such file");
  assert_path_refused(".", ".: cannot read it: Is a directory");
  struct scratch_file file = scratch_file_create("JAVA PROFILE 1.0.2", 19);
  assert_int_equal(ftruncate(file.descriptor, 64 * GIB + 1), 0);
  assert_path_refused(file.path, "larger than the limit of 64G");
  close(file.descriptor);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_source_has_the_name_size_and_hash_of_the_file),
      cmocka_unit_test(a_large_file_gets_its_hash_from_a_child_that_is_never_left_behind),
      cmocka_unit_test(gzip_in_several_members_reads_as_the_plain_file),
      cmocka_unit_test(gzip_larger_than_every_buffer_is_read_whole),
      cmocka_unit_test(gzip_cut_anywhere_is_refused_with_the_offset),
      cmocka_unit_test(gzip_with_a_wrong_checksum_is_refused),
      cmocka_unit_test(an_offset_inside_gzip_says_that_it_counts_unpacked_bytes),
      cmocka_unit_test(a_pipe_serves_as_a_file),
      cmocka_unit_test(other_content_is_refused_with_the_known_formats),
      cmocka_unit_test(a_neighbouring_format_is_named_with_how_to_get_the_right_one),
      cmocka_unit_test(a_graph_is_never_taken_for_a_neighbour_by_its_ids),
      cmocka_unit_test(each_packing_that_libarchive_writes_is_read_and_refused_when_cut_off),
      cmocka_unit_test(a_missing_file_a_folder_and_a_huge_file_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
