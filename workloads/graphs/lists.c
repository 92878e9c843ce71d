// Lists of three-word cells (Appel and Bendiksen's second input), each consed from its end, one
// list after another. Every head is a root.
#include "workloads/workload.h"

static const struct gclab_type cell_type = {"cell", GCLAB_FIELD_NAMES("number", "next")};

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  (void)random;
  size_t cells = size_max(input->live_bytes / (3 * WORD_BYTES), 1);
  size_t count = size_min(setting(input->settings, "count"), cells);
  for (size_t list = 0; list < count; list++) {
    word rest = 0;
    for (size_t left = cells / count + (list < cells % count); left > 0; left--) {
      size_t cell = gclab_set_type(graph, graph_add(graph, 2), &cell_type);
      graph_fields(graph, cell)[0] = as_immediate((int64_t)cell);
      graph_fields(graph, cell)[1] = rest;
      rest = link_to(cell);
    }
    graph_add_root(graph, link_target(rest));
  }
}

const struct workload lists_workload = {
    .about = {"lists",
              "lists of three-word cells",
              {GRAPH_OPTIONS("depth", walk_names),
               INTEGER_OPTION("count", "128", 1, 1e9, "number of lists")}},
    .generate = generate,
};
