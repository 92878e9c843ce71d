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
      .entry_count = graph_entry_count(graph),
      .look_up = workload->look_up,
      .keys = copy_keys(arena, graph->keys, graph->key_count),
      .training_keys = copy_keys(arena, graph->training_keys, graph->key_count),
      .key_count = graph->key_count,
  };
  for (size_t i = 0; i < COUNT_OF(traversal->lists); i++)
    traversal->lists[i] = arena_take_work_list(arena, graph->edges + graph->root_count);
  return traversal->keys && traversal->training_keys && traversal->lists[0] && traversal->lists[1];
}

// Counts the object, and reads it if it is raw. Returns the fields to read: none on a second visit.
ALWAYS_INLINE size_t enter(const struct traversal *traversal, word *object,
                           struct outcome *outcome) {
  word header = load(visit(traversal, as_reference(object)));
  if (UNLIKELY(header & HEADER_SHARED)) {
    if ((header & HEADER_PARITY) == traversal->parity)
      return 0;
    store(object, header ^ HEADER_PARITY);
  }
  outcome->operations++;
  outcome->checksum = checksum_add(outcome->checksum, header_words(header));
  if (!header_is_raw(header))
    return header_words(header) - 1;
  for (size_t i = 1; i < header_words(header); i++)
    outcome->checksum += load(object + i);
  return 0;
}

// Preorder, first field first.
static struct outcome walk_depth_first(const struct traversal traversal) {
  struct outcome outcome = {0};
  struct work_list stack = {traversal.lists[0], traversal.lists[0]};
  for (size_t root = 0; root < traversal.entry_count; root++)
    for (word *object = root_object(traversal.heap->roots + root); object;) {
      word *next = NULL;
      for (size_t i = enter(&traversal, object, &outcome); i-- > 0;) {
        word field = field_read(object, i);
        if (!is_reference(field)) {
          outcome.checksum += field;
          continue;
        }
        if (next)
          work_list_push(&stack, next);
        next = as_object(field);
      }
      object = next || work_list_is_empty(&stack) ? next : work_list_pop(&stack);
    }
  return outcome;
}

// Level by level, from all the entries at once.
static struct outcome walk_breadth_first(const struct traversal traversal) {
  struct outcome outcome = {0};
  struct work_list level = {traversal.heap->roots, traversal.heap->roots + traversal.entry_count};
  for (size_t depth = 0; !work_list_is_empty(&level); depth++) {
    struct work_list next = {traversal.lists[depth % 2], traversal.lists[depth % 2]};
    for (const word *entry = level.base; entry < level.top; entry++) {
      word *object = root_object(entry);
      for (size_t i = 0, fields = enter(&traversal, object, &outcome); i < fields; i++) {
        word field = field_read(object, i);
        if (is_reference(field))
          work_list_push(&next, as_object(field));
        else
          outcome.checksum += field;
      }
    }
    level = next;
  }
  return outcome;
}

struct outcome traversal_run(struct traversal *traversal) {
  if (traversal->order == TRAVERSE_LOOKUP) {
    uint64_t checksum = 0;
    for (size_t i = 0; i < traversal->key_count; i++)
      checksum = checksum_add(checksum, traversal->look_up(traversal, load(traversal->keys + i)));
    return (struct outcome){checksum, traversal->key_count};
  }
  traversal->parity ^= HEADER_PARITY;
  return traversal->order == TRAVERSE_DEPTH ? walk_depth_first(*traversal)
                                            : walk_breadth_first(*traversal);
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
