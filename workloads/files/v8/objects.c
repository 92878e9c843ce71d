#include "workloads/files/v8/objects.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// The native nodes whose size is that of memory from malloc. The others are objects of Blink's
// collected heap, and some of V8's own.
static const char *const off_heap_names[] = {"system / JSArrayBufferData",
                                             "system / ExternalStringData",
                                             "system / Managed (",
                                             "system / CppGCManaged (",
                                             "Node / ",
                                             "Detached Node / "};

static void count_off_heap(struct v8_objects *objects, uint64_t bytes) {
  objects->off_heap_bytes = size_min(objects->off_heap_bytes + bytes, INT64_MAX);
}

size_t v8_objects_add(struct v8_objects *objects, struct graph *graph, struct v8_node node,
                      uint64_t bytes) {
  bool is_off_heap = node.kind == NODE_SYNTHETIC || bytes > MAX_DUMPED_OBJECT_BYTES;
  size_t number = graph_add_raw(graph, is_off_heap ? 0 : bytes, 0);
  if (UNLIKELY(number == objects->node_capacity))
    objects->nodes = memory_grow(objects->nodes, &objects->node_capacity, number + 1, sizeof node);
  objects->nodes[number] = node;
  if (is_off_heap)
    count_off_heap(objects, bytes);
  return number;
}

static bool starts_with(const char *text, size_t length, const char *start) {
  return length >= strlen(start) && memcmp(text, start, strlen(start)) == 0;
}

static size_t name_length(const char *text, size_t length) {
  enum { LONGEST_NAME = 100 };
  static const char system[] = "system / ";
  size_t end = starts_with(text, length, system) ? strlen(system) : 0;
  for (; end < size_min(length, LONGEST_NAME); end++) {
    uint8_t letter = (uint8_t)text[end];
    if (!isalpha(letter) && letter < 0x80 && letter != '_' && letter != '$' && letter != '#' &&
        !(end > 0 && isdigit(letter)))
      break;
  }
  return end;
}

void v8_objects_add_name(struct v8_objects *objects, const char *text, size_t length) {
  bool is_off_heap = false;
  for (size_t i = 0; i < COUNT_OF(off_heap_names); i++)
    is_off_heap |= starts_with(text, length, off_heap_names[i]);
  size_t kept = name_length(text, length);
  objects->strings = memory_grow(objects->strings, &objects->string_capacity,
                                 objects->string_count + 1, sizeof *objects->strings);
  objects->strings[objects->string_count++] =
      text_list_add(&objects->texts, text, kept) * 4 + (kept == length ? 2 : 0) + is_off_heap;
}

// Returns the bytes that are on the heap.
static size_t shrink_off_heap_nodes(struct v8_objects *objects, struct graph *graph) {
  size_t bytes = 0;
  for (size_t i = 0; i < graph->object_count; i++) {
    if (objects->nodes[i].kind == NODE_NATIVE &&
        v8_string(objects, objects->nodes[i].name).is_off_heap) {
      count_off_heap(objects, graph->objects[i].length);
      graph->objects[i].length = 0;
    }
    bytes += graph->objects[i].length;
  }
  return bytes;
}

// V8 shows a small integer, which lives in a field, as a number node, and the value of any number
// as a string node. Neither has a size, but nor have the objects in V8's read-only space. What
// tells them apart is that every real object refers to its map.
static bool is_value_text(const struct v8_objects *objects, const struct graph *graph,
                          size_t node) {
  return objects->nodes[node].kind == NODE_STRING && graph->objects[node].length == 0 &&
         graph->objects[node].field_count == 0;
}

static bool is_value_node(const struct v8_objects *objects, const struct graph *graph,
                          size_t node) {
  if (objects->nodes[node].kind != NODE_NUMBER || graph->objects[node].length > 0)
    return is_value_text(objects, graph, node);
  for (size_t i = 0; i < graph->objects[node].field_count; i++)
    if (!is_value_text(objects, graph, link_target(graph_fields(graph, node)[i])))
      return false;
  return true;
}

#define DROPPED UINT32_MAX

// Closes up the objects and their fields. The fields stand in the order of their objects.
static void renumber(const struct v8_objects *objects, struct graph *graph,
                     const uint32_t *new_numbers) {
  size_t object_count = 0, field_count = 0;
  for (size_t node = 0; node < graph->object_count; node++) {
    if (new_numbers[node] == DROPPED)
      continue;
    struct graph_object object = graph->objects[node];
    size_t first_field = field_count;
    for (size_t i = 0; i < object.field_count; i++) {
      uint32_t target = new_numbers[link_target(graph->fields[object.first_field + i])];
      if (target == DROPPED)
        continue;
      objects->field_names[field_count] = objects->field_names[object.first_field + i];
      graph->fields[field_count++] = link_to(target);
    }
    object.first_field = first_field & (UINT64_MAX >> 8);
    object.field_count = (uint32_t)(field_count - first_field);
    objects->nodes[object_count] = objects->nodes[node];
    graph->objects[object_count++] = object;
  }
  graph->object_count = object_count;
  graph->field_count = field_count;
}

// Returns how many there were. The first node is the root, and stays whatever it is.
static size_t drop_value_nodes(const struct v8_objects *objects, struct graph *graph) {
  uint32_t *new_numbers = memory_zeroed(graph->object_count, sizeof *new_numbers);
  size_t dropped = 0;
  for (size_t node = 1; node < graph->object_count; node++) {
    bool drops = is_value_node(objects, graph, node);
    new_numbers[node] = drops ? DROPPED : (uint32_t)(node - dropped);
    dropped += drops;
  }
  if (dropped > 0)
    renumber(objects, graph, new_numbers);
  free(new_numbers);
  return dropped;
}

// The size rule. The header word is part of self_size, and an object with no reference is raw.
static void shape_object(struct graph_object *object, size_t number) {
  size_t body_bytes = size_max(object->length, WORD_BYTES) - WORD_BYTES;
  if (object->field_count) {
    object->flags = 0;
    object->length = (uint32_t)size_max(object->field_count, divide_up(body_bytes, WORD_BYTES));
  } else {
    object->first_field = (uint32_t)number;
    object->length = (uint32_t)body_bytes;
  }
}

void v8_objects_finish(struct v8_objects *objects, struct dump *dump) {
  struct graph *graph = &dump->graph;
  dump->original_bytes = known_count(shrink_off_heap_nodes(objects, graph));
  record_dropped(&dump->dropped, "off_heap_bytes", objects->off_heap_bytes);
  record_dropped(&dump->dropped, "value_nodes", drop_value_nodes(objects, graph));
  for (size_t number = 0; number < graph->object_count; number++)
    shape_object(&graph->objects[number], number);
  v8_add_variables(objects, dump);
  v8_set_types(objects, graph);
  v8_add_properties_of_variables(dump);
}

void v8_objects_destroy(struct v8_objects *objects) {
  free(objects->nodes);
  free(objects->field_names);
  free(objects->strings);
  free(objects->texts.text);
}
