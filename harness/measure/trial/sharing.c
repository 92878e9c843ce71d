// From cold caches, the cost of a traversal depends only on the layout, and not on the collector
// that made it. So does the cost of a build that runs no code of the collector's. Such work is
// modelled once, and timed once in a round, for all the collectors that have it in common.
#include "harness/measure/trial/trial.h"

static const enum phase shared_phases[] = {
    PHASE_BUILD,           PHASE_TRAVERSE_AFTER,    PHASE_TRAVERSE_AGED,
    PHASE_TRAVERSE_BEFORE, PHASE_TRAVERSE_REPEATED, PHASE_TRAVERSE_AGED_REPEATED};

// A text that equal work has in common, or NULL if the phase depends on more than a layout.
static const char *work_of(const struct trial *trial, enum phase phase) {
  const struct collector *collector = trial->choice->collector;
  bool has_part_in_build = collector->allocate || collector->write_field || collector->root_changed;
  const char *layout =
      layout_in(&trial->layout, phase == PHASE_BUILD ? PHASE_TRAVERSE_BEFORE : phase).fingerprint;
  if (!layout || !trial_goes_on(trial) || trial_settings(trial)->cache_state != CACHE_COLD ||
      !trial_repeats_exactly(trial) || collector->heal ||
      (phase == PHASE_BUILD && has_part_in_build))
    return NULL;
  return phase == PHASE_BUILD       ? pool_format("build %s", layout)
         : phase_is_repeated(phase) ? pool_format("repeat %s", layout)
                                    : layout;
}

// The model's sets go by offsets in the arena, so for it the layout must lie in the same place too.
// A repeated traversal needs the first one to be modelled, so neither is borrowed from before.
static const char *modelled_work_of(const struct trial *trial, enum phase phase) {
  struct arena_places at = trial->places;
  if (!work_of(trial, phase) || !trial_is_modelled(trial))
    return NULL;
  if (phase < PHASE_COLLECT)
    return pool_format("before %s %zu %zu", work_of(trial, phase), at.roots, at.before);
  return pool_format("%s %zu %zu", work_of(trial, phase), at.roots,
                     phase_is_aged(phase) ? at.aged : at.after);
}

struct phases_of_trials {
  LIST_OF(struct phase_of_trial);
};

struct equal_work {
  LISTS_BY_KEY(struct phases_of_trials);
};

static struct equal_work find_equal_work(struct trial *trials,
                                         const char *(*key_of)(const struct trial *, enum phase)) {
  struct equal_work alike = {0};
  for (size_t i = 0; i < trials->fixture->group->collectors.count; i++)
    for (size_t which = 0; which < COUNT_OF(shared_phases); which++) {
      const char *key = key_of(&trials[i], shared_phases[which]);
      if (key)
        ADD_UNDER_KEY(&alike, key, (struct phase_of_trial){&trials[i], shared_phases[which]});
    }
  return alike;
}

static void borrow_from_first(struct phases_of_trials same) {
  for (size_t i = 1; i < same.count; i++)
    same.items[i].trial->borrowed[same.items[i].phase] = same.items[0];
}

void trials_share_modelled_phases(struct trial *trials) {
  FOR_EACH (same, find_equal_work(trials, modelled_work_of))
    borrow_from_first(same);
}

void trials_copy_modelled_phases(struct trial *trials) {
  for (size_t i = 0; i < trials->fixture->group->collectors.count; i++)
    for (enum phase phase = 0; phase < PHASE_COUNT; phase++) {
      struct phase_of_trial lender = trials[i].borrowed[phase];
      trials[i].borrowed[phase].trial = NULL;
      if (lender.trial)
        trials[i].model[phase] =
            trial_goes_on(lender.trial)
                ? lender.trial->model[lender.phase]
                : model_figures_unknown("it was to be shared with a case that then failed");
    }
}

// A traversal after a collection is better than one before, since its checksum tests more. The one
// after the slowest collection gains least from a burst of traffic (evictor_settle).
static int64_t merit(struct phase_of_trial candidate) {
  enum phase collection = phase_is_aged(candidate.phase) ? PHASE_COLLECT_AGED : PHASE_COLLECT;
  return candidate.phase > PHASE_COLLECT ? candidate.trial->samples[0].values[collection][CPU_NS]
                                         : -1;
}

struct phase_of_trial trials_share_timed_phases(struct trial *trials, const char *wanted_layout) {
  struct equal_work alike = find_equal_work(trials, work_of);
  FOR_EACH (same, alike) {
    LIST_SORT(candidate, same, -(double)merit(candidate));
    same.items[0].trial->lent_phases |= (unsigned)(same.count > 1) << same.items[0].phase;
    borrow_from_first(same);
  }
  FOR_EACH (timed, LIST_UNDER_KEY(alike, wanted_layout)) {
    timed.trial->lent_phases |= 1U << timed.phase;
    return timed;
  }
  return (struct phase_of_trial){0};
}
