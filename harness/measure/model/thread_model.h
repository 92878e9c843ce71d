// What the model gives each thread for itself: the first two levels, the TLB and a core.
#pragma once

#include "harness/measure/model/cache_model.h"
#include "harness/measure/model/conflicts.h"
#include "harness/measure/model/core/sampling.h"

// Each thread has the levels before the last to itself.
enum { PRIVATE_LEVELS = LEVEL_LLC };

// Work is sampled by the account that its time goes to. This stands for none.
enum { BESIDE_PROGRAM = MODEL_ACCOUNTS };

struct thread_model {
  struct cache levels[PRIVATE_LEVELS], tlb;
  struct core *core;
  struct sampled_work sampled[BESIDE_PROGRAM + 1][STEP_COUNT], *last_sampled;
};

struct thread_model *thread_model_create(const struct cache_geometry *geometry,
                                         const struct arena *arena);
void thread_model_destroy(struct thread_model *thread);
// Makes it all cold, and keeps what has been sampled.
void thread_model_empty(struct thread_model *thread, const struct cache_geometry *geometry,
                        const struct arena *arena);
