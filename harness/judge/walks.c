// A file does not say in what order its program reads the heap. So where it was walked in several
// orders, a verdict on its layouts holds only if they all agree.
#include "harness/judge/verdict.h"

#include "harness/result/identity.h"

// Two ratios disagree if their intervals are apart, and one is this many times the other.
#define LEAST_DISAGREEMENT 1.25

struct walks {
  LIST_OF(struct group_verdict *);
};

static const char *heap_key(const struct case_spec *spec) {
  struct properties others =
      LIST_WHERE(option, spec->workload_options, !texts_are_equal(option.name, "traverse"));
  return pool_format("%s\n%s", spec->source.sha256, options_key(others));
}

static const struct result_case *ranked_case(const struct contest *contest, const char *collector) {
  return LIST_FIND(entry, contest->contestants, name_equals(entry->spec.collector, collector));
}

// 1 if the gainer clearly leads, -1 if it is clearly behind, and else 0.
static int lead(struct ratio gain) {
  return ratio_matters(gain) ? (gain.verdict == VERDICT_HIGHER) - (gain.verdict == VERDICT_LOWER)
                             : 0;
}

// It has no collectors unless the walks disagree about these two.
static struct walk_range range_of(struct walks walks, const char *gainer, const char *rival) {
  struct walk_range range = {gainer, rival, .least.gain.value = INFINITY};
  FOR_EACH (walk, walks) {
    const struct contest *contest = &walk->use.contest;
    const struct result_case *entry = ranked_case(contest, gainer);
    const struct result_case *other = ranked_case(contest, rival);
    if (!entry || !other)
      continue;
    struct walk_gain gain = {entry, contest_ratio(contest, other, entry)};
    range.least = gain.gain.value < range.least.gain.value ? gain : range.least;
    range.most = gain.gain.value > range.most.gain.value ? gain : range.most;
  }
  struct ratio least = range.least.gain, most = range.most.gain;
  bool is_reversed = lead(least) < 0 && lead(most) > 0;
  bool is_far =
      least.interval.high < most.interval.low && most.value > LEAST_DISAGREEMENT * least.value;
  return is_reversed || is_far ? range : (struct walk_range){0};
}

// A lead that is reversed matters more than one that is lost, and that more than one that shrinks.
static double weight(struct walk_range range) {
  if (!range.gainer)
    return 0;
  struct ratio least = range.least.gain, most = range.most.gain;
  return lead(most) - lead(least) + 1 - least.value / most.value;
}

// Each walk's winner is held against the other winners, and against the rivals that are named.
static struct walk_range widest_range(struct walks walks) {
  struct texts winners = {0}, named = {0};
  FOR_EACH (walk, walks) {
    const struct standings *standings = &walk->use.standings;
    if (standings->rival) {
      texts_add_new(&winners, standings->leaders.items[0]->spec.collector);
      texts_add_new(&named, standings->leaders.items[0]->spec.collector);
      texts_add_new(&named, standings->rival->spec.collector);
    }
  }
  struct walk_range widest = {0};
  FOR_EACH (winner, winners)
    FOR_EACH (rival, named) {
      struct walk_range range = range_of(walks, winner, rival);
      if (weight(range) > weight(widest) + 1e-9) // the same pair in reverse differs by rounding
        widest = range;
    }
  return widest;
}

void judge_walks(struct group_verdicts verdicts) {
  struct {
    LISTS_BY_KEY(struct walks);
  } heaps = {0};
  FOR_EACH_POINTER (verdict, verdicts)
    if (group_example(verdict->group)->spec.source.sha256)
      ADD_UNDER_KEY(&heaps, heap_key(&group_example(verdict->group)->spec), verdict);
  FOR_EACH (walks, heaps) {
    struct group_verdict *last = walks.items[walks.count - 1];
    last->walks = widest_range(walks);
    last->is_only_walk = walks.count == 1 &&
                         !texts_are_equal(group_example(last->group)->spec.source.format, "graph");
  }
}
