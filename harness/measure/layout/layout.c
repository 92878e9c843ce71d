#include "harness/measure/layout/layout.h"

#include "base/random.h"
#include "collectors/runtime/bitmap.h"

// Distances are counted under the powers of two from 2^LEAST_POWER bytes.
enum { LEAST_POWER = 5, POWER_COUNT = 64 };

// References between live objects. Each runs from the start of one to the start of the other.
struct edge_counts {
  uint64_t all, same_line, same_page;
  uint64_t by_power[POWER_COUNT];
};

static void count_edge(struct edge_counts *counts, uint64_t from, uint64_t to) {
  uint64_t distance = size_max(from, to) - size_min(from, to);
  counts->all++;
  counts->same_line += (from ^ to) < LAYOUT_LINE_BYTES;
  counts->same_page += (from ^ to) < LAYOUT_PAGE_BYTES;
  counts->by_power[64 - __builtin_clzll(size_max(distance, 1 << LEAST_POWER) - 1)]++;
}

static struct edge_counts count_edges(const struct graph *graph,
                                      const struct placement *placement) {
  struct edge_counts counts = {0};
  for (size_t object = 0; object < graph->object_count; object++) {
    if (!is_placed_and_live(graph, placement, object))
      continue;
    for (size_t i = 0; i < graph->objects[object].field_count; i++) {
      word field = graph_fields(graph, object)[i];
      prefetch_for_coming_link(placement->offsets, graph, graph_fields(graph, object) + i);
      if (is_reference(field) && placement->offsets[link_target(field)] != NOT_PLACED)
        count_edge(&counts, placement->offsets[object], placement->offsets[link_target(field)]);
    }
  }
  return counts;
}

static struct points distance_histogram(const struct edge_counts *counts) {
  struct points histogram = {PRESENT};
  for (uint64_t power = LEAST_POWER, listed = 0; listed < counts->all; power++) {
    LIST_ADD(&histogram,
             (struct point){known_count(1ULL << power), known_count(counts->by_power[power])});
    listed += counts->by_power[power];
  }
  return histogram;
}

// The lines that hold any part of a visited object. A heap from malloc may have vast gaps, so the
// bitmap comes in pieces, made as needed.
static size_t count_visited_lines(const struct graph *graph, const struct placement *placement,
                                  size_t heap_bytes, size_t *visited_bytes) {
  enum { PIECE_LINES = 1 << 24 };
  size_t piece_count = heap_bytes / LAYOUT_LINE_BYTES / PIECE_LINES + 1, lines = 0;
  word **pieces = memory_zeroed(piece_count, sizeof *pieces);
  for (size_t object = 0; object < graph->object_count; object++) {
    if (!is_placed_and_live(graph, placement, object) || placement->visits[object] == NOT_VISITED)
      continue;
    size_t start = placement->offsets[object], bytes = graph_object_bytes(&graph->objects[object]);
    *visited_bytes += bytes;
    for (size_t line = start / LAYOUT_LINE_BYTES; line * LAYOUT_LINE_BYTES < start + bytes;
         line++) {
      word **piece = &pieces[line / PIECE_LINES];
      if (!*piece)
        *piece = memory_zeroed(bitmap_words(PIECE_LINES), WORD_BYTES);
      lines += bitmap_set(*piece, line % PIECE_LINES);
    }
  }
  for (size_t i = 0; i < piece_count; i++)
    free(pieces[i]);
  free(pieces);
  return lines;
}

// To the end of the last object, live or dead.
static size_t find_heap_bytes(const struct graph *graph, const struct placement *placement) {
  size_t end = 0;
  for (size_t object = 0; object < graph->object_count; object++)
    if (placement->offsets[object] != NOT_PLACED)
      end = size_max(end, placement->offsets[object] + graph_object_bytes(&graph->objects[object]));
  return end;
}

// Every collector of a group has the same graph, so the objects come in the same order.
const char *layout_fingerprint(const struct graph *graph, const struct placement *placement) {
  uint64_t hash = 1;
  for (size_t object = 0; object < graph->object_count; object++)
    if (is_placed_and_live(graph, placement, object))
      hash = scramble(hash + placement->offsets[object]);
  return pool_format("%016" PRIx64, hash);
}

static struct number share(uint64_t part, uint64_t whole) {
  return whole ? known_real((double)part / (double)whole) : unknown_number;
}

struct layout_figures layout_measure(const struct graph *graph, const struct placement *placement) {
  struct edge_counts edges = count_edges(graph, placement);
  size_t heap_bytes = find_heap_bytes(graph, placement), visited_bytes = 0;
  size_t lines = count_visited_lines(graph, placement, heap_bytes, &visited_bytes);
  return (struct layout_figures){PRESENT,
                                 .edges = known_count(edges.all),
                                 .same_line_share = share(edges.same_line, edges.all),
                                 .same_page_share = share(edges.same_page, edges.all),
                                 .line_use_share = share(visited_bytes, lines * LAYOUT_LINE_BYTES),
                                 .reason = !lines       ? "the traversal visits no object"
                                           : !edges.all ? "no live object refers to another"
                                                        : NULL,
                                 .distances = distance_histogram(&edges),
                                 .map = heap_map_draw(graph, placement, heap_bytes),
                                 .fingerprint = layout_fingerprint(graph, placement)};
}
