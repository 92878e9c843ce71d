// A control for layout: it copies the live objects in a random order, so that no traversal finds
// any two of them together but by chance. Its collection is never ranked.
// Invariant: while the live objects are being listed, the children of those before `entry` are on
// the list. So the list is whole when `entry` reaches its end.
// Space: two semispaces, a bit for each word, and a word for each live object.
#include "base/random.h"
#include "collectors/controls/copy_list.h"
#include "collectors/spaces/semispace.h"

struct shuffle {
  struct copy_list list;
  struct random random;
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  // Scrambled, so that the draws are unlike those of a graph that has the same seed.
  ((struct shuffle *)evacuation)->random.state = ~scramble(setting(settings, "seed"));
  return copy_list_prepare(evacuation, heap, settings, space_words);
}

static void list_slot(void *context, word *slot) {
  struct copy_list *list = context;
  word value = load(slot);
  if (is_condemned(&list->evacuation, value))
    copy_list_add(list, as_object(value));
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct shuffle *self = (struct shuffle *)evacuation;
  const struct work_list *objects = &self->list.objects;
  visit_slots(roots, roots + root_count, list_slot, &self->list);
  for (const word *entry = objects->base; entry < objects->top; entry++) {
    word *object = as_object(load(entry));
    visit_fields(object, load(object), list_slot, &self->list);
  }
  // Fisher and Yates's shuffle.
  for (size_t count = (size_t)(objects->top - objects->base); count > 1; count--) {
    word *picked = objects->base + random_below(&self->random, count);
    word object = load(picked);
    store(picked, load(objects->base + count - 1));
    store(objects->base + count - 1, object);
  }
  copy_list_evacuate(evacuation, roots, root_count);
}

static const struct copier copier = {
    .state_bytes = sizeof(struct shuffle), .prepare = prepare, .evacuate = evacuate};

const struct collector shuffle_collector = {
    .about = {"shuffle",
              "copies in a random order; a control",
              {INTEGER_OPTION("seed", "1", 0, 1e9, "chooses the order")}},
    .traits = TRAIT_MOVES | TRAIT_LAYOUT_CONTROL,
    SEMISPACE_MEMBERS(copier),
    .declines = control_declines,
};
