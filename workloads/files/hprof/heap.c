// The sub-records of a heap dump: roots, classes, instances and arrays.
//
// The size rule is that of a 64-bit JVM without compressed pointers. An instance or an object array
// has a reference to its class, a word for each of its references, and padding for its primitive
// fields. A primitive array is a raw object.
#include <inttypes.h>
#include <stdlib.h>

#include "workloads/files/hprof/reader.h"

#define MAX_INSTANCE_BYTES MIB

enum item_tag {
  CLASS = 0x20,
  INSTANCE = 0x21,
  OBJECT_ARRAY = 0x22,
  PRIMITIVE_ARRAY = 0x23,
  UNREACHABLE_NOTE = 0x90, // Android's, as are the two below
  PRIMITIVE_ARRAY_WITHOUT_DATA = 0xc3,
  HEAP_NAME = 0xfe,
};

// A root is an object's id, and then some ids and numbers that say who holds it.
static const struct root_kind {
  uint8_t tag, more_ids, more_bytes;
} root_kinds[] = {
    {0xff, 0, 0}, // unknown
    {0x01, 1, 0}, // JNI global
    {0x02, 0, 8}, // JNI local
    {0x03, 0, 8}, // Java frame
    {0x04, 0, 4}, // native stack
    {0x05, 0, 0}, // system class
    {0x06, 0, 4}, // thread block
    {0x07, 0, 0}, // monitor in use
    {0x08, 0, 8}, // thread object
    {0x89, 0, 0}, // Android: interned string
    {0x8a, 0, 0}, // Android: finalizing
    {0x8b, 0, 0}, // Android: debugger
    {0x8c, 0, 0}, // Android: reference clean-up
    {0x8d, 0, 0}, // Android: VM internal
    {0x8e, 0, 8}, // Android: JNI monitor
};

enum { JNI_GLOBAL = 0x01, JNI_LOCAL = 0x02, JAVA_FRAME = 0x03 };
enum { TYPE_REFERENCE = 2, TYPE_INT = 10 };

struct type {
  uint8_t code;
  bool is_reference;
  size_t bytes;
};

static struct type read_type(struct hprof *hprof) {
  // From 4: boolean, char, float, double, byte, short, int, long.
  static const uint8_t primitive_bytes[] = {[FIRST_PRIMITIVE] = 1, 2, 4, 8, 1, 2, 4, 8};
  uint64_t type = hprof_number(hprof, 1);
  if (type == TYPE_REFERENCE)
    return (struct type){.is_reference = true, .bytes = hprof->id_bytes};
  size_t bytes = type < COUNT_OF(primitive_bytes) ? primitive_bytes[type] : 0;
  if (!bytes)
    hprof_fail(hprof, "unknown type %" PRIu64 " of a field or an array; the dump is corrupt", type);
  return (struct type){(uint8_t)type, .bytes = bytes};
}

// Parallel pushes the roots of a group on a stack, so it follows the last one first. It takes the
// threads one by one.
static void end_thread(struct hprof *hprof) {
  struct links locals = hprof->roots[LOCALS];
  REVERSE(locals.items + hprof->first_local, locals.count - hprof->first_local)
  hprof->first_local = locals.count;
}

void hprof_order_roots(struct hprof *hprof) {
  end_thread(hprof);
  REVERSE(hprof->roots[JNI_GLOBALS].items, hprof->roots[JNI_GLOBALS].count)
}

static void read_root(struct hprof *hprof, uint64_t tag) {
  bool is_local = tag == JNI_LOCAL || tag == JAVA_FRAME;
  for (const struct root_kind *kind = root_kinds; kind < root_kinds + COUNT_OF(root_kinds); kind++)
    if (kind->tag == tag) {
      uint64_t object = hprof_id(hprof), thread = is_local ? hprof_number(hprof, 4) : hprof->thread;
      if (thread != hprof->thread)
        end_thread(hprof);
      hprof->thread = thread;
      links_add(&hprof->roots[is_local            ? LOCALS
                              : tag == JNI_GLOBAL ? JNI_GLOBALS
                                                  : OTHER_ROOTS],
                object);
      hprof_skip(hprof, kind->more_ids * hprof->id_bytes + kind->more_bytes - (is_local ? 4 : 0));
      return;
    }
  hprof_fail(hprof, "unknown tag 0x%02" PRIx64 " inside a heap record; the dump is corrupt", tag);
}

