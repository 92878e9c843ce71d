#include "harness/measure/model/cache_model.h"

#include "harness/measure/model/account.h"
#include "harness/measure/model/conflicts.h"
#include "harness/measure/model/passes.h"

#include <stdlib.h>

// Where the arena's upper part starts, unless the lower part is larger still.
#define UPPER_FIRST_LINE ((size_t)1 << (MISS_CLASS_SHIFT - 1))
// The last line is left to NO_ACCESS.
#define MOST_LINES ((size_t)LINE_MASK)

struct cache_model {
  struct cache_geometry geometry;
  bool curves;
  const struct arena *arena;
  struct numbering numbering;
  const struct passes *passes;

  struct cache levels[LEVEL_COUNT], tlb;
  struct streams streams;
  struct reuse *reuse;
  struct conflicts conflicts;
  struct core_tlb core_tlb;
  struct core *core;

  struct account accounts[MODEL_ACCOUNTS], *charged;
  struct sampled_work sampled[MODEL_ACCOUNTS][STEP_COUNT], *last_sampled;

  // These last for one buffer of the trace.
  struct trace_buffer inside;
  struct access_batch all, thinned, tlb_misses, misses[LEVEL_COUNT];
  uint32_t distances[TRACE_CAPACITY]; // of the thinned accesses
  struct fills fills;
};

// A prefetch may point anywhere, and does nothing outside the arena.
static const struct trace_buffer *
number_without_strays(struct cache_model *model, const struct trace_buffer *buffer, size_t count) {
  const struct numbering *numbering = &model->numbering;
  size_t kept = 0, strays = 0;
  for (size_t i = 0; i < count; i++) {
    uintptr_t entry = buffer->entries[i];
    bool is_inside = (entry - numbering->base) >> numbering->line_shift < numbering->all_lines;
    model->inside.entries[kept] = entry;
    model->inside.values[kept] = buffer->values[i];
    kept += is_inside;
    strays += !is_inside & !(entry & TRACE_PREFETCH);
  }
  model->charged->strays += strays;
  model->passes->number_lines(numbering, model->inside.entries, kept, &model->all);
  return &model->inside;
}

// Counts (access & mask) by region: LINE_MASK takes in every access, and all ones leave out the
// prefetches. A region owns the rest of its last page, and the heap whatever lies in no other.
static void count_regions(const struct cache_model *model, struct access_batch *batch,
                          uint32_t mask, uint64_t counts[REGION_KIND_COUNT]) {
  const struct numbering *numbering = &model->numbering;
  size_t left =
      mask == LINE_MASK ? batch->count : model->passes->count_range(batch, mask, 0, MOST_LINES);
  for (size_t i = model->arena->region_count; left > 0 && i-- > 0;) { // the busiest come last
    const struct region *region = &model->arena->regions[i];
    size_t first = region->offset >> numbering->line_shift;
    if (first >= numbering->all_lines)
      continue;
    size_t length = size_min(round_up(region->bytes + 1, PAGE_BYTES) >> numbering->line_shift,
                             numbering->all_lines - first);
    first += first < numbering->lower_lines ? 0 : numbering->gap_lines;
    size_t inside = model->passes->count_range(batch, mask, (uint32_t)first, (uint32_t)length);
    counts[region->kind] += inside;
    left -= inside;
  }
  counts[REGION_HEAP] += left;
}

static void count_miss_classes(const struct cache_model *model, struct access_batch *misses,
                               uint64_t counts[MISS_CLASS_COUNT]) {
  for (uint32_t miss_class = 0; miss_class < MISS_CLASS_COUNT; miss_class++)
    counts[miss_class] +=
        model->passes->count_range(misses, ~LINE_MASK, miss_class << MISS_CLASS_SHIFT, 1);
}

static void find_first_misses(const struct passes *passes, struct cache *cache,
                              const struct access_batch *accesses, struct access_batch *misses) {
  cache_blank_repeats(cache, accesses, misses);
  passes->close_gaps(misses);
  passes->find_misses(cache, misses, misses);
}

// Each level gets the misses of the one above.
static void simulate_levels(struct cache_model *model, enum step step) {
  struct account *account = model->charged;
  const struct access_batch *accesses = &model->thinned;
  for (size_t level = 0; level < LEVEL_COUNT; level++) {
    struct access_batch *misses = &model->misses[level];
    if (level == LEVEL_L1) {
      find_first_misses(model->passes, &model->levels[level], accesses, misses);
      model->passes->mark_sequential(&model->streams, misses);
    } else {
      model->passes->find_misses(&model->levels[level], accesses, misses);
    }
    count_regions(model, misses, LINE_MASK, account->tallies[step][TALLY_L1_MISSES + level]);
    count_miss_classes(model, misses, account->misses_by_class[level]);
    accesses = misses;
  }
}

