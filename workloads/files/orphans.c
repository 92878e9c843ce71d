#include "workloads/files/orphans.h"

#include <stdlib.h>

struct amount {
  size_t objects, bytes;
};

struct search {
  const struct graph *graph;
  bool *is_explained;
  struct links pending;
};

static void reach(struct search *search, word link) {
  if (!is_reference(link) || search->graph->objects[link_target(link)].flags & OBJECT_LIVE ||
      search->is_explained[link_target(link)])
    return;
  search->is_explained[link_target(link)] = true;
  links_add(&search->pending, link);
}

// The orphans that the suspects lead to, and that no earlier cause has explained. Nothing ever
// refers to a filler.
static struct amount explain(struct search *search, struct links suspects, bool are_fillers) {
  const struct graph *graph = search->graph;
  for (size_t i = 0; i < suspects.count; i++) {
    word link = suspects.items[i];
    if (link && (!are_fillers || graph->objects[link_target(link)].flags & OBJECT_HELD))
      reach(search, link);
  }
  struct amount explained = {0};
  while (search->pending.count > 0) {
    size_t object = link_target(search->pending.items[--search->pending.count]);
    explained.objects++;
    explained.bytes += graph_object_bytes(&graph->objects[object]);
    for (size_t i = 0; i < graph->objects[object].field_count; i++)
      reach(search, graph_fields(graph, object)[i]);
  }
  return explained;
}

// By number or by bytes. Where the orphans are few, there is nothing to explain.
static bool explains_most(size_t explained, size_t orphans, size_t all) {
  return 2 * explained > orphans || (double)orphans <= FEW_ORPHANS_SHARE * (double)all;
}

enum orphan_cause orphans_explain(const struct dump *dump) {
  const struct graph *graph = &dump->graph;
  struct amount orphans = {graph->object_count - graph->live_objects,
                           graph->bytes - graph->live_bytes};
  struct search search = {graph, memory_zeroed(graph->object_count, sizeof(bool))};
  enum orphan_cause cause = CAUSE_UNKNOWN;
  for (; cause < ORPHAN_CAUSES; cause++) {
    struct amount part = explain(&search, dump->suspects[cause], cause == FILLERS);
    if (explains_most(part.objects, orphans.objects, graph->object_count) &&
        explains_most(part.bytes, orphans.bytes, graph->bytes))
      break;
  }
  free(search.is_explained);
  free(search.pending.items);
  return cause < ORPHAN_CAUSES ? cause : CAUSE_UNKNOWN;
}
