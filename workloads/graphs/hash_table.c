// A chained hash table with string keys (Tian's third case), looked up with Zipf popularity. The
// table is marked hot, and so is all that a look-up of one of the most popular keys reads.
#include "workloads/traversal.h"
#include "workloads/zipf.h"

#include <stdlib.h>

enum { ENTRY_KEY, ENTRY_VALUE, ENTRY_NEXT, ENTRY_FIELDS };
enum {
  KEY_WORDS = 3,
  KEY_BYTES = 24,
  VALUE_FIELDS = 4,
  ENTRIES_IN_A_BUCKET = 2,
  POPULAR_SHARE = 20
};
enum { TABLE = 0 }; // the first object

static const struct gclab_type table_type = {"table"};
static const struct gclab_type entry_type = {"entry", GCLAB_FIELD_NAMES("key", "value", "next")};
static const struct gclab_type key_type = {"key"};
static const struct gclab_type value_type = {"value"};

// A key is named by its popularity rank, which is also the seed of its string.
static size_t bucket_of(word key, size_t buckets) {
  return (size_t)((unsigned __int128)raw_content(key, KEY_BYTES, 0) * buckets >> 64);
}

static void insert(struct graph *graph, word key, size_t buckets) {
  size_t string = gclab_set_type(graph, graph_add_raw(graph, KEY_BYTES, key), &key_type);
  size_t value = gclab_set_type(graph, graph_add(graph, VALUE_FIELDS), &value_type);
  for (size_t i = 0; i < VALUE_FIELDS; i++)
    graph_fields(graph, value)[i] = as_immediate((int64_t)(key + i));
  size_t entry = gclab_set_type(graph, graph_add(graph, ENTRY_FIELDS), &entry_type);
  word *bucket = graph_fields(graph, TABLE) + bucket_of(key, buckets);
  graph_fields(graph, entry)[ENTRY_KEY] = link_to(string);
  graph_fields(graph, entry)[ENTRY_VALUE] = link_to(value);
  graph_fields(graph, entry)[ENTRY_NEXT] = *bucket;
  *bucket = link_to(entry);
}

static size_t make_hot(struct graph *graph, word link) {
  graph->objects[link_target(link)].flags |= OBJECT_HOT;
  return link_target(link);
}

static void make_chain_hot(struct graph *graph, word key, size_t buckets) {
  word link = graph_fields(graph, TABLE)[bucket_of(key, buckets)];
  for (;;) {
    const word *entry = graph_fields(graph, make_hot(graph, link));
    if (graph->objects[make_hot(graph, entry[ENTRY_KEY])].first_field == key) {
      make_hot(graph, entry[ENTRY_VALUE]);
      return;
    }
    link = entry[ENTRY_NEXT];
  }
}

static word draw_key(const void *zipf, struct random *random) {
  return zipf_draw(zipf, random);
}

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  size_t entry_words = 3 + ENTRY_FIELDS + KEY_WORDS + VALUE_FIELDS;
  size_t buckets =
      size_max(input->live_bytes / WORD_BYTES / (1 + ENTRIES_IN_A_BUCKET * entry_words), 1);
  size_t count = buckets * ENTRIES_IN_A_BUCKET;
  gclab_set_type(graph, graph_add(graph, buckets), &table_type);
  graph_add_root(graph, make_hot(graph, link_to(TABLE)));
  uint32_t *keys = memory_zeroed(count, sizeof *keys);
  for (size_t i = 0; i < count; i++)
    keys[i] = (uint32_t)i;
  random_shuffle(random, keys, count);
  for (size_t i = 0; i < count; i++)
    insert(graph, keys[i], buckets);
  free(keys);
  for (word key = 0; key < divide_up(count, POPULAR_SHARE); key++)
    make_chain_hot(graph, key, buckets);
  struct zipf zipf = zipf_create(count);
  graph_draw_keys(graph, count, random, draw_key, &zipf);
  zipf_destroy(&zipf);
}

static bool string_equals(word *string, word key) {
  for (size_t i = 0; i < KEY_WORDS; i++)
    if (load(raw_words(string) + i) != raw_content(key, KEY_BYTES, i))
      return false;
  return true;
}

static uint64_t look_up(const struct traversal *traversal, word key) {
  const word *table = visit(traversal, load(traversal->heap->roots));
  const word *entry = visit(
      traversal, field_read(traversal->heap, table, bucket_of(key, header_fields(load(table)))));
  while (!string_equals(visit(traversal, field_read(traversal->heap, entry, ENTRY_KEY)), key))
    entry = visit(traversal, field_read(traversal->heap, entry, ENTRY_NEXT));
  const word *value = visit(traversal, field_read(traversal->heap, entry, ENTRY_VALUE));
  uint64_t sum = 0;
  for (size_t i = 0; i < VALUE_FIELDS; i++)
    sum += field_read_immediate(value, i);
  return sum;
}

const struct workload hash_table_workload = {
    .about = {"hash-table",
              "a chained table with string keys and Zipf look-ups",
              {GRAPH_OPTIONS("lookup", traversal_names)}},
    .operation = "look-up",
    .generate = generate,
    .look_up = look_up,
};
