#include "harness/judge/floors.h"

// libgc calls its threads markers.
static bool counts_threads(const struct property *option) {
  return texts_are_equal(option->name, "threads") || texts_are_equal(option->name, "markers");
}

bool case_left_helpers_asleep(const struct result_case *entry) {
  return property_number(&entry->heap.others, "helper_wakings") == 0;
}

static struct properties other_options(const struct result_case *entry) {
  return LIST_WHERE(option, entry->spec.collector_options, !counts_threads(&option));
}

const struct result_case *one_thread_case(struct cases group, const struct result_case *entry) {
  if (!case_is_parallel(entry))
    return case_is_ok(entry) ? entry : NULL;
  struct properties wanted = other_options(entry);
  FOR_EACH (other, group) {
    struct properties options = other_options(other);
    if (case_is_ok(other) && !case_is_parallel(other) &&
        texts_are_equal(other->spec.collector_name, entry->spec.collector_name) &&
        properties_are_equal(&wanted, &options))
      return other;
  }
  return NULL;
}

struct ratio speed_up(struct cases group, const struct result_case *entry) {
  const struct result_case *alone = case_is_program(entry) ? NULL : one_thread_case(group, entry);
  return ratio_paired(alone ? alone->phases[PHASE_COLLECT].time_ns.samples : (struct doubles){0},
                      entry->phases[PHASE_COLLECT].time_ns.samples);
}
