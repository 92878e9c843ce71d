// Depth-first copying into a hot and a cold region (Tian's report), so that the objects in frequent
// use share cache lines. Marking an object hot sets a bit and adds its size to a sum, so the cold
// region can start just where the hot one must end. Each collection clears the marks.
// Invariant: that of dfs, and the hot copies never reach the start of the cold region.
// Space: that of dfs, a bit for each word, and a gap as large as the hot objects that died.
#include "collectors/copying/depth_first.h"
#include "collectors/runtime/bitmap.h"
#include "collectors/spaces/semispace.h"

enum hotness { HOT_MARKED, HOT_PROFILE };
static const char *const hotness_names[] = {"marked", "profile", NULL};

static const char *const order_names[] = {"first-first", "last-first", NULL};

struct hot_cold {
  struct evacuation evacuation;
  struct work_list pending;
  enum field_order order;
  word *hot_bits;
  size_t hot_words; // in the objects whose bit is set
  word *hot_cursor; // where the next hot copy goes; cold ones go to the evacuation's cursor
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct hot_cold *self = (struct hot_cold *)evacuation;
  heap->profiles_hotness = setting(settings, "hot") == HOT_PROFILE;
  evacuation->table_share = 1.0 / WORD_BITS;
  self->order = (enum field_order)setting(settings, "order");
  self->hot_bits = heap_take(heap, bitmap_bytes(space_words), REGION_TABLES);
  return self->hot_bits && heap_take_work_list(heap, space_words, &self->pending);
}

static void mark_object_hot(struct heap *heap, word *object) {
  struct hot_cold *self = (struct hot_cold *)((struct semispace *)heap)->evacuation;
  if (bitmap_set(self->hot_bits, (size_t)(object - self->evacuation.from)))
    self->hot_words += header_words(load(object));
}

ALWAYS_INLINE word *place_by_hotness(struct evacuation *evacuation, const word *object,
                                     size_t words) {
  struct hot_cold *self = (struct hot_cold *)evacuation;
  if (bitmap_test(self->hot_bits, (size_t)(object - evacuation->from)))
    return (self->hot_cursor += words) - words;
  return evacuation_take(evacuation, words);
}

static void evacuate(struct evacuation *shared, word *roots, size_t root_count) {
  struct hot_cold self = *(struct hot_cold *)shared; // a local copy stays in registers
  self.hot_cursor = evacuation_take(&self.evacuation, self.hot_words);
  const word *cold_start = self.evacuation.cursor;
  if (self.order == FIRST_FIELD_FIRST)
    for (word *root = roots; root < roots + root_count; root++)
      copy_from_root(&self.evacuation, root, &self.pending, FIRST_FIELD_FIRST, place_by_hotness);
  else
    for (word *root = roots; root < roots + root_count; root++)
      copy_from_root(&self.evacuation, root, &self.pending, LAST_FIELD_FIRST, place_by_hotness);
  ASSERT(self.hot_cursor <= cold_start);
  shared->cursor = self.evacuation.cursor;
  shared->wasted_words = (size_t)(cold_start - self.hot_cursor);
  clear_words(self.hot_bits, bitmap_words(shared->from_words));
  ((struct hot_cold *)shared)->hot_words = 0;
}

static const char *declines(const struct settings *settings, const struct demand *demand) {
  return demand->is_program && setting(settings, "hot") == HOT_PROFILE
             ? "a program has no training traversal; hot=marked uses its own marks"
             : NULL;
}

static const struct copier copier = {.state_bytes = sizeof(struct hot_cold),
                                     .wastes_space = true,
                                     .prepare = prepare,
                                     .evacuate = evacuate};

const struct collector hot_cold_collector = {
    .about = {"hot-cold",
              "depth-first copying into a hot and a cold region",
              {CHOICE_OPTION("hot", "marked", hotness_names,
                             "the workload's marks, or those of a training traversal"),
               CHOICE_OPTION("order", "first-first", order_names,
                             "which field is followed first; Tian's report has last-first")}},
    SEMISPACE_COLLECTOR(copier),
    .declines = declines,
    .mark_hot = mark_object_hot,
};
