#include "workloads/files/names.h"

#include "base/parse.h"
#include "base/program.h"
#include "workloads/paths.h"

static bool is_live(const struct graph *graph, word link) {
  return is_reference(link) && graph->objects[link_target(link)].flags & OBJECT_LIVE;
}

// So a JavaScript class's name stands for its instances, and not for the variable with its
// function.
static bool can_start(const struct graph *graph, word link) {
  return is_live(graph, link) && !(graph->objects[link_target(link)].flags & OBJECT_BARRED);
}

// NULL if it has none.
static const char *field_name(const struct gclab_type *type, size_t index) {
  for (size_t i = 0; type->fields && type->fields[i]; i++)
    if (i == index && *type->fields[i])
      return pool_format("%s.%s", type->name, type->fields[i]);
  return NULL;
}

// What a name means in an object of some type. The other values are FIRST_FIELD and an index.
enum { NOTHING = 1, THE_OBJECT, FIRST_FIELD };

static size_t own_meaning(const struct gclab_type *type, const char *name) {
  size_t length = strlen(type->name);
  if (strncmp(name, type->name, length) != 0)
    return NOTHING;
  for (size_t i = 0; name[length] == '.' && type->fields && type->fields[i]; i++)
    if (*type->fields[i] && strcmp(name + length + 1, type->fields[i]) == 0)
      return FIRST_FIELD + i;
  return name[length] ? NOTHING : THE_OBJECT;
}

// An instance of a subclass has the inherited fields in the same places.
static size_t meaning_in(const struct dump *dump, const struct gclab_type *type, const char *name) {
  while (type && own_meaning(type, name) == NOTHING)
    type = (const struct gclab_type *)id_map_get(&dump->supertypes, (uintptr_t)type);
  return type ? own_meaning(type, name) : NOTHING;
}

static void mark_by_type(const struct dump *dump, const char *name, word *is_named) {
  const struct graph *graph = &dump->graph;
  struct id_map meanings = {0};
  for (size_t i = 0; i < graph->type_count; i++) {
    if (!graph->types[i] || !(graph->objects[i].flags & OBJECT_LIVE))
      continue;
    size_t meaning = id_map_get(&meanings, (uintptr_t)graph->types[i]);
    if (!meaning)
      id_map_put(&meanings, (uintptr_t)graph->types[i],
                 meaning = meaning_in(dump, graph->types[i], name));
    size_t index = meaning - FIRST_FIELD;
    if (meaning == THE_OBJECT)
      bitmap_set(is_named, i);
    else if (index < graph->objects[i].field_count && is_reference(graph_fields(graph, i)[index]))
      bitmap_set(is_named, link_target(graph_fields(graph, i)[index]));
  }
  free(meanings.entries);
}

static struct object_numbers objects_named(const struct dump *dump, const char *name) {
  const struct graph *graph = &dump->graph;
  word *is_named = bit_for_each_object(graph);
  bool is_found = false;
  FOR_EACH (variable, dump->variables)
    if (can_start(graph, variable.value) && strcmp(variable.name, name) == 0)
      is_found |= bitmap_set(is_named, link_target(variable.value));
  for (size_t i = 0; graph->ids && i < graph->object_count; i++)
    if (is_live(graph, link_to(i)) && strcmp(graph->ids[i], name) == 0)
      is_found |= bitmap_set(is_named, i);
  if (!is_found)
    mark_by_type(dump, name, is_named);
  struct object_numbers named = {0};
  for (size_t i = 0;
       (i = bitmap_find(is_named, i, graph->object_count, true)) < graph->object_count; i++)
    object_numbers_add(&named, i);
  free(is_named);
  return named;
}

// `seen` holds each type's address, together with a meaning.
static bool is_first_sight(struct id_map *seen, const struct gclab_type *type, size_t meaning) {
  uint64_t key = (uintptr_t)type << 16 ^ meaning;
  bool is_first = !id_map_get(seen, key);
  if (is_first)
    id_map_put(seen, key, true);
  return is_first;
}

