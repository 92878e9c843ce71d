#include "harness/measure/model/cache_model.h"

#include "harness/measure/model/account.h"
#include "harness/measure/model/core/elapsed.h"
#include "harness/measure/model/passes.h"
#include "harness/measure/model/thread_model.h"
#include "harness/measure/model/types/ledger.h"

// Where the arena's upper part starts, unless the lower part is larger still.
#define UPPER_FIRST_LINE ((size_t)1 << (LINE_BITS - 1))
// The last line is left to NO_ACCESS.
#define MOST_LINES ((size_t)LINE_MASK)

struct cache_model {
  struct cache_geometry geometry;
  bool curves;
  const struct arena *arena;
  struct numbering numbering;
  const struct passes *passes;

  struct cache last_level;
  struct reuse *reuse; // of all threads' accesses together

  // A helper is NULL until its first access, and so is the directory until that of any helper.
  struct thread_model *threads[MAX_THREADS];
  size_t thread_limit; // all from this number on are NULL
  struct directory *directory;
  struct lap lap;

  struct account accounts[MODEL_ACCOUNTS];
  struct type_ledger *ledger; // or NULL
  unsigned typed_accounts;
  int charged, helpers_account; // -1 for none
  bool program_is_running;

  // These last for one buffer of the trace.
  struct account *account;
  struct trace_buffer inside;
  struct access_batch all;
  struct selection thinned; // of those; all misses are selections of the thinned accesses
  VECTOR_ALIGNED uint32_t distances[TRACE_CAPACITY]; // of the thinned accesses
  struct selection tlb_misses;
  struct fills fills;
  ticks waits[TRACE_CAPACITY];
};

// The account for the running thread's accesses and misses.
static int counting_account(const struct cache_model *model) {
  return trace.thread > 0 && model->helpers_account >= 0 ? model->helpers_account : model->charged;
}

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
    if (buffer->has_keys)
      model->inside.keys[kept] = buffer->keys[i];
    kept += is_inside;
    strays += !is_inside & !(entry & TRACE_PREFETCH);
  }
  model->inside.has_keys = buffer->has_keys;
  model->account->strays += strays;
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

// The first line whose TLB misses cost a page walk. The timed run may have huge pages for the
// arena's lower part where the modelled TLB has small ones, and a real TLB then reaches over
// gigabytes.
static uint32_t first_walked_line(const struct cache_model *model) {
  bool has_larger_pages = model->arena->huge_pages && model->geometry.page_bytes < HUGE_PAGE_BYTES;
  return has_larger_pages ? model->numbering.lower_lines : 0;
}

// Each level gets the misses of the one above. The reuse distances come last, so that the real
// processor has time to fetch what they need; it has at hand what the repeats need.
static void simulate_levels(struct cache_model *model, struct thread_model *thread,
                            enum step step) {
  const struct passes *passes = model->passes;
  struct account *account = model->account;
  struct cache *levels[] = {&thread->levels[LEVEL_L1], &thread->levels[LEVEL_L2],
                            &model->last_level};
  struct selection *misses = model->fills.misses;
  passes->drop_repeats(levels[LEVEL_L1], &model->thinned.batch, &misses[LEVEL_L1]);
  reuse_prefetch(model->reuse, &misses[LEVEL_L1].batch);
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    passes->find_misses(levels[level], &misses[level > 0 ? level - 1 : 0], &misses[level]);
  passes->count_reuses(model->reuse, &model->thinned.batch, model->distances, &account->distances);
  for (size_t level = 0; level < LEVEL_COUNT; level++) {
    count_regions(model, &misses[level].batch, LINE_MASK,
                  account->tallies[step][TALLY_L1_MISSES + level]);
    account->conflict_misses[level] +=
        conflicts_count(levels[level], &model->thinned.batch, model->distances, &misses[level]);
  }
}