// The start of every object's sub-record.
static inline uint64_t read_address(struct hprof *hprof) {
  uint64_t address = hprof_id(hprof);
  if (!address)
    hprof_fail(hprof, "an object has the id 0, which stands for null");
  hprof_skip(hprof, 4); // a stack trace's serial number
  return address;
}

static bool check_object_bytes(struct hprof *hprof, uint64_t bytes) {
  return bytes <= MAX_DUMPED_OBJECT_BYTES ||
         hprof_fail(hprof, "an array of %" PRIu64 " bytes is past the limit of 2G", bytes);
}

static inline struct graph_object *add_raw_object(struct hprof *hprof, uint64_t address,
                                                  size_t bytes) {
  struct graph *graph = hprof->graph;
  size_t number = graph_add_raw(graph, bytes, address);
  if (number == MAX_GRAPH_OBJECTS)
    hprof_fail(hprof, "the dump is past the limit of %zu objects", MAX_GRAPH_OBJECTS);
  if (number == hprof->address_capacity)
    hprof->addresses =
        memory_grow(hprof->addresses, &hprof->address_capacity, number + 1, sizeof address);
  hprof->addresses[number] = address;
  return &graph->objects[number];
}

// Makes an object of the fields appended since `first_field`.
static inline void add_object(struct hprof *hprof, uint64_t address, size_t first_field,
                              size_t primitive_bytes) {
  size_t count = hprof->graph->field_count - first_field;
  *add_raw_object(hprof, address, 0) =
      (struct graph_object){.first_field = first_field & (UINT64_MAX >> 8),
                            .field_count = (uint32_t)count,
                            .length = (uint32_t)(count + divide_up(primitive_bytes, WORD_BYTES))};
}

// Nulls at the end of the latest object need not be stored.
static inline void trim_nulls(struct graph *graph) {
  struct graph_object *object = &graph->objects[graph->object_count - 1];
  for (; object->field_count && !graph->fields[graph->field_count - 1]; object->field_count--)
    graph->field_count--;
}

struct class_values {
  size_t primitive_bytes;
  struct links keys; // of the references, but for those that HotSpot makes up
};

// A class's constants or statics: each is a key, a type and a value. A static's key is its name.
static struct class_values read_class_values(struct hprof *hprof, size_t key_bytes) {
  struct class_values values = {0};
  for (uint64_t count = hprof_number(hprof, 2); count > 0 && !hprof->failed; count--) {
    uint64_t key = hprof_number(hprof, key_bytes);
    struct type type = read_type(hprof);
    uint64_t value = hprof_number(hprof, type.bytes);
    if (type.is_reference) {
      graph_append_field(hprof->graph, value);
      if (classes_meaning(&hprof->classes, key) != MADE_UP_FIELD)
        links_add(&values.keys, key);
    } else {
      values.primitive_bytes += type.bytes;
    }
  }
  return values;
}

static void read_declared_fields(struct hprof *hprof, struct java_class *klass) {
  size_t capacity = 0;
  for (uint64_t count = hprof_number(hprof, 2); count > 0 && !hprof->failed; count--) {
    uint64_t name_id = hprof_id(hprof);
    struct type type = read_type(hprof);
    if (type.is_reference) {
      klass->references = memory_grow(klass->references, &capacity, klass->reference_count + 1,
                                      sizeof *klass->references);
      klass->references[klass->reference_count++] =
          (struct reference_field){name_id, (uint32_t)klass->declared_bytes};
    }
    klass->declared_bytes += type.bytes;
    if (type.code == TYPE_INT && classes_meaning(&hprof->classes, name_id) == SIZE_FIELD)
      klass->size_end = klass->declared_bytes;
  }
}

