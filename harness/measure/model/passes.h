// The passes over a batch that gain from SIMD, once for each instruction set. All give the same
// results.
#pragma once

#include "collectors/simd/isa.h"
#include "harness/measure/model/cache.h"
#include "harness/measure/model/reuse.h"

struct passes {
  // Turns the trace's addresses into line numbers. If one lies outside the arena, it returns false
  // and the batch is of no use.
  bool (*number_lines)(const struct numbering *numbering, const uintptr_t *entries, size_t count,
                       struct access_batch *batch);
  // Selects all but the accesses that hit in any LRU cache and leave it as it
  // was. Those are the second A in A A and, if every cache has at least two ways, the second A in
  // A B A B, which is how a copying loop goes.
  void (*drop_sure_hits)(const struct access_batch *batch, bool two_ways, struct selection *rest);
  // Selects the accesses that do not repeat the newest block of their class (see cache.h). The
  // cache must then get them all.
  void (*drop_repeats)(struct cache *cache, struct access_batch *batch, struct selection *rest);
  // Makes each access in turn, and selects those that miss. The two selections may be the same.
  void (*find_misses)(struct cache *cache, const struct selection *accesses,
                      struct selection *misses);
  // Finds the reuse distance of each access, and adds it to the histogram. A distance of less than
  // CURVE_LEAST_LINES may be given as 0.
  void (*count_reuses)(struct reuse *reuse, const struct access_batch *batch, uint32_t *distances,
                       struct reuse_histogram *histogram);
  // How many of (access & mask) lie in [first, first + length).
  size_t (*count_range)(struct access_batch *batch, uint32_t mask, uint32_t first, uint32_t length);
};

extern const struct passes portable_passes, avx2_passes, avx512_passes;
// Fills in the table that those for AVX2 need.
const struct passes *avx2_passes_prepared(void);

// NULL where this processor lacks the instructions. ISA_AUTO takes the widest that it has.
const struct passes *passes_for(enum isa isa);
