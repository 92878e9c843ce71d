// What is done in the same way to every graph once it has its live objects: adding garbage, making
// copies, and choosing the order of allocation.
#include "workloads/workload.h"

#include <stdlib.h>
#include <string.h>

#include "base/pool.h"

const char *const gclab_allocation_order_names[] = {"fresh", "scattered", NULL};
const char *const gclab_death_pattern_names[] = {"independent", "clustered", NULL};
const char *const walk_names[] = {"depth",    "breadth",          "mirror",
                                  "shuffled", "breadth-shuffled", NULL};
const char *const traversal_names[] = {
    "depth", "breadth", "mirror", "shuffled", "breadth-shuffled", "lookup", NULL};

static const char *const orphan_names[] = {"root", "garbage", NULL};
static const char *const soft_names[] = {"strong", "weak", NULL};
static const char *const root_order_names[] = {"forward", "reversed", NULL};

const struct workload file_workload = {
    .about = {"file",
              "a graph file, V8 heap snapshot or HPROF dump: give its path in place of a name",
              {GCLAB_ORDER_OPTIONS, GCLAB_TRAVERSE_OPTION("depth", walk_names),
               TEXT_OPTION("from", "walk only what this variable, type, field or id reaches"),
               CHOICE_OPTION("roots", "forward", root_order_names,
                             "the order in which collectors meet the roots and static fields"),
               INTEGER_OPTION("copies", "1", 1, 1e9, "times that the heap is replicated"),
               CHOICE_OPTION("orphans", "garbage", orphan_names,
                             "what no root reaches; for a V8 snapshot the default is root"),
               CHOICE_OPTION("soft", "strong", soft_names,
                             "whether Java's soft references keep their referents alive"),
               GCLAB_AGE_OPTIONS},
              order_options_resolve},
};

bool order_options_resolve(struct settings *settings, struct error *error) {
  bool is_scattered = setting(settings, "order") == ORDER_SCATTERED;
  double scatter = setting_real(settings, "scatter");
  if (is_scattered && setting_given(settings, "scatter") && scatter < 1)
    return FAIL(error, "order=scattered means scatter=1, not %g; give only one of the two",
                scatter);
  if (is_scattered || scatter == 1) {
    setting_change(settings, "order", ORDER_SCATTERED);
    setting_change(settings, "scatter", 1);
  }
  return true;
}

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
  static const struct gclab_type garbage = {"garbage"};
  for (size_t dead = live_count; graph->types && dead < graph->object_count; dead++)
    gclab_set_type(graph, dead, &garbage);
}

// Whether the next object to be allocated is a dead one. Clustered deaths come in runs whose length
// is geometric, with a mean of MEAN_RUN objects.
static bool draw_death(struct random *random, enum death_pattern deaths, size_t live_left,
                       size_t dead_left, bool follows_death) {
  enum { MEAN_RUN = 256 };
  if (deaths == DEATHS_INDEPENDENT)
    return random_below(random, live_left + dead_left) >= live_left;
  if (live_left == 0 || dead_left == 0)
    return live_left == 0;
  if (follows_death && random_below(random, MEAN_RUN) > 0)
    return true;
  return random_below(random, live_left * MEAN_RUN + dead_left) < dead_left;
}

// Keeps the order among the first `live_count` objects and among the rest, and mixes the two.
static void mix_in_garbage(struct graph *graph, size_t live_count, enum death_pattern deaths,
                           struct random *random) {
  uint32_t *order = memory_zeroed(graph->object_count, sizeof *order);
  size_t live = 0;
  size_t dead = live_count;
  bool is_dead = false;
  for (size_t turn = 0; turn < graph->object_count; turn++) {
    is_dead = draw_death(random, deaths, live_count - live, graph->object_count - dead, is_dead);
    order[turn] = (uint32_t)(is_dead ? dead++ : graph_allocated(graph, live++));
  }
  free(graph->order);
  graph->order = order;
}

// Picks that share of the first `count` turns at random, and shuffles their objects among them.
static void scatter(struct graph *graph, size_t count, double share, struct random *random) {
  size_t wanted = (size_t)(share * (double)count + 0.5);
  if (wanted == 0)
    return;
  if (!graph->order)
    mix_in_garbage(graph, graph->object_count, DEATHS_INDEPENDENT, random);
  uint32_t *turns = memory_zeroed(wanted, sizeof *turns);
  uint32_t *objects = memory_zeroed(wanted, sizeof *objects);
  for (size_t turn = 0, picked = 0; picked < wanted; turn++)
    if (wanted == count || random_below(random, count - turn) < wanted - picked) {
      turns[picked] = (uint32_t)turn;
      objects[picked++] = graph->order[turn];
    }
  random_shuffle(random, objects, wanted);
  for (size_t i = 0; i < wanted; i++)
    graph->order[turns[i]] = objects[i];
  free(turns);
  free(objects);
}

// The newest first, as a scan from a stack's top has them.
static void root_as_allocated(struct graph *graph, size_t live_count) {
  for (size_t turn = graph->object_count; turn-- > 0;)
    if (graph_allocated(graph, turn) < live_count)
      graph_add_root(graph, graph_allocated(graph, turn));
}

bool workload_generate(const struct workload *workload, const struct workload_input *input,
                       struct graph *graph, struct error *error) {
  struct random random = {input->seed};
  *graph = (struct graph){.walk_seed = scramble(input->seed)};
  workload->generate(graph, input, &random);
  if (!graph_is_sound(graph, error))
    return FAIL_IN(error, "the graph of %s is wrong", workload->about.name);
  size_t live_count = graph->object_count;
  add_garbage(graph, setting_real(input->settings, "garbage"), workload->cyclic_garbage, &random);
  double share = setting_real(input->settings, "scatter");
  if (setting(input->settings, "deaths") == DEATHS_CLUSTERED) {
    scatter(graph, live_count, share, &random); // first, so that it cannot break up the runs
    mix_in_garbage(graph, live_count, DEATHS_CLUSTERED, &random);
  } else {
    mix_in_garbage(graph, live_count, DEATHS_INDEPENDENT, &random);
    scatter(graph, graph->object_count, share, &random);
  }
  if (graph->roots_follow_allocation)
    root_as_allocated(graph, live_count);
  graph_finish(graph);
  return true;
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
    if (graph->types)
      gclab_set_type(graph, base + i, graph_type(graph, i));
    for (size_t j = 0; j < object.field_count; j++) {
      word field = graph_fields(graph, i)[j];
      graph_fields(graph, base + i)[j] =
          is_reference(field) ? link_to(base + link_target(field)) : field;
    }
    if (graph->order)
      graph->order[base + i] = (uint32_t)(base + graph->order[i]);
    if (graph->ids)
      graph->ids[base + i] =
          pool_format("%s#%zu", graph->ids[i], base / original->object_count + 1);
  }
  for (size_t i = 0; i < original->root_count; i++)
    graph_add_root(graph, base + graph->roots[i]);
  for (size_t i = 0; i < original->starts.count; i++)
    object_numbers_add(&graph->starts, base + graph->starts.items[i]);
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
  graph->walk_seed = scramble(input->seed);
  scatter(graph, graph->object_count, setting_real(input->settings, "scatter"), &random);
  if (setting_given(input->settings, "from")) // any order of their own would suit one collector
    random_shuffle(&random, graph->starts.items, graph->starts.count);
  if (copies > 1)
    graph_finish(graph);
  return true;
}
