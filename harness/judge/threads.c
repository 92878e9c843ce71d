#include "harness/judge/floors.h"

#include "harness/result/identity.h"

// libgc calls its threads markers.
static bool counts_threads(const struct property *option) {
  return texts_are_equal(option->name, "threads") || texts_are_equal(option->name, "markers");
}

bool case_left_helpers_asleep(const struct result_case *entry) {
  return property_number(&entry->heap.others, "helper_wakings") == 0;
}

// All that tells one collector from another, but for its threads.
static const char *collector_key(const struct result_case *entry) {
  struct properties others =
      LIST_WHERE(option, entry->spec.collector_options, !counts_threads(&option));
  return pool_format("%s\n%s", entry->spec.collector_name, options_key(others));
}

struct one_thread_cases one_thread_cases_of(struct cases group) {
  struct one_thread_cases index = {
      .with_floor = LIST_FIND(entry, cases_for_access_floors(group), !case_is_parallel(entry))};
  FOR_EACH (entry, group)
    if (case_is_ok(entry) && !case_is_parallel(entry))
      ADD_UNDER_KEY(&index.by_collector, collector_key(entry), entry);
  return index;
}

const struct result_case *one_thread_case(const struct one_thread_cases *index,
                                          const struct result_case *entry) {
  if (!case_is_parallel(entry))
    return case_is_ok(entry) ? entry : NULL;
  struct cases found = LIST_UNDER_KEY(index->by_collector, collector_key(entry));
  return found.count > 0 ? found.items[0] : NULL;
}

struct ratio speed_up(const struct one_thread_cases *index, const struct result_case *entry) {
  const struct result_case *alone = case_is_program(entry) ? NULL : one_thread_case(index, entry);
  return ratio_paired(alone ? alone->phases[PHASE_COLLECT].time_ns.samples : (struct doubles){0},
                      entry->phases[PHASE_COLLECT].time_ns.samples);
}

struct ratio floor_speed_up(const struct one_thread_cases *index, const struct result_case *entry) {
  const struct result_case *alone = one_thread_case(index, entry) ?: index->with_floor;
  return ratio_paired(alone ? alone->access_floor_ns.samples : (struct doubles){0},
                      entry->access_floor_ns.samples);
}
