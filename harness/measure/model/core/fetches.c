#include "harness/measure/model/core/fetches.h"

// A miss continues a stream if one of the last FOLLOWED_MISSES was at most NEIGHBOUR_LINES behind
// it. With each miss the prefetcher gets RAMP_LINES further ahead, up to its limit.
enum { FOLLOWED_MISSES = 64, NEIGHBOUR_LINES = 4, RAMP_LINES = 3 };

void fetches_reset(struct fetches *self, const struct core_parameters *parameters) {
  const double *values = parameters->values;
  *self =
      (struct fetches){.walk = ticks_of(values[CORE_PAGE_WALK]),
                       .stream_lines = (size_t)values[CORE_STREAM],
                       .slot_count = (size_t)values[CORE_IN_FLIGHT],
                       .count = FOLLOWED_MISSES,  // so that the empty places are too old to follow
                       .stride.line = NO_ACCESS}; // so that the first miss continues no stride
  for (enum source source = 0; source < SOURCE_COUNT; source++)
    self->latencies[source] = ticks_of(source_cycles(parameters, source) - values[CORE_L1_HIT]);
}

// What a miss follows. Without a run, it follows nothing.
struct lead {
  int run;
  size_t lines; // how many the prefetcher has to fetch from there on
  ticks arrival;
};

// `direction` is 1 for a stream that goes up, and -1 for one that goes down.
ALWAYS_INLINE bool find_neighbour(struct fetches *self, uint32_t line, int direction, int distance,
                                  struct lead *lead) {
  uint32_t behind = line - (uint32_t)(direction * distance);
  const struct fetch *fetch = fetch_of(self, behind);
  if (!((fetch->line == behind) & (self->count - fetch->number <= FOLLOWED_MISSES) &
        (fetch->run * direction >= 0)))
    return false;
  int run = abs(fetch->run) < INT16_MAX ? fetch->run + direction : fetch->run;
  *lead = (struct lead){run, (size_t)distance, fetch->arrival};
  return true;
}

static struct lead follow_stream(struct fetches *self, uint32_t line) {
  struct lead lead = {0};
#pragma GCC unroll 4
  for (int distance = 1; distance <= NEIGHBOUR_LINES; distance++)
    if (find_neighbour(self, line, 1, distance, &lead) ||
        find_neighbour(self, line, -1, distance, &lead))
      break;
  return lead;
}

// A stride in bytes need not be a whole number of lines, so it may differ by one from miss to miss.
static struct lead follow_stride(struct stride *stride, uint32_t line, size_t longest_run) {
  int64_t lines = (int64_t)line - stride->line;
  stride->run = llabs(lines - stride->lines) <= 1 ? size_min(stride->run + 1, longest_run) : 0;
  stride->line = line;
  stride->lines = lines;
  return (struct lead){(int)stride->run, 1, stride->arrival};
}

// A prefetcher that is n lines ahead delivers n lines in each latency. It leaves them in L2.
static ticks prefetched_arrival(const struct fetches *self, struct lead lead, ticks latency,
                                ticks sent) {
  size_t ahead = size_min((size_t)abs(lead.run) * RAMP_LINES, self->stream_lines);
  ticks arrival = lead.arrival + (uint32_t)latency / (uint32_t)ahead +
                  (ticks)(lead.lines - 1) * ((uint32_t)latency / (uint32_t)self->stream_lines);
  return earlier_of(later_of(arrival, sent + self->latencies[FROM_L2]), sent + latency);
}

// Waits for the next of several units, keeps it for `duration`, and returns when that began.
ALWAYS_INLINE ticks occupy(ticks *units, size_t count, size_t *next, ticks from, ticks duration) {
  ticks begin = later_of(from, units[*next]);
  units[*next] = begin + duration;
  *next = *next + 1 == count ? 0 : *next + 1;
  return begin;
}

struct request fetches_add(struct fetches *self, struct fill fill, ticks start) {
  ticks translated = start, latency = self->latencies[fill.source];
  if (fill.needs_walk)
    translated =
        occupy(self->walkers, PAGE_WALKERS, &self->next_walker, start, self->walk) + self->walk;
  self->count++;
  struct lead stream = follow_stream(self, fill.line);
  struct lead lead =
      stream.run ? stream : follow_stride(&self->stride, fill.line, self->stream_lines);

  ticks sent = lead.run
                   ? translated
                   : occupy(self->slots, self->slot_count, &self->next_slot, translated, latency);
  ticks arrival = lead.run ? prefetched_arrival(self, lead, latency, sent) : sent + latency;
  if (!stream.run)
    self->stride.arrival = arrival;
  ticks walk_share = fill.needs_walk ? UINT8_MAX * (translated - start) / (arrival - start) : 0;
  *fetch_of(self, fill.line) = (struct fetch){fill.line,   self->count,         (int16_t)stream.run,
                                              fill.source, (uint8_t)walk_share, arrival};
  return (struct request){sent, lead.run != 0};
}
