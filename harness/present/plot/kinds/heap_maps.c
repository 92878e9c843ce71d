// Maps of the heap before and after a collection.
#include "harness/present/plot/kinds/kinds.h"

enum colouring { BY_TRAVERSAL_ORDER, BY_HOTNESS };

// Adds the map as a strip, with the bytes that it spans beside it. If the case has no such map, the
// reason stands there.
static void add_strip(struct panel *panel, size_t row, const struct result_case *entry,
                      const struct heap_map *map, enum colouring colouring) {
  const char *cells = text_or_empty(colouring == BY_HOTNESS ? map->hot : map->order);
  struct plot_point point = {
      .x = estimate_exact(NAN), .y = estimate_exact((double)row), .text = gap_reason(entry)};
  if (*cells) {
    point.series = row;
    point.x.value = 100;
    point.text = format_bytes(value_of(map->cell_bytes) * (double)strlen(cells));
    point.cells = cells;
  }
  panel_add(panel, point);
}

static void plot_maps(struct plotter *plotter, struct cases group, enum colouring colouring,
                      const char *topic, const char *note) {
  struct plot_figure *figure = plotter_open_group(plotter, CHART_STRIPS, group, topic, "");
  struct axis x = {"address, % of the span at right", SCALE_PERCENT};
  bool is_aged = case_is_aged(group_example(group));
  struct panel *before =
      figure_add_panel(figure, is_aged ? "as built" : "before collection", x, (struct axis){0});
  struct panel *after =
      figure_add_panel(figure, is_aged ? "after the aged heap's collection" : "after collection", x,
                       (struct axis){0});
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    add_strip(before, i + 1, entry, &entry->layout.before.map, colouring);
    add_strip(after, i + 1, entry, is_aged ? &entry->layout.aged.map : &entry->layout.after.map,
              colouring);
    if (work_elsewhere(entry))
      figure_note(figure,
                  "With a load barrier, the second map is of the heap after the traversal.");
  }
  figure_note(figure, note);
  note_age(figure, group_phases(group)->collect, group_example(group));
}

void plot_heap_map(struct plotter *plotter, struct cases group) {
  plot_maps(plotter, group, BY_TRAVERSAL_ORDER, "Heap map",
            "Each cell has the colour of one live object in it, by that object's place in "
            "the traversal. Pale grey: never visited. White: no live object.");
}

void plot_hot_map(struct plotter *plotter, struct cases group) {
  plot_maps(plotter, group, BY_HOTNESS, "Hot objects",
            "Each cell shows the hot share of its live bytes. White: no live object.");
}
