#include "harness/present/words/summary.h"

#include "base/units.h"
#include "harness/judge/caveats.h"
#include "harness/judge/evidence.h"
#include "harness/judge/explanation.h"
#include "harness/judge/layouts.h"
#include "harness/judge/payback.h"
#include "harness/present/words/phrases.h"
#include "harness/result/cases.h"

#include <stdlib.h>

// A margin is given as its interval if the high end is this many times the low one.
#define WIDE_INTERVAL 2.0

// With more leaders than this that the noise hides, only their number is given.
enum { MOST_NAMED_LEADERS = 4 };
// Nobody would wait for more.
enum { MOST_ADVISED_ROUNDS = 500 };

// The words for one contest.
struct question {
  const char *leads, *lead; // what one leader does, and what several do
  const char *prize;        // what they compete for
  const char *times;        // what is compared
  // If it is the program that is timed, and not the collector: "the traversal" and "after".
  const char *subject, *preposition;
};

static const struct question collection = {.leads = "collects fastest",
                                           .lead = "collect fastest",
                                           .prize = "the fastest collection",
                                           .times = "collection times"};
static const struct question layout = {.leads = "leaves the best layout",
                                       .lead = "leave the best layout",
                                       .prize = "the best layout",
                                       .times = "traversal times",
                                       .subject = "the traversal",
                                       .preposition = "after"};
static const struct question total = {.leads = "runs the program fastest",
                                      .lead = "run the program fastest",
                                      .prize = "the least total time",
                                      .times = "total times"};
static const struct question mutator = {.leads = "slows the program's own work least",
                                        .lead = "slow the program's own work least",
                                        .prize = "slowing the program's own work least",
                                        .times = "times of the program's own work",
                                        .subject = "that work",
                                        .preposition = "under"};

struct writer {
  const struct result *result;
  struct cases cases; // those of the group that are ok
  struct workload_summary *summary;
};

// Adds a sentence, unless it has been said.
__attribute__((format(printf, 2, 3))) static void say(const struct writer *writer,
                                                      const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *sentence = text_vformat(format, arguments);
  va_end(arguments);
  if (!texts_hold(writer->summary->sentences, sentence))
    LIST_ADD(&writer->summary->sentences, pool_text(sentence));
  free(sentence);
}

// More digits would only be noise.
static const char *rough(double ratio) {
  return pool_format("%.*f", ratio < 1.15 ? 2 : ratio < 9.95 ? 1 : 0, ratio);
}

// "4.1 times as fast as", or "2.0 to 7.5 times as fast as".
static const char *times_as_fast(struct ratio ratio) {
  struct interval interval = ratio.interval;
  if (interval.high > WIDE_INTERVAL * interval.low)
    return pool_format("%s to %s times as fast as", rough(interval.low), rough(interval.high));
  return pool_format("%s times as fast as", rough(ratio.value));
}

// "In the traversal, the hardware counted 0.52 LLC misses per object for dfs, and 1.60 for cheney."
static const char *quote_hardware(const struct evidence *evidence, enum phase phase,
                                  const struct result_case *slow, const struct result_case *fast) {
  static const char *const places[PHASE_COUNT] = {[PHASE_COLLECT] = "the collection",
                                                  [PHASE_TRAVERSE_AFTER] = "the traversal",
                                                  [PHASE_MUTATE] = "the program's own work",
                                                  [PHASE_TOTAL] = "all"};
  const char *counts = pool_format(
      "In %s, the hardware counted %s %s misses per %s for %s, and %s for %s%s.", places[phase],
      format_number(evidence->hardware.fast).text, metric_short_name(evidence->level),
      case_divisor_name(fast, phase), plain_name(fast), format_number(evidence->hardware.slow).text,
      plain_name(slow), evidence->is_suspect ? ", with a suspect event" : "");
  if (!evidence->contradicts_model)
    return counts;
  return pool_format("%s That contradicts the model, which has %s and %s.", counts,
                     format_number(evidence->model.fast).text,
                     format_number(evidence->model.slow).text);
}

// Ends the sentence on the margin. What the hardware counted comes before the model's reason, and a
// count that can be trusted overrules it.
static const char *why(const struct writer *writer, const struct question *question,
                       const struct contest *contest, const struct standings *standings) {
  const struct result_case *slow = standings->rival, *fast = standings->leaders.items[0];
  struct short_explanation explanation = explain_gap(writer->result, contest, slow, fast);
  struct evidence evidence = evidence_of(slow, fast, contest->phase);
  if (!evidence.exists && explanation.reason)
    return pool_format(", %s %s.", question->subject ? "where the program" : "which",
                       explanation.reason);
  if (!evidence.exists)
    return explanation.model_disagrees ? "; the model cannot say why." : ".";
  const char *counts = quote_hardware(&evidence, contest->phase, slow, fast);
  if (!explanation.reason || (evidence.contradicts_model && !evidence.is_suspect))
    return pool_format(". %s", counts);
  const char *subject =
      question->subject ? pool_format("the program %s ", question->preposition) : "";
  return pool_format(". %s In the model, %s%s %s.", counts, subject, plain_name(slow),
                     explanation.reason);
}

