#include "harness/result/place.h"

#include "harness/result/cases.h"
#include "harness/result/metric.h"

#define LEAST_SPAN 1.25 // the time after shuffle, over that after first-touch

static const struct result_case *first_case_of(struct cases group, const char *collector) {
  for (size_t i = 0; i < group.count; i++)
    if (case_is_ok(group.items[i]) && case_has_collector(group.items[i], collector))
      return group.items[i];
  return NULL;
}

static double traversal_ns(const struct result_case *entry) {
  return metric_value(entry, PHASE_TRAVERSE_AFTER, time_metric);
}

struct place_scale place_scale_of(struct cases group) {
  struct place_scale scale = {first_case_of(group, "first-touch"), first_case_of(group, "shuffle")};
  if (!scale.first_touch || !scale.shuffle)
    return scale;
  struct ratio span =
      metric_ratio(scale.shuffle, scale.first_touch, PHASE_TRAVERSE_AFTER, time_metric, true);
  scale.is_usable = span.verdict == VERDICT_HIGHER &&
                    traversal_ns(scale.shuffle) > LEAST_SPAN * traversal_ns(scale.first_touch);
  return scale;
}

double layout_place(struct place_scale scale, const struct result_case *entry) {
  if (!scale.is_usable || !case_is_ok(entry))
    return NAN;
  double best = traversal_ns(scale.first_touch);
  return (traversal_ns(entry) - best) / (traversal_ns(scale.shuffle) - best);
}

const char *place_text(double place) {
  return pool_format("%.0f%%", round(100 * place) + 0.0); // adding zero turns -0 into 0
}
