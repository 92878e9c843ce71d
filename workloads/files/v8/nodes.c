// Until its edges have come, a node's object holds the node's edge_count in `field_count`.
#include "workloads/files/v8/nodes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// The place of `name` in a list of strings, or the list's size.
static size_t find_name(const json_t *names, const char *name) {
  size_t i = 0;
  for (; i < json_array_size(names); i++) {
    const char *text = json_string_value(json_array_get(names, i));
    if (text && strcmp(text, name) == 0)
      break;
  }
  return i;
}

static bool find_column(const json_t *meta, const char *key, const char *name, size_t *column,
                        struct error *error) {
  const json_t *names = json_object_get(meta, key);
  *column = find_name(names, name);
  return *column < json_array_size(names) ||
         FAIL(error, "snapshot.meta.%s does not name the field \"%s\"", key, name);
}

// What the header calls the parts of a table, and the types that are of a kind of their own.
struct table_keys {
  const char *fields, *types, *count, *name;
  const char *type_of_kind[NODE_NUMBER + 1];
};

static const json_t *type_names(const json_t *header, const struct table_keys *keys,
                                const struct v8_table *table) {
  const json_t *types = json_object_get(json_object_get(header, "meta"), keys->types);
  const json_t *names = json_array_get(types, table->type_column);
  return json_is_array(names) ? names : json_array_get(types, 0);
}

static bool start_table(struct v8_table *table, const json_t *header, const struct table_keys *keys,
                        struct error *error) {
  const json_t *meta = json_object_get(header, "meta");
  table->column_count = json_array_size(json_object_get(meta, keys->fields));
  if (table->column_count > MAX_COLUMNS)
    return FAIL(error, "snapshot.meta.%s is past the limit of %d fields", keys->fields,
                MAX_COLUMNS);
  if (!find_column(meta, keys->fields, "type", &table->type_column, error))
    return false;
  table->name_column = find_name(json_object_get(meta, keys->fields), keys->name);
  const json_t *names = type_names(header, keys, table);
  if (!json_is_array(names))
    return FAIL(error, "snapshot.meta.%s lacks the list of type names", keys->types);
  table->type_count = json_array_size(names);
  table->kinds = memory_zeroed(table->type_count + 1, sizeof *table->kinds);
  for (size_t kind = 0; kind < COUNT_OF(keys->type_of_kind); kind++)
    if (keys->type_of_kind[kind])
      table->kinds[find_name(names, keys->type_of_kind[kind])] = (uint8_t)kind;
  const json_t *count = json_object_get(header, keys->count);
  table->promised_rows = count ? json_integer_value(count) : -1;
  return !count || json_is_integer(count) || FAIL(error, "snapshot.%s is not a count", keys->count);
}

static bool check_node_count(size_t count, struct error *error) {
  return count <= MAX_GRAPH_OBJECTS ||
         FAIL(error, "%zu nodes are past the limit of %zu", count, MAX_GRAPH_OBJECTS);
}

bool v8_heap_start(struct v8_heap *heap, const json_t *header, struct error *error) {
  static const struct table_keys node_keys = {"node_fields",
                                              "node_types",
                                              "node_count",
                                              "name",
                                              {[NODE_SYNTHETIC] = "synthetic",
                                               [NODE_NATIVE] = "native",
                                               [NODE_STRING] = "string",
                                               [NODE_OBJECT] = "object",
                                               [NODE_HIDDEN] = "hidden",
                                               [NODE_CODE] = "code",
                                               [NODE_CLOSURE] = "closure",
                                               [NODE_NUMBER] = "number"}};
  static const struct table_keys edge_keys = {"edge_fields",
                                              "edge_types",
                                              "edge_count",
                                              "name_or_index",
                                              {[EDGE_PROPERTY] = "property",
                                               [EDGE_VARIABLE] = "context",
                                               [EDGE_WEAK] = "weak",
                                               [EDGE_SHORTCUT] = "shortcut"}};
  const json_t *meta = json_object_get(header, "meta");
  if (!json_is_object(meta))
    return FAIL(error, "snapshot.meta is missing");
  if (!start_table(&heap->nodes, header, &node_keys, error) ||
      !start_table(&heap->edges, header, &edge_keys, error))
    return false;
  const json_t *types = type_names(header, &node_keys, &heap->nodes);
  for (size_t i = 0; i < size_min(heap->nodes.type_count, UINT16_MAX); i++) {
    const char *name = json_string_value(json_array_get(types, i));
    LIST_ADD(&heap->objects.type_names, pool_text(text_or_empty(name)));
  }
  return find_column(meta, node_keys.fields, "self_size", &heap->size_column, error) &&
         find_column(meta, node_keys.fields, "edge_count", &heap->edge_count_column, error) &&
         find_column(meta, edge_keys.fields, "to_node", &heap->target_column, error) &&
         (heap->nodes.promised_rows < 0 ||
          check_node_count((size_t)heap->nodes.promised_rows, error));
}

static bool check_value(uint64_t value, uint64_t bound, const char *field, const char *bound_name,
                        struct error *error) {
  if (LIKELY(value < bound))
    return true;
  if (value == NOT_A_COUNT)
    return FAIL(error, "its %s is negative, fractional or too large", field);
  return FAIL(error, "its %s, %" PRIu64 ", is past %s", field, value, bound_name);
}

static uint32_t name_in(const struct v8_table *table) {
  return table->name_column < table->column_count
             ? (uint32_t)size_min(table->row[table->name_column], NO_NAME)
             : NO_NAME;
}

