#include "harness/measure/model/core/core.h"

#include "harness/measure/model/core/branches.h"
#include "harness/measure/model/core/dependences.h"
#include "harness/measure/model/core/fetches.h"
#include "harness/measure/model/core/serial.h"

// What changes with every access. core_run keeps a copy of it in registers.
struct progress {
  ticks issue, retire; // of the latest access
  uint32_t number;     // of the accesses that have entered the window
  size_t lanes;        // that have gone by since a vector access last began
  struct dependences dependences;
};

struct core {
  size_t vector_words;
  ticks load_cost, lane_cost, mispredict_cost, hit_latency;
  struct progress progress;
  ticks retired[MOST_WINDOW]; // by number
  struct dependence_tables dependence_tables;
  struct branch_predictor predictor;
  struct fetches fetches;

  struct latest_miss latest[SOURCE_COUNT];
  struct core_report report; // so far
};

struct core *core_create(const struct core_parameters *parameters, const struct arena *arena) {
  struct core *core = memory_zeroed(1, sizeof *core);
  const double *values = parameters->values;
  core->vector_words = (size_t)values[CORE_VECTOR];
  core->load_cost = ticks_of(values[CORE_ACCESS]);
  core->lane_cost = ticks_of(values[CORE_ACCESS] / values[CORE_VECTOR]);
  core->mispredict_cost = ticks_of(values[CORE_MISPREDICT]);
  core->hit_latency = ticks_of(values[CORE_L1_HIT]);
  core->progress.dependences = (struct dependences){
      .tables = &core->dependence_tables,
      .base = (uintptr_t)arena->base,
      .heap_words = (uint32_t)size_min(arena->lower_bytes / WORD_BYTES, UINT32_MAX),
      .window = (uint32_t)values[CORE_WINDOW]};
  fetches_reset(&core->fetches, parameters);
  return core;
}

// Puts the wait for a level's latest miss down to its cause.
static void settle_latest(struct core *core, enum source source) {
  struct latest_miss *miss = &core->latest[source];
  bool serial = is_serial(miss);
  core->report.time[serial ? SPENT_SERIAL : SPENT_OVERLAPPED] += miss->waited;
  core->report.serial_misses += serial && source == FROM_MEMORY;
  miss->waited = 0;
  miss->is_alone = false;
}

// Returns when the request leaves the core.
static ticks start_miss(struct core *core, struct fill fill, ticks start) {
  struct request request = fetches_add(&core->fetches, fill, start);
  if (request.was_foreseen) {
    core->report.foreseen[fill.source] += !fill.is_prefetch;
    return request.sent;
  }
  ticks arrival = fetch_of(&core->fetches, fill.line)->arrival;
  bool is_alone = true;
  for (enum source source = 0; source < SOURCE_COUNT; source++)
    if (overlaps(&core->latest[source], request.sent, arrival)) {
      is_alone &= source < fill.source;
      core->latest[source].is_alone &= source > fill.source;
    }
  settle_latest(core, fill.source);
  core->latest[fill.source] = (struct latest_miss){fill.line, is_alone, request.sent, arrival};
  return request.sent;
}

// A page walk takes its share of any wait for the line. Of the rest, only the time for which the
// latest miss was in flight can be serial.
static void blame_line(struct core *core, const struct fetch *fetch, ticks delay) {
  ticks for_walk = delay * fetch->walk_share / UINT8_MAX, for_latest = 0;
  struct latest_miss *latest = &core->latest[fetch->source];
  if (is_part_of(latest, fetch->line))
    for_latest = earlier_of(delay - for_walk, later_of(fetch->arrival - latest->sent, 0));
  latest->waited += for_latest;
  core->report.time[SPENT_PAGE_WALK] += for_walk;
  core->report.time[SPENT_OVERLAPPED] += delay - for_walk - for_latest;
}

// A store or a prefetch only waits until its request has left: for its page walk, and for a slot.
static void blame_request(struct core *core, struct fill fill, ticks delay) {
  ticks for_walk = fill.needs_walk ? earlier_of(delay, core->fetches.walk) : 0;
  core->report.time[SPENT_PAGE_WALK] += for_walk;
  core->report.time[SPENT_OVERLAPPED] += delay - for_walk;
}

static ticks time_in_waits(const struct core *core) {
  ticks sum = 0;
  for (enum spent cause = SPENT_COMPUTING + 1; cause < SPENT_KINDS; cause++)
    sum += core->report.time[cause];
  for (enum source source = 0; source < SOURCE_COUNT; source++)
    sum += core->latest[source].waited;
  return sum;
}

