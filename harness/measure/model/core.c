#include "harness/measure/model/core.h"

#include "harness/measure/model/branches.h"
#include "harness/measure/model/dependences.h"
#include "harness/measure/model/fetches.h"
#include "harness/measure/model/serial.h"

#include <stdlib.h>
#include <string.h>

// What changes with every access. core_run keeps a copy of it in registers.
struct progress {
  ticks issue, retire; // of the latest access
  uint32_t number;     // of the accesses that have entered the window
  size_t lanes;        // that have gone by since a vector access last began
  struct dependences dependences;
};

struct core {
  struct core_parameters parameters;
  const struct arena *arena;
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
  core->parameters = *parameters;
  core->arena = arena;
  core_empty(core);
  return core;
}

void core_destroy(struct core *core) {
  free(core);
}

void core_empty(struct core *core) {
  memset(&core->progress, 0, sizeof *core - offsetof(struct core, progress));
  core->progress.dependences = (struct dependences){
      .tables = &core->dependence_tables,
      .base = (uintptr_t)core->arena->base,
      .heap_words = (uint32_t)size_min(core->arena->lower_bytes / WORD_BYTES, UINT32_MAX),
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
  struct latest_miss *latest = &core->latest[fill.source];
  ticks arrival = fetch_of(&core->fetches, fill.line)->arrival;
  bool is_alone = !overlaps(latest, request.sent, arrival);
  latest->is_alone &= is_alone;
  settle_latest(core, fill.source);
  *latest = (struct latest_miss){fill.line, is_alone, request.sent, arrival};
  return request.sent;
}

// A page walk takes its share of any wait for the line, and the miss takes the rest.
static void blame_line(struct core *core, const struct fetch *fetch, ticks delay) {
  ticks for_walk = delay * fetch->walk_share / UINT8_MAX;
  core->report.time[CAUSE_PAGE_WALK] += for_walk;
  struct latest_miss *latest = &core->latest[fetch->source];
  *(is_part_of(latest, fetch->line) ? &latest->waited : &core->report.time[CAUSE_OVERLAPPED]) +=
      delay - for_walk;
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
  branches_predict(&core->predictor, buffer->entries, lines->count, mispredicted);

  const ticks load_cost = ticks_of(core->parameters.access_cycles),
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

    // All the lanes of a vector share one place in the window, and pay for one access.
    if (!(entry & TRACE_LANE) || ++now.lanes == core->parameters.vector_words) {
      ticks cost = is_load ? load_cost : 2 * load_cost;
      now.lanes = entry & TRACE_LANE ? 0 : now.lanes;
      ticks room = core->retired[(++now.number - dependences->window) % MOST_WINDOW];
      now.issue = later_of(now.issue + cost + (mispredicted[i] ? restart : 0), room);
      now.retire += cost;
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
