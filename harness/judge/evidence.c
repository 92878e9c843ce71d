#include "harness/judge/evidence.h"

// One count is clearly more than another from this many times on.
#define CLEARLY_MORE 1.25
// Two ratios that lie on either side of that contradict each other only if they are this far apart.
#define FAR_APART 1.5
// This is added to each count, so that a ratio of next to nothing shows no difference.
#define FEW_MISSES 0.02

static double ratio_of(struct two_counts counts) {
  return (counts.slow + FEW_MISSES) / (counts.fast + FEW_MISSES);
}

// 1 if the slow case has clearly more, -1 if it has clearly fewer, and otherwise 0.
static int direction(struct two_counts counts) {
  return (ratio_of(counts) >= CLEARLY_MORE) - (ratio_of(counts) <= 1 / CLEARLY_MORE);
}

static struct evidence evidence_at(const struct result_case *slow, const struct result_case *fast,
                                   enum phase phase, enum metric_kind level) {
  struct metric counted = {SOURCE_HARDWARE, level}, modelled = {SOURCE_MODEL, level};
  struct two_counts hardware = {metric_per_unit(slow, phase, counted),
                                metric_per_unit(fast, phase, counted)};
  struct two_counts model = {metric_per_unit(slow, phase, modelled),
                             metric_per_unit(fast, phase, modelled)};
  return (struct evidence){!isnan(ratio_of(hardware)),
                           counted,
                           hardware,
                           model,
                           .is_suspect = metric_statistic(slow, phase, counted).suspect ||
                                         metric_statistic(fast, phase, counted).suspect,
                           .contradicts_model =
                               direction(hardware) != direction(model) &&
                               fabs(log(ratio_of(hardware) / ratio_of(model))) >= log(FAR_APART)};
}

static int worth(const struct evidence *evidence) {
  bool shows_difference = direction(evidence->hardware) || direction(evidence->model);
  return evidence->exists ? 1 + 2 * !evidence->is_suspect + shows_difference : 0;
}

struct evidence evidence_of(const struct result_case *slow, const struct result_case *fast,
                            enum phase phase) {
  struct evidence best = {0};
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++) {
    struct evidence deeper = evidence_at(slow, fast, phase, level);
    if (deeper.exists && worth(&deeper) >= worth(&best))
      best = deeper;
  }
  return best;
}