// Older versions of V8 use types that they do not list, such as 12 for a symbol.
static bool add_node(struct v8_heap *heap, struct error *error) {
  const struct v8_table *nodes = &heap->nodes;
  uint64_t type = nodes->row[nodes->type_column], bytes = nodes->row[heap->size_column];
  uint64_t edge_count = nodes->row[heap->edge_count_column];
  enum node_kind kind = type < nodes->type_count ? nodes->kinds[type] : NODE_ORDINARY;
  bool may_be_off_heap = kind == NODE_SYNTHETIC || kind == NODE_NATIVE;
  if (!check_value(type, NOT_A_COUNT, "type", "", error) ||
      !(may_be_off_heap
            ? check_value(bytes, 1024 * GIB + 1, "self_size", "the limit of 1T off the heap", error)
            : check_value(bytes, MAX_DUMPED_OBJECT_BYTES + 1, "self_size", "the limit of 2G",
                          error)) ||
      !check_value(edge_count, MAX_DUMPED_OBJECT_BYTES / WORD_BYTES, "edge_count",
                   "what an object of 2G, the limit, can hold", error) ||
      !check_node_count(nodes->rows, error))
    return false;
  struct v8_node node = {name_in(nodes), (uint16_t)size_min(type, UINT16_MAX), (uint8_t)kind};
  size_t object = v8_objects_add(&heap->objects, heap->graph, node, bytes);
  heap->graph->objects[object].field_count = (uint32_t)edge_count;
  return true;
}

bool v8_heap_add_node(struct v8_heap *heap, struct error *error) {
  return add_node(heap, error) || FAIL_IN(error, "node %zu", heap->nodes.rows - 1);
}

// Moves on to the next node that still has edges to come.
static void advance_owner(struct v8_heap *heap) {
  struct graph *graph = heap->graph;
  while (heap->owner < graph->object_count &&
         heap->owner_edges == graph->objects[heap->owner].field_count) {
    struct graph_object *done = &graph->objects[heap->owner++];
    done->field_count = (uint32_t)(graph->field_count - done->first_field);
    heap->owner_edges = 0;
    if (heap->owner < graph->object_count)
      graph->objects[heap->owner].first_field = graph->field_count & (UINT64_MAX >> 8);
  }
}

static bool end_table(const struct v8_table *table, const char *what, struct error *error) {
  if (table->filled)
    return FAIL(error, "the last of the %s has %zu of its %zu fields", what, table->filled,
                table->column_count);
  if (table->promised_rows >= 0 && (size_t)table->promised_rows != table->rows)
    return FAIL(error, "the header counts %lld %s, but there are %zu", table->promised_rows, what,
                table->rows);
  return true;
}

bool v8_heap_end_nodes(struct v8_heap *heap, struct error *error) {
  if (!end_table(&heap->nodes, "nodes", error))
    return false;
  if (!heap->nodes.rows)
    return FAIL(error, "there are no nodes, so there is no root");
  graph_add_root(heap->graph, 0);
  advance_owner(heap);
  return true;
}

static bool add_edge(struct v8_heap *heap, struct error *error) {
  struct graph *graph = heap->graph;
  const struct v8_table *edges = &heap->edges;
  uint64_t type = edges->row[edges->type_column], target = edges->row[heap->target_column];
  size_t columns = heap->nodes.column_count;
  if (heap->owner == graph->object_count)
    return FAIL(error, "there are more edges than the nodes' edge_count fields add up to");
  if (!check_value(type, edges->type_count, "type", "the end of edge_types", error) ||
      !check_value(target, graph->object_count * columns, "to_node", "the last node", error))
    return false;
  if (target % columns)
    return FAIL(error, "its to_node, %" PRIu64 ", is not a multiple of the %zu node fields", target,
                columns);
  enum edge_kind kind = edges->kinds[type];
  uint32_t name =
      kind == EDGE_STRONG ? NO_NAME : name_in(edges) | (kind == EDGE_VARIABLE ? IS_VARIABLE : 0);
  if (kind < EDGE_WEAK)
    v8_objects_add_field(&heap->objects, graph, target / columns, name);
  heap->weak_edges += kind == EDGE_WEAK;
  heap->shortcut_edges += kind == EDGE_SHORTCUT;
  if (kind == EDGE_SHORTCUT && heap->owner == 0) // that is how the root points out a global object
    heap->objects.nodes[target / columns].is_global = true;
  heap->owner_edges++;
  advance_owner(heap);
  return true;
}

bool v8_heap_add_edge(struct v8_heap *heap, struct error *error) {
  return add_edge(heap, error) || FAIL_IN(error, "edge %zu", heap->edges.rows - 1);
}

bool v8_heap_end_edges(struct v8_heap *heap, struct properties *dropped, struct error *error) {
  if (!end_table(&heap->edges, "edges", error))
    return false;
  if (heap->owner < heap->graph->object_count)
    return FAIL(error, "the edges end after %zu of the %u that node %zu has in its edge_count",
                heap->owner_edges, heap->graph->objects[heap->owner].field_count, heap->owner);
  record_dropped(dropped, "weak_edges", heap->weak_edges);
  record_dropped(dropped, "shortcut_edges", heap->shortcut_edges);
  return true;
}

void v8_heap_destroy(struct v8_heap *heap) {
  v8_objects_destroy(&heap->objects);
  free(heap->nodes.kinds);
  free(heap->edges.kinds);
}
