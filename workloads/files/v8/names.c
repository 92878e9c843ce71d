// Gives a snapshot's objects their types, and lists its variables. The name of a string is its
// text, and those of some other nodes hold values too. So only a constructor's name becomes a
// type's, and only the properties of what looks like a record, and not a dictionary, become fields.
#include "workloads/files/v8/objects.h"

#include "base/id_map.h"

enum {
  MOST_FIELDS = 32,    // of a record
  LEAST_ALIKE = 8,     // a plain Object is a record only if this many have its properties
  MOST_NAMESAKES = 16, // a variable that more closures have is no module's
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

static const char *node_type(const struct v8_objects *objects, struct v8_node node) {
  return node.type < objects->type_names.count ? objects->type_names.items[node.type] : "unknown";
}

// "" if the node goes by its type alone.
static const char *node_name(const struct v8_objects *objects, struct v8_node node) {
  const char *name =
      node.kind == NODE_OBJECT || node.kind == NODE_NATIVE || node.kind == NODE_HIDDEN
          ? v8_string(objects, node.name).name
          : "";
  return node.kind != NODE_HIDDEN || strchr(name, '/') ? name : "";
}

// "" unless the field is a property or a variable, and its name is an identifier.
static const char *field_name(const struct v8_objects *objects, size_t field) {
  struct v8_string string = v8_string(objects, objects->field_names[field] & ~IS_VARIABLE);
  return string.is_whole && strcmp(string.name, "__proto__") != 0 ? string.name : "";
}

// Up to the last that has a name, or 0 if the object is no record.
static size_t record_fields(const struct v8_objects *objects, const struct graph *graph,
                            size_t index) {
  const struct graph_object *object = &graph->objects[index];
  size_t named = 0;
  for (size_t i = 0;
       objects->nodes[index].kind == NODE_OBJECT && i < object->field_count && named <= MOST_FIELDS;
       i++)
    if (!(objects->field_names[object->first_field + i] & IS_VARIABLE) &&
        *field_name(objects, object->first_field + i))
      named = i + 1;
  return named <= MOST_FIELDS ? named : 0;
}

static uint64_t shape_key(const struct v8_objects *objects, const struct graph *graph, size_t index,
                          size_t fields) {
  struct v8_node node = objects->nodes[index];
  uint64_t key = (uint64_t)node.type << 32 | (*node_name(objects, node) ? node.name : NO_NAME);
  for (size_t i = 0; i < fields; i++)
    key = scramble(key) + objects->field_names[graph->objects[index].first_field + i];
  return key;
}

struct shape {
  struct gclab_type type;
  bool is_barred;
};

static struct shape *shape_create(const struct v8_objects *objects, const struct graph *graph,
                                  size_t index, size_t fields) {
  const char *name = node_name(objects, objects->nodes[index]),
             *type = node_type(objects, objects->nodes[index]);
  const char **names = pool_take(fields + 1, sizeof *names);
  for (size_t i = 0; i < fields; i++)
    names[i] = pool_text(field_name(objects, graph->objects[index].first_field + i));
  struct shape *shape = pool_take(1, sizeof *shape);
  *shape = (struct shape){{*name ? pool_text(name) : pool_format("(%s)", type), names},
                          is_among(barred_types, type) || is_among(barred_names, name)};
  return shape;
}

static bool is_plain_object(const struct v8_objects *objects, size_t index) {
  return strcmp(node_name(objects, objects->nodes[index]), "Object") == 0;
}

static void set_types(const struct v8_objects *objects, struct graph *graph) {
  struct id_map alike = {0}, shapes = {0};
  for (size_t i = 0; i < graph->object_count; i++)
    if (is_plain_object(objects, i)) {
      uint64_t key = shape_key(objects, graph, i, record_fields(objects, graph, i));
      id_map_put(&alike, key, id_map_get(&alike, key) + 1);
    }
  graph->types = memory_zeroed(graph->object_count, sizeof *graph->types);
  graph->type_count = graph->type_capacity = graph->object_count;
  for (size_t i = 0; i < graph->object_count; i++) {
    size_t fields = record_fields(objects, graph, i);
    uint64_t key = shape_key(objects, graph, i, fields);
    if (fields && is_plain_object(objects, i) && id_map_get(&alike, key) < LEAST_ALIKE)
      key = shape_key(objects, graph, i, fields = 0);
    const struct shape *shape = (const struct shape *)id_map_get(&shapes, key);
    if (!shape)
      id_map_put(&shapes, key, (uint64_t)(shape = shape_create(objects, graph, i, fields)));
    graph->types[i] = &shape->type;
    if (shape->is_barred || objects->nodes[i].is_global)
      graph->objects[i].flags |= OBJECT_BARRED;
  }
  free(alike.entries);
  free(shapes.entries);
}

static bool is_variable(const struct v8_objects *objects, size_t holder, size_t field) {
  return (objects->nodes[holder].is_global || objects->field_names[field] & IS_VARIABLE) &&
         *field_name(objects, field);
}

// A record's properties can be named too, as in app.orders.
static void add_variable(const struct v8_objects *objects, size_t field, struct dump *dump) {
  const struct graph *graph = &dump->graph;
  const char *name = pool_text(field_name(objects, field));
  size_t value = link_target(graph->fields[field]), first = graph->objects[value].first_field;
  LIST_ADD(&dump->variables, (struct variable){name, link_to(value)});
  for (size_t i = first, end = first + record_fields(objects, graph, value); i < end; i++)
    if (*field_name(objects, i))
      LIST_ADD(
          &dump->variables,
          (struct variable){pool_format("%s.%s", name, field_name(objects, i)), graph->fields[i]});
}

// The globals, and the variables of modules, which lie in contexts as those of closures do.
static void add_variables(const struct v8_objects *objects, struct dump *dump) {
  const struct graph *graph = &dump->graph;
  uint32_t *namesakes = memory_zeroed(objects->string_count + 1, sizeof *namesakes);
  for (size_t field = 0; field < graph->field_count; field++)
    if (objects->field_names[field] & IS_VARIABLE && *field_name(objects, field))
      namesakes[objects->field_names[field] & ~IS_VARIABLE]++;
  for (size_t holder = 0; holder < graph->object_count; holder++) {
    struct graph_object object = graph->objects[holder];
    size_t known = dump->variables.count;
    for (size_t field = object.first_field;
         object.flags & OBJECT_BARRED && field < (size_t)object.first_field + object.field_count;
         field++)
      if (is_variable(objects, holder, field) &&
          (objects->nodes[holder].is_global ||
           namesakes[objects->field_names[field] & ~IS_VARIABLE] <= MOST_NAMESAKES))
        add_variable(objects, field, dump);
    if (dump->variables.count > known || objects->nodes[holder].kind == NODE_SYNTHETIC)
      links_add(&dump->root_holders, link_to(holder));
  }
  free(namesakes);
}

void v8_add_names(const struct v8_objects *objects, struct dump *dump) {
  set_types(objects, &dump->graph);
  add_variables(objects, dump);
}
