#include "harness/model/cache_model.h"

#include "harness/model/account.h"
#include "harness/model/cache.h"
#include "harness/model/streams.h"

#include <stdlib.h>

// Lines are numbered from the arena's base, except that its upper part always starts at this line.
// Otherwise a work list's sets would depend on the arena's size, and so on the other cases of a
// run.
#define UPPER_FIRST_LINE ((uint32_t)1 << 30)
#define MOST_LINES ((size_t)1 << 31)

// The lines of a region, and of the rest of its last page.
struct span {
  uint32_t first_line, line_count;
  enum region_kind kind;
};

struct cache_model {
  struct cache_geometry geometry;
  const struct arena *arena;
  unsigned line_shift;
  uint32_t lower_lines, upper_gap_lines, covered_lines;

  struct cache levels[LEVEL_COUNT], tlb;
  struct streams streams;
  struct reuse *reuse; // NULL without curves

  struct account accounts[MODEL_ACCOUNTS], *charged;

  // These last for one buffer of the trace.
  struct span spans[MAX_REGIONS];
  size_t span_count;
  struct batch accesses, prefetches, misses;
};

// Turns addresses into lines of the arena. A prefetch may point anywhere, and then does nothing.
static void read_entries(struct cache_model *model, const uintptr_t *entries, size_t count) {
  uintptr_t base = (uintptr_t)model->arena->base;
  size_t kept = 0, prefetches = 0, covered_lines = model->covered_lines;
  unsigned line_shift = model->line_shift;
  for (size_t i = 0; i < count; i++) {
    size_t line = (entries[i] - base) >> line_shift;
    size_t is_prefetch = entries[i] & TRACE_PREFETCH;
    if (UNLIKELY(line >= covered_lines)) {
      model->charged->strays += !is_prefetch;
      continue;
    }
    model->accesses.lines[kept] = model->prefetches.lines[prefetches] = (uint32_t)line;
    model->accesses.covers[kept++] = is_prefetch ? COVER_PREFETCHED : COVER_EXPOSED;
    prefetches += is_prefetch;
  }
  model->accesses.count = kept;
  model->prefetches.count = prefetches;
}

static void move_upper_lines(const struct cache_model *model, struct batch *batch) {
  uint32_t lower_lines = model->lower_lines, gap = model->upper_gap_lines;
  for (size_t i = 0, count = batch->count; i < count; i += LANE_COUNT) {
    lanes lines = lanes_load(batch->lines + i);
    lines += (lanes)(lines >= lower_lines) & gap;
    memcpy(batch->lines + i, &lines, sizeof lines);
  }
}

// Lists the regions, but for those of the heap: that is whatever lies in no other.
static void find_spans(struct cache_model *model) {
  model->span_count = 0;
  for (size_t i = 0; i < model->arena->region_count; i++) {
    const struct region *region = &model->arena->regions[i];
    size_t first = region->offset >> model->line_shift;
    size_t count = round_up(region->bytes + 1, PAGE_BYTES) >> model->line_shift;
    if (region->kind != REGION_HEAP && first < model->covered_lines)
      model->spans[model->span_count++] =
          (struct span){(uint32_t)first + (first < model->lower_lines ? 0 : model->upper_gap_lines),
                        (uint32_t)size_min(count, model->covered_lines - first), region->kind};
  }
}

// Adds `sign` to the count of each line's region.
static void count_regions(const struct cache_model *model, struct batch *batch, int sign,
                          uint64_t counts[REGION_KIND_COUNT]) {
  size_t count = batch->count, in_heap = count;
  memset(batch->lines + count, (uint8_t)NO_LINE, sizeof(lanes));
  for (size_t i = 0; i < model->span_count; i++) {
    struct span span = model->spans[i];
    lanes inside = {0};
    for (size_t j = 0; j < count; j += LANE_COUNT)
      inside -= (lanes)(lanes_load(batch->lines + j) - span.first_line < span.line_count);
    counts[span.kind] += (uint64_t)sign * lanes_sum(inside);
    in_heap -= lanes_sum(inside);
  }
  counts[REGION_HEAP] += (uint64_t)sign * in_heap;
}