// The object's type, and those of its fields that lead to an object.
static void add_names_by_type(const struct graph *graph, size_t object, struct id_map *seen,
                              struct texts *names) {
  const struct gclab_type *type = graph->types[object];
  if (is_first_sight(seen, type, THE_OBJECT))
    texts_add_new(names, type->name);
  for (size_t i = 0; i < graph->objects[object].field_count && type->fields && type->fields[i]; i++)
    if (*type->fields[i] && is_reference(graph_fields(graph, object)[i]) &&
        is_first_sight(seen, type, FIRST_FIELD + i))
      texts_add_new(names, field_name(type, i));
}

static struct texts all_names(const struct dump *dump) {
  const struct graph *graph = &dump->graph;
  struct texts names = {0};
  struct id_map seen = {0};
  FOR_EACH (variable, dump->variables)
    if (can_start(graph, variable.value))
      texts_add_new(&names, variable.name);
  for (size_t i = 0; i < graph->object_count; i++) {
    if (!is_live(graph, link_to(i)))
      continue;
    if (graph->ids)
      LIST_ADD(&names, graph->ids[i]);
    if (graph_type(graph, i))
      add_names_by_type(graph, i, &seen, &names);
  }
  free(seen.entries);
  return names;
}

// These characters end an option's value, so a name has them as %3A and so on.
static const char separators[] = ":=,";

static const char *escaped(const char *name) {
  struct text_stream *stream = text_stream_begin();
  for (; *name; name++)
    fprintf(stream->out, strchr(separators, *name) ? "%%%02X" : "%c", *name);
  return text_stream_end(stream);
}

static const char *unescaped(const char *name) {
  char *text = pool_format("%s", name);
  for (const char *separator = separators; *separator; separator++)
    for (char *at; (at = strstr(text, pool_format("%%%02X", *separator))); *at = *separator)
      memmove(at + 1, at + 3, strlen(at + 3) + 1);
  return text;
}

static bool fail_with_nearest(const struct dump *dump, const char *name, struct error *error) {
  enum { MOST_OFFERED = 4 };
  struct texts offered = nearest_names(name, all_names(dump), MOST_OFFERED);
  const char *advice = offered.count ? "the nearest names are" : "the largest structures are";
  if (!offered.count)
    FOR_EACH (holder, dump_largest_holders(dump))
      LIST_ADD(&offered, holder.name);
  FOR_EACH_POINTER (offer, offered)
    *offer = shell_word(escaped(*offer));
  error_set(error, "from: '%.200s' is no variable, type, field or id that leads to a live object",
            name);
  if (offered.count)
    error_append(error, "; %s %s", advice, texts_joined(offered, ", "));
  return false;
}

// A Java class may be given with its package, though its name in the dump needs none.
static const char *without_package(const struct dump *dump, const char *name) {
  for (size_t end = strlen(name); end > 0; end--) {
    const char *dot = memrchr(name, '.', end);
    if (dot && (!name[end] || name[end] == '.') &&
        texts_hold(dump->full_names, pool_format("%.*s", (int)end, name)))
      return dot + 1;
  }
  return name;
}

bool dump_start_from(struct dump *dump, const char *name, struct error *error) {
  struct graph *graph = &dump->graph;
  name = unescaped(name);
  graph->starts = objects_named(dump, name);
  if (!graph->starts.count)
    graph->starts = objects_named(dump, without_package(dump, name));
  for (size_t i = 0; i < graph->starts.count; i++)
    graph->objects[graph->starts.items[i]].flags &= (uint8_t)~OBJECT_BARRED;
  return graph->starts.count || fail_with_nearest(dump, without_package(dump, name), error);
}

struct holder {
  const char *name;
  word link, owner; // the second only for a field
  double bytes;
};

struct holders {
  LIST_OF(struct holder);
};

