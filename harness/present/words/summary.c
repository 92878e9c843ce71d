#include "harness/present/words/words.h"

// A margin is given as its interval if the high end is this many times the low one.
#define WIDE_INTERVAL 2.0

// With more leaders than this that the noise hides, only their number is given.
enum { MOST_NAMED_LEADERS = 4 };
// Nobody would wait for more.
enum { MOST_ADVISED_ROUNDS = 500 };

// The words for each phase's contest.
static const struct question {
  const char *leads, *lead; // what one leader does, and what several do
  const char *prize;        // what they compete for
  const char *times;        // what is compared
  // If it is the program that is timed, and not the collector: "the traversal" and "after".
  const char *subject, *preposition;
} questions[PHASE_COUNT] = {
    [PHASE_COLLECT] = {"collects fastest", "collect fastest", "the fastest collection",
                       "collection times"},
    [PHASE_TRAVERSE_AFTER] = {"leaves the best layout", "leave the best layout", "the best layout",
                              "traversal times", "the traversal", "after"},
    [PHASE_TOTAL] = {"runs the program fastest", "run the program fastest", "the least total time",
                     "total times"},
    [PHASE_MUTATE] = {"slows the program's own work least", "slow the program's own work least",
                      "slowing the program's own work least", "times of the program's own work",
                      "that work", "under"},
};

// "4.1 times as fast as", or "2.0 to 7.5 times as fast as".
static const char *times_as_fast(struct ratio ratio) {
  struct interval interval = ratio.interval;
  if (interval.high > WIDE_INTERVAL * interval.low)
    return pool_format("%s to %s times as fast as", rough(interval.low), rough(interval.high));
  return pool_format("%s times as fast as", rough(ratio.value));
}

// Ends the sentence on the margin. What the hardware counted comes before the model's cause.
static const char *why(const struct question *question, const struct gap *gap) {
  const char *causes = gap_causes(gap, false), *counts = gap_hardware(gap);
  if (!counts && causes)
    return pool_format(", %s %s.", question->subject ? "where the program" : "which", causes);
  if (!counts)
    return gap->model_disagrees ? "; the model cannot say why." : ".";
  if (!causes)
    return pool_format(". %s", counts);
  const char *subject =
      question->subject ? pool_format("the program %s ", question->preposition) : "";
  return pool_format(". %s In the model, %s%s %s.", counts, subject, plain_name(gap->slow), causes);
}

static const char *when_repeated(struct ratio margin) {
  if (margin.verdict == VERDICT_MISSING)
    return "";
  return margin.verdict == VERDICT_HIGHER && ratio_matters(margin)
             ? pool_format(" (%s in repeated traversals)", rough(margin.value))
             : " (no clear lead in repeated traversals)";
}

// The margin is that of the first leader, so it is named if there are others that may differ.
static const char *margin(const struct question *question, const struct phase_verdict *verdict) {
  const struct standings *standings = &verdict->standings;
  const char *lead = times_as_fast(standings->margin), *rival = plain_name(standings->rival);
  const char *first = plain_name(standings->leaders.items[0]);
  bool names_first = standings->standing == STANDING_NOISY;
  if (!question->subject)
    return names_first ? pool_format("; %s is %s %s", first, lead, rival)
                       : pool_format(": %s %s", lead, rival);
  return pool_format("%s %s is %s %s %s%s",
                     names_first ? pool_format("; %s %s,", question->preposition, first) : ":",
                     question->subject, lead, question->preposition, flagged_name(standings->rival),
                     when_repeated(verdict->repeated_margin));
}

// A flag stands for an order, so it goes only with a verdict on layouts.
static const char *who_leads(const struct question *question, const struct standings *standings) {
  struct cases leaders = standings->leaders;
  if (standings->standing != STANDING_NOISY)
    return pool_format("%s %s",
                       question->subject ? flagged_names(leaders, false) : names_of(leaders),
                       leaders.count == 1 ? question->leads : question->lead);
  if (leaders.count > MOST_NAMED_LEADERS)
    return pool_format("%zu collectors are too close to call for %s", leaders.count,
                       question->prize);
  return pool_format("%s %s",
                     question->subject ? flagged_names(leaders, true) : any_name_of(leaders),
                     question->leads);
}

static void say_that_nobody_leads(struct texts *said, const struct question *question,
                                  const struct standings *standings) {
  if (standings->standing == STANDING_TOO_FEW)
    texts_add_format(said,
                     "There are too few rounds to rank the collectors; use --repeat %d or more.",
                     FEWEST_SAMPLES_FOR_ORDER);
  else if (standings->standing == STANDING_CLOSE)
    texts_add_format(said, "The %s are about equal.", question->times);
  else if (!(standings->rounds_needed <= MOST_ADVISED_ROUNDS))
    texts_add_format(said, "The %s are too noisy to rank.", question->times);
  else
    texts_add_format(said, "The %s are too noisy to rank; --repeat %.0f should settle it.",
                     question->times, standings->rounds_needed);
}

