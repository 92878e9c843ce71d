#include "harness/measure/model/core/sampling.h"

// In accesses. The samples thin out gradually, so that work of any length has many of them.
enum { SAMPLE = 4096, WARM_UP = 2048, THINNING = 32768 };

// The gaps vary, so that the samples cannot fall into step with a loop.
static void plan_next_sample(struct sampled_work *work, size_t sampling) {
  work->weight = size_min(size_max(work->accesses / THINNING, 1), sampling);
  uint64_t mean_gap = (work->weight - 1) * SAMPLE;
  work->sample_begin = work->accesses + mean_gap / 2 + random_below(&work->random, mean_gap + 1);
  work->sample_end = 0;
}

static void add_report(struct sampled_work *work, struct core_report report) {
  for (enum spent cause = 0; cause < SPENT_KINDS; cause++)
    work->unsettled[cause].sampled += (double)work->weight * (double)report.time[cause];
  work->serial_misses.sampled += (double)(work->weight * report.serial_misses);
  for (enum source source = 0; source < SOURCE_COUNT; source++)
    work->foreseen[source].sampled += (double)(work->weight * report.foreseen[source]);
}

static void add_basis(struct scaled_figure *figure, size_t basis, uint64_t weight) {
  figure->basis += (double)basis;
  figure->sampled_basis += (double)(weight * basis);
}

uint64_t sampling_add(struct sampled_work *work, struct core *core,
                      const struct core_parameters *parameters, const struct trace_buffer *buffer,
                      const struct access_batch *lines, const struct fills *fills, ticks *waits) {
  if (work->accesses == 0 || (work->sample_end && work->accesses >= work->sample_end))
    plan_next_sample(work, (size_t)parameters->values[CORE_SAMPLING]);
  bool is_timed = work->accesses >= work->sample_begin;
  if (is_timed && !work->sample_end)
    work->sample_end = work->accesses + SAMPLE;
  if (work->accesses + WARM_UP >= work->sample_begin) {
    struct core_report report = core_run(core, buffer, lines, fills, waits);
    if (is_timed)
      add_report(work, report);
  }
  work->accesses += lines->count;

  uint64_t weight = is_timed ? work->weight : 0;
  size_t latencies = 0;
  for (enum source source = 0; source < SOURCE_COUNT; source++) {
    size_t count = fills->demanded[source] + fills->prefetched[source];
    latencies += count * (size_t)source_cycles(parameters, source);
    add_basis(&work->foreseen[source], fills->demanded[source], weight);
    work->prefetched[source] += fills->prefetched[source];
  }
  add_basis(&work->unsettled[SPENT_COMPUTING], lines->count, weight);
  add_basis(&work->unsettled[SPENT_SERIAL], latencies, weight);
  add_basis(&work->unsettled[SPENT_OVERLAPPED], latencies, weight);
  add_basis(&work->unsettled[SPENT_PAGE_WALK], fills->walks, weight);
  add_basis(&work->serial_misses, fills->demanded[FROM_MEMORY] + fills->prefetched[FROM_MEMORY],
            weight);
  return weight;
}

void sampling_settle(struct sampled_work *work, double share) {
  for (enum spent cause = 0; cause < SPENT_KINDS; cause++) {
    struct scaled_figure *time = &work->time[cause], *unsettled = &work->unsettled[cause];
    time->sampled += share * unsettled->sampled;
    time->sampled_basis += share * unsettled->sampled_basis;
    time->basis += share * unsettled->basis;
    *unsettled = (struct scaled_figure){0};
  }
  work->latest_share = share;
}

void sampling_finish(struct sampled_work *work, struct core *core) {
  struct core_report report = core_finish(core);
  if (work->sample_end)
    add_report(work, report);
  sampling_settle(work, work->latest_share);
}

static double scaled(const struct scaled_figure *figure) {
  return figure->sampled_basis > 0 ? figure->sampled * (figure->basis / figure->sampled_basis)
                                   : figure->sampled;
}

void sampling_add_cycles(const struct sampled_work *work, struct core_estimate *sum) {
  for (enum spent cause = 0; cause < SPENT_KINDS; cause++)
    sum->cycles[cause] += (uint64_t)llround(scaled(&work->time[cause]) / TICKS_IN_A_CYCLE);
}

// For a figure that counts some of the things that its basis counts.
static uint64_t scaled_count(const struct scaled_figure *figure) {
  return (uint64_t)llround(fmin(scaled(figure), figure->basis));
}

void sampling_add_misses(const struct sampled_work *work, struct core_estimate *sum) {
  sum->serial_misses += scaled_count(&work->serial_misses);
  for (enum source source = 0; source < SOURCE_COUNT; source++) {
    uint64_t foreseen = scaled_count(&work->foreseen[source]);
    sum->fills[COVER_EXPOSED][source] += (uint64_t)work->foreseen[source].basis - foreseen;
    sum->fills[COVER_PREFETCHED][source] += work->prefetched[source];
    sum->fills[COVER_SEQUENTIAL][source] += foreseen;
  }
}
