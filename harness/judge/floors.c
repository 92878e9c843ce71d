#include "harness/judge/floors.h"

#include "harness/judge/caveats.h"
#include "harness/judge/threads.h"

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

// The first case with an access floor, among those with the fewest threads above `threads`.
static const struct result_case *next_access_floor(struct cases cases, size_t threads) {
  const struct result_case *next = NULL;
  FOR_EACH (entry, cases)
    if (IS_PRESENT(entry->access_floor_ns.median) && case_threads(entry) > threads &&
        (!next || case_threads(entry) < case_threads(next)))
      next = entry;
  return next;
}

struct cases cases_for_access_floors(struct cases cases) {
  struct cases chosen = {0};
  for (const struct result_case *entry = next_access_floor(cases, 0); entry;
       entry = next_access_floor(cases, case_threads(entry)))
    LIST_ADD(&chosen, entry);
  return chosen;
}

struct ratio floor_speed_up(struct cases group, const struct result_case *entry) {
  const struct result_case *alone = one_thread_case(group, entry) ?: next_access_floor(group, 0);
  bool is_known = alone && !case_is_parallel(alone);
  return ratio_paired(is_known ? alone->access_floor_ns.samples : (struct doubles){0},
                      entry->access_floor_ns.samples);
}