// Says nothing unless there are two entrants or more. `opening` comes before the leaders' names.
static void say_who_leads(struct texts *said, const struct phase_verdict *verdict,
                          const char *opening) {
  const struct question *question = &questions[phase_unaged(verdict->contest.phase)];
  const struct standings *standings = &verdict->standings;
  if (standings->rival)
    texts_add_format(said, "%s%s%s%s", opening, who_leads(question, standings),
                     margin(question, verdict), why(question, &verdict->gap));
  if (standings->rival || standings->standing <= STANDING_ALONE || *opening)
    return;
  say_that_nobody_leads(said, question, standings);
  if (gap_hardware(&verdict->gap))
    texts_add_format(said, "%s", gap_hardware(&verdict->gap));
}

// With no rival to compare it with, a time is given as it is.
static void say_only_time(struct texts *said, const struct result_case *entry, enum phase phase) {
  const char *ns = format_number(metric_per_unit(entry, phase, time_metric));
  if (phase_is_collection(phase))
    texts_add_format(said, "%s takes %s ns per object to collect.", plain_name(entry), ns);
  else
    texts_add_format(said, "Under %s, the program takes %s ns per %s.", plain_name(entry), ns,
                     case_divisor_name(entry, phase));
}

static void say_layout_gain(struct texts *said, struct cases alike, struct ratio gain) {
  const char *name = plain_name(alike.items[0]);
  struct ratio loss = {1 / gain.value, {1 / gain.interval.high, 1 / gain.interval.low}};
  if (alike.count > 1)
    texts_add_format(said, "%s leave the same layout.", names_of(alike));
  if (gain.verdict == VERDICT_EQUAL)
    texts_add_format(said, "%s leaves the layout as it was.", name);
  else if (ratio_matters(gain) && gain.value < 1 && case_is_aged(alike.items[0]))
    texts_add_format(said, "Ageing under %s makes the traversal %s times as slow.", name,
                     rough(loss.value));
  else if (ratio_matters(gain) && gain.value > 1)
    texts_add_format(said, "After %s, the traversal is %s before.", name, times_as_fast(gain));
  else if (ratio_matters(gain))
    texts_add_format(said, "Before %s, the traversal was %s after it.", name, times_as_fast(loss));
}

static const char *when_it_pays(struct challenge takeover) {
  struct interval range = takeover.break_even.range;
  return range.high <= 1
             ? "in the first traversal"
             : pool_format("after %s traversals", traversal_range(takeover.break_even, " to "));
}

static const char *vain_challenge(struct challenge challenge) {
  const char *name = plain_name(challenge.entry), *leader = plain_name(challenge.leader);
  struct break_even even = challenge.break_even;
  if (even.outcome == BREAK_EVEN_NEVER)
    return pool_format("the dearer collection of %s never pays for itself against %s", name,
                       leader);
  if (even.pays_if_cold)
    return pool_format("%s overtakes %s only if the first traversal finds the caches cold", name,
                       leader);
  if (even.range.low > 1)
    return pool_format("%s needs %s traversals to overtake %s, and may never", name,
                       traversal_range(even, ""), leader);
  return pool_format("neither %s nor %s is clearly ahead", leader, name);
}

static void say_payback(struct texts *said, const struct group_verdict *verdict) {
  const struct payback *payback = &verdict->payback;
  const struct standings *layouts = &verdict->use.standings;
  struct texts story = {0};
  FOR_EACH (takeover, payback->takeovers)
    texts_add_format(&story, "%s overtakes %s %s", plain_name(takeover.entry),
                     plain_name(takeover.leader), when_it_pays(takeover));
  if (payback->in_vain.entry)
    LIST_ADD(&story, vain_challenge(payback->in_vain));
  if (story.count == 0 && layouts->rival && cases_hold(layouts->leaders, payback->first_leader))
    texts_add_format(&story, "%s is %s %s", plain_name(payback->first_leader),
                     payback->has_equals ? "among the best" : "best",
                     layouts->standing != STANDING_NOISY
                         ? "from the first traversal on"
                         : "at first, and nobody clearly overtakes it");
  if (story.count > 0)
    texts_add_format(said, "In total time, %s%s.", texts_joined(story, "; "),
                     IS_PRESENT(payback->first_leader->phases[PHASE_TRAVERSE_REPEATED])
                         ? ""
                         : ", if each traversal takes as long as the first");
}

static const char *best_name(const struct phase_verdict *verdict) {
  return plain_name(verdict->standings.leaders.items[0]);
}