static void count_covers(const struct batch *misses, uint64_t counts[COVER_COUNT]) {
  size_t prefetched = 0, sequential = 0;
  for (size_t i = 0; i < misses->count; i++) {
    prefetched += misses->covers[i] == COVER_PREFETCHED;
    sequential += misses->covers[i] == COVER_SEQUENTIAL;
  }
  counts[COVER_PREFETCHED] += prefetched;
  counts[COVER_SEQUENTIAL] += sequential;
  counts[COVER_EXPOSED] += misses->count - prefetched - sequential;
}

static void simulate(void *context, const uintptr_t *entries, size_t count, enum step step) {
  struct cache_model *model = context;
  struct account *account = model->charged;
  if (!account || count == 0)
    return;
  uint64_t(*figures)[REGION_KIND_COUNT] = account->figures[step];
  struct batch *accesses = &model->accesses, *misses = &model->misses;

  read_entries(model, entries, count);
  if (model->reuse)
    reuse_count(model->reuse, accesses, &account->distances);
  move_upper_lines(model, accesses);
  move_upper_lines(model, &model->prefetches);
  find_spans(model);
  count_regions(model, accesses, 1, figures[FIGURE_ACCESSES]);
  count_regions(model, &model->prefetches, -1, figures[FIGURE_ACCESSES]);

  cache_skip_repeats(&model->tlb, accesses, misses);
  model->tlb.keep_misses(&model->tlb, misses);
  count_regions(model, misses, 1, figures[FIGURE_TLB_MISSES]);

  cache_skip_repeats(&model->levels[LEVEL_L1], accesses, misses);
  for (size_t level = 0; level < LEVEL_COUNT && misses->count > 0; level++) {
    model->levels[level].keep_misses(&model->levels[level], misses);
    if (level == LEVEL_L1)
      streams_cover(&model->streams, misses);
    count_regions(model, misses, 1, figures[FIGURE_L1_MISSES + level]);
    count_covers(misses, account->covers[level]);
  }
}

struct cache_model *cache_model_create(const struct cache_geometry *geometry,
                                       const struct arena *arena, bool curves) {
  struct cache_model *model = memory_zeroed(1, sizeof *model);
  model->geometry = *geometry;
  model->arena = arena;
  model->line_shift = (unsigned)__builtin_ctzll(geometry->line_bytes);
  model->covered_lines = (uint32_t)size_min(arena->total_bytes >> model->line_shift, MOST_LINES);
  model->lower_lines = (uint32_t)size_min(arena->lower_bytes >> model->line_shift, MOST_LINES);
  if (model->lower_lines < UPPER_FIRST_LINE)
    model->upper_gap_lines = UPPER_FIRST_LINE - model->lower_lines;
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    cache_create(&model->levels[level], geometry->levels[level].bytes / geometry->line_bytes,
                 geometry->levels[level].ways, 1);
  cache_create(&model->tlb, geometry->tlb_entries, geometry->tlb_ways,
               geometry->page_bytes / geometry->line_bytes);
  streams_empty(&model->streams);
  if (curves)
    model->reuse = reuse_create(model->covered_lines);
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
  cache_destroy(&model->tlb);
  reuse_destroy(model->reuse);
  free(model);
}

void cache_model_empty(struct cache_model *model) {
  trace_flush();
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    cache_empty(&model->levels[level]);
  cache_empty(&model->tlb);
  streams_empty(&model->streams);
  if (model->reuse)
    reuse_empty(model->reuse);
}

void cache_model_charge(struct cache_model *model, int account) {
  trace_flush();
  model->charged = account < 0 ? NULL : &model->accounts[account];
}

json_t *cache_model_json(struct cache_model *model, unsigned account_mask) {
  trace_flush();
  struct account sum = {0};
  for (size_t i = 0; i < MODEL_ACCOUNTS; i++)
    if (account_mask >> i & 1)
      account_add(&sum, &model->accounts[i]);
  return account_json(&sum, &model->geometry, model->reuse != NULL);
}
