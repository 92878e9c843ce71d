// A control for layout: it copies the objects in the order in which the measured traversal first
// reaches them. A walk then reads memory from one end to the other. The traversal is rehearsed for
// it, which no real collector could have, so its collection is never ranked.
// Invariant: the list holds live objects only, in the order of their first visits.
// Space: two semispaces, a bit for each word, and a word for each object visited.
#include "collectors/controls/copy_list.h"
#include "collectors/spaces/semispace.h"

static void foresee_visit(struct heap *heap, word *object) {
  copy_list_add((struct copy_list *)((struct semispace *)heap)->evacuation, object);
}

static const struct copier copier = {.state_bytes = sizeof(struct copy_list),
                                     .prepare = copy_list_prepare,
                                     .evacuate = copy_list_evacuate};

const struct collector first_touch_collector = {
    .about = {"first-touch", "copies in the order that the traversal will take; a control"},
    .traits = TRAIT_MOVES | TRAIT_LAYOUT_CONTROL,
    SEMISPACE_MEMBERS(copier),
    .declines = control_declines,
    .foresee_visit = foresee_visit,
};
