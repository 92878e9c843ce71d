#include "workloads/files/graph/ids.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/random.h"

enum { BATCH = 128, TAG_BITS = 24, NUMBER_BYTES = sizeof(uint32_t) };

// A hash table with linear probing. A slot holds 0, or the offset of an object's id and a tag. The
// tag is a part of the id's hash, and spares most comparisons of text.
struct table {
  uint64_t *slots;
  size_t size;
  const char *text;
  uint64_t seed; // differs in every run, so that no file can have ids that always collide
};

// Goes through a list of ids. A look-up misses the cache twice, at the slot and at the text, so
// both are prefetched for a batch of ids at a time.
struct search {
  const struct table *table;
  struct id_list list;
  size_t gap; // the bytes after each id's NUL
  size_t offset, done, count;
  struct query {
    const char *id;
    uint64_t tag, *slot;
  } batch[BATCH];
};

void ids_add_object(struct ids *ids, const char *id, size_t length, uint32_t number) {
  struct id_list *list = &ids->objects;
  id_list_add(list, id, length);
  list->text = memory_grow(list->text, &list->capacity, list->bytes + NUMBER_BYTES, 1);
  memcpy(list->text + list->bytes, &number, NUMBER_BYTES);
  list->bytes += NUMBER_BYTES;
}

static size_t number_of(const char *id) {
  uint32_t number = 0;
  memcpy(&number, id + strlen(id) + 1, NUMBER_BYTES);
  return number;
}

static uint64_t hash_text(const char *text, size_t length, uint64_t hash) {
  uint64_t part = 0;
  for (; length >= sizeof part; text += sizeof part, length -= sizeof part) {
    memcpy(&part, text, sizeof part);
    hash = scramble(hash ^ part);
  }
  for (part = 0; length > 0;)
    part = part << 8 | (uint8_t)text[--length];
  return scramble(hash ^ part);
}

static uint64_t tag_of(uint64_t bits) {
  return bits % (1 << TAG_BITS);
}

static const char *id_in(const struct table *table, const struct query *query) {
  return table->text + (*query->slot >> TAG_BITS);
}

static void step(const struct table *table, struct query *query) {
  if (++query->slot == table->slots + table->size)
    query->slot = table->slots;
}

// Moves on to a slot that has the tag, or else to an empty one and returns false.
static bool find_tag(const struct table *table, struct query *query) {
  while (*query->slot && tag_of(*query->slot) != query->tag)
    step(table, query);
  return *query->slot;
}

static void start_batch(struct search *search) {
  const struct table *table = search->table;
  struct query *batch = search->batch;
  size_t count = 0;
  do {
    const char *id = search->list.text + search->offset;
    size_t length = strlen(id);
    uint64_t hash = hash_text(id, length, table->seed);
    size_t place = (size_t)((unsigned __int128)hash * table->size >> 64);
    batch[count] = (struct query){id, tag_of(hash) | 1, table->slots + place}; // never 0
    __builtin_prefetch(batch[count].slot);
    search->offset += length + 1 + search->gap;
  } while (++count < BATCH && search->offset < search->list.bytes);
  for (size_t i = 0; i < count; i++)
    if (find_tag(table, &batch[i])) {
      __builtin_prefetch(id_in(table, &batch[i]));
      __builtin_prefetch(id_in(table, &batch[i]) + 31); // strcmp reads a vector at a time
    }
  search->done = 0;
  search->count = count;
}

// The query for the list's next id, which must exist. Its slot holds that id, or is the empty one
// where it belongs.
static const struct query *search_next(struct search *search) {
  const struct table *table = search->table;
  if (search->done == search->count)
    start_batch(search);
  struct query *query = &search->batch[search->done++];
  while (find_tag(table, query) && strcmp(id_in(table, query), query->id) != 0)
    step(table, query);
  return query;
}

static bool add_objects(const struct table *table, struct id_list list, size_t count,
                        struct error *error) {
  struct search search = {table, list, NUMBER_BYTES};
  for (size_t i = 0; i < count; i++) {
    const struct query *query = search_next(&search);
    if (*query->slot)
      return FAIL(error, "objects[%zu]: a repeated id: '%.80s' is also the id of objects[%zu]", i,
                  query->id, number_of(id_in(table, query)));
    *query->slot = (uint64_t)(query->id - list.text) << TAG_BITS | query->tag;
  }
  return true;
}

static bool find_next(struct search *search, size_t *object, struct error *error) {
  const struct query *query = search_next(search);
  if (!*query->slot)
    return FAIL(error, "a dangling reference: no object has the id '%.80s'", query->id);
  *object = number_of(id_in(search->table, query));
  return true;
}

static size_t entry_bytes(const char *id) {
  return strlen(id) + 1 + NUMBER_BYTES;
}

static bool link_fields(const struct table *table, struct id_list targets, struct graph *graph,
                        struct error *error) {
  struct search search = {table, targets};
  const char *id = table->text;
  for (size_t i = 0, target = 0; i < graph->object_count; i++, id += entry_bytes(id))
    for (size_t j = 0; j < graph->objects[i].field_count; j++) {
      if (!is_reference(graph_fields(graph, i)[j]))
        continue;
      if (!find_next(&search, &target, error))
        return FAIL_IN(error, "objects[%zu].fields[%zu] (in '%.80s')", i, j, id);
      graph_fields(graph, i)[j] = link_to(target);
    }
  return true;
}

static bool add_roots(const struct table *table, const struct ids *ids, struct graph *graph,
                      struct error *error) {
  struct search search = {table, ids->roots};
  for (size_t i = 0, root = 0; i < ids->root_count; i++) {
    if (!find_next(&search, &root, error))
      return FAIL_IN(error, "roots[%zu]", i);
    graph_add_root(graph, root);
  }
  return true;
}

bool ids_resolve(const struct ids *ids, struct graph *graph, struct error *error) {
  size_t count = graph->object_count, size = count + count / 2 + 1;
  struct table table = {memory_zeroed(size, sizeof *table.slots), size, ids->objects.text,
                        (uint64_t)clock_ns()};
  bool ok = add_objects(&table, ids->objects, count, error) &&
            link_fields(&table, ids->targets, graph, error) && add_roots(&table, ids, graph, error);
  free(table.slots);
  return ok;
}

void ids_hand_over(const struct ids *ids, struct graph *graph) {
  char *id = graph->id_text = ids->objects.text;
  graph->ids = memory_zeroed(graph->object_count, sizeof *graph->ids);
  for (size_t i = 0; i < graph->object_count; i++, id += entry_bytes(id))
    graph->ids[i] = id;
}
