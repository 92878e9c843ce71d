// The packings that libarchive reads. It is asked for one layer at a time, so that an error can say
// which layer is at fault. Nothing is ever unpacked to a disk.
#include <archive.h>
#include <archive_entry.h>
#include <stdlib.h>

#include "workloads/files/packed/unpacker.h"

#define MAGIC(offset, text) offset, text, sizeof(text) - 1

static const struct packing {
  const char *name;
  size_t magic_offset;
  const char *magic;
  size_t magic_bytes;
  int (*enable)(struct archive *archive);
  bool holds_files;
  const char *command; // that unpacks it
} packings[] = {
    {"tar", MAGIC(257, "ustar\0"), archive_read_support_format_tar, true, "tar -xf"},
    {"tar", MAGIC(257, "ustar  \0"), archive_read_support_format_tar, true, "tar -xf"}, // GNU's
    {"zip", MAGIC(0, "PK\3\4"), archive_read_support_format_zip_streamable, true, "unzip"},
    {"bzip2", MAGIC(0, "BZh"), archive_read_support_filter_bzip2, false, "bunzip2"},
    {"xz", MAGIC(0, "\3757zXZ\0"), archive_read_support_filter_xz, false, "unxz"},
    {"zstd", MAGIC(0, "\x28\xb5\x2f\xfd"), archive_read_support_filter_zstd, false, "unzstd"},
    {"zstd", MAGIC(0, "\x50\x2a\x4d\x18"), archive_read_support_filter_zstd, false, "unzstd"},
    {"lz4", MAGIC(0, "\x04\x22\x4d\x18"), archive_read_support_filter_lz4, false, "unlz4"},
};

struct reader {
  struct unpacker unpacker;
  struct input *packed;
  const struct packing *packing;
  struct archive *archive; // NULL until the first member
};

static bool fail_to_unpack(const struct reader *reader, struct error *problem) {
  const char *cause = archive_error_string(reader->archive);
  return FAIL(problem, "the %s data is cut off, corrupt or of a rare kind (%s); see what '%s' says",
              reader->packing->name, cause ? cause : "no cause is given", reader->packing->command);
}

static la_ssize_t lend_packed_bytes(struct archive *archive, void *context, const void **bytes) {
  (void)archive;
  struct input *packed = context;
  input_fill(packed, 1);
  size_t count = input_available(packed);
  *bytes = packed->next;
  packed->next += count;
  return (la_ssize_t)count;
}

// Where libarchive lacks a decompressor, it offers to run a program, with a warning. That is
// refused.
static bool start(struct reader *reader, struct error *problem) {
  const struct packing *packing = reader->packing;
  struct archive *archive = reader->archive = archive_read_new();
  if (!archive || packing->enable(archive) != ARCHIVE_OK)
    return FAIL(problem, "this system's libarchive cannot read %s; unpack the file with '%s'",
                packing->name, packing->command);
  if (!packing->holds_files) {
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
  }
  if (archive_read_open(archive, reader->packed, NULL, lend_packed_bytes, NULL) != ARCHIVE_OK)
    return fail_to_unpack(reader, problem);
  bool is_unpacking = packing->holds_files || archive_filter_count(archive) > 1;
  return is_unpacking || fail_to_unpack(reader, problem);
}

// A warning here is about a member's name or owner, not about its bytes.
static bool next_member(struct unpacker *unpacker, struct error *problem) {
  struct reader *reader = (struct reader *)unpacker;
  if (!reader->archive && !start(reader, problem))
    return false;
  struct archive_entry *entry = NULL;
  do {
    int status = archive_read_next_header(reader->archive, &entry);
    if (status == ARCHIVE_EOF)
      return false;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
      return fail_to_unpack(reader, problem);
  } while (archive_entry_filetype(entry) != AE_IFREG);
  if (reader->packing->holds_files)
    unpacker->member = archive_entry_pathname(entry) ? archive_entry_pathname(entry) : "?";
  return true;
}

static size_t unpack(struct byte_source *source, uint8_t *to, size_t room, struct error *problem) {
  struct reader *reader = (struct reader *)source;
  la_ssize_t count = archive_read_data(reader->archive, to, room);
  if (count < 0)
    fail_to_unpack(reader, problem);
  return count < 0 ? 0 : (size_t)count;
}

static void destroy(struct unpacker *unpacker) {
  archive_read_free(((struct reader *)unpacker)->archive);
  free(unpacker);
}

struct unpacker *archive_unpacker(struct input *packed) {
  for (const struct packing *packing = packings; packing < packings + COUNT_OF(packings); packing++)
    if (input_has(packed, packing->magic_offset, packing->magic, packing->magic_bytes)) {
      struct reader *reader = memory_zeroed(1, sizeof *reader);
      *reader = (struct reader){{{unpack}, NULL, next_member, destroy}, packed, packing};
      return &reader->unpacker;
    }
  return NULL;
}
