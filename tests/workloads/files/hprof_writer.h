// Writes small HPROF dumps, one at a time.
#pragma once

#include "tests/workloads/files/fixture.h"

enum { STRING = 0x01, LOAD_CLASS = 0x02, HEAP_DUMP = 0x0c, SEGMENT = 0x1c, DUMP_END = 0x2c };
enum { OBJECT = 2, BOOLEAN = 4, CHAR, FLOAT, DOUBLE, BYTE, SHORT, INT, LONG };

static struct {
  uint8_t bytes[4 * MIB];
  size_t count, id_bytes, record_body;
} dump;

// A field, or a constant. Lists of them end at the first whose type is 0.
struct java_field {
  int type;
  uint64_t value, name_id;
};
#define FIELDS(...) ((const struct java_field[]){__VA_ARGS__, {0}})

static inline size_t type_bytes(int type) {
  return type == OBJECT ? dump.id_bytes : (size_t)1 << type % 4;
}

static inline void put(uint64_t value, size_t bytes) {
  assert_true(dump.count + bytes <= sizeof dump.bytes);
  while (bytes-- > 0)
    dump.bytes[dump.count++] = (uint8_t)(bytes < 8 ? value >> 8 * bytes : 0);
}

static inline void put_id(uint64_t id) {
  put(id, dump.id_bytes);
}

static inline void put_text(const char *text) {
  while (*text)
    put((uint8_t)*text++, 1);
}

static inline void start_dump(const char *version, size_t id_bytes) {
  dump.count = 0;
  dump.id_bytes = id_bytes;
  put_text("JAVA PROFILE ");
  put_text(version);
  put(0, 1);
  put(id_bytes, 4);
  put(1700000000000, 8);
}

static inline void start_record(uint8_t tag) {
  put(tag, 1);
  put(0, 8);
  dump.record_body = dump.count;
}

static inline void end_record(void) {
  size_t end = dump.count;
  dump.count = dump.record_body - 4;
  put(end - dump.record_body, 4);
  dump.count = end;
}

static inline void put_string(uint64_t id, const char *text) {
  start_record(STRING);
  put_id(id);
  put_text(text);
  end_record();
}

static inline void put_class_name(uint64_t class_id, const char *name) {
  put_string(class_id + 1, name);
  start_record(LOAD_CLASS);
  put(1, 4);
  put_id(class_id);
  put(0, 4);
  put_id(class_id + 1);
  end_record();
}

static inline void put_dump_end(void) {
  start_record(DUMP_END);
  end_record();
}

static inline void put_root(uint64_t id) {
  put(0xff, 1);
  put_id(id);
}

static inline void start_object(uint8_t tag, uint64_t id) {
  put(tag, 1);
  put_id(id);
  put(77, 4);
}

static inline void put_fields(const struct java_field *fields, size_t name_bytes,
                              bool with_values) {
  size_t count = 0;
  while (fields && fields[count].type)
    count++;
  put(count, 2);
  for (size_t i = 0; i < count; i++) {
    put(fields[i].name_id, name_bytes);
    put((uint64_t)fields[i].type, 1);
    put(fields[i].value, with_values ? type_bytes(fields[i].type) : 0);
  }
}

struct dumped_class {
  uint64_t id, super, loader, signers, domain;
  const struct java_field *constants, *statics, *fields;
};

#define PUT_CLASS(...) put_class((struct dumped_class){__VA_ARGS__})

static inline void put_class(struct dumped_class dumped) {
  start_object(0x20, dumped.id);
  put_id(dumped.super);
  put_id(dumped.loader);
  put_id(dumped.signers);
  put_id(dumped.domain);
  put(0, 2 * dump.id_bytes + 4);
  put_fields(dumped.constants, 2, true);
  put_fields(dumped.statics, dump.id_bytes, true);
  put_fields(dumped.fields, dump.id_bytes, false);
}

static inline void put_instance(uint64_t id, uint64_t class_id, const struct java_field *values) {
  start_object(0x21, id);
  put_id(class_id);
  size_t bytes = 0;
  for (const struct java_field *field = values; field && field->type; field++)
    bytes += type_bytes(field->type);
  put(bytes, 4);
  for (const struct java_field *field = values; field && field->type; field++)
    put(field->value, type_bytes(field->type));
}

static inline void put_object_array(uint64_t id, uint64_t class_id, size_t count,
                                    const uint64_t *elements) {
  start_object(0x22, id);
  put(count, 4);
  put_id(class_id);
  for (size_t i = 0; i < count; i++)
    put_id(elements[i]);
}

static inline void put_primitive_array(uint64_t id, int type, size_t count) {
  start_object(0x23, id);
  put(count, 4);
  put((uint64_t)type, 1);
  put(0, count * type_bytes(type));
}
