#include "harness/judge/threads.h"

#include "harness/judge/concurrency.h"
#include "harness/result/cases.h"

// libgc calls its threads markers.
static bool counts_threads(const struct property *option) {
  return texts_are_equal(option->name, "threads") || texts_are_equal(option->name, "markers");
}

size_t case_threads(const struct result_case *entry) {
  const struct properties *options = &entry->spec.collector_options;
  double threads = value_of(entry->threads);
  for (size_t i = 0; isnan(threads) && i < options->count; i++)
    if (counts_threads(&options->items[i]))
      threads = property_number(options, options->items[i].name);
  return threads > 1 ? (size_t)fmin(threads, UINT32_MAX) : 1;
}

bool case_is_parallel(const struct result_case *entry) {
  return case_threads(entry) > 1;
}

size_t case_all_threads(const struct result_case *entry) {
  double beside = case_is_concurrent(entry) ? value_of(entry->concurrent_threads) : 0;
  return case_threads(entry) + (size_t)fmin(beside, UINT32_MAX);
}

bool case_has_one_thread(const struct result_case *entry) {
  return case_all_threads(entry) == 1;
}

bool case_lacks_cores(const struct result_case *entry) {
  return value_of(entry->cores) < (double)case_all_threads(entry);
}

bool case_left_helpers_asleep(const struct result_case *entry) {
  return property_number(&entry->heap.others, "helper_wakings") == 0;
}

bool cases_differ_in_threads(struct cases cases) {
  for (size_t i = 1; i < cases.count; i++)
    if (case_all_threads(cases.items[i]) != case_all_threads(cases.items[0]))
      return true;
  return false;
}

static struct properties other_options(const struct result_case *entry) {
  const struct properties *options = &entry->spec.collector_options;
  struct properties others = {PRESENT};
  for (size_t i = 0; i < options->count; i++)
    if (!counts_threads(&options->items[i]))
      LIST_ADD(&others, options->items[i]);
  return others;
}

const struct result_case *one_thread_case(struct cases group, const struct result_case *entry) {
  if (!case_is_parallel(entry))
    return case_is_ok(entry) ? entry : NULL;
  struct properties wanted = other_options(entry);
  for (size_t i = 0; entry->spec.collector_name && i < group.count; i++) {
    const struct result_case *other = group.items[i];
    struct properties options = other_options(other);
    if (case_is_ok(other) && !case_is_parallel(other) &&
        case_has_collector(other, entry->spec.collector_name) &&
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
