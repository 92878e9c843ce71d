// The leader's hardware counters. In a program they are also read at both ends of each
// interruption, to split the counts between mutating and collecting.
#include "harness/measure/trial/meter.h"

// A pass leaves the metrics of other passes at zero, so adding keeps them.
void meter_add_counts(struct meter *meter, const int64_t *counts, const int64_t *collecting) {
  int64_t(*values)[QUANTITY_COUNT] = meter->sample->values;
  for (size_t i = 0; i < MAX_METRICS; i++) {
    values[meter->phase][FIRST_METRIC + i] += counts[i];
    if (meter->phase == PHASE_TOTAL) {
      values[PHASE_COLLECT][FIRST_METRIC + i] += collecting[i];
      values[PHASE_MUTATE][FIRST_METRIC + i] += counts[i] - collecting[i];
    }
  }
}

// Keeps the first error. What a helper counts in a program is no part of the mutator's phase.
void meter_lose_counts(struct meter *meter, bool of_leader, const struct error *error) {
  if (!meter->lost_phases)
    meter->error = *error;
  meter->lost_phases |= 1U << meter->phase;
  if (meter->phase == PHASE_TOTAL)
    meter->lost_phases |= 1U << PHASE_COLLECT | (unsigned)of_leader << PHASE_MUTATE;
  meter->counts.is_whole &= !of_leader;
}

static void activity_changed(struct meter *meter, enum activity from, enum activity to) {
  if (!meter_changes_part(meter, from, to) || !meter->counts.is_whole)
    return;
  bool resumes = to == ACTIVITY_MUTATING;
  int64_t counts[MAX_METRICS] = {0};
  struct error error;
  if (!counters_read(meter->counters, resumes ? counts : meter->counts.at_pause, &error))
    meter_lose_counts(meter, true, &error);
  for (size_t i = 0; resumes && i < MAX_METRICS; i++)
    meter->counts.in_pauses[i] += counts[i] - meter->counts.at_pause[i];
}

static bool start(struct meter *meter) {
  if (!meter->counters)
    return false;
  if (meter->phase == PHASE_TOTAL)
    meter_listen(meter, activity_changed);
  meter->counts.is_whole = true;
  struct error error;
  if (!counters_start(meter->counters, &error))
    meter_lose_counts(meter, true, &error);
  return true;
}

static void stop(struct meter *meter) {
  int64_t counts[MAX_METRICS] = {0};
  struct error error;
  if (!counters_stop(meter->counters, counts, &error))
    meter_lose_counts(meter, true, &error);
  meter_add_counts(meter, counts, meter->counts.in_pauses);
}

const struct probe counter_probe = {start, stop};
