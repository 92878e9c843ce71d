#include "harness/judge/appel.h"

#include "harness/result/metric.h"

enum appel_input appel_input(const struct result_case *entry) {
  const char *name = entry->spec.workload_name;
  if (texts_are_equal(name, "fib-tree"))
    return property_number(&entry->spec.workload_options, "share") > 0 ? APPEL_SHARED_TREE
                                                                       : APPEL_TREE;
  return texts_are_equal(name, "lists") ? APPEL_LISTS : APPEL_OTHER;
}

double appel_length(const struct result_case *entry) {
  if (case_declares(entry, DECLARES_BASELINE))
    return 0;
  return texts_are_equal(entry->spec.collector_name, "vector")
             ? property_number(&entry->spec.collector_options, "length")
             : NAN;
}

double appel_paper_speed(enum appel_input input, double length) {
  static const struct {
    double length, tree, lists;
  } table_1[] = {{0, 0.382, 0.374}, {16, 0.355, 0.351}, {64, 1.127, 1.167}, {2048, 3.584, 2.504}};
  for (size_t i = 0; i < COUNT_OF(table_1); i++)
    if (table_1[i].length == length && (input == APPEL_TREE || input == APPEL_LISTS))
      return input == APPEL_TREE ? table_1[i].tree : table_1[i].lists;
  return NAN;
}

double appel_field_words(const struct result_case *entry) {
  return value_of(entry->heap.live_bytes) / 8 - value_of(entry->heap.live_objects);
}

double appel_speed(const struct result_case *entry) {
  return appel_field_words(entry) * 1e3 / metric_value(entry, PHASE_COLLECT, time_metric);
}

// Our counts of wasted and live words both include headers. The cells are of one size, so the share
// is the same without them.
double appel_waste(const struct result_case *entry) {
  return property_number(&entry->heap.others, "wasted_words") * 8 /
         value_of(entry->heap.live_bytes);
}
