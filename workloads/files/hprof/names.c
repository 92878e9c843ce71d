// Gives a dump's objects their types, and lists its static fields.
#include "workloads/files/hprof/reader.h"

struct namer {
  struct classes *classes;
  struct dump *dump;
  struct id_map types; // by the class's id
  struct texts short_names, ambiguous;
};

// From 4, as in a dump's types, with the letters of an array's name.
static const char primitive_letters[] = "ZCFDBSIJ";
static const struct gclab_type primitive_arrays[] = {{"boolean[]"}, {"char[]"}, {"float[]"},
                                                     {"double[]"},  {"byte[]"}, {"short[]"},
                                                     {"int[]"},     {"long[]"}};

// "[[Ljava/util/Map$Entry;" gives "java.util.Map$Entry[][]". The name of a hidden class, such as a
// lambda's, loses the address at its end.
static char *source_name(const char *name) {
  size_t dimensions = strspn(name, "[");
  const char *element = name + dimensions;
  const char *letter = dimensions && *element ? strchr(primitive_letters, *element) : NULL;
  element = letter ? primitive_arrays[letter - primitive_letters].name
                   : element + (dimensions && *element == 'L');
  const char *end = strstr(element, "+0x") ?: strstr(element, "/0x") ?: element + strcspn(element, letter ? "[" : ";");
  size_t length = (size_t)(end - element);
  char *text = memcpy(pool_take(length + 2 * dimensions + 1, 1), element, length);
  for (size_t i = 0; i < dimensions; i++)
    stpcpy(text + length + 2 * i, "[]");
  for (char *slash = text; (slash = strchr(slash, '/'));)
    *slash = '.';
  return text;
}

static const char *full_name(const struct classes *classes, uint64_t class_id) {
  const char *name = classes_text(classes, id_map_get(&classes->name_ids, class_id));
  return *name ? source_name(name) : "(unnamed class)";
}

static const char *short_name(const char *name) {
  return strrchr(name, '.') ? strrchr(name, '.') + 1 : name;
}

// A class goes by its short name, unless a class of another package has that too.
static void find_ambiguous_names(struct namer *namer) {
  const struct id_map *named = &namer->classes->name_ids;
  for (size_t i = 0; i < named->capacity; i++)
    if (named->entries[i].value)
      texts_add_new(&namer->dump->full_names, full_name(namer->classes, named->entries[i].id));
  FOR_EACH (name, namer->dump->full_names) {
    const char *brief = short_name(name);
    texts_add_new(texts_hold(namer->short_names, brief) ? &namer->ambiguous : &namer->short_names,
                  brief);
  }
}

static const char *class_name(const struct namer *namer, uint64_t class_id) {
  const char *name = full_name(namer->classes, class_id);
  return texts_hold(namer->ambiguous, short_name(name)) ? name : short_name(name);
}

// The first field is the reference to the class, and has no name.
static const char *const *field_names(const struct classes *classes,
                                      const struct java_class *klass) {
  const char **names = pool_take(klass->total_references + 2, sizeof *names);
  names[0] = "";
  for (const struct java_class *part = klass; part; part = part->ancestor)
    for (size_t i = 0; i < part->reference_count; i++)
      names[1 + part->total_references - part->reference_count + i] =
          pool_text(classes_text(classes, part->references[i].name_id));
  return names;
}

static const struct gclab_type *type_of_class(struct namer *namer, uint64_t class_id) {
  struct gclab_type *type = (struct gclab_type *)id_map_get(&namer->types, class_id);
  if (type)
    return type;
  const struct java_class *klass = classes_find(namer->classes, class_id);
  type = pool_take(1, sizeof *type);
  type->name = class_name(namer, class_id);
  type->fields = klass && klass->is_laid_out ? field_names(namer->classes, klass) : NULL;
  id_map_put(&namer->types, class_id, (uint64_t)type);
  if (type->fields && klass->super_id)
    id_map_put(&namer->dump->supertypes, (uintptr_t)type,
               (uintptr_t)type_of_class(namer, klass->super_id));
  return type;
}

// The classes of the primitive types come as instances.
static void set_types(struct namer *namer, struct graph *graph) {
  static const struct gclab_type class_type = {"Class"};
  for (size_t i = graph->object_count; i-- > 0;) {
    struct graph_object *object = &graph->objects[i];
    if (object->flags & OBJECT_RAW) {
      gclab_set_type(graph, i, &primitive_arrays[object->field_count - FIRST_PRIMITIVE]);
      object->field_count = 0;
    } else if (object->flags & OBJECT_BARRED) {
      gclab_set_type(graph, i, &class_type);
    } else {
      gclab_set_type(graph, i, type_of_class(namer, class_of(graph, i)));
      object->flags |= strcmp(graph->types[i]->name, class_type.name) == 0 ? OBJECT_BARRED : 0;
    }
  }
}

// Parallel meets a class's static fields last first.
static void add_statics(const struct namer *namer, const struct java_class *klass) {
  struct dump *dump = namer->dump;
  const char *name = class_name(namer, klass->id);
  for (size_t i = 0; i < klass->static_count; i++) {
    size_t index = namer->classes->field_order == FIELDS_REVERSED ? i : klass->static_count - 1 - i;
    size_t field = klass->first_static + index;
    const char *field_name = classes_text(namer->classes, klass->static_name_ids[index]);
    if (dump->graph.fields[field])
      LIST_ADD(&dump->variables, (struct variable){pool_format("%s.%s", name, field_name),
                                                   .java_class = klass->id, field});
  }
}

// A dump lists the newest loader first, and each loader's newest class first. Parallel goes from
// the oldest to the newest, but a chunk at a time, and backwards within each. A chunk has 32
// handles, and a class takes one or two.
static void add_all_statics(const struct namer *namer) {
  enum { CLASSES_IN_A_CHUNK = 20 };
  struct java_class *const *listed = namer->classes->listed.items;
  for (size_t end = namer->classes->listed.count, first; end > 0; end = first) {
    first = end - 1;
    while (first > 0 && end - first < CLASSES_IN_A_CHUNK &&
           listed[first - 1]->loader_id == listed[first]->loader_id)
      first--;
    for (size_t i = first; i < end; i++)
      add_statics(namer, listed[i]);
  }
}

void hprof_add_names(struct hprof *hprof) {
  struct namer namer = {&hprof->classes, hprof->dump};
  find_ambiguous_names(&namer);
  set_types(&namer, hprof->graph);
  add_all_statics(&namer);
  free(namer.types.entries);
}
