#include "harness/measure/model/core.h"

#include "harness/measure/model/branches.h"
#include "harness/measure/model/dependences.h"
#include "harness/measure/model/fetches.h"
#include "harness/measure/model/serial.h"

#include <stdlib.h>

// What changes with every access. core_run keeps a copy of it in registers.
struct progress {
  ticks issue, retire; // of the latest access
  uint32_t number;     // of the accesses that have entered the window
  size_t lanes;        // that have gone by since a vector access last began
  struct dependences dependences;
};

struct core {
  struct core_parameters parameters;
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
  core_reset(core, parameters, arena);
  return core;
}

void core_destroy(struct core *core) {
  free(core);
}

void core_reset(struct core *core, const struct core_parameters *parameters,
                const struct arena *arena) {
  *core = (struct core){.parameters = *parameters};
  core->progress.dependences = (struct dependences){
      .tables = &core->dependence_tables,
      .base = (uintptr_t)arena->base,
      .heap_words = (uint32_t)size_min(arena->lower_bytes / WORD_BYTES, UINT32_MAX),
      .window = (uint32_t)core->parameters.window};
  fetches_reset(&core->fetches, &core->parameters);
}

// Puts the wait for a level's latest miss down to its cause.
static void settle_latest(struct core *core, enum source source) {
  struct latest_miss *miss = &core->latest[source];
  bool serial = is_serial(miss);
  core->report.time[serial ? CAUSE_SERIAL : CAUSE_OVERLAPPED] += miss->waited;
  core->report.serial_misses += serial && source == FROM_MEMORY;
  miss->waited = 0;
  miss->is_alone = false;
}

// Returns when the request leaves the core.
static ticks start_miss(struct core *core, struct fill fill, ticks start) {
  struct request request = fetches_add(&core->fetches, fill, start);
  if (request.was_foreseen)
    return request.sent;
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
  core->report.time[CAUSE_PAGE_WALK] += for_walk;
  core->report.time[CAUSE_OVERLAPPED] += delay - for_walk - for_latest;
}

// A store or a prefetch only waits until its request has left: for its page walk, and for a slot.
static void blame_request(struct core *core, struct fill fill, ticks delay) {
  ticks for_walk = fill.needs_walk ? earlier_of(delay, core->fetches.walk) : 0;
  core->report.time[CAUSE_PAGE_WALK] += for_walk;
  core->report.time[CAUSE_OVERLAPPED] += delay - for_walk;
}

static ticks time_in_waits(const struct core *core) {
  ticks sum = 0;
  for (enum cause cause = CAUSE_COMPUTING + 1; cause < CAUSE_COUNT; cause++)
    sum += core->report.time[cause];
  for (enum source source = 0; source < SOURCE_COUNT; source++)
    sum += core->latest[source].waited;
  return sum;
}

struct core_report core_run(struct core *core, const struct trace_buffer *buffer,
                            const struct access_batch *lines, const struct fills *fills) {
  bool mispredicted[TRACE_CAPACITY];
  branches_predict(&core->predictor, buffer, lines->count, mispredicted);

  const ticks load_cost = ticks_of(core->parameters.access_cycles),
              lane_cost =
                  ticks_of(core->parameters.access_cycles / (double)core->parameters.vector_words),
              hit_latency = ticks_of((double)core->parameters.l1_cycles),
              restart = ticks_of((double)core->parameters.mispredict_cycles);
  core->report = (struct core_report){0};
  ticks earlier_waits = time_in_waits(core);
  struct progress now = core->progress;
  struct dependences *dependences = &now.dependences;
  const struct fill *fill = fills->items;
  for (size_t i = 0, count = lines->count; i < count; i++) {
    uintptr_t entry = buffer->entries[i];
    uint32_t address = word_address(dependences, entry), line = lines->accesses[i] & LINE_MASK;
    bool is_load = !(entry & (TRACE_PREFETCH | TRACE_STORE)), misses = line == fill->line;

    // The lanes of a vector share the cost of one access, and one place in the window.
    bool is_lane = entry & TRACE_LANE;
    ticks cost = (is_lane ? lane_cost : load_cost) * (is_load ? 1 : 2);
    now.issue += cost + (mispredicted[i] ? restart : 0);
    now.retire += cost;
    if (!is_lane || ++now.lanes == core->parameters.vector_words) {
      now.lanes = is_lane ? 0 : now.lanes;
      now.number++;
      now.issue =
          later_of(now.issue, core->retired[(now.number - dependences->window) % MOST_WINDOW]);
    }
    ticks known_at = address_known_at(dependences, address);
    if (misses)
      known_at = later_of(known_at, missing_address_known_at(dependences, address));
    ticks start = later_of(now.issue, known_at);

    if (is_load) {
      start = later_of(start, stores_allow_load_at(dependences, address, now.number));
      if (misses)
        start_miss(core, *fill++, start);
      const struct fetch *fetch = fetch_of(&core->fetches, line);
      ticks ready = later_of(start, fetch->line == line ? fetch->arrival : 0);
      ticks delay = ready - later_of(start, now.retire);
      if (delay > 0)
        blame_line(core, fetch, delay);
      note_loaded_value(dependences, address, buffer->values[i], ready + hit_latency);
      now.retire = later_of(now.retire, ready + hit_latency);
    } else {
      if (entry & TRACE_STORE)
        note_store(dependences, address, now.number, known_at);
      now.retire = later_of(now.retire, start);
      if (misses) {
        ticks sent = start_miss(core, *fill, start);
        if (sent > now.retire)
          blame_request(core, *fill, sent - now.retire);
        now.retire = later_of(now.retire, sent);
        fill++;
      }
    }
    core->retired[now.number % MOST_WINDOW] = now.retire;
  }
  core->report.time[CAUSE_COMPUTING] =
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
