// Many depth-first walks that take turns. A walk, or lane, copies an object, prefetches its
// children and yields, so the lanes' misses overlap. It copies into a chunk of its own, so what it
// leaves is in depth-first order. An idle lane takes the oldest entry of another's stack, which is
// likely to be the most work. A lane whose objects lie next to each other does not yield, so in a
// heap that is already in order this is plain depth-first copying. The lanes are in lanes.c.
// With several threads, each has a set of lanes, and an idle thread steals from a busy one.
// Invariant: each slot in a copy that still refers to from-space waits with one thread's lanes, or
// in its offer to the others.
// Space: for each thread, that of dfs and a short stack for each lane; and the ends of chunks.
#include "collectors/copying/lanes.h"
#include "collectors/parallel/stealing.h"
#include "collectors/spaces/semispace.h"

enum { WORDS_FOR_A_LANE = 2048 }; // of space; a smaller heap has fewer lanes

struct interleaver {
  struct evacuation evacuation;
  size_t threads, most_lanes; // the second is for each thread
  size_t chunk_limit_words, expected_words;
  struct work_list overflow; // the leader's
  struct stealing *stealing; // NULL if there is one thread
  struct lanes *lanes;       // by thread
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct interleaver *self = (struct interleaver *)evacuation;
  size_t threads = self->threads = setting(settings, "threads");
  self->most_lanes = size_min(setting(settings, "lanes"), space_words / WORDS_FOR_A_LANE / threads);
  self->chunk_limit_words = setting(settings, "chunk") / WORD_BYTES;
  self->expected_words = space_words;
  size_t stack_words = self->most_lanes * LANE_STACK_WORDS;
  evacuation->fixed_bytes = threads * stack_words * WORD_BYTES;
  word *stacks = heap_take(heap, evacuation->fixed_bytes, REGION_WORK_LIST);
  size_t capacity = space_words + (threads > 1 ? heap->config.root_capacity : 0);
  if (!stacks || !heap_take_work_list(heap, capacity, &self->overflow) ||
      (threads > 1 && !(self->stealing = stealing_create(heap, threads, self->overflow, capacity))))
    return false;
  self->lanes = heap_take_state(heap, threads * sizeof *self->lanes);
  for (size_t i = 0; i < threads; i++)
    lanes_prepare(&self->lanes[i], self->most_lanes, stacks + i * stack_words,
                  self->stealing ? &self->stealing->workers[i].list : &self->overflow);
  return true;
}

// How many of `waiting` entries to give away. Each busy lane counts as an entry that stays. In long
// lists that is much of the work, and an uneven share would leave lanes idle.
static size_t fair_share(const struct lanes *self, size_t waiting) {
  return size_min(waiting, divide_up(waiting + self->busy, 2));
}

static void set_roots_aside(struct lanes *self) {
  const word *kept_end = self->roots_end - fair_share(self, (size_t)(self->roots_end - self->root));
  while (self->roots_end > kept_end)
    if (is_condemned(&self->spaces, load(--self->roots_end)))
      work_list_push(self->overflow, self->roots_end);
}

static void set_oldest_entries_aside(struct lanes *self) {
  for (struct lane *lane = self->lanes; lane < self->lanes + self->busy; lane++)
    if (!work_list_is_empty(&lane->stack))
      work_list_push(self->overflow, as_object(load(lane->stack.base++)));
}

// For lanes whose stacks are empty, as they are in lists.
static void set_lanes_aside(struct lanes *self) {
  for (size_t count = self->busy / 2; count > 0; count--)
    work_list_push(self->overflow, self->lanes[--self->busy].next.slot);
}

// Moves about half of the waiting work to the bottom of the overflow, for another thread to take.
// Returns how many entries that is.
static size_t set_half_aside(struct lanes *self) {
  if (!work_list_is_empty(self->overflow))
    return fair_share(self, work_list_length(self->overflow));
  set_roots_aside(self);
  if (work_list_is_empty(self->overflow))
    set_oldest_entries_aside(self);
  if (work_list_is_empty(self->overflow))
    set_lanes_aside(self);
  return work_list_length(self->overflow);
}

// A work_function.
static void run_lanes_and_share(void *context, struct worker *worker) {
  struct lanes *lanes = &((struct interleaver *)context)->lanes[worker->thread];
  while (lanes_have_work(lanes)) {
    size_t edges = has_company(worker) ? lanes_run_contested_round(lanes) : lanes_run_round(lanes);
    if (work_is_wanted(worker, edges))
      offer_work(worker, set_half_aside(lanes));
  }
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct interleaver *self = (struct interleaver *)evacuation;
  size_t count = size_min(self->most_lanes, chunks_affordable(evacuation) / self->threads);
  if (count * self->threads < 2) {
    copy_depth_first(evacuation, roots, root_count, self->overflow, FIRST_FIELD_FIRST);
    return;
  }
  struct chunk_supply supply = chunk_supply_begin(evacuation, self->threads, count * self->threads,
                                                  self->chunk_limit_words, self->expected_words);
  const struct evacuation before = *evacuation;
  for (size_t i = 0; i < self->threads; i++)
    lanes_begin(&self->lanes[i], count, supply, roots, i == 0 ? root_count : 0);
  if (self->stealing)
    stealing_run(self->stealing, run_lanes_and_share, self);
  else
    while (lanes_have_work(self->lanes))
      lanes_run_round(self->lanes);
  for (size_t i = 0; i < self->threads; i++)
    lanes_finish(&self->lanes[i]);
  self->expected_words = evacuation_words_since(evacuation, &before);
}

static const struct copier copier = {.state_bytes = sizeof(struct interleaver),
                                     .wastes_space = true,
                                     .reserve_share = 16,
                                     .prepare = prepare,
                                     .evacuate = evacuate,
                                     .parallel = &copier};

const struct collector dfs_interleaved_collector = {
    .about = {"dfs-interleaved",
              "depth-first walks that take turns, so that their misses overlap",
              {INTEGER_OPTION("lanes", "32", 1, MAX_LANES,
                              "walks at a time in each thread; fewer in small heaps"),
               SIZE_OPTION("chunk", "256K", 256, 1 << 30,
                           "the most to-space that a lane takes at a time"),
               COPYING_THREADS_OPTION}},
    SEMISPACE_COLLECTOR(copier),
};
