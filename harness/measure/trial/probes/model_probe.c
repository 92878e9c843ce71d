// Has the cache model count each phase, and each part of a program, into the account of that
// number.
#include "harness/measure/trial/meter.h"

static void activity_changed(struct meter *meter, enum activity from, enum activity to) {
  cache_model_set_program_running(meter->model, to == ACTIVITY_MUTATING);
  if (meter_changes_part(meter, from, to))
    cache_model_charge(meter->model, to == ACTIVITY_MUTATING ? PHASE_MUTATE : PHASE_COLLECT);
}

static bool start(struct meter *meter) {
  if (!meter->model)
    return false;
  if (meter->empties_model && !phase_is_repeated(meter->phase))
    cache_model_empty(meter->model);
  cache_model_charge(meter->model,
                     (int)(meter->phase == PHASE_TOTAL ? PHASE_MUTATE : meter->phase));
  cache_model_count_helpers_in(meter->model, (int)meter_collection(meter));
  cache_model_set_program_running(meter->model, true);
  meter_listen(meter, activity_changed);
  return true;
}

static void stop(struct meter *meter) {
  cache_model_charge(meter->model, -1);
}

const struct probe model_probe = {start, stop};
