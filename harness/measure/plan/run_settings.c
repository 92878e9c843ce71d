#include "harness/measure/plan/run_settings.h"

#include "base/options.h"

enum { MAX_REPEAT = 100000 };

const char *const counter_mode_names[] = {"auto", "hardware", "model", "both", "none", NULL};
const char *const cache_state_names[] = {"cold", "warm", NULL};
static const char *const paper_names[] = {"appel-bendiksen", "tian", "reference-sweep", NULL};

static bool read_choice(const struct suite *suite, enum suite_key key, const char *otherwise,
                        const char *const *names, size_t *index, struct error *error) {
  return parse_name(suite_text(suite, key, otherwise), names, "value", index, error) ||
         suite_blame(&suite->values[key], error);
}

bool run_settings_read(struct run_settings *settings, const struct suite *suite,
                       struct error *error) {
  const struct suite_value *values = suite->values;
  size_t counters = 0, cache_state = 0, huge_pages = 0, curves = 0;
  if (!read_choice(suite, SUITE_COUNTERS, "auto", counter_mode_names, &counters, error) ||
      !read_choice(suite, SUITE_CACHE_STATE, "cold", cache_state_names, &cache_state, error) ||
      !read_choice(suite, SUITE_HUGE_PAGES, "on", switch_names, &huge_pages, error) ||
      !read_choice(suite, SUITE_CURVES, "on", switch_names, &curves, error))
    return false;
  *settings =
      (struct run_settings){.counters = (enum counter_mode)counters,
                            .events = pool_take(values[SUITE_EVENTS].count + 1, sizeof(char *)),
                            .cache_state = (enum cache_state)cache_state,
                            .huge_pages = huge_pages,
                            .curves = curves};
  for (size_t i = 0; i < values[SUITE_EVENTS].count; i++)
    settings->events[i] = values[SUITE_EVENTS].items[i];
  for (size_t i = 0, paper = 0; i < values[SUITE_PAPERS].count; i++)
    if (!parse_name(values[SUITE_PAPERS].items[i], paper_names, "paper", &paper, error))
      return suite_blame(&values[SUITE_PAPERS], error);
  if (!parse_integer(suite_text(suite, SUITE_SEED, "1"), 0, INT64_MAX, &settings->seed, error))
    return suite_blame(&values[SUITE_SEED], error);
  if (!parse_integer(suite_text(suite, SUITE_REPEAT, "7"), 1, MAX_REPEAT, &settings->repeat, error))
    return suite_blame(&values[SUITE_REPEAT], error);
  if (!parse_real(suite_text(suite, SUITE_TIMEOUT, "600"), 0.001, 1e9, &settings->timeout_s, error))
    return suite_blame(&values[SUITE_TIMEOUT], error);
  return cache_geometry_parse(suite_text(suite, SUITE_CACHE, "reference"), &settings->geometry,
                              error) ||
         suite_blame(&values[SUITE_CACHE], error);
}