struct timed_access {
  uint32_t address, line;
  ticks known_at;          // when its address is known, or 0
  const struct fill *fill; // NULL if it hits in L1
};

// The lanes of a vector share the cost of one access, and one place in the window.
ALWAYS_INLINE void issue(const struct core *core, struct progress *now, uintptr_t entry,
                         bool mispredicted) {
  bool is_lane = entry & TRACE_LANE;
  ticks cost = (is_lane ? core->lane_cost : core->load_cost) * (trace_is_load(entry) ? 1 : 2);
  now->issue += cost + (mispredicted ? core->mispredict_cost : 0);
  now->retire += cost;
  if (is_lane && ++now->lanes < core->vector_words)
    return;
  now->lanes = is_lane ? 0 : now->lanes;
  now->number++;
  now->issue =
      later_of(now->issue, core->retired[(now->number - now->dependences.window) % MOST_WINDOW]);
}

// These two return how long the access held the core up.

ALWAYS_INLINE ticks run_load(struct core *core, struct progress *now, struct timed_access access,
                             word value) {
  ticks start = later_of(later_of(now->issue, access.known_at),
                         stores_allow_load_at(&now->dependences, access.address, now->number));
  if (access.fill)
    start_miss(core, *access.fill, start);
  const struct fetch *fetch = fetch_of(&core->fetches, access.line);
  ticks ready = later_of(start, fetch->line == access.line ? fetch->arrival : 0);
  ticks delay = ready - later_of(start, now->retire);
  if (delay > 0)
    blame_line(core, fetch, delay);
  note_loaded_value(&now->dependences, access.address, value, ready + core->hit_latency);
  now->retire = later_of(now->retire, ready + core->hit_latency);
  return later_of(delay, 0);
}

ALWAYS_INLINE ticks run_store_or_prefetch(struct core *core, struct progress *now,
                                          struct timed_access access) {
  ticks start = later_of(now->issue, access.known_at);
  now->retire = later_of(now->retire, start);
  ticks sent = access.fill ? start_miss(core, *access.fill, start) : start;
  ticks delay = later_of(sent - now->retire, 0);
  if (access.fill && delay > 0)
    blame_request(core, *access.fill, delay);
  now->retire += delay;
  return delay;
}

struct core_report core_run(struct core *core, const struct trace_buffer *buffer,
                            const struct access_batch *lines, const struct fills *fills,
                            ticks *waits) {
  bool mispredicted[TRACE_CAPACITY];
  branches_predict(&core->predictor, buffer, lines->count, mispredicted);
  core->report = (struct core_report){0};
  ticks earlier_waits = time_in_waits(core);
  struct progress now = core->progress;
  struct fill fill_list[TRACE_CAPACITY + 1];
  fills_list(fills, fill_list);
  const struct fill *next_fill = fill_list;
  for (size_t i = 0, count = lines->count; i < count; i++) {
    uintptr_t entry = buffer->entries[i];
    issue(core, &now, entry, mispredicted[i]);
    struct timed_access access = {word_address(&now.dependences, entry),
                                  lines->accesses[i] & LINE_MASK};
    // Nothing enters L1 between two misses, so the next miss is the next access to its line.
    access.fill = access.line == next_fill->line ? next_fill++ : NULL;
    access.known_at = address_known_at(&now.dependences, access.address);
    if (access.fill)
      access.known_at =
          later_of(access.known_at, missing_address_known_at(&now.dependences, access.address));
    if (UNLIKELY(buffer->has_keys && buffer->keys[i]))
      access.known_at = later_of(access.known_at, key_known_at(&now.dependences, buffer->keys[i]));
    if (entry & TRACE_STORE)
      note_store(&now.dependences, access.address, now.number, access.known_at);
    waits[i] = trace_is_load(entry) ? run_load(core, &now, access, buffer->values[i])
                                    : run_store_or_prefetch(core, &now, access);
    core->retired[now.number % MOST_WINDOW] = now.retire;
  }
  // Computing is the time that the other causes leave.
  core->report.time[SPENT_COMPUTING] =
      now.retire - core->progress.retire - (time_in_waits(core) - earlier_waits);
  core->progress = now;
  return core->report;
}

struct core_report core_finish(struct core *core) {
  core->progress.issue = core->progress.retire;
  core->report = (struct core_report){0};
  for (enum source source = 0; source < SOURCE_COUNT; source++)
    settle_latest(core, source);
  return core->report;
}
