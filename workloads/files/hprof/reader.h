// The state of reading an HPROF dump, and its big-endian numbers. The format is described in
// HotSpot's heapDumper.cpp, and Android's additions in ART's hprof.cc.
#pragma once

#include <endian.h>
#include <string.h>

#include "workloads/files/formats.h"
#include "workloads/files/hprof/classes.h"

struct hprof {
  struct input *input;
  struct error *error;
  struct dump *dump;
  size_t id_bytes;
  uint64_t record_left; // bytes
  uint64_t item_offset; // of the record or sub-record that an error is about
  bool failed;          // the error is set, and numbers read as zero from then on
  // Signs of damage. Either explains a failure better than the bytes at which it comes.
  bool has_changed_line_ends, has_empty_segment;

  // Until the end, the graph's fields hold addresses, and its objects stand in the file's order.
  struct graph *graph;
  uint64_t *addresses;
  size_t address_capacity;
  struct links roots;
  struct classes classes;
  uint8_t *waiting; // a stack of the instances that came before their classes
  size_t waiting_bytes, waiting_capacity;

  uint64_t weak_referents, repeated_classes, later_heap_records, stacks, stack_bytes;
};

// Sets `failed` and the error, unless there is one already. Returns false.
__attribute__((format(printf, 2, 3))) bool hprof_fail(struct hprof *hprof, const char *format, ...);
bool hprof_fail_cut_off(struct hprof *hprof);

// Reads the sub-records of a heap dump or of one segment of it.
void hprof_read_heap(struct hprof *hprof);
void hprof_add_waiting_instances(struct hprof *hprof);

// Counts `bytes` against the current record.
static inline bool hprof_claim(struct hprof *hprof, uint64_t bytes) {
  if (UNLIKELY(hprof->failed || bytes > hprof->record_left))
    return hprof_fail(hprof, "the item here runs past the end of its record");
  hprof->record_left -= bytes;
  return true;
}

// The next bytes, which stay in place until the next read; or NULL.
static inline const uint8_t *hprof_take(struct hprof *hprof, size_t bytes) {
  if (!hprof_claim(hprof, bytes) || !(input_fill(hprof->input, bytes) || hprof_fail_cut_off(hprof)))
    return NULL;
  hprof->input->next += bytes;
  return hprof->input->next - bytes;
}

static inline void hprof_skip(struct hprof *hprof, uint64_t bytes) {
  if (bytes <= sizeof(uint64_t))
    hprof_take(hprof, bytes);
  else if (hprof_claim(hprof, bytes) && !input_skip(hprof->input, bytes))
    hprof_fail_cut_off(hprof);
}

// Of 1, 2, 4 or 8 bytes.
static inline uint64_t big_endian(const uint8_t *at, size_t bytes) {
  if (bytes == sizeof(uint64_t)) {
    uint64_t value;
    memcpy(&value, at, sizeof value);
    return be64toh(value);
  }
  if (bytes == sizeof(uint32_t)) {
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return be32toh(value);
  }
  return bytes == 1 ? at[0] : (uint64_t)at[0] << 8 | at[1];
}

static inline uint64_t hprof_number(struct hprof *hprof, size_t bytes) {
  const uint8_t *at = hprof_take(hprof, bytes);
  return at ? big_endian(at, bytes) : 0;
}

static inline uint64_t hprof_id(struct hprof *hprof) {
  return hprof_number(hprof, hprof->id_bytes);
}
