// A snapshot's variables: the properties of the global objects, and the slots of contexts. A
// context holds what a module or a call has declared, if some closure uses it.
#include "workloads/files/v8/objects.h"

#include "base/parse.h"

// If more contexts than this have all the same variables, they are those of calls.
enum { MOST_MODULES = 16 };

// "" unless the field is a variable of its holder.
static const char *variable_name(const struct v8_objects *objects, size_t holder, size_t field) {
  uint32_t name = objects->field_names[field];
  return objects->nodes[holder].is_global || name & IS_VARIABLE
             ? v8_identifier(objects, name & ~IS_VARIABLE)
             : "";
}

#define FOR_EACH_FIELD(field, graph, holder)                                                       \
  for (size_t field = (graph)->objects[holder].first_field,                                        \
              field##_end = (field) + (graph)->objects[holder].field_count;                        \
       (field) < field##_end; (field)++)

// What a callback has captured is data like any other, so a walk may enter both.
static void find_data_in_closures(const struct v8_objects *objects, const struct graph *graph) {
  uint32_t *namesakes = memory_zeroed(objects->string_count + 1, sizeof *namesakes);
  for (size_t field = 0; field < graph->field_count; field++)
    namesakes[size_min(objects->field_names[field] ^ IS_VARIABLE, objects->string_count)]++;
  for (size_t i = 0; i < graph->object_count; i++) {
    size_t fewest = SIZE_MAX;
    FOR_EACH_FIELD (field, graph, i)
      if ((objects->field_names[field] ^ IS_VARIABLE) < objects->string_count)
        fewest = size_min(fewest, namesakes[objects->field_names[field] ^ IS_VARIABLE]);
    objects->nodes[i].is_data = fewest > MOST_MODULES && fewest < SIZE_MAX;
  }
  for (size_t i = 0; i < graph->object_count; i++)
    if (objects->nodes[i].kind == NODE_CLOSURE)
      FOR_EACH_FIELD (field, graph, i) {
        struct v8_node target = objects->nodes[link_target(graph->fields[field])];
        objects->nodes[i].is_data |= target.is_data && target.kind != NODE_CLOSURE;
      }
  free(namesakes);
}

// Follows the rest of a path such as app.orders.byId, and adds its end as a variable.
static void follow_path(const struct v8_objects *objects, word link, const struct texts *path,
                        size_t step, struct dump *dump) {
  if (step == path->count) {
    LIST_ADD(&dump->variables, (struct variable){dump->wanted_name, link});
    return;
  }
  FOR_EACH_FIELD (field, &dump->graph, link_target(link))
    if (*path->items[step] &&
        strcmp(v8_identifier(objects, objects->field_names[field]), path->items[step]) == 0) {
      follow_path(objects, dump->graph.fields[field], path, step + 1, dump);
      return;
    }
}

void v8_add_variables(const struct v8_objects *objects, struct dump *dump) {
  const struct graph *graph = &dump->graph;
  struct texts path = split_text(text_or_empty(dump->wanted_name), '.');
  find_data_in_closures(objects, graph);
  for (size_t holder = 0; holder < graph->object_count; holder++) {
    size_t known = dump->variables.count;
    if (objects->nodes[holder].kind == NODE_OBJECT && !objects->nodes[holder].is_data)
      FOR_EACH_FIELD (field, graph, holder) {
        const char *name = variable_name(objects, holder, field);
        if (*name)
          LIST_ADD(&dump->variables, (struct variable){pool_text(name), graph->fields[field]});
        if (*name && path.count > 1 && strcmp(name, path.items[0]) == 0)
          follow_path(objects, graph->fields[field], &path, 1, dump);
      }
    if (objects->nodes[holder].is_global && path.count > 1 &&
        strcmp(path.items[0], "globalThis") == 0)
      follow_path(objects, link_to(holder), &path, 1, dump);
    if (dump->variables.count > known || objects->nodes[holder].kind == NODE_SYNTHETIC)
      links_add(&dump->root_holders, link_to(holder));
  }
}

void v8_add_properties_of_variables(struct dump *dump) {
  const struct graph *graph = &dump->graph;
  FOR_EACH (variable, dump->variables) {
    size_t value = link_target(variable.value);
    const char *const *fields = graph->types[value]->fields;
    for (size_t i = 0; fields[i] && variable.name != dump->wanted_name; i++)
      if (*fields[i])
        LIST_ADD(&dump->variables, (struct variable){pool_format("%s.%s", variable.name, fields[i]),
                                                     graph_fields(graph, value)[i]});
  }
}