static void say_upsets(struct texts *said, const struct group_verdict *verdict) {
  if (verdict->first_cost_upset.verdict == VERDICT_HIGHER)
    texts_add_format(said, "The first collection has another winner: %s is %s %s.",
                     best_name(&verdict->first_cost), times_as_fast(verdict->first_cost_upset),
                     best_name(&verdict->cost));
  if (verdict->first_use_upset.verdict == VERDICT_HIGHER)
    texts_add_format(
        said,
        "The first collection has another best layout: after %s, the traversal is %s after %s.",
        best_name(&verdict->first_use), times_as_fast(verdict->first_use_upset),
        best_name(&verdict->use));
}

static const char *walk_gain_in_words(struct walk_gain walk) {
  return pool_format("%s (%s)", rough(walk.gain.value),
                     property_text(&walk.entry->spec.workload_options, "traverse"));
}

static void say_walks_disagree(struct texts *said, struct walk_range range) {
  texts_add_format(said,
                   "This heap's walks disagree, so the program's own order decides: after %s, a "
                   "walk is from %s to %s times as fast as after %s.",
                   range.gainer, walk_gain_in_words(range.least), walk_gain_in_words(range.most),
                   range.rival);
}

static void say_no_collection(struct texts *said, const struct result_case *entry,
                              double heap_bytes) {
  texts_add_format(said, "No collection took place, so the collectors are not ranked.");
  texts_add_format(said, "The program allocates only %s; %s would cause some.",
                   format_bytes(value_of(entry->heap.allocated_bytes)),
                   isnan(heap_bytes) ? "only a smaller --heap than that"
                                     : pool_format("--heap %s", size_as_text((size_t)heap_bytes)));
}

static void say_caveats(struct texts *said, const struct group_verdict *verdict) {
  FOR_EACH (caveat, verdict->caveats)
    if (caveat.kind == CAVEAT_NO_COLLECTION)
      say_no_collection(said, caveat.entry, verdict->heap_to_collect_bytes);
  struct caveats others = LIST_WHERE(caveat, verdict->caveats, caveat.kind != CAVEAT_NO_COLLECTION);
  FOR_EACH (sentence, caveat_sentences(others, false))
    texts_add_new(said, sentence);
}

struct texts summary_sentences(const struct group_verdict *verdict) {
  const struct standings *cost = &verdict->cost.standings, *use = &verdict->use.standings;
  struct cases smallest = verdict->smallest_heap;
  struct texts said = {0};
  if (cost->standing == STANDING_ALONE)
    say_only_time(&said, cost->leaders.items[0], verdict->cost.contest.phase);
  say_who_leads(&said, &verdict->cost, "");
  say_who_leads(&said, &verdict->one_thread, "With one thread, ");
  say_who_leads(&said, &verdict->use, "");
  say_who_leads(&said, &verdict->with_flags, "Of HotSpot's orders, ");
  if (use->standing == STANDING_ALONE)
    say_layout_gain(&said, use->leaders, verdict->layout_gain);
  say_payback(&said, verdict);
  say_upsets(&said, verdict);
  if (verdict->walks.gainer)
    say_walks_disagree(&said, verdict->walks);
  say_in_own_terms(&said, verdict);
  if (smallest.count > 0)
    texts_add_format(&said, "The smallest heap is that of %s: %s.", names_of(smallest),
                     format_bytes(value_of(smallest.items[0]->program.minimum_heap_bytes)));
  say_caveats(&said, verdict);
  if (said.count == 0)
    texts_add_format(&said, "There are no two collectors to compare.");
  return said;
}

const char *summary_heading(const struct group_verdict *verdict) {
  const struct result_case *entry = group_example(verdict->group);
  const char *label = group_label(&entry->spec), *walk = walk_phrase(entry);
  if (walk && case_starts_at_random(entry))
    walk = pool_format("%s, from %s objects in random order", walk,
                       format_whole(entry->spec.source.starts.value));
  return walk
             ? pool_format("%s (%straversal: %s)", label, case_is_aged(entry) ? "aged; " : "", walk)
             : label;
}

static bool has_stand_in(struct cases cases) {
  FOR_EACH (entry, cases)
    for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++)
      if (metric_statistic(entry, PHASE_COLLECT, (struct metric){SOURCE_HARDWARE, level}).stand_in)
        return true;
  return false;
}

const char *summary_sources(struct cases cases) {
  const char *counts = !cases_have_misses(cases, SOURCE_HARDWARE) ? ""
                       : has_stand_in(cases) ? ", and so are misses, some by stand-in events"
                                             : ", and so are misses";
  return pool_format("Times are measured%s; %s.", counts,
                     metric_is_in(cases, estimate_metric)
                         ? "reasons come from the cache model"
                         : "for reasons, run with --counters both");
}

const char *summary_terms(struct cases cases) {
  return pool_format(
      "%s%s",
      LIST_ANY(entry, cases, case_is_aged(entry))
          ? " An aged heap has been collected again, with some objects new each time."
          : "",
      LIST_ANY(entry, cases, entry->spec.runtime_flag)
          ? " A flag's collector leaves the same order in the objects that it moves; see "
            "docs/runtimes.md."
          : "");
}
