#include "workloads/traversal.h"

static const word *copy_keys(struct arena *arena, const word *keys, size_t count) {
  word *copy = arena_take(arena, count * WORD_BYTES, REGION_INPUT);
  return copy && count ? memcpy(copy, keys, count * WORD_BYTES) : copy;
}

bool traversal_prepare(struct traversal *traversal, const struct graph *graph,
                       const struct workload *workload, const struct settings *settings,
                       struct arena *arena) {
  *traversal = (struct traversal){
      .order = (enum traversal_order)setting(settings, "traverse"),
      .seed = graph->walk_seed,
      .entry_count = graph_entry_count(graph),
      .look_up = workload->look_up,
      .keys = copy_keys(arena, graph->keys, graph->key_count),
      .training_keys = copy_keys(arena, graph->training_keys, graph->key_count),
      .key_count = graph->key_count,
  };
  if (graph->starts.count &&
      !(traversal->starts = arena_take(arena, graph->starts.count * WORD_BYTES, REGION_INPUT)))
    return false;
  for (size_t i = 0; i < COUNT_OF(traversal->lists); i++)
    traversal->lists[i] = arena_take_work_list(arena, graph->edges + graph->root_count);
  return traversal->keys && traversal->training_keys && traversal->lists[0] && traversal->lists[1];
}

struct outcome traversal_run(struct traversal *traversal) {
  if (traversal->order == TRAVERSE_LOOKUP) {
    uint64_t checksum = 0;
    for (size_t i = 0; i < traversal->key_count; i++)
      checksum = checksum_add(checksum, traversal->look_up(traversal, load(traversal->keys + i)));
    return (struct outcome){checksum, traversal->key_count};
  }
  traversal->parity ^= HEADER_PARITY;
  return traversal_walk(traversal);
}

static void mark_if_seen_before(const struct traversal *traversal, word *object) {
  word header = load(object);
  if (header & HEADER_PROFILED)
    mark_hot(traversal->heap, object);
  else
    store(object, header | HEADER_PROFILED);
}

void traversal_profile(struct traversal *traversal) {
  struct traversal training = *traversal;
  training.keys = traversal->training_keys;
  training.visitor = mark_if_seen_before;
  traversal_run(&training);
  traversal->parity = training.parity;
}

static void tell_collector(const struct traversal *traversal, word *object) {
  traversal->heap->collector->foresee_visit(traversal->heap, object);
}

void traversal_rehearse(struct traversal *traversal) {
  traversal->visitor = tell_collector;
  traversal_run(traversal);
  traversal->visitor = NULL;
}