// The bytes under each object in a tree that spans the heap. An object that several structures
// share counts for only one of them, so this is at most what a walk from there reaches.
static float *bytes_in_subtrees(const struct graph *graph) {
  enum { AHEAD = 32 };
  float *bytes = memory_zeroed(graph->object_count, sizeof *bytes);
  struct field_places paths = paths_to_all(graph);
  for (size_t i = 0; i < graph->object_count; i++)
    bytes[i] = graph->objects[i].flags & OBJECT_BARRED
                   ? -INFINITY
                   : (float)graph_object_bytes(&graph->objects[i]);
  for (size_t i = paths.count; i-- > 0;) {
    if (i >= AHEAD) {
      __builtin_prefetch(&bytes[paths.items[i - AHEAD].holder]);
      __builtin_prefetch(&bytes[link_target(paths.items[i - AHEAD].field)]);
    }
    float own = bytes[link_target(paths.items[i].field)];
    bytes[paths.items[i].holder] += own > 0 ? own : 0;
  }
  free(paths.items);
  return bytes;
}

// The variables, the fields of any type that has one instance, and the types of the roots, but for
// those of arrays, which serve too many structures.
static struct holders possible_holders(const struct dump *dump, const float *bytes, double least) {
  const struct graph *graph = &dump->graph;
  struct holders all = {0};
  struct id_map instances = {0};
  FOR_EACH (variable, dump->variables)
    if (is_live(graph, variable.value) && bytes[link_target(variable.value)] >= least)
      LIST_ADD(&all, (struct holder){variable.name, variable.value});
  for (size_t i = 0; i < graph->type_count; i++) {
    uintptr_t type = (uintptr_t)graph->types[i];
    if (id_map_get(&instances, type) < 2)
      id_map_put(&instances, type, id_map_get(&instances, type) + 1);
  }
  for (size_t i = 0; i < graph->type_count; i++) {
    bool is_alone = bytes[i] >= least && graph->types[i] &&
                    id_map_get(&instances, (uintptr_t)graph->types[i]) == 1;
    for (size_t j = 0; is_alone && j < graph->objects[i].field_count; j++)
      LIST_ADD(&all, (struct holder){field_name(graph->types[i], j), graph_fields(graph, i)[j],
                                     link_to(i)});
  }
  for (size_t i = 0; i < graph->root_count; i++)
    if (bytes[graph->roots[i]] >= least && graph_type(graph, graph->roots[i]) &&
        !strchr(graph->types[graph->roots[i]]->name, '['))
      LIST_ADD(&all,
               (struct holder){graph->types[graph->roots[i]]->name, link_to(graph->roots[i])});
  free(instances.entries);
  return LIST_WHERE(holder, all,
                    holder.name && can_start(graph, holder.link) &&
                        bytes[link_target(holder.link)] >= least);
}

static double bytes_reached(const struct dump *dump, const char *name) {
  struct object_numbers starts = objects_named(dump, name);
  size_t bytes = 0;
  free(graph_walked_from(&dump->graph, starts, &bytes).items);
  free(starts.items);
  return (double)bytes;
}

// A map's only large field tells no more than the map.
static bool says_the_same(struct holder larger, struct holder smaller) {
  return larger.link == smaller.link || texts_are_equal(larger.name, smaller.name) ||
         (larger.link == smaller.owner && smaller.bytes > 0.95 * larger.bytes);
}

// A search from every name would take too long, so the subtrees choose which to search from.
struct properties dump_largest_holders(const struct dump *dump) {
  enum { MOST_HOLDERS = 4, LEAST_PERCENT = 2 };
  double live_bytes = (double)dump->graph.live_bytes;
  float *bytes = bytes_in_subtrees(&dump->graph);
  struct holders possible = possible_holders(dump, bytes, live_bytes * LEAST_PERCENT / 100),
                 chosen = {0};
  FOR_EACH_POINTER (holder, possible)
    holder->bytes = bytes[link_target(holder->link)];
  LIST_SORT(holder, possible, -holder.bytes);
  free(bytes);
  FOR_EACH (holder, possible)
    if (chosen.count < MOST_HOLDERS && !LIST_ANY(other, chosen, says_the_same(other, holder)))
      LIST_ADD(&chosen, holder);
  FOR_EACH_POINTER (holder, chosen)
    holder->bytes = bytes_reached(dump, holder->name);
  LIST_SORT(holder, chosen, -holder.bytes);
  struct properties shares = {PRESENT};
  FOR_EACH (holder, chosen)
    property_set_number(&shares, pool_utf8(holder.name), known_real(holder.bytes / live_bytes));
  return shares;
}
