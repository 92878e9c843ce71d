// From cold caches, the cost of a traversal depends only on the layout, and not on the collector
// that made it. So does the cost of a build that runs no code of the collector's. Such work is
// modelled once, and timed once in a round, for all the collectors that have it in common.
#include "harness/measure/trial/trial.h"

static const enum phase shared_phases[] = {PHASE_BUILD, PHASE_TRAVERSE_AFTER,
                                           PHASE_TRAVERSE_BEFORE};

// The fingerprint of the layout on which alone the phase depends, or NULL if there is none.
static const char *layout_of(const struct trial *trial, enum phase phase) {
  const struct collector *collector = trial->choice->collector;
  bool has_part_in_build = collector->allocate || collector->write_field || collector->root_changed;
  if (!trial_goes_on(trial) || trial_settings(trial)->cache_state != CACHE_COLD ||
      !trial_repeats_exactly(trial) || collector->heal ||
      (phase == PHASE_BUILD && has_part_in_build))
    return NULL;
  return (phase == PHASE_TRAVERSE_AFTER ? trial->layout.after : trial->layout.before).fingerprint;
}

// The model's sets go by offsets in the arena, so for it the layout must lie in the same place too.
void trials_share_modelled_phases(struct trial *trials) {
  struct places_by_key lenders = {0};
  for (size_t i = 0; i < trials->fixture->group->collectors.count; i++)
    for (size_t which = 0; which < COUNT_OF(shared_phases); which++) {
      enum phase phase = shared_phases[which];
      struct arena_places at = trials[i].places;
      if (!layout_of(&trials[i], phase) || !trial_is_modelled(&trials[i]))
        continue;
      const char *key = pool_format("%d %s %zu %zu", phase, layout_of(&trials[i], phase), at.roots,
                                    phase == PHASE_TRAVERSE_AFTER ? at.after : at.before);
      FOR_EACH (lender, LIST_UNDER_KEY(lenders, key))
        trials[i].borrowed[phase] = (struct phase_of_trial){&trials[lender], phase};
      if (!trials[i].borrowed[phase].trial)
        ADD_UNDER_KEY(&lenders, key, i);
    }
}

void trials_copy_modelled_phases(struct trial *trials) {
  for (size_t i = 0; i < trials->fixture->group->collectors.count; i++)
    for (enum phase phase = 0; phase < PHASE_COUNT; phase++) {
      const struct trial *lender = trials[i].borrowed[phase].trial;
      trials[i].borrowed[phase].trial = NULL;
      if (lender)
        trials[i].model[phase] =
            trial_goes_on(lender)
                ? lender->model[phase]
                : model_figures_unknown("it was to be shared with a case that then failed");
    }
}

// A traversal after a collection is better than one before, since it must run anyway to check the
// heap. The one after the slowest collection gains least from a burst of traffic (evictor_settle).
static int64_t merit(struct phase_of_trial candidate) {
  return candidate.phase == PHASE_TRAVERSE_AFTER
             ? candidate.trial->samples[0].values[PHASE_COLLECT][CPU_NS]
             : -1;
}

struct phase_of_trial trials_share_timed_phases(struct trial *trials, const char *wanted_layout) {
  struct candidates {
    LIST_OF(struct phase_of_trial);
  };
  struct {
    LISTS_BY_KEY(struct candidates);
  } alike = {0};
  for (size_t i = 0; i < trials->fixture->group->collectors.count; i++)
    for (size_t which = 0; which < COUNT_OF(shared_phases); which++) {
      enum phase phase = shared_phases[which];
      const char *layout = layout_of(&trials[i], phase);
      if (layout)
        ADD_UNDER_KEY(&alike, phase == PHASE_BUILD ? pool_format("build %s", layout) : layout,
                      (struct phase_of_trial){&trials[i], phase});
    }
  FOR_EACH (same, alike) {
    LIST_SORT(candidate, same, -(double)merit(candidate));
    same.items[0].trial->lent_phases |= (unsigned)(same.count > 1) << same.items[0].phase;
    for (size_t i = 1; i < same.count; i++)
      same.items[i].trial->borrowed[same.items[i].phase] = same.items[0];
  }
  FOR_EACH (timed, LIST_UNDER_KEY(alike, wanted_layout)) {
    timed.trial->lent_phases |= 1U << timed.phase;
    return timed;
  }
  return (struct phase_of_trial){0};
}
