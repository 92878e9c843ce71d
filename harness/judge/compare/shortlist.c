#include "harness/judge/compare/compare.h"

#include "harness/judge/floors.h"

// A collector's claim to be shown. The lower its rank, the stronger.
struct claim {
  const char *collector;
  size_t rank;
};

struct claims {
  LIST_OF(struct claim);
};

static void add_claim(struct claims *claims, const struct result_case *entry, size_t rank) {
  if (entry)
    LIST_ADD(claims, (struct claim){name_as_key(entry->spec.collector), rank});
}

static void add_claims(struct claims *claims, struct cases group) {
  struct place_scale controls = place_scale_of(group);
  add_claim(claims, usual_baseline(group), 0);
  add_claim(claims, case_that_declares(group, DECLARES_KEEPS_GARBAGE), 0);
  add_claim(claims, controls.first_touch, 0);
  add_claim(claims, controls.shuffle, 0);
  FOR_EACH (phase, group_phases(group)->shown) {
    struct contest contest = contest_create(group, phase, time_metric);
    struct cases ranked = contest.entrants;
    if (ranked.count > 0)
      ranked = contest_rank(&contest, ranked);
    for (size_t i = 0; i < ranked.count; i++)
      add_claim(claims, ranked.items[i], i + 1);
  }
  FOR_EACH (entry, group)
    add_claim(claims, entry, SIZE_MAX);
}

struct cases shortlist(struct cases cases, size_t most) {
  if (cases_collectors(cases).count <= most)
    return cases;
  struct claims claims = {0};
  FOR_EACH (group, cases_grouped(cases))
    add_claims(&claims, group);
  LIST_SORT(claim, claims, claim.rank);
  struct texts chosen = {0};
  FOR_EACH (claim, claims)
    if (chosen.count < most)
      texts_add_new(&chosen, claim.collector);
  return LIST_WHERE(entry, cases, texts_hold(chosen, name_as_key(entry->spec.collector)));
}
