#include "harness/judge/floors.h"

#include "harness/judge/caveats.h"

#define LEAST_SPAN 1.25 // the time after shuffle, over that after first-touch

static double traversal_ns(const struct result_case *entry) {
  return metric_value(entry, PHASE_TRAVERSE_AFTER, time_metric);
}

struct place_scale place_scale_of(struct cases group) {
  struct place_scale scale = {0};
  for (size_t i = group.count; i-- > 0;) {
    const struct result_case *entry = group.items[i];
    if (case_is_ok(entry) && case_declares(entry, DECLARES_LAYOUT_CONTROL))
      *(case_declares(entry, DECLARES_FORESEES) ? &scale.first_touch : &scale.shuffle) = entry;
  }
  if (!scale.first_touch || !scale.shuffle)
    return scale;
  struct ratio span =
      metric_ratio(scale.shuffle, scale.first_touch, PHASE_TRAVERSE_AFTER, time_metric, true);
  scale.is_usable = span.verdict == VERDICT_HIGHER &&
                    traversal_ns(scale.shuffle) > LEAST_SPAN * traversal_ns(scale.first_touch);
  return scale;
}

double layout_place(struct place_scale scale, const struct result_case *entry) {
  if (!scale.is_usable || !case_is_ok(entry) || work_elsewhere(entry))
    return NAN;
  double best = traversal_ns(scale.first_touch);
  return (traversal_ns(entry) - best) / (traversal_ns(scale.shuffle) - best);
}
