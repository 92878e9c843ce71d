// What the drivers of `make validate` share: one workload at one size, ready for trials.
#pragma once

#include "base/parse.h"
#include "harness/measure/trial/trial.h"

#include <stdlib.h>

struct driver_group {
  struct run_settings settings;
  struct run_environment environment;
  struct workload_choice workload;
  struct group group;
  struct fixture fixture;
};

// `self` must be zeroed. Destroy it even if this fails.
static inline bool driver_group_create(struct driver_group *self, const char *workload,
                                       const char *size, char *const *collectors, size_t count,
                                       struct error *error) {
  self->settings = (struct run_settings){.seed = 1, .cache_state = CACHE_WARM, .huge_pages = true};
  self->environment = (struct run_environment){&self->settings, .spare_cpu = -1};
  self->group =
      (struct group){&self->workload, .heap = {HEAP_FACTOR, 3},
                     .collectors.items = memory_zeroed(count, sizeof(struct collector_choice)),
                     .collectors.count = count};
  for (size_t i = 0; i < count; i++)
    if (!collector_choose(&self->group.collectors.items[i], collectors[i], error))
      return false;
  if (!workload_choose(&self->workload, workload, NULL, error))
    return false;
  if (group_kind(&self->group)->has_layout) // the drivers measure one collection
    setting_change(&self->workload.settings, "age", 0);
  return parse_size(size, KIB, GIB, &self->group.size, error) &&
         fixture_create(&self->fixture, &self->environment, &self->group, error) &&
         fixture_take_memory(&self->fixture, error);
}

static inline void driver_group_destroy(struct driver_group *self) {
  fixture_destroy(&self->fixture);
  free(self->group.collectors.items);
}