// A class is an object too, which holds its statics.
static void read_class(struct hprof *hprof) {
  uint64_t address = read_address(hprof), super_id = hprof_id(hprof);
  size_t first_field = hprof->graph->field_count;
  graph_append_field(hprof->graph, super_id);
  for (int i = 0; i < 3; i++) // its loader, signers and protection domain
    graph_append_field(hprof->graph, hprof_id(hprof));
  hprof_skip(hprof, 2 * hprof->id_bytes + 4); // two reserved ids, and the size of an instance
  struct class_values constants = read_class_values(hprof, 2);
  size_t first_static = hprof->graph->field_count;
  struct class_values statics = read_class_values(hprof, hprof->id_bytes);
  free(constants.keys.items);
  struct java_class *klass = classes_add(&hprof->classes, address);
  if (klass) {
    klass->super_id = super_id;
    klass->first_static = first_static;
    klass->static_count = statics.keys.count;
    klass->static_name_ids = statics.keys.items;
    klass->loader_id = hprof->graph->fields[first_field + 1];
    read_declared_fields(hprof, klass);
    classes_learn_field_order(&hprof->classes, address);
    add_object(hprof, address, first_field, constants.primitive_bytes + statics.primitive_bytes);
    hprof->graph->objects[hprof->graph->object_count - 1].flags = OBJECT_BARRED;
  } else {
    free(statics.keys.items);
    hprof->repeated_classes++;
    hprof->graph->field_count = first_field;
    hprof_skip(hprof, hprof_number(hprof, 2) * (hprof->id_bytes + 1));
  }
}

struct __attribute__((packed)) instance {
  uint64_t address, class_id, item_offset;
  uint32_t bytes;
};

static void drop_referent(struct hprof *hprof, const struct java_class *klass, uint64_t target) {
  if (!target)
    return;
  hprof->weak_referents++;
  links_add(&hprof->dump->suspects[klass->is_soft ? HELD_SOFTLY : HELD_WEAKLY], target);
}

// The frames follow a stack's fields in memory, and no dump has them. `size` gives their words.
static void drop_stack(struct hprof *hprof, const struct java_class *klass, const uint8_t *bytes) {
  hprof->stacks++;
  if (klass->size_end)
    hprof->stack_bytes += big_endian(bytes + klass->size_end - 4, 4) * WORD_BYTES;
}

// As in the JVM's memory, and unlike in the file, inherited fields come first.
static void add_instance(struct hprof *hprof, const struct instance *instance,
                         const struct java_class *klass, const uint8_t *bytes) {
  struct graph *graph = hprof->graph;
  if (instance->bytes != klass->total_bytes) {
    hprof_fail(hprof, "an instance has %u bytes of fields, but its class declares %zu",
               instance->bytes, klass->total_bytes);
    return;
  }
  size_t first_field = graph->field_count;
  graph_append_field(graph, instance->class_id);
  for (size_t i = 0; i < klass->total_references; i++)
    graph_append_field(graph, 0);
  for (const struct java_class *part = klass; part; part = part->ancestor) {
    const uint8_t *declared = bytes + klass->total_bytes - part->total_bytes;
    word *fields = graph->fields + first_field + 1 + part->total_references - part->reference_count;
    for (size_t i = 0; i < part->reference_count; i++) {
      uint64_t target = big_endian(declared + part->references[i].offset, hprof->id_bytes);
      if (part->references[i].is_referent && (hprof->dump->soft_is_weak || !klass->is_soft))
        drop_referent(hprof, klass, target);
      else
        fields[i] = target;
    }
  }
  add_object(hprof, instance->address, first_field,
             klass->total_bytes - klass->total_references * hprof->id_bytes);
  trim_nulls(graph);
  if (klass->name == STACK_CLASS)
    drop_stack(hprof, klass, bytes);
  if (klass->name == FILLER_CLASS)
    links_add(&hprof->dump->suspects[FILLERS], instance->address);
}

static void push_waiting(struct hprof *hprof, const void *bytes, size_t count) {
  hprof->waiting =
      memory_grow(hprof->waiting, &hprof->waiting_capacity, hprof->waiting_bytes + count, 1);
  memcpy(hprof->waiting + hprof->waiting_bytes, bytes, count);
  hprof->waiting_bytes += count;
}

