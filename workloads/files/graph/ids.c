#include "workloads/files/graph/ids.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "base/clock.h"
#include "base/random.h"

enum { AHEAD = 16, TAG_BITS = 24, NUMBER_BYTES = sizeof(uint32_t) };

// A hash table with linear probing. A slot holds 0, or the offset of an object's id and a tag. The
// tag is a part of the id's hash, and spares most comparisons of text.
struct table {
  uint64_t *slots;
  size_t size;
  const char *text;
  uint64_t seed; // differs in every run, so that no file can have ids that always collide
};

// Goes through a list of ids. A look-up misses the cache twice, at the slot and at the text. So it
// has three stages, AHEAD ids apart, and each prefetches what the next will read.
struct search {
  const struct table *table;
  struct text_list list;
  size_t gap; // the bytes after each id's NUL
  size_t offset;
  size_t hashed, probed, compared; // how many ids have passed each stage
  struct query {
    const char *id;
    size_t length;
    uint64_t tag, *slot;
  } ring[2 * AHEAD];
};

void ids_add_object(struct ids *ids, const char *id, size_t length, uint32_t number) {
  struct text_list *list = &ids->objects;
  text_list_add(list, id, length);
  memcpy(list->text + list->bytes, &number, NUMBER_BYTES); // within TEXT_SLACK
  list->bytes += NUMBER_BYTES;
}

// Reads eight bytes of an id, clears any after its NUL, and returns how many come before that.
static size_t read_part(const char *text, uint64_t *part) {
  const uint64_t ones = UINT64_MAX / 0xff;
  memcpy(part, text, sizeof *part);
  uint64_t nuls = (*part - ones) & ~*part & ones << 7; // the lowest bit is in the first NUL
  *part &= nuls ^ (nuls - 1);
  return nuls ? (size_t)__builtin_ctzll(nuls) / 8 : 8;
}

// strcmp would read further, into a cache line that was not prefetched.
static bool are_equal(const char *a, const char *b) {
  for (uint64_t part_a, part_b;; a += 8, b += 8) {
    read_part(a, &part_a);
    if (read_part(b, &part_b) < 8 || part_a != part_b)
      return part_a == part_b;
  }
}

static uint64_t tag_of(uint64_t bits) {
  return bits % (1 << TAG_BITS);
}

static const char *id_in(const struct table *table, const struct query *query) {
  return table->text + (*query->slot >> TAG_BITS);
}

static size_t number_in(const struct table *table, const struct query *query) {
  uint32_t number = 0;
  memcpy(&number, id_in(table, query) + query->length + 1, NUMBER_BYTES);
  return number;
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

static struct query start_query(const struct table *table, const char *id) {
  uint64_t hash = table->seed, part = 0;
  size_t length = 0;
  for (size_t bytes = 8; bytes == 8; length += bytes) {
    bytes = read_part(id + length, &part);
    hash = scramble(hash ^ part);
  }
  size_t place = (size_t)((unsigned __int128)hash * table->size >> 64);
  return (struct query){id, length, tag_of(hash) | 1, table->slots + place}; // a tag is never 0
}

// The query for the list's next id, which must exist. Its slot holds that id, or is the empty one
// where it belongs.
static const struct query *search_next(struct search *search) {
  const struct table *table = search->table;
  const size_t size = COUNT_OF(search->ring);
  while (search->hashed < search->compared + size && search->offset < search->list.bytes) {
    struct query *query = &search->ring[search->hashed++ % size];
    *query = start_query(table, search->list.text + search->offset);
    search->offset += query->length + 1 + search->gap;
    __builtin_prefetch(query->slot);
  }
  while (search->probed < size_min(search->compared + AHEAD, search->hashed)) {
    struct query *query = &search->ring[search->probed++ % size];
    if (find_tag(table, query)) {
      __builtin_prefetch(id_in(table, query));
      __builtin_prefetch(id_in(table, query) + query->length + NUMBER_BYTES);
    }
  }
  assert(search->compared < search->hashed);
  struct query *query = &search->ring[search->compared++ % size];
  while (find_tag(table, query) && !are_equal(id_in(table, query), query->id))
    step(table, query);
  return query;
}

static bool add_objects(const struct table *table, struct text_list list, size_t count,
                        struct error *error) {
  struct search search = {table, list, NUMBER_BYTES};
  for (size_t i = 0; i < count; i++) {
    const struct query *query = search_next(&search);
    if (*query->slot)
      return FAIL(error, "objects[%zu]: a repeated id: '%.80s' is also the id of objects[%zu]", i,
                  query->id, number_in(table, query));
    *query->slot = (uint64_t)(query->id - list.text) << TAG_BITS | query->tag;
  }
  return true;
}

static bool find_next(struct search *search, size_t *object, struct error *error) {
  const struct query *query = search_next(search);
  if (!*query->slot)
    return FAIL(error, "a dangling reference: no object has the id '%.80s'", query->id);
  *object = number_in(search->table, query);
  return true;
}

static size_t entry_bytes(const char *id) {
  return strlen(id) + 1 + NUMBER_BYTES;
}

// `field` is a place in graph->fields, where the objects' fields lie in order.
static bool fail_in_field(const char *ids, const struct graph *graph, size_t field,
                          struct error *error) {
  size_t object = 0;
  for (; field >= graph->objects[object].field_count; ids += entry_bytes(ids))
    field -= graph->objects[object++].field_count;
  return FAIL_IN(error, "objects[%zu].fields[%zu] (in '%.80s')", object, field, ids);
}

static bool link_fields(const struct table *table, struct text_list targets, struct graph *graph,
                        struct error *error) {
  struct search search = {table, targets};
  for (size_t i = 0, target = 0; i < graph->field_count; i++) {
    if (!is_reference(graph->fields[i]))
      continue;
    if (!find_next(&search, &target, error))
      return fail_in_field(table->text, graph, i, error);
    graph->fields[i] = link_to(target);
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

// Huge pages mean fewer page faults, and fewer misses in the TLB.
static uint64_t *map_slots(size_t bytes) {
  void *slots = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  madvise(memory_insist(slots == MAP_FAILED ? NULL : slots), bytes, MADV_HUGEPAGE);
  return slots;
}

bool ids_resolve(const struct ids *ids, struct graph *graph, struct error *error) {
  size_t count = graph->object_count, size = count + count / 2 + 1;
  struct table table = {map_slots(size * sizeof *table.slots), size, ids->objects.text,
                        (uint64_t)clock_ns()};
  bool ok = add_objects(&table, ids->objects, count, error) &&
            link_fields(&table, ids->targets, graph, error) && add_roots(&table, ids, graph, error);
  munmap(table.slots, size * sizeof *table.slots);
  return ok;
}

void ids_hand_over(const struct ids *ids, struct graph *graph) {
  char *id = graph->id_text = ids->objects.text;
  graph->ids = memory_zeroed(graph->object_count, sizeof *graph->ids);
  for (size_t i = 0; i < graph->object_count; i++, id += entry_bytes(id))
    graph->ids[i] = id;
}
