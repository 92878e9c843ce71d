// Counts through PAPI, whose event set is one pinned group that is never multiplexed. It counts
// the calling thread alone; counter_plan_for_children says why.
#include "harness/measure/counters/source.h"

#include <papi.h>

enum { CPU_COMPONENT = 0 };

static bool succeeds(int status, const char *action, struct error *error) {
  if (status == PAPI_OK)
    return true;
  const char *words = PAPI_strerror(status);
  return FAIL(error, "PAPI cannot %s: %s", action, words ? words : "unknown error");
}

// PAPI has no fork handler: a child has to initialise it again.
bool papi_ready(struct error *error) {
  static pid_t initialised_in;
  if (initialised_in != getpid() || !PAPI_is_initialized()) {
    int version = PAPI_library_init(PAPI_VER_CURRENT);
    if (version != PAPI_VER_CURRENT)
      return FAIL(error, "it does not initialise, with status %d", version);
    initialised_in = getpid();
  }
  const PAPI_component_info_t *component = PAPI_get_component_info(CPU_COMPONENT);
  if (!component || component->disabled)
    return FAIL(error, "%s", component ? component->disabled_reason : "it has no CPU component");
  return true;
}

const char *papi_preset(size_t index) {
  static char names[PAPI_MAX_PRESET_EVENTS][PAPI_MAX_STR_LEN];
  bool exists = index < COUNT_OF(names) &&
                PAPI_event_code_to_name(PAPI_PRESET_MASK | (int)index, names[index]) == PAPI_OK;
  return exists ? names[index] : NULL;
}

size_t papi_direct_terms(const char *name, struct event terms[MAX_TERMS]) {
  struct error ignored;
  int code = 0;
  if (PAPI_event_name_to_code(name, &code) != PAPI_OK || !IS_PRESET(code))
    return perf_event_named(name, &terms[0], &ignored);
  PAPI_event_info_t preset;
  if (PAPI_get_event_info(code, &preset) != PAPI_OK || preset.count > MAX_TERMS ||
      (strcmp(preset.derived, "NOT_DERIVED") != 0 && strcmp(preset.derived, "DERIVED_ADD") != 0))
    return 0;
  for (size_t i = 0; i < preset.count; i++)
    if (!perf_event_named(preset.name[i], &terms[i], &ignored))
      return 0;
  return preset.count;
}

static bool papi_open(struct event_group *group, struct error *error) {
  group->papi_set = PAPI_NULL;
  if (group->with_children)
    return FAIL(error, "PAPI can lose a child process's counts without an error");
  if (group->thread)
    return FAIL(error, "PAPI counts only the calling thread");
  if (!papi_ready(error))
    return FAIL_IN(error, "PAPI is not usable");
  if (!succeeds(PAPI_create_eventset(&group->papi_set), "create an event set", error))
    return false;
  for (size_t i = 0; i < group->event_count; i++)
    if (!succeeds(PAPI_add_named_event(group->papi_set, group->events[i]->name), "add it", error))
      return FAIL_IN(error, "%s", group->events[i]->name);
  return true;
}

static bool papi_start(struct event_group *group, struct error *error) {
  return succeeds(PAPI_start(group->papi_set), "start the counters", error);
}

static bool papi_read(struct event_group *group, int64_t *totals, struct error *error) {
  long long values[MAX_GROUP_EVENTS];
  if (PAPI_read(group->papi_set, values) != PAPI_OK)
    return FAIL(error, COUNTERS_TAKEN);
  for (size_t i = 0; i < group->event_count; i++)
    totals[i] = values[i];
  return true;
}

static bool papi_stop(struct event_group *group, struct error *error) {
  long long values[MAX_GROUP_EVENTS];
  if (PAPI_stop(group->papi_set, values) != PAPI_OK)
    return FAIL(error, COUNTERS_TAKEN);
  return true;
}

// PAPI_stop gives up if its read fails, and a running set blocks every other. Resetting does not
// revive a lost group, so then only shutting PAPI down frees it.
static void papi_close(struct event_group *group) {
  if (group->papi_set == PAPI_NULL)
    return;
  long long values[MAX_GROUP_EVENTS];
  int state = 0;
  PAPI_state(group->papi_set, &state);
  if (state & PAPI_RUNNING && PAPI_stop(group->papi_set, values) != PAPI_OK) {
    PAPI_shutdown();
    return;
  }
  PAPI_cleanup_eventset(group->papi_set);
  PAPI_destroy_eventset(&group->papi_set);
}

const struct counter_source papi_source = {"papi",    papi_open, papi_start,
                                           papi_read, papi_stop, papi_close};