static const uint8_t *pop_waiting(struct hprof *hprof, size_t count) {
  hprof->waiting_bytes -= count;
  return hprof->waiting + hprof->waiting_bytes;
}

static void read_instance(struct hprof *hprof) {
  struct instance instance = {.address = read_address(hprof), .item_offset = hprof->item_offset};
  instance.class_id = hprof_id(hprof);
  instance.bytes = (uint32_t)hprof_number(hprof, 4);
  if (instance.bytes > MAX_INSTANCE_BYTES)
    hprof_fail(hprof, "an instance of %u bytes is past the limit of 1M", instance.bytes);
  const uint8_t *bytes = hprof_take(hprof, instance.bytes);
  if (!bytes)
    return;
  const struct java_class *klass =
      classes_lay_out(&hprof->classes, instance.class_id, hprof->error);
  if (klass) {
    add_instance(hprof, &instance, klass, bytes);
  } else {
    push_waiting(hprof, bytes, instance.bytes);
    push_waiting(hprof, &instance, sizeof instance);
  }
}

// The stack gives its memory back as the graph grows.
void hprof_add_waiting_instances(struct hprof *hprof) {
  classes_complete(&hprof->classes);
  while (hprof->waiting_bytes && !hprof->failed) {
    struct instance instance;
    memcpy(&instance, pop_waiting(hprof, sizeof instance), sizeof instance);
    hprof->item_offset = instance.item_offset;
    struct error cause;
    const struct java_class *klass = classes_lay_out(&hprof->classes, instance.class_id, &cause);
    if (klass)
      add_instance(hprof, &instance, klass, pop_waiting(hprof, instance.bytes));
    else
      hprof_fail(hprof, "the instance 0x%" PRIx64 ": %s", instance.address, cause.message);
    if (hprof->waiting_capacity - hprof->waiting_bytes > MIB) {
      hprof->waiting_capacity = hprof->waiting_bytes;
      hprof->waiting = memory_resize(hprof->waiting, hprof->waiting_capacity, 1);
    }
  }
}

static void read_object_array(struct hprof *hprof) {
  uint64_t address = read_address(hprof), count = hprof_number(hprof, 4);
  size_t first_field = hprof->graph->field_count;
  graph_append_field(hprof->graph, hprof_id(hprof)); // its class
  check_object_bytes(hprof, count * WORD_BYTES);
  for (; count > 0 && !hprof->failed; count--)
    graph_append_field(hprof->graph, hprof_id(hprof));
  add_object(hprof, address, first_field, 0);
  trim_nulls(hprof->graph);
}

static void read_primitive_array(struct hprof *hprof, bool has_data) {
  uint64_t address = read_address(hprof), count = hprof_number(hprof, 4);
  struct type type = read_type(hprof);
  if (type.is_reference)
    hprof_fail(hprof, "a primitive array has references for elements; the dump is corrupt");
  if (check_object_bytes(hprof, count * type.bytes))
    add_raw_object(hprof, address, count * type.bytes)->field_count = type.code;
  if (type.code == TYPE_INT)
    links_add(&hprof->dump->suspects[FILLERS], address);
  hprof_skip(hprof, has_data ? count * type.bytes : 0);
}

void hprof_read_heap(struct hprof *hprof) {
  while (hprof->record_left && !hprof->failed) {
    hprof->item_offset = input_offset(hprof->input);
    uint64_t tag = hprof_number(hprof, 1);
    if (tag == INSTANCE)
      read_instance(hprof);
    else if (tag == PRIMITIVE_ARRAY || tag == PRIMITIVE_ARRAY_WITHOUT_DATA)
      read_primitive_array(hprof, tag == PRIMITIVE_ARRAY);
    else if (tag == OBJECT_ARRAY)
      read_object_array(hprof);
    else if (tag == CLASS)
      read_class(hprof);
    else if (tag == HEAP_NAME)
      hprof_skip(hprof, 4 + hprof->id_bytes);
    else if (tag == UNREACHABLE_NOTE)
      hprof_skip(hprof, hprof->id_bytes);
    else
      read_root(hprof, tag);
  }
}
