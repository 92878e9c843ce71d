// The cache model: three set-associative LRU levels, each of which sees only the misses of the one
// above, and a TLB, which sees every access. Stores and software prefetches fill lines as loads do.
// Each thread has the first two levels and the TLB to itself, and all share the last level.
// It listens to the traced build, and counts into one of several accounts.
#pragma once

#include "collectors/runtime/arena.h"
#include "harness/measure/model/geometry.h"

enum { MODEL_ACCOUNTS = 12 };

// Becomes the trace's listener, with cold caches and no account charged. The arena must outlive
// the model; its regions may come and go. `curves` adds the misses of every cache size.
struct cache_model *cache_model_create(const struct cache_geometry *geometry,
                                       const struct arena *arena, bool curves);
void cache_model_destroy(struct cache_model *model);

// Has the accounts whose bits are set count by type too. Call it before the first object is made.
// `extra_words` is the collector's.
void cache_model_book_types(struct cache_model *model, unsigned account_mask, size_t extra_words);

// Makes the caches, the TLB and the core of every thread cold for the accesses that follow.
void cache_model_empty(struct cache_model *model);

// Counts the accesses that follow into `account`. With -1 they are not even simulated.
void cache_model_charge(struct cache_model *model, int account);

// Gives all the helpers' accesses and misses to this account, whichever is charged. Their time
// still goes to the charged one.
void cache_model_count_helpers_in(struct cache_model *model, int account);
// While the program runs it waits for no helper, so their work adds to no account's time. At first
// it does not run. The helpers must have an account of their own.
void cache_model_set_program_running(struct cache_model *model, bool is_running);

// The sum of the accounts whose bits are set.
struct model_figures cache_model_figures(struct cache_model *model, unsigned account_mask);
// The figures of a phase that the model could not follow.
struct model_figures model_figures_unknown(const char *reason);