static void simulate_tlb(struct cache_model *model, struct thread_model *thread, enum step step) {
  struct selection *misses = &model->tlb_misses;
  model->passes->drop_repeats(&thread->tlb, &model->thinned.batch, misses);
  model->passes->find_misses(&thread->tlb, misses, misses);
  count_regions(model, &misses->batch, LINE_MASK, model->account->tallies[step][TALLY_TLB_MISSES]);
  fills_find_walks(&model->fills, misses, first_walked_line(model));
}

// A source serves the misses of its level that do not miss in the next one too.
static void count_fills(const struct passes *passes, struct fills *fills) {
  size_t demanded_beyond = 0, prefetched_beyond = 0;
  for (size_t level = LEVEL_COUNT; level-- > 0;) {
    struct access_batch *misses = &fills->misses[level].batch;
    size_t demanded = passes->count_range(misses, ~0U, 0, MOST_LINES);
    fills->demanded[level] = demanded - demanded_beyond;
    fills->prefetched[level] = misses->count - demanded - prefetched_beyond;
    demanded_beyond = demanded;
    prefetched_beyond = misses->count - demanded;
  }
}

// Until the first helper comes, all accesses have been the leader's.
static void add_helper(struct cache_model *model, size_t number) {
  if (!model->directory)
    model->directory = directory_create();
  model->threads[number] = thread_model_create(&model->geometry, model->arena);
  for (size_t level = 0; level < PRIVATE_LEVELS; level++) {
    level_add_twin(&model->threads[0]->levels[level], model->reuse);
    level_add_twin(&model->threads[number]->levels[level], NULL);
  }
  model->thread_limit = size_max(model->thread_limit, number + 1);
}

// Returns the weight of `waits`, or 0 if they add to no estimate.
static uint64_t time_buffer(struct cache_model *model, struct thread_model *thread,
                            const struct trace_buffer *buffer, enum step step) {
  bool is_beside = trace.thread > 0 && model->program_is_running;
  int timed = is_beside ? BESIDE_PROGRAM + counting_account(model) : model->charged;
  thread->counted_in[timed] = counting_account(model);
  thread->last_sampled = &thread->sampled[timed][step];
  uint64_t weight = sampling_add(thread->last_sampled, thread->core, &model->geometry.core, buffer,
                                 &model->all, &model->fills, model->waits);
  if (!is_beside)
    lap_add_turn(&model->lap, thread->last_sampled, model->all.count);
  return is_beside ? 0 : weight;
}

