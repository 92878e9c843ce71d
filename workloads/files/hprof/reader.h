// The state of reading an HPROF dump, and its big-endian numbers. The format is described in
// HotSpot's heapDumper.cpp, and Android's additions in ART's hprof.cc.
#pragma once

#include <endian.h>
#include <string.h>

#include "workloads/files/formats.h"
#include "workloads/files/hprof/classes.h"

// In the order in which Parallel comes to them, after the static fields.
enum root_group { LOCALS, JNI_GLOBALS, OTHER_ROOTS, ROOT_GROUPS };

enum { FIRST_PRIMITIVE = 4 }; // among a dump's types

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

  // Until the end, the graph's fields hold addresses, and its objects stand in the file's order. A
  // primitive array has its elements' type as its field_count, and the classes are the barred
  // objects.
  struct graph *graph;
  uint64_t *addresses;
  size_t address_capacity;
  struct links roots[ROOT_GROUPS];
  uint64_t thread;    // whose locals came last
  size_t first_local; // of that thread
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
// Call it when no more roots will come.
void hprof_order_roots(struct hprof *hprof);
// Call these two in this order, once the objects are sorted and before they are linked.
struct number hprof_original_bytes(const struct hprof *hprof);
void hprof_add_names(struct hprof *hprof);

// Until then, this is the id of an instance's or an object array's class.
static inline uint64_t class_of(const struct graph *graph, size_t object) {
  bool has_field =
      graph->objects[object].field_count && !(graph->objects[object].flags & OBJECT_RAW);
  return has_field ? graph_fields(graph, object)[0] : 0;
}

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
