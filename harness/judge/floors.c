#include "harness/judge/floors.h"

#include "harness/judge/caveats.h"

struct statistic case_floor(const struct result_case *entry, enum phase phase) {
  if (phase == PHASE_COLLECT)
    return entry->access_floor_ns;
  return phase == PHASE_TRAVERSE_AFTER ? entry->walk_floor_ns : (struct statistic){ABSENT};
}

const char *floor_name(enum phase phase) {
  return phase == PHASE_COLLECT ? "access floor" : "walk floor";
}

bool cases_have_floors(struct cases cases) {
  return LIST_ANY(entry, cases,
                  IS_PRESENT(entry->access_floor_ns.median) ||
                      IS_PRESENT(entry->walk_floor_ns.median));
}

struct ratio over_floor(const struct result_case *entry, enum phase phase) {
  bool applies = phase != PHASE_COLLECT || case_collects(entry);
  return ratio_paired(applies ? entry->phases[phase].time_ns.samples : (struct doubles){0},
                      case_floor(entry, phase).samples);
}

struct cases cases_for_access_floors(struct cases cases) {
  struct cases chosen = {0};
  FOR_EACH (entry, cases)
    if (IS_PRESENT(entry->access_floor_ns.median) &&
        !LIST_ANY(other, chosen, case_threads(other) == case_threads(entry)))
      LIST_ADD(&chosen, entry);
  LIST_SORT(entry, chosen, case_threads(entry));
  return chosen;
}
