// A graph of objects: a list in which each cell also refers to a random earlier cell.
//
// This only describes the objects. gclab builds them in each collector's heap, adds garbage,
// traverses them, and verifies them after the collection.
#include <gclab/workload.h>

enum { NEXT, OTHER, NUMBER, CELL_FIELDS };

// The names by which gclab says where the misses are.
static const struct gclab_type cell_type = {"cell", GCLAB_FIELD_NAMES("next", "other", "number")};

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  size_t cell_bytes = (1 + CELL_FIELDS) * WORD_BYTES; // a header, and then the fields
  size_t count = size_max(input->live_bytes / cell_bytes, 1);
  size_t reach = setting(input->settings, "reach");
  for (size_t i = 0; i < count; i++) {
    size_t cell = graph_add(graph, CELL_FIELDS); // objects are numbered from 0; fields start null
    gclab_set_type(graph, cell, &cell_type);
    word *fields = graph_fields(graph, cell);
    fields[NUMBER] = as_immediate((int64_t)i);
    if (cell > 0) {
      fields[NEXT] = link_to(cell - 1);
      fields[OTHER] = link_to(cell - 1 - random_below(random, size_min(cell, reach)));
    }
  }
  graph_add_root(graph, count - 1);
}

// gclab finds this by the ending of its name, _workload.
const struct workload template_name_workload = {
    .about = {.name = "template-name",
              .summary = "my own graph",
              .options = {GRAPH_OPTIONS("depth", walk_names),
                          INTEGER_OPTION("reach", "1000", 1, 1e9,
                                         "how far back a cell may refer")}},
    .generate = generate,
};
