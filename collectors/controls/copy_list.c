#include "collectors/controls/copy_list.h"

#include "collectors/runtime/bitmap.h"

bool copy_list_prepare(struct evacuation *evacuation, struct heap *heap,
                       const struct settings *settings, size_t space_words) {
  (void)settings;
  struct copy_list *list = (struct copy_list *)evacuation;
  evacuation->table_share = 1.0 / WORD_BITS;
  list->listed_bits = heap_take(heap, bitmap_bytes(space_words), REGION_TABLES);
  return list->listed_bits && heap_take_work_list(heap, space_words, &list->objects);
}

void copy_list_add(struct copy_list *list, const word *object) {
  if (bitmap_set(list->listed_bits, (size_t)(object - list->evacuation.from)))
    work_list_push(&list->objects, object);
}

void copy_list_evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct copy_list *list = (struct copy_list *)evacuation;
  word *scan = evacuation->cursor;
  for (const word *entry = list->objects.base; entry < list->objects.top; entry++)
    forward(evacuation, as_object(load(entry)));
  list->objects.top = list->objects.base;
  clear_words(list->listed_bits, bitmap_words(evacuation->from_words));

  visit_slots(roots, roots + root_count, forward_slot, evacuation);
  for (; scan < evacuation->cursor; scan += header_words(*scan))
    visit_fields(scan, load(scan), forward_slot, evacuation);
}

const char *control_declines(const struct settings *settings, const struct demand *demand) {
  (void)settings;
  return demand->is_program ? "it is a control for the traversal of a graph, which a program lacks"
                            : NULL;
}