// The margin is that of the first leader, so it is named if there are others that may differ.
static const char *margin(const struct question *question, const struct standings *standings) {
  const char *lead = times_as_fast(standings->margin), *rival = plain_name(standings->rival);
  const char *first = plain_name(standings->leaders.items[0]);
  bool names_first = standings->standing == STANDING_NOISY;
  if (!question->subject)
    return names_first ? pool_format("; %s is %s %s", first, lead, rival)
                       : pool_format(": %s %s", lead, rival);
  return pool_format("%s %s is %s %s %s",
                     names_first ? pool_format("; %s %s,", question->preposition, first) : ":",
                     question->subject, lead, question->preposition, rival);
}

static const char *who_leads(const struct question *question, enum standing standing,
                             struct cases leaders) {
  if (standing != STANDING_NOISY)
    return pool_format("%s %s", names_of(leaders),
                       leaders.count == 1 ? question->leads : question->lead);
  if (leaders.count > MOST_NAMED_LEADERS)
    return pool_format("%zu collectors are too close to call for %s", leaders.count,
                       question->prize);
  return pool_format("%s %s", any_name_of(leaders), question->leads);
}

static void say_that_nobody_leads(const struct writer *writer, const struct question *question,
                                  const struct standings *standings) {
  if (standings->standing == STANDING_TOO_FEW)
    say(writer, "There are too few rounds to rank the collectors; use --repeat %d or more.",
        FEWEST_SAMPLES_FOR_ORDER);
  else if (standings->standing == STANDING_CLOSE)
    say(writer, "The %s are about equal.", question->times);
  else if (!(standings->rounds.at_worst <= MOST_ADVISED_ROUNDS))
    say(writer, "The %s are too noisy to rank.", question->times);
  else
    say(writer, "The %s are too noisy to rank; --repeat %.0f should settle it.", question->times,
        standings->rounds.at_worst);
}

// Where nobody leads, the counts of the two whose times lie furthest apart.
static const char *counts_at_the_ends(const struct contest *contest, struct cases entrants) {
  struct cases ranked = contest_rank(contest, entrants);
  const struct result_case *fast = ranked.items[0], *slow = ranked.items[ranked.count - 1];
  struct evidence evidence = evidence_of(slow, fast, contest->phase);
  return evidence.exists ? quote_hardware(&evidence, contest->phase, slow, fast) : NULL;
}

// Says who leads among two or more entrants. Returns the leaders, with all that leave one of their
// layouts; or nobody, if no entrant is behind.
static struct cases answer(const struct writer *writer, const struct question *question,
                           const struct contest *contest, struct cases entrants) {
  struct standings standings = standings_of(contest, entrants);
  struct cases leaders = {0};
  if (!standings.rival) {
    say_that_nobody_leads(writer, question, &standings);
    const char *counts = counts_at_the_ends(contest, entrants);
    if (counts)
      say(writer, "%s", counts);
    return leaders;
  }
  for (size_t i = 0; i < standings.leaders.count; i++) {
    struct cases alike = contest_same_layout(contest, standings.leaders.items[i]);
    for (size_t j = 0; j < alike.count; j++)
      LIST_ADD(&leaders, alike.items[j]);
  }
  say(writer, "%s%s%s", who_leads(question, standings.standing, with_plain_names(leaders)),
      margin(question, &standings), why(writer, question, contest, &standings));
  return leaders;
}

// A collector that frees little may be quick only because it does less, so it is not ranked.
static void summarise_collection(const struct writer *writer) {
  struct contest contest = contest_create(writer->cases, PHASE_COLLECT, time_metric);
  struct cases thorough = cases_where(contest.entrants, case_frees_little, false);
  if (thorough.count > 1)
    writer->summary->fastest = answer(writer, &collection, &contest, thorough);
  else if (thorough.count == 1)
    say(writer, "%s takes %s ns per object to collect.", names_of(thorough),
        format_number(metric_per_unit(thorough.items[0], PHASE_COLLECT, time_metric)).text);
}

// A single layout has no rival, but it can be compared with the one that the collector found.
static void summarise_change(const struct writer *writer, const struct result_case *entry) {
  struct doubles before = entry->phases[PHASE_TRAVERSE_BEFORE].time_ns.samples;
  struct doubles after = entry->phases[PHASE_TRAVERSE_AFTER].time_ns.samples;
  struct ratio gain = ratio_paired(before, after);
  if (layout_is_unchanged(entry))
    say(writer, "%s leaves the layout as it was.", plain_name(entry));
  else if (ratio_matters(gain) && gain.value > 1)
    say(writer, "After %s, the traversal is %s before.", plain_name(entry), times_as_fast(gain));
  else if (ratio_matters(gain))
    say(writer, "Before %s, the traversal was %s after it.", plain_name(entry),
        times_as_fast(ratio_paired(after, before)));
}