static void simulate(void *context, const struct trace_buffer *buffer, size_t count,
                     enum step step) {
  struct cache_model *model = context;
  struct account *account = model->charged;
  if (!account || count == 0)
    return;
  const struct passes *passes = model->passes;
  if (!passes->number_lines(&model->numbering, buffer->entries, count, &model->all))
    buffer = number_without_strays(model, buffer, count);
  count_regions(model, &model->all, ~0U, account->tallies[step][TALLY_ACCESSES]);
  passes->drop_sure_hits(&model->all, model->levels[LEVEL_L1].ways > 1 && model->tlb.ways > 1,
                         &model->thinned);
  passes->count_reuses(model->reuse, &model->thinned, model->distances, &account->distances);

  find_first_misses(passes, &model->tlb, &model->thinned, &model->tlb_misses);
  count_regions(model, &model->tlb_misses, LINE_MASK, account->tallies[step][TALLY_TLB_MISSES]);
  simulate_levels(model, step);

  fills_list(model->misses, &model->core_tlb, &model->fills);
  conflicts_count(&model->conflicts, &model->thinned, model->distances, &model->fills,
                  account->conflict_misses);
  model->last_sampled = &model->sampled[account - model->accounts][step];
  sampling_add(model->last_sampled, model->core, &model->geometry.core, buffer, &model->all,
               &model->fills);
}

static struct numbering number_arena(const struct arena *arena, size_t line_bytes) {
  size_t lower_lines = size_min(arena->lower_bytes / line_bytes, MOST_LINES);
  size_t gap_lines = lower_lines < UPPER_FIRST_LINE ? UPPER_FIRST_LINE - lower_lines : 0;
  return (struct numbering){
      .base = (uintptr_t)arena->base,
      .line_shift = (unsigned)__builtin_ctzll(line_bytes),
      .lower_lines = (uint32_t)lower_lines,
      .all_lines = (uint32_t)size_min(arena->total_bytes / line_bytes, MOST_LINES - gap_lines),
      .gap_lines = (uint32_t)gap_lines,
  };
}

static void forget_streams(struct streams *streams) {
  for (size_t i = 0; i < STREAM_WINDOW; i++)
    streams->lines[i] = NO_ACCESS - STREAM_REACH; // out of reach of line 0, too
}

struct cache_model *cache_model_create(const struct cache_geometry *geometry,
                                       const struct arena *arena, bool curves) {
  struct cache_model *model = memory_zeroed(1, sizeof *model);
  model->geometry = *geometry;
  model->curves = curves;
  model->arena = arena;
  model->numbering = number_arena(arena, geometry->line_bytes);
  model->passes = passes_for(ISA_AUTO);
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    cache_create(&model->levels[level], geometry->levels[level].bytes / geometry->line_bytes,
                 geometry->levels[level].ways, 1);
  cache_create(&model->tlb, geometry->tlb_entries, geometry->tlb_ways,
               geometry->page_bytes / geometry->line_bytes);
  forget_streams(&model->streams);
  core_tlb_create(&model->core_tlb, geometry, &model->numbering, arena->huge_pages);
  model->core = core_create(&geometry->core, arena);
  model->reuse = reuse_create(&model->numbering);
  conflicts_reset(&model->conflicts, geometry);
  trace_flush();
  trace.listener = simulate;
  trace.context = model;
  return model;
}

void cache_model_destroy(struct cache_model *model) {
  if (!model)
    return;
  if (trace.context == model) {
    trace.listener = NULL;
    trace.context = NULL;
  }
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    cache_destroy(&model->levels[level]);
  cache_destroy(&model->core_tlb.cache);
  core_destroy(model->core);
  cache_destroy(&model->tlb);
  reuse_destroy(model->reuse);
  free(model);
}

// Brings the charged account up to date.
static void catch_up(struct cache_model *model) {
  trace_flush();
  if (model->last_sampled)
    sampling_finish(model->last_sampled, model->core);
  model->last_sampled = NULL;
}

void cache_model_empty(struct cache_model *model) {
  catch_up(model);
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    cache_empty(&model->levels[level]);
  cache_empty(&model->core_tlb.cache);
  core_reset(model->core, &model->geometry.core, model->arena);
  cache_empty(&model->tlb);
  forget_streams(&model->streams);
  reuse_empty(model->reuse);
  conflicts_reset(&model->conflicts, &model->geometry);
}

void cache_model_charge(struct cache_model *model, int account) {
  catch_up(model);
  model->charged = account < 0 ? NULL : &model->accounts[account];
}

struct model_figures cache_model_figures(struct cache_model *model, unsigned account_mask) {
  catch_up(model);
  struct account sum = {0};
  struct core_estimate estimate = {0};
  for (size_t i = 0; i < MODEL_ACCOUNTS; i++)
    if (account_mask >> i & 1) {
      account_add(&sum, &model->accounts[i]);
      for (size_t step = 0; step < STEP_COUNT; step++)
        sampling_add_estimate(&model->sampled[i][step], &estimate);
    }
  return account_figures(&sum, &estimate, &model->geometry, model->curves);
}
