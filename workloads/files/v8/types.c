// Gives a snapshot's objects their types. The name of a string is its text, and those of some other
// nodes hold values too, so only a constructor's name becomes a type's. A property's name may be
// data as well, so it becomes a field's only if the program's code has that name in it.
#include "workloads/files/v8/objects.h"

enum {
  MOST_FIELDS = 32, // that have names
  LEAST_ALIKE = 8,  // a plain Object is taken for a dictionary unless this many have its shape
};

// The nodes of these types, and with these names, are V8's own, and lead to all the others.
static const char *const barred_types[] = {"closure", "code", "synthetic", "object shape", NULL};
static const char *const barred_names[] = {"system / Map", "system / Context",
                                           "system / NativeContext", NULL};

static bool is_among(const char *const *texts, const char *text) {
  while (*texts && strcmp(*texts, text) != 0)
    texts++;
  return *texts;
}

// "" if the node goes by its type alone.
static const char *node_name(const struct v8_objects *objects, struct v8_node node) {
  bool may_have_one =
      node.kind == NODE_OBJECT || node.kind == NODE_NATIVE || node.kind == NODE_HIDDEN;
  const char *name = may_have_one ? v8_string(objects, node.name).name : "";
  return node.kind != NODE_HIDDEN || strchr(name, '/') ? name : "";
}

// Code refers to the names that it uses, as strings.
static void forget_names_outside_code(const struct v8_objects *objects, const struct graph *graph) {
  bool *is_in_code = memory_zeroed(objects->string_count + 1, sizeof(bool));
  for (size_t i = 0; i < graph->object_count; i++)
    for (size_t j = 0; objects->nodes[i].kind == NODE_CODE && j < graph->objects[i].field_count;
         j++) {
      struct v8_node target = objects->nodes[link_target(graph_fields(graph, i)[j])];
      if (target.kind == NODE_STRING && *v8_identifier(objects, target.name))
        is_in_code[target.name] = true;
    }
  for (size_t field = 0; field < graph->field_count; field++)
    if (!is_in_code[size_min(objects->field_names[field], objects->string_count)])
      objects->field_names[field] = NO_NAME;
  free(is_in_code);
}

// The fields up to the last that has a name.
static size_t named_fields(const struct v8_objects *objects, const struct graph_object *object) {
  size_t count = size_min(object->field_count, MOST_FIELDS);
  while (count > 0 && objects->field_names[object->first_field + count - 1] == NO_NAME)
    count--;
  return count;
}

struct shape {
  struct gclab_type type;
  bool is_barred;
  size_t instances;
};

static struct shape *shape_create(const struct v8_objects *objects, struct v8_node node,
                                  const uint32_t *field_names, size_t count) {
  const char *name = node_name(objects, node);
  const char *type =
      node.type < objects->type_names.count ? objects->type_names.items[node.type] : "unknown";
  const char **names = pool_take(count + 1, sizeof *names);
  for (size_t i = 0; i < count; i++)
    names[i] = pool_text(v8_identifier(objects, field_names[i]));
  struct shape *shape = pool_take(1, sizeof *shape);
  *shape = (struct shape){{*name ? pool_text(name) : pool_format("(%s)", type), names},
                          is_among(barred_types, type) || is_among(barred_names, name)};
  return shape;
}

// Objects of one constructor may have different properties, and each such shape is a type.
void v8_set_types(const struct v8_objects *objects, struct graph *graph) {
  forget_names_outside_code(objects, graph);
  struct id_map shapes = {0};
  for (size_t i = graph->object_count; i-- > 0;) {
    struct v8_node node = objects->nodes[i];
    size_t count =
        node.kind == NODE_OBJECT && !node.is_global ? named_fields(objects, &graph->objects[i]) : 0;
    const uint32_t *names = count ? objects->field_names + graph->objects[i].first_field : NULL;
    uint64_t key = (uint64_t)node.type << 32 | (*node_name(objects, node) ? node.name : NO_NAME);
    for (size_t j = 0; j < count; j++)
      key = scramble(key) + names[j];
    struct shape *shape = (struct shape *)id_map_get(&shapes, key);
    if (!shape)
      id_map_put(&shapes, key, (uint64_t)(shape = shape_create(objects, node, names, count)));
    shape->instances++;
    gclab_set_type(graph, i, &shape->type);
    if ((shape->is_barred && !node.is_data) || node.is_global)
      graph->objects[i].flags |= OBJECT_BARRED;
  }
  static const char *const no_fields[] = {NULL};
  for (size_t i = 0; i < shapes.capacity; i++) {
    struct shape *shape = (struct shape *)shapes.entries[i].value;
    if (shape && shape->instances < LEAST_ALIKE && strcmp(shape->type.name, "Object") == 0)
      shape->type.fields = no_fields;
  }
  free(shapes.entries);
}
