#include "harness/measure/trial/lone_trial.h"

// All that a trial rests on. Its members point to each other.
struct lone_trial {
  struct collector_choice collector;
  struct workload_choice workload;
  struct group group;
  struct run_settings settings;
  struct run_environment environment;
  struct fixture fixture;
  struct trial trial;
};

static bool choose(struct lone_trial *self, const struct lone_case *lone_case) {
  *self = (struct lone_trial){
      .group = {&self->workload, lone_case->size, {HEAP_DEFAULT}, {PRESENT, &self->collector, 1}},
      .settings = {.seed = lone_case->seed, .cache_state = CACHE_WARM},
      .environment = {&self->settings, .spare_cpu = -1},
      .trial = {&self->fixture, &self->collector, CASE_SKIPPED}};
  struct error *error = &self->trial.reason;
  return collector_choose(&self->collector, lone_case->collector, error) &&
         workload_choose(&self->workload, lone_case->workload, NULL, error) &&
         group_fits_in_memory(&self->group, error);
}

// A file that cannot be used is bad input, but a workload that goes wrong has failed.
static bool begin(struct lone_trial *self) {
  if (fixture_create(&self->fixture, &self->environment, &self->group, &self->trial.reason) &&
      fixture_take_memory(&self->fixture, &self->trial.reason))
    return trial_begin(&self->trial);
  return trial_stop(&self->trial, IS_PRESENT(self->workload.source) ? CASE_SKIPPED : CASE_FAILED);
}

static enum case_status finish(struct lone_trial *self, struct error *error) {
  fixture_destroy(&self->fixture);
  graph_destroy(&self->workload.graph);
  if (self->trial.status != CASE_OK)
    *error = self->trial.reason;
  return self->trial.status;
}

enum case_status lone_trial_place(const struct lone_case *lone_case, struct graph *graph,
                                  struct placements *placements, struct error *error) {
  struct lone_trial self;
  *placements = (struct placements){0};
  if (choose(&self, lone_case) &&
      (group_kind(&self.group)->has_layout ||
       FAIL(&self.trial.reason, "'%s' is a %s, and only a graph has a layout", lone_case->workload,
            group_kind(&self.group)->name))) {
    source_warn(&self.workload);
    const struct settings *options = &self.workload.settings;
    if (setting_given(options, "churn") ||
        (setting_given(options, "age") && setting(options, "age")))
      print_warning(
          "this is the first collection; for the aged heap, use 'gclab plot --kind heap-map'");
    if (begin(&self))
      graph_trial_place(&self.trial, placements);
  }
  *graph = self.fixture.graph;
  self.fixture.graph = (struct graph){0};
  return finish(&self, error);
}

enum case_status lone_trial_run(const struct lone_case *lone_case, const struct engine *engine,
                                struct meter *meter, struct error *error) {
  enum { MOST_STRESSED_VISITS = 200000000 };
  struct lone_trial self;
  if (choose(&self, lone_case) && begin(&self)) {
    const struct demand *demand = &self.fixture.demand;
    self.trial.is_stressed =
        lone_case->stress &&
        (double)demand->allocated_objects * (double)demand->live_objects <= MOST_STRESSED_VISITS;
    trial_kind(&self.trial)->run(&self.trial, engine ?: trial_engine(&self.trial), meter);
  }
  return finish(&self, error);
}