// To two significant digits, and never less than it takes.
static double round_up_roughly(double count) {
  double step = pow(10, fmax(0, floor(log10(count)) - 1));
  return ceil(count / step) * step;
}

static void say_who_takes_over(const struct writer *writer, const struct payback *payback) {
  const char *takeovers = "";
  for (size_t i = 0; i < payback->takeovers.count; i++) {
    const char *name = plain_name(payback->takeovers.items[i].entry);
    double traversals = round_up_roughly(payback->takeovers.items[i].traversals);
    takeovers =
        i ? pool_format("%s, and that of %s after about %s", takeovers, name,
                        format_whole(traversals).text)
          : pool_format("The dearer collection of %s pays for itself after about %s traversal%s",
                        name, format_whole(traversals).text, traversals > 1 ? "s" : "");
  }
  say(writer, "In total time, %s is ahead at first. %s.",
      plain_name(payback->first_leaders.items[0]), takeovers);
}

static void summarise_payback(const struct writer *writer, const struct contest *traversal) {
  struct payback payback = payback_of(traversal, writer->summary->best_layout);
  if (payback.takeovers.count > 0)
    say_who_takes_over(writer, &payback);
  if (!payback.lasting_leader)
    return;
  bool is_open = standings_of(traversal, traversal->entrants).standing == STANDING_NOISY;
  say(writer, "In total time, %s is %s %s.", plain_name(payback.lasting_leader),
      payback.first_leaders.count == 1 ? "best" : "among the best",
      is_open ? "at first, and no layout is clearly better" : "from the first traversal on");
}

static void summarise_graph(const struct writer *writer) {
  summarise_collection(writer);
  struct contest contest = contest_create(writer->cases, PHASE_TRAVERSE_AFTER, time_metric);
  if (contest.entrants.count > 1) {
    writer->summary->best_layout = answer(writer, &layout, &contest, contest.entrants);
    summarise_payback(writer, &contest);
  } else if (contest.entrants.count == 1) {
    if (contest.contestants.count > 1)
      say(writer, "%s leave the same layout.", names_of(with_plain_names(contest.contestants)));
    summarise_change(writer, contest.entrants.items[0]);
  }
}

static void summarise_program(const struct writer *writer) {
  struct contest whole = contest_create(writer->cases, PHASE_TOTAL, time_metric);
  if (whole.entrants.count == 1) {
    const struct result_case *entry = whole.entrants.items[0];
    say(writer, "Under %s, the program takes %s ns per %s.", plain_name(entry),
        format_number(metric_per_unit(entry, PHASE_TOTAL, time_metric)).text,
        case_divisor_name(entry, PHASE_TOTAL));
  }
  if (whole.entrants.count < 2)
    return;
  writer->summary->fastest = answer(writer, &total, &whole, whole.entrants);
  struct contest own_work = contest_create(writer->cases, PHASE_MUTATE, time_metric);
  if (own_work.entrants.count > 1)
    answer(writer, &mutator, &own_work, own_work.entrants);
}

static struct workload_summary summarise(const struct result *result, struct cases group) {
  struct workload_summary summary = {group, group_label(&group.items[0]->spec)};
  struct writer writer = {result, cases_that_are_ok(group), &summary};
  if (writer.cases.count > 0 && case_is_program(writer.cases.items[0])) {
    summarise_program(&writer);
  } else if (writer.cases.count > 0) {
    const char *walk = walk_phrase(writer.cases.items[0]);
    if (walk)
      summary.heading = pool_format("%s (traversal: %s)", summary.heading, walk);
    summarise_graph(&writer);
  }
  struct texts caveats = group_caveats(group);
  for (size_t i = 0; i < caveats.count; i++)
    LIST_ADD(&summary.sentences, caveats.items[i]);
  summary.has_caveats = caveats.count > 0;
  if (summary.sentences.count == 0)
    say(&writer, "There are no two collectors to compare.");
  return summary;
}

static bool has_stand_in(struct cases cases) {
  for (size_t i = 0; i < cases.count; i++)
    for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++)
      if (metric_statistic(cases.items[i], PHASE_COLLECT, (struct metric){SOURCE_HARDWARE, level})
              .stand_in)
        return true;
  return false;
}

static const char *name_sources(struct cases cases) {
  const char *counts = !cases_have_misses(cases, SOURCE_HARDWARE) ? ""
                       : has_stand_in(cases) ? ", and so are misses, some by stand-in events"
                                             : ", and so are misses";
  return pool_format("Times are measured%s; %s.", counts,
                     metric_is_in(cases, estimate_metric)
                         ? "reasons come from the cache model"
                         : "for reasons, run with --counters both");
}

struct summary summary_of(const struct result *result) {
  struct summary summary = {.sources = name_sources(result->cases)};
  struct case_groups groups = cases_grouped(result->cases);
  for (size_t i = 0; i < groups.count; i++)
    LIST_ADD(&summary, summarise(result, groups.items[i]));
  return summary;
}
