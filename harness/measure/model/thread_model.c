#include "harness/measure/model/thread_model.h"

struct thread_model *thread_model_create(const struct cache_geometry *geometry,
                                         const struct arena *arena) {
  struct thread_model *thread = memory_zeroed(1, sizeof *thread);
  for (size_t level = 0; level < PRIVATE_LEVELS; level++)
    level_create(&thread->levels[level], geometry, level);
  cache_create(&thread->tlb, geometry->tlb_entries, geometry->tlb_ways,
               geometry->page_bytes / geometry->line_bytes);
  thread->core = core_create(&geometry->core, arena);
  return thread;
}

void thread_model_destroy(struct thread_model *thread) {
  for (size_t level = 0; level < PRIVATE_LEVELS; level++)
    cache_destroy(&thread->levels[level]);
  cache_destroy(&thread->tlb);
  free(thread->core);
  free(thread);
}

void thread_model_empty(struct thread_model *thread, const struct cache_geometry *geometry,
                        const struct arena *arena) {
  for (size_t level = 0; level < PRIVATE_LEVELS; level++)
    cache_empty(&thread->levels[level]);
  cache_empty(&thread->tlb);
  free(thread->core);
  thread->core = core_create(&geometry->core, arena);
}
