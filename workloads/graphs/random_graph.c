// Vectors and strings joined at random, with cycles and sharing. Each new object is hung on a free
// field of an earlier one, so all are live; the fields left over then link anywhere.
#include "workloads/workload.h"

#include <stdlib.h>

enum { MAX_FIELDS = 6, MAX_STRING_BYTES = 48, STRING_SHARE = 8 };

static const struct gclab_type vector_type = {"vector"};
static const struct gclab_type string_type = {"string"};

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  size_t *free_fields = NULL; // places in graph->fields
  size_t free_count = 0;
  size_t capacity = 0;
  do {
    size_t first_field = graph->field_count;
    bool is_string = free_count > 1 && random_below(random, STRING_SHARE) == 0;
    size_t length = 1 + random_below(random, is_string ? MAX_STRING_BYTES : MAX_FIELDS);
    size_t object =
        is_string ? graph_add_raw(graph, length, random_next(random)) : graph_add(graph, length);
    gclab_set_type(graph, object, is_string ? &string_type : &vector_type);
    if (free_count > 0) {
      size_t pick = random_below(random, free_count);
      graph->fields[free_fields[pick]] = link_to(object);
      free_fields[pick] = free_fields[--free_count];
    }
    free_fields = memory_grow(free_fields, &capacity, free_count + MAX_FIELDS, sizeof(size_t));
    for (size_t field = first_field; field < graph->field_count; field++)
      free_fields[free_count++] = field;
  } while (graph->bytes < input->live_bytes);
  double links = setting_real(input->settings, "links");
  for (size_t i = 0; i < free_count; i++)
    graph->fields[free_fields[i]] = random_real(random) < links
                                        ? link_to(random_below(random, graph->object_count))
                                        : as_immediate((int64_t)i);
  free(free_fields);
  graph_add_root(graph, 0);
}

const struct workload random_graph_workload = {
    .about = {"random-graph",
              "vectors and strings linked at random, with cycles and sharing",
              {GRAPH_OPTIONS("depth", walk_names),
               REAL_OPTION("links", "0.5", 0, 1,
                           "the share of spare fields that link to any object")}},
    .generate = generate,
    .cyclic_garbage = true,
};
