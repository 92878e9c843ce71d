#include "harness/measure/layout/layout.h"

#include "base/random.h"

static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";
enum { ORDER_STEPS = sizeof digits - 1, HOT_STEPS = 10 };

struct cell {
  size_t live_bytes, hot_bytes;
  // One live object stands for the cell, by lot. Always taking the first would hide any
  // interleaving whose period divides the cell, as Cheney's of 128 lists does.
  uint64_t lowest_lot;
  uint32_t visit;
};

static void add_object(struct cell *cells, size_t cell_bytes, size_t start,
                       const struct graph_object *object, uint32_t visit) {
  size_t end = start + graph_object_bytes(object);
  for (size_t i = start / cell_bytes; i * cell_bytes < end; i++) {
    struct cell *cell = &cells[i];
    if (cell->live_bytes == 0 || scramble(start) < cell->lowest_lot) {
      cell->lowest_lot = scramble(start);
      cell->visit = visit;
    }
    size_t bytes = size_min(end, (i + 1) * cell_bytes) - size_max(start, i * cell_bytes);
    cell->live_bytes += bytes;
    cell->hot_bytes += object->flags & OBJECT_HOT ? bytes : 0;
  }
}

static char order_character(const struct cell *cell, size_t rank_count) {
  if (cell->live_bytes == 0)
    return '.';
  if (cell->visit == NOT_VISITED)
    return '-';
  return digits[(size_t)cell->visit * ORDER_STEPS / rank_count];
}

static char hot_character(const struct cell *cell) {
  if (cell->live_bytes == 0)
    return '.';
  return digits[size_min(cell->hot_bytes * HOT_STEPS / cell->live_bytes, HOT_STEPS - 1)];
}

struct heap_map heap_map_draw(const struct graph *graph, const struct placement *placement,
                              size_t heap_bytes) {
  size_t cell_bytes = round_up(size_max(divide_up(heap_bytes, MOST_MAP_CELLS), 1), WORD_BYTES);
  struct cell cells[MOST_MAP_CELLS] = {0};
  size_t rank_count = 1;
  for (size_t object = 0; object < graph->object_count; object++) {
    if (!is_placed_and_live(graph, placement, object))
      continue;
    uint32_t visit = placement->visits[object];
    add_object(cells, cell_bytes, placement->offsets[object], &graph->objects[object], visit);
    if (visit != NOT_VISITED)
      rank_count = size_max(rank_count, (size_t)visit + 1);
  }
  char order[MOST_MAP_CELLS + 1] = "", hot[MOST_MAP_CELLS + 1] = "";
  bool any_hot = false;
  for (size_t i = 0; i * cell_bytes < heap_bytes; i++) {
    order[i] = order_character(&cells[i], rank_count);
    hot[i] = hot_character(&cells[i]);
    any_hot |= cells[i].hot_bytes > 0;
  }
  return (struct heap_map){PRESENT, known_count(cell_bytes), pool_text(order),
                           any_hot ? pool_text(hot) : NULL};
}
