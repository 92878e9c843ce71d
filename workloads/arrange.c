// What is done in the same way to every graph once it has its live objects: adding garbage, making
// copies, and choosing the order of allocation.
#include "workloads/workload.h"

#include <stdlib.h>
#include <string.h>

const char *const allocation_order_names[] = {"fresh", "scattered", NULL};
const char *const walk_names[] = {"depth", "breadth", NULL};
const char *const traversal_names[] = {"depth", "breadth", "lookup", NULL};

static const char *const orphan_names[] = {"root", "garbage", NULL};
static const char *const soft_names[] = {"strong", "weak", NULL};

const struct workload file_workload = {
    .about = {"file",
              "a graph file, V8 heap snapshot or HPROF dump: give its path in place of a name",
              {ORDER_OPTION, TRAVERSE_OPTION("depth", walk_names),
               INTEGER_OPTION("copies", "1", 1, 1e9, "times that the heap is replicated"),
               CHOICE_OPTION("orphans", "garbage", orphan_names,
                             "what no root reaches; for a V8 snapshot the default is root"),
               CHOICE_OPTION("soft", "strong", soft_names,
                             "whether Java's soft references keep their referents alive")}},
};

void graph_draw_keys(struct graph *graph, size_t count, struct random *random,
                     word (*draw)(const void *context, struct random *random),
                     const void *context) {
  graph->key_count = size_max(count, 1);
  graph->keys = memory_zeroed(graph->key_count, WORD_BYTES);
  graph->training_keys = memory_zeroed(graph->key_count, WORD_BYTES);
  struct random training = {random_next(random)};
  for (size_t i = 0; i < graph->key_count; i++) {
    graph->keys[i] = draw(context, random);
    graph->training_keys[i] = draw(context, &training);
  }
}

// Dead objects have the shapes of live ones, and are linked in short chains or rings.
static void add_garbage(struct graph *graph, double share, bool cyclic, struct random *random) {
  enum { CHAIN = 4, SMALL_BYTES = 256 };
  size_t live_count = graph->object_count;
  size_t end_bytes = (size_t)((double)graph->bytes / (1 - share));
  size_t largest_bytes = size_max((end_bytes - graph->bytes) / 64, SMALL_BYTES);
  size_t chain_length = 0;
  size_t chain_start = 0;
  size_t previous = 0;
  while (graph->bytes < end_bytes) {
    struct graph_object shape = graph->objects[random_below(random, live_count)];
    size_t length = graph_object_bytes(&shape) > largest_bytes ? 2 : shape.length;
    if (shape.flags & OBJECT_RAW) {
      graph_add_raw(graph, length, random_next(random));
      continue;
    }
    size_t object = graph_add(graph, size_max(length, 1));
    if (chain_length++ % CHAIN == 0)
      chain_start = object;
    else
      graph_fields(graph, object)[0] = link_to(previous);
    if (cyclic)
      graph_fields(graph, chain_start)[0] = link_to(object);
    previous = object;
  }
}

// Keeps the order among the first `live_count` objects and among the rest, and mixes the two.
static void mix_in_garbage(struct graph *graph, size_t live_count, struct random *random) {
  graph->order = memory_zeroed(graph->object_count, sizeof *graph->order);
  size_t live = 0;
  size_t dead = live_count;
  for (size_t turn = 0; turn < graph->object_count; turn++) {
    bool takes_live = random_below(random, graph->object_count - turn) < live_count - live;
    graph->order[turn] = (uint32_t)(takes_live ? live++ : dead++);
  }
}

static void scatter_if_asked(struct graph *graph, const struct workload_input *input,
                             struct random *random) {
  if (setting(input->settings, "order") != ORDER_SCATTERED)
    return;
  if (!graph->order)
    mix_in_garbage(graph, graph->object_count, random);
  random_shuffle(random, graph->order, graph->object_count);
}

void workload_generate(const struct workload *workload, const struct workload_input *input,
                       struct graph *graph) {
  struct random random = {input->seed};
  *graph = (struct graph){0};
  workload->generate(graph, input, &random);
  size_t live_count = graph->object_count;
  add_garbage(graph, setting_real(input->settings, "garbage"), workload->cyclic_garbage, &random);
  mix_in_garbage(graph, live_count, &random);
  scatter_if_asked(graph, input, &random);
  graph_finish(graph);
}

// The copy's objects follow all that are there, in the same order, and have roots of their own.
static void add_copy(struct graph *graph, const struct graph *original) {
  size_t base = graph->object_count;
  for (size_t i = 0; i < original->object_count; i++) {
    struct graph_object object = graph->objects[i];
    if (object.flags & OBJECT_RAW)
      graph_add_raw(graph, object.length, object.first_field);
    else
      graph_add(graph, object.field_count);
    graph->objects[base + i].length = object.length;
    graph->objects[base + i].flags = object.flags;
    for (size_t j = 0; j < object.field_count; j++) {
      word field = graph_fields(graph, i)[j];
      graph_fields(graph, base + i)[j] =
          is_reference(field) ? link_to(base + link_target(field)) : field;
    }
    if (graph->order)
      graph->order[base + i] = (uint32_t)(base + graph->order[i]);
    if (graph->ids)
      graph->ids[base + i] =
          text_format("%s#%zu", graph->ids[i], base / original->object_count + 1);
  }
  for (size_t i = 0; i < original->root_count; i++)
    graph_add_root(graph, base + graph->roots[i]);
}

bool workload_adapt_file(const struct workload_input *input, struct graph *graph,
                         struct error *error) {
  const struct graph original = *graph; // only its counts stay valid
  size_t copies = original.object_count ? setting(input->settings, "copies") : 1;
  size_t count = original.object_count * copies;
  if (count > MAX_GRAPH_OBJECTS)
    return FAIL(error, "%zu copies make more than %zu objects", copies, MAX_GRAPH_OBJECTS);
  if (graph->order)
    graph->order = memory_resize(graph->order, count, sizeof *graph->order);
  if (graph->ids)
    graph->ids = memory_resize(graph->ids, count, sizeof *graph->ids);
  for (size_t copy = 1; copy < copies; copy++)
    add_copy(graph, &original);
  struct random random = {input->seed};
  scatter_if_asked(graph, input, &random);
  if (copies > 1)
    graph_finish(graph);
  return true;
}