static void simulate(void *context, const struct trace_buffer *buffer, size_t count,
                     enum step step) {
  struct cache_model *model = context;
  lap_begin_turn(&model->lap, trace.thread, count == 0);
  bool is_typed = model->charged >= 0 && model->typed_accounts >> counting_account(model) & 1;
  if (model->ledger && !is_typed)
    type_ledger_skim(model->ledger, buffer, count);
  if (model->charged < 0 || count == 0)
    return;
  struct account *account = model->account = &model->accounts[counting_account(model)];
  if (!model->threads[trace.thread])
    add_helper(model, trace.thread);
  struct thread_model *thread = model->threads[trace.thread];
  const struct passes *passes = model->passes;
  if (!passes->number_lines(&model->numbering, buffer->entries, count, &model->all))
    buffer = number_without_strays(model, buffer, count);
  count_regions(model, &model->all, ~0U, account->tallies[step][TALLY_ACCESSES]);
  passes->drop_sure_hits(&model->all, thread->levels[LEVEL_L1].ways > 1 && thread->tlb.ways > 1,
                         &model->thinned);
  simulate_levels(model, thread, step);
  simulate_tlb(model, thread, step);
  count_fills(passes, &model->fills);
  if (model->directory) {
    directory_add_holder(model->directory, trace.thread, &model->fills.misses[LEVEL_L1].batch);
    directory_invalidate_copies(model->directory, trace.thread, buffer, &model->all,
                                model->threads);
  }
  uint64_t weight = time_buffer(model, thread, buffer, step);
  struct simulated_buffer simulated = {buffer,        model->all.count,   &model->thinned,
                                       &model->fills, &model->tlb_misses, model->waits,
                                       weight};
  if (is_typed)
    type_ledger_book(model->ledger, counting_account(model), &simulated);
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

struct cache_model *cache_model_create(const struct cache_geometry *geometry,
                                       const struct arena *arena, bool curves) {
  struct cache_model *model = memory_insist(aligned_alloc(HOST_LINE_BYTES, sizeof *model));
  memset(model, 0, sizeof *model);
  model->geometry = *geometry;
  model->curves = curves;
  model->arena = arena;
  model->charged = model->helpers_account = -1;
  model->numbering = number_arena(arena, geometry->line_bytes);
  model->passes = passes_for(ISA_AUTO);
  level_create(&model->last_level, geometry, LEVEL_LLC);
  model->threads[0] = thread_model_create(geometry, arena);
  model->thread_limit = 1;
  model->reuse = reuse_create(&model->numbering);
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
  for (size_t i = 0; i < model->thread_limit; i++)
    if (model->threads[i])
      thread_model_destroy(model->threads[i]);
  directory_destroy(model->directory);
  cache_destroy(&model->last_level);
  reuse_destroy(model->reuse);
  type_ledger_destroy(model->ledger);
  free(model);
}

void cache_model_book_types(struct cache_model *model, unsigned account_mask, size_t extra_words) {
  model->ledger = type_ledger_create(model->arena, extra_words);
  model->typed_accounts = account_mask;
}

// Brings the charged account up to date.
static void catch_up(struct cache_model *model) {
  trace_flush();
  lap_end(&model->lap);
  for (size_t i = 0; i < model->thread_limit; i++) {
    struct thread_model *thread = model->threads[i];
    if (thread && thread->last_sampled) {
      sampling_finish(thread->last_sampled, thread->core);
      thread->last_sampled = NULL;
    }
  }
}

void cache_model_empty(struct cache_model *model) {
  catch_up(model);
  for (size_t i = 0; i < model->thread_limit; i++)
    if (model->threads[i])
      thread_model_empty(model->threads[i], &model->geometry, model->arena);
  cache_empty(&model->last_level);
  reuse_empty(model->reuse);
}

void cache_model_charge(struct cache_model *model, int account) {
  catch_up(model);
  model->charged = account;
}

void cache_model_count_helpers_in(struct cache_model *model, int account) {
  model->helpers_account = account;
}

// The buffer holds only the program's accesses now, which this does not affect.
void cache_model_set_program_running(struct cache_model *model, bool is_running) {
  model->program_is_running = is_running;
}

static void add_estimates(const struct cache_model *model, size_t thread, unsigned account_mask,
                          struct core_estimate *sum) {
  for (int timed = 0; timed < SAMPLED_KINDS; timed++)
    for (size_t step = 0; step < STEP_COUNT; step++) {
      const struct sampled_work *work = &model->threads[thread]->sampled[timed][step];
      if (timed < BESIDE_PROGRAM && account_mask >> timed & 1)
        sampling_add_cycles(work, sum);
      if (account_mask >> model->threads[thread]->counted_in[timed] & 1)
        sampling_add_misses(work, sum);
    }
}

struct model_figures cache_model_figures(struct cache_model *model, unsigned account_mask) {
  catch_up(model);
  struct account sum = {0};
  struct core_estimate estimate = {0};
  for (size_t i = 0; i < MODEL_ACCOUNTS; i++)
    if (account_mask >> i & 1)
      account_add(&sum, &model->accounts[i]);
  for (size_t thread = 0; thread < model->thread_limit; thread++)
    if (model->threads[thread])
      add_estimates(model, thread, account_mask, &estimate);
  struct model_figures figures = account_figures(&sum, &estimate, &model->geometry, model->curves);
  if (!figures.reason && account_mask & model->typed_accounts)
    type_figures_add(&figures, type_ledger_bookings(model->ledger, account_mask));
  return figures;
}
