// What the model gives each thread for itself: the first two levels, the TLB and a core.
#pragma once

#include "harness/measure/model/cache_model.h"
#include "harness/measure/model/conflicts.h"
#include "harness/measure/model/core/sampling.h"

// Each thread has the levels before the last to itself.
enum { PRIVATE_LEVELS = LEVEL_LLC };

// Work is sampled by the account that its time goes to. The time of work beside the program goes to
// none, so that is sampled under this plus the account that counts its misses.
enum { BESIDE_PROGRAM = MODEL_ACCOUNTS, SAMPLED_KINDS = 2 * MODEL_ACCOUNTS };

struct thread_model {
  struct cache levels[PRIVATE_LEVELS], tlb;
  struct core *core;
  struct sampled_work sampled[SAMPLED_KINDS][STEP_COUNT], *last_sampled;
  int counted_in[SAMPLED_KINDS]; // the account that has the misses of that work
};

struct thread_model *thread_model_create(const struct cache_geometry *geometry,
                                         const struct arena *arena);
void thread_model_destroy(struct thread_model *thread);
// Makes it all cold, and keeps what has been sampled.
void thread_model_empty(struct thread_model *thread, const struct cache_geometry *geometry,
                        const struct arena *arena);

// Keeps the threads' private levels coherent: a store takes its line away from every other thread.
// A directory lists the threads that may hold each line, so that a store need not search them all.

// So far only the leader has run, and it may hold any line.
struct directory *directory_create(void);
void directory_destroy(struct directory *directory);

// Call these two after each buffer of a thread, in this order. No other thread has run since the
// buffer began, so nobody can tell that its stores take effect only now.
void directory_add_holder(struct directory *directory, size_t thread,
                          const struct access_batch *l1_misses);
// `lines` has the line of each entry in the buffer.
void directory_invalidate_copies(struct directory *directory, size_t writer,
                                 const struct trace_buffer *buffer,
                                 const struct access_batch *lines,
                                 struct thread_model *const threads[MAX_THREADS]);
