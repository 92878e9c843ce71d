#include "collectors/runtime/reachable.h"

static void reach(void *context, word *slot) {
  struct reachable *reached = context;
  if (!is_reference(*slot) || *as_object(*slot) & HEADER_MARK)
    return;
  *as_object(*slot) |= HEADER_MARK;
  reached->objects =
      memory_grow(reached->objects, &reached->capacity, reached->count + 1, sizeof(word *));
  reached->objects[reached->count++] = as_object(*slot);
}

struct reachable heap_mark_reachable(struct heap *heap) {
  struct reachable reached = {0};
  visit_roots(heap, reach, &reached);
  for (size_t i = 0; i < reached.count; i++)
    visit_fields(reached.objects[i], *reached.objects[i], reach, &reached);
  return reached;
}
