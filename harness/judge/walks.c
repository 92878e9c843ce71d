// A file does not say in what order its program reads the heap. So where it was walked in several
// orders, a verdict on its layouts holds only if they all agree. The same goes for the orders of
// its roots.
#include "harness/judge/verdict.h"

#include "harness/result/identity.h"

// Two ratios disagree if their intervals are apart, and one is this many times the other.
#define LEAST_DISAGREEMENT 1.25
// With fewer of a walk's objects than this placed by the roots' order, no verdict hangs on it.
#define LEAST_ROOT_SHARE 0.05

struct walks {
  LIST_OF(struct group_verdict *);
};

struct walks_by_heap {
  LISTS_BY_KEY(struct walks);
};

// The groups of each file that differ only in that option. With NULL they may differ in any.
static struct walks_by_heap alike_but_for(struct group_verdicts verdicts, const char *name) {
  struct walks_by_heap heaps = {0};
  FOR_EACH_POINTER (verdict, verdicts) {
    const struct case_spec *spec = &group_example(verdict->group)->spec;
    struct properties others =
        LIST_WHERE(option, spec->workload_options, name && !texts_are_equal(option.name, name));
    if (spec->source.sha256)
      ADD_UNDER_KEY(&heaps, pool_format("%s\n%s", spec->source.sha256, options_key(others)),
                    verdict);
  }
  return heaps;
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

static const struct file_source *source_of(const struct group_verdict *verdict) {
  return &group_example(verdict->group)->spec.source;
}

void judge_walks(struct group_verdicts verdicts) {
  FOR_EACH (walks, alike_but_for(verdicts, "traverse")) {
    struct group_verdict *last = walks.items[walks.count - 1];
    last->walks = widest_range(walks);
    last->is_only_walk = walks.count == 1 && source_is_dump(source_of(last));
  }
  FOR_EACH (orders, alike_but_for(verdicts, "roots")) {
    struct group_verdict *last = orders.items[orders.count - 1];
    double share = value_of(source_of(last)->root_order_share);
    last->root_orders = widest_range(orders);
    if (orders.count == 1 &&
        (last->use.standings.rival || last->use.standings.standing == STANDING_CLOSE) &&
        share >= LEAST_ROOT_SHARE)
      last->untried_root_share = share;
  }
  FOR_EACH (all, alike_but_for(verdicts, NULL)) {
    struct group_verdict *last = all.items[all.count - 1];
    const struct file_source *source = source_of(last);
    last->growth = value_of(source->bytes) / value_of(source->original_bytes);
    last->holders = source->holders;
  }
}
