#include "harness/measure/session/steps.h"

#include "harness/measure/load/attempt.h"
#include "harness/measure/load/audit.h"
#include "harness/measure/load/load.h"

// Each spelling of a collector or workload is screened once, however many groups it is in.
struct screening {
  const struct component *component;
  const char *text;
  bool is_done;
  const char *model_fault;
  struct small_failure failure;
  size_t untried_bytes; // the least size of graph that has not been tried
};

static struct screening *screening_of(const struct component *component, const char *text) {
  static struct { LIST_OF(struct screening *); } all;
  FOR_EACH (entry, all)
    if (entry->component == component && strcmp(entry->text, text) == 0)
      return entry;
  struct screening *screening = pool_take(1, sizeof *screening);
  *screening = (struct screening){component, pool_text(text), .untried_bytes = SMALLEST_SIZE};
  LIST_ADD(&all, screening);
  return screening;
}

static void try_graphs_up_to(struct screening *screening, size_t bytes, uint64_t seed) {
  if (screening->failure.fault)
    return;
  screening->failure = small_failure_find(screening->text, screening->untried_bytes, bytes, seed);
  while (screening->untried_bytes <= bytes)
    screening->untried_bytes *= 2;
}

static void audit(struct screening *screening, bool (*passes)(const char *, struct error *)) {
  struct error error;
  if (passes(screening->text, &error))
    return;
  screening->model_fault = pool_utf8(error.message);
  print_warning("%s gets no figures from the model: %s", screening->text, error.message);
}

static void screen_collector(const struct run_environment *environment,
                             struct collector_choice *choice) {
  struct screening *screening = screening_of(&choice->collector->about, choice->text);
  if (!screening->is_done) {
    const struct small_failure *failure = &screening->failure;
    try_graphs_up_to(screening, SMALL_GRAPH_BYTES, environment->settings->seed);
    if (failure->fault)
      print_warning("%s goes wrong on %s: %s. See it with: %s", choice->text, failure->graph,
                    failure->fault, failure->command);
    if (environment->uses_model)
      audit(screening, audit_collector);
  }
  screening->is_done = true;
  choice->model_fault = screening->model_fault;
}

static void screen_workload(struct workload_choice *choice) {
  struct screening *screening = screening_of(&choice->workload->about, choice->text);
  if (!screening->is_done)
    audit(screening, audit_workload);
  screening->is_done = true;
  choice->model_fault = screening->model_fault;
}

void screen_group(const struct run_environment *environment, const struct group *group) {
  if (environment->uses_model && loaded_file_of(&group->workload->workload->about))
    screen_workload(group->workload);
  FOR_EACH_POINTER (choice, group->collectors)
    if (loaded_file_of(&choice->collector->about))
      screen_collector(environment, choice);
}

// A case that timed out may only have been slow, so it is not worth a longer search.
void screen_failed_case(const struct run_environment *environment, const struct group *group,
                        const struct collector_choice *choice, struct result_case *entry) {
  if (!loaded_file_of(&choice->collector->about))
    return;
  struct screening *screening = screening_of(&choice->collector->about, choice->text);
  if (entry->status == CASE_FAILED && group_kind(group)->has_layout)
    try_graphs_up_to(screening, size_min(group->size, LARGEST_TRIED_BYTES),
                     environment->settings->seed);
  const struct small_failure *failure = &screening->failure;
  if (failure->fault)
    entry->reason = pool_utf8(
        pool_format("%s. The smallest built-in graph that shows a fault is %s; see it with: %s",
                    entry->reason, failure->graph, failure->command));
}
