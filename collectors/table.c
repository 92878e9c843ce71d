#include "collectors/runtime/collector.h"

#include "base/pool.h"

#include <stdlib.h>
#include <string.h>

// A line here, and a file that defines NAME_collector, is all that a new collector needs.
#define EACH_COLLECTOR(X)                                                                          \
  X(none)                                                                                          \
  X(cheney)                                                                                        \
  X(dfs)                                                                                           \
  X(hot_cold)                                                                                      \
  X(vector)                                                                                        \
  X(cheney_prefetch)                                                                               \
  X(vector_tuned)                                                                                  \
  X(dfs_interleaved)                                                                               \
  X(hierarchical)                                                                                  \
  X(generational)                                                                                  \
  X(concurrent)                                                                                    \
  X(mark_sweep)                                                                                    \
  X(snapshot)                                                                                      \
  X(immix)                                                                                         \
  X(two_finger)                                                                                    \
  X(lisp2)                                                                                         \
  X(threaded)                                                                                      \
  X(compressor)                                                                                    \
  X(refcount)                                                                                      \
  X(reference_sweep)                                                                               \
  X(boehm)                                                                                         \
  X(malloc)                                                                                        \
  X(first_touch)                                                                                   \
  X(shuffle)

#define DECLARE(name) extern const struct collector name##_collector;
#define LIST(name) &name##_collector,

EACH_COLLECTOR(DECLARE)
const struct collector *const built_in_collectors[] = {EACH_COLLECTOR(LIST) NULL};
const struct collector *const *collector_table = built_in_collectors;

static size_t collector_count(void) {
  size_t count = 0;
  while (collector_table[count])
    count++;
  return count;
}

void collector_table_add(const struct collector *collector) {
  size_t count = collector_count();
  const struct collector **longer = pool_take(count + 2, sizeof(void *));
  memcpy(longer, collector_table, count * sizeof(void *));
  longer[count] = collector;
  collector_table = longer;
}

const struct collector *collector_parse(const char *text, struct settings *settings,
                                        struct error *error) {
  const struct component **components = memory_zeroed(collector_count() + 1, sizeof(void *));
  for (size_t i = 0; collector_table[i]; i++)
    components[i] = &collector_table[i]->about;
  size_t index = 0;
  bool found = component_parse(text, components, "collector", &index, settings, error);
  free(components);
  return found ? collector_table[index] : NULL;
}

const struct option_spec *collector_threads_option(const struct settings *settings) {
  for (size_t i = 0; i < component_option_count(settings->component); i++) {
    const struct option_spec *option = &settings->component->options[i];
    if (strcmp(option->name, "threads") == 0 || strcmp(option->name, "markers") == 0)
      return option;
  }
  return NULL;
}

size_t collector_threads(const struct settings *settings) {
  const struct option_spec *option = collector_threads_option(settings);
  return option ? setting(settings, option->name) : 1;
}

size_t collector_all_threads(const struct collector *collector, const struct settings *settings) {
  return collector_threads(settings) + ((collector->traits & TRAIT_CONCURRENT) != 0);
}
