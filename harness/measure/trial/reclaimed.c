// The drop in a heap's used bytes does not say how much can be allocated again. A freed line may be
// too short for an object, and libgc counts a block as used whether or not it will reuse its dead
// cells. So the garbage is really allocated again. A graph's heap has room to spare, so an object
// counts only if it would also have fitted without that room.
#include "harness/measure/trial/trial.h"

// No collector has size classes for larger objects.
enum { MAX_CLASS_WORDS = 1024 };

struct refill {
  struct heap *heap;
  size_t used_bytes, most_bytes;
  // An object that did not fit may have opened a fresh block, where the next of its size would seem
  // to cost nothing. So each size that has failed is noted, for raw objects and for the others.
  bool has_failed[2][MAX_CLASS_WORDS + 1];
};

// Returns the share of the object that fitted. That is 0 or 1, but for the one object that passes
// the bound, which could be a large part of all the garbage.
static double allocate_again(struct refill *refill, word header, word **address) {
  size_t words = header_words(header);
  bool *has_failed =
      words <= MAX_CLASS_WORDS ? &refill->has_failed[header_is_raw(header)][words] : NULL;
  if ((has_failed && *has_failed) || !(*address = heap_allocate(refill->heap, header)))
    return 0;
  object_initialise(*address, header);
  size_t before = refill->used_bytes;
  size_t after = refill->used_bytes = refill->heap->collector->used_bytes(refill->heap);
  if (after <= size_max(before, refill->most_bytes))
    return 1;
  if (has_failed)
    *has_failed = true;
  return before < refill->most_bytes
             ? (double)(refill->most_bytes - before) / (double)(after - before)
             : 0;
}

double reclaimed_bytes(const struct graph *graph, struct object_numbers dead, struct heap *heap,
                       size_t used_bytes_before) {
  word **addresses = memory_zeroed(dead.count + 1, sizeof *addresses);
  struct refill refill = {heap, heap->collector->used_bytes(heap), used_bytes_before};
  heap->building = true;
  if (heap->collector->stop_growing)
    heap->collector->stop_growing(heap);
  double fitted_bytes = 0;
  for (size_t turn = 0; turn < dead.count; turn++) {
    const struct graph_object *plan = &graph->objects[dead.items[turn]];
    fitted_bytes += (double)graph_object_bytes(plan) *
                    allocate_again(&refill, graph_header(plan), &addresses[turn]);
  }
  for (size_t turn = 0; turn < dead.count; turn++)
    if (addresses[turn])
      free_hint(heap, addresses[turn]);
  free(addresses);
  return fitted_bytes;
}
