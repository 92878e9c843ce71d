#include "harness/measure/counters/plan.h"

struct counters {
  const struct counter_source *source;
  struct event_group group;
  // Resetting does not clear what exited children have counted, so counts are differences.
  int64_t at_start[MAX_GROUP_EVENTS];
  struct sum {
    uint8_t metric, term_count, events[MAX_TERMS];
  } sums[MAX_METRICS];
  size_t sum_count;
};

// Metrics that share an event share its counter.
static uint8_t place_in_group(struct event_group *group, const struct event *event) {
  size_t place = 0;
  while (place < group->event_count && strcmp(group->events[place]->name, event->name) != 0)
    place++;
  if (place == group->event_count)
    group->events[group->event_count++] = event;
  return (uint8_t)place;
}

struct counters *counters_open(const struct counter_plan *plan, size_t pass, bool with_children,
                               struct error *error) {
  struct counters *counters = memory_zeroed(1, sizeof *counters);
  counters->group.with_children = with_children;
  for (size_t i = 0; i < plan->metric_count; i++) {
    const struct planned_metric *metric = &plan->metrics[i];
    if (metric->pass == NO_PASS || (size_t)metric->pass != pass)
      continue;
    counters->source = metric->source;
    struct sum *sum = &counters->sums[counters->sum_count++];
    *sum = (struct sum){.metric = (uint8_t)i, .term_count = (uint8_t)metric->term_count};
    for (size_t term = 0; term < metric->term_count; term++)
      sum->events[term] = place_in_group(&counters->group, &metric->terms[term]);
  }
  if (!counters->source)
    error_set(error, "pass %zu has no events", pass);
  else if (counters->source->open(&counters->group, error))
    return counters;
  counters_close(counters);
  return NULL;
}

struct counters *counters_open_for_thread(const struct counters *like, pid_t thread,
                                          struct error *error) {
  struct counters *counters = memory_zeroed(1, sizeof *counters);
  *counters = *like;
  counters->group.thread = thread;
  counters->group.descriptor_count = counters->group.missed_ns = 0;
  if (counters->source->open(&counters->group, error))
    return counters;
  counters_close(counters);
  return NULL;
}

bool counters_start(struct counters *counters, struct error *error) {
  return counters->source->start(&counters->group, error) &&
         counters->source->read(&counters->group, counters->at_start, error);
}

bool counters_read(struct counters *counters, int64_t values[MAX_METRICS], struct error *error) {
  int64_t totals[MAX_GROUP_EVENTS];
  if (!counters->source->read(&counters->group, totals, error))
    return false;
  for (const struct sum *sum = counters->sums; sum < counters->sums + counters->sum_count; sum++) {
    int64_t value = 0;
    for (size_t term = 0; term < sum->term_count; term++)
      value += totals[sum->events[term]] - counters->at_start[sum->events[term]];
    values[sum->metric] = value;
  }
  return true;
}

bool counters_stop(struct counters *counters, int64_t values[MAX_METRICS], struct error *error) {
  bool is_read = counters_read(counters, values, error);
  return counters->source->stop(&counters->group, is_read ? error : &(struct error){""}) && is_read;
}

void counters_close(struct counters *counters) {
  if (counters && counters->source)
    counters->source->close(&counters->group);
  free(counters);
}

double counters_read_ns(const struct counter_plan *plan, size_t pass, bool with_children,
                        struct error *error) {
  enum { BATCHES = 10, READS = 200 };
  struct counters *counters = counters_open(plan, pass, with_children, error);
  bool counts = counters && counters_start(counters, error);
  int64_t values[MAX_METRICS];
  double least_ns = INFINITY;
  for (int batch = 0; batch < BATCHES; batch++) {
    int64_t start_ns = clock_ns();
    for (int read = 0; counts && read < READS; read++)
      counts = counters_read(counters, values, error);
    least_ns = fmin(least_ns, (double)(clock_ns() - start_ns) / READS);
  }
  counters_close(counters);
  return counts ? least_ns : NAN;
}
