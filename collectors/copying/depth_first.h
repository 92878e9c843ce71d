// The depth-first walk that dfs, hot-cold and dfs-interleaved share. An object is copied when the
// walk reaches it, so the copies stand in preorder. The work list holds the slots, in roots or in
// copies, that still refer to from-space.
#pragma once

#include "collectors/runtime/bitmap.h"
#include "collectors/spaces/copier.h"

enum field_order { FIRST_FIELD_FIRST, LAST_FIELD_FIRST };
extern const char *const field_order_names[];

#define FIELD_ORDER_OPTION                                                                         \
  CHOICE_OPTION("order", "first-first", field_order_names,                                         \
                "which field is followed first; Tian's report has last-first")

// A slot, with the condemned object that it refers to. No slot means no edge.
struct edge {
  word *slot, *object;
};

ALWAYS_INLINE struct edge edge_at(word *slot) {
  return (struct edge){slot, as_object(load(slot))};
}

// Relocates the edge's object to `copy`. Returns the edge to follow next, and pushes the others.
ALWAYS_INLINE struct edge copy_and_descend(const struct evacuation *evacuation, struct edge edge,
                                           word header, word *copy, struct work_list *pending,
                                           enum field_order order) {
  struct edge next = {0};
  store(edge.slot, as_reference(copy));
  if (header_is_raw(header)) {
    relocate(edge.object, header, copy);
    return next;
  }
  size_t words = header_words(header);
  store(copy, header);
  store(edge.object, as_reference(copy));
  for (size_t step = 1; step < words; step++) {
    size_t i = order == LAST_FIELD_FIRST ? step : words - step;
    word value = load(edge.object + i);
    store(copy + i, value);
    if (is_condemned(evacuation, value)) {
      if (next.slot)
        work_list_push(pending, next.slot);
      next = (struct edge){copy + i, as_object(value)};
    }
  }
  return next;
}

// Objects whose bit is set go to a cursor of their own.
struct hot_region {
  const word *bits;
  word *cursor;
};

ALWAYS_INLINE word *place_copy(struct evacuation *evacuation, struct hot_region *hot,
                               const word *object, size_t words) {
  if (hot && bitmap_test(hot->bits, (size_t)(object - evacuation->from)))
    return (hot->cursor += words) - words;
  return (evacuation->cursor += words) - words;
}

// Copies all that one root reaches before it starts on the next. `hot` may be NULL.
ALWAYS_INLINE void copy_depth_first(struct evacuation *shared, word *roots, size_t root_count,
                                    struct work_list pending, enum field_order order,
                                    struct hot_region *hot) {
  struct evacuation evacuation = *shared;
  for (word *root = roots; root < roots + root_count; root++) {
    struct edge edge = edge_at(root);
    if (!is_condemned(&evacuation, as_reference(edge.object)))
      continue;
    for (;;) {
      word header = load(edge.object);
      if (is_header(header)) {
        word *copy = place_copy(&evacuation, hot, edge.object, header_words(header));
        edge = copy_and_descend(&evacuation, edge, header, copy, &pending, order);
        if (edge.slot)
          continue;
      } else {
        store(edge.slot, header);
      }
      if (work_list_is_empty(&pending))
        break;
      edge = edge_at(work_list_pop(&pending));
    }
  }
  shared->cursor = evacuation.cursor;
}
