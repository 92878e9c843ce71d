// Maps of the heap before and after a collection.
#include "harness/present/plot/kinds/kinds.h"

#include "base/units.h"

#include <string.h>

static struct figure *open_maps(struct survey *survey, const json_t *group, const char *topic,
                                const char *key) {
  static const char *const moments[][2] = {{"layout.before.map", "before collection"},
                                           {"layout.after.map", "after collection"}};
  struct figure *figure = survey_open_group(survey, SHAPE_STRIPS, group, topic, "");
  add_case_rows(survey, figure, group);
  for (size_t i = 0; i < COUNT_OF(moments); i++) {
    struct axis x = {"address, % of the span at right", SCALE_PERCENT};
    struct panel *panel = figure_add_panel(figure, moments[i][1], x, (struct axis){0});
    size_t index = 0;
    json_t *entry = NULL;
    json_array_foreach(group, index, entry) {
      const json_t *map = value_at(entry, moments[i][0]);
      struct point point = {.x = reading_exact(NAN),
                            .y = reading_exact((double)index + 1),
                            .text = case_gap(entry),
                            .cells = *text_at(map, key) ? text_at(map, key) : NULL};
      if (point.cells) {
        double span_bytes = number_at(map, "cell_bytes") * (double)strlen(point.cells);
        point.series = index + 1;
        point.x.value = 100;
        point.text = figure_text(figure, "%s", format_bytes(span_bytes).text);
      }
      panel_add(panel, point);
    }
  }
  return figure;
}

void plot_heap_map(struct survey *survey, const json_t *group) {
  struct figure *figure = open_maps(survey, group, "Heap map", "order");
  figure_note(figure,
              "Each cell has the colour of one live object in it, by that object's place in "
              "the traversal. Grey: never visited. White: no live object.");
  survey_close(survey, figure);
}

void plot_hot_map(struct survey *survey, const json_t *group) {
  struct figure *figure = open_maps(survey, group, "Hot objects", "hot");
  figure_note(figure, "Each cell shows the hot share of its live bytes. White: no live object.");
  survey_close(survey, figure);
}
