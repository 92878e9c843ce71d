#include "harness/judge/standings.h"

// VERDICT_LOWER or VERDICT_HIGHER only for a difference that is shown, and large enough to matter.
// Collectors that leave one layout are all judged by the traversal of the one that stands for them.
static enum verdict judge(const struct contest *contest, const struct result_case *entry,
                          const struct result_case *other) {
  struct ratio ratio = contest_ratio(contest, contest_entrant_for(contest, entry),
                                     contest_entrant_for(contest, other));
  return ratio_matters(ratio) || ratio.verdict == VERDICT_TOO_FEW ? ratio.verdict : VERDICT_UNCLEAR;
}

static bool beats(enum verdict first, enum verdict second) {
  return (first == VERDICT_LOWER && second != VERDICT_HIGHER) ||
         (second == VERDICT_LOWER && first != VERDICT_HIGHER);
}

struct front front_of(const struct contest *collection, const struct contest *program,
                      struct cases candidates) {
  struct front front = {0};
  struct cases ranked = LIST_WHERE(candidate, candidates, contest_ranks(collection, candidate));
  if (ranked.count > 0)
    ranked = contest_rank(collection, ranked);
  for (size_t i = 0; i < ranked.count; i++) {
    const struct result_case *entry = ranked.items[i];
    bool is_beaten = false;
    for (size_t j = 0; j < ranked.count; j++) {
      enum verdict collects = j == i ? VERDICT_UNCLEAR : judge(collection, ranked.items[j], entry);
      if (collects == VERDICT_TOO_FEW)
        return (struct front){.has_too_few_rounds = true};
      is_beaten |= j != i && beats(collects, judge(program, ranked.items[j], entry));
    }
    if (is_beaten)
      continue;
    LIST_ADD(&front.members, entry);
    const struct result_case *last =
        front.steps.count > 0 ? front.steps.items[front.steps.count - 1] : NULL;
    if (!last || (judge(collection, entry, last) == VERDICT_HIGHER &&
                  judge(program, entry, last) == VERDICT_LOWER))
      LIST_ADD(&front.steps, entry);
  }
  return front;
}
