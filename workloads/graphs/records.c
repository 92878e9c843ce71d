// A random tree of records, built children first, whose sizes are those that Appel and Bendiksen
// counted in the Standard ML of New Jersey compiler (their table 3).
#include "workloads/workload.h"

#include <string.h>

// How many records in a thousand have 1 to 12 fields. The rest are longer; the table gives no sizes
// for them, so they are spread evenly up to 74, the mean length of its arrays.
static const unsigned frequencies[] = {28, 741, 124, 15, 13, 36, 10, 0, 1, 3, 2, 20};
enum { FREQUENCY_OF_LONGER = 2, MAX_FIELDS = 74 };

static const struct gclab_type record_type = {"record"};

static size_t draw_field_count(struct random *random) {
  size_t total = FREQUENCY_OF_LONGER; // the table's rounded entries add up to less than 1000
  for (size_t i = 0; i < COUNT_OF(frequencies); i++)
    total += frequencies[i];
  size_t pick = random_below(random, total);
  for (size_t i = 0; i < COUNT_OF(frequencies); pick -= frequencies[i++])
    if (pick < frequencies[i])
      return i + 1;
  return COUNT_OF(frequencies) + 1 + random_below(random, MAX_FIELDS - COUNT_OF(frequencies));
}

// Builds a subtree of `records` records. Each field gets a random part of those still to be placed,
// and the last field gets the rest.
static word build(struct graph *graph, size_t records, struct random *shapes,
                  struct random *sizes) {
  if (records-- == 0)
    return as_immediate((int64_t)graph->object_count);
  word fields[MAX_FIELDS];
  size_t count = draw_field_count(sizes);
  for (size_t i = 0; i < count; i++) {
    size_t part = i + 1 == count ? records : random_below(shapes, 2 * records / (count - i) + 1);
    fields[i] = build(graph, part, shapes, sizes);
    records -= part;
  }
  size_t record = gclab_set_type(graph, graph_add(graph, count), &record_type);
  memcpy(graph_fields(graph, record), fields, count * WORD_BYTES);
  return link_to(record);
}

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  struct random sizes = {random_next(random)};
  struct random preview = sizes;
  size_t records = 0;
  for (size_t bytes = 0; bytes < input->live_bytes; records++)
    bytes += (1 + draw_field_count(&preview)) * WORD_BYTES;
  graph_add_root(graph, link_target(build(graph, records, random, &sizes)));
}

const struct workload records_workload = {
    .about = {"records",
              "a random tree with the record sizes of an ML compiler",
              {GRAPH_OPTIONS("depth", walk_names)}},
    .generate = generate,
};
