// The extra cycles of the slower collector went on computing, on page walks or on waiting for
// caches, and the sentence names the largest of the three. For waiting, it also looks for the
// misses behind it: ones that do not overlap, more of them, conflict misses, or ones that no
// prefetch hides.
#include "harness/judge/explanation.h"

#include "base/units.h"
#include "harness/judge/threads.h"
#include "harness/result/cases.h"
#include "harness/result/cores.h"

#include <stdlib.h>

// A time or a count is clearly larger than another from this many times on.
#define CLEARLY_MORE 1.25
// The model agrees with the clock if neither gap is more than this many times the other.
#define MOST_DISAGREEMENT 2.0
// If the largest cause has less than this share of the extra cycles, the next is named as well.
#define SOLE_CAUSE_SHARE (2.0 / 3)
// One share of misses is clearly larger than another if it is higher by this much.
#define CLEARLY_LARGER_SHARE 0.1

#define WAITS_SERIALLY "waits for more misses one at a time"

struct contrast {
  const struct result_case *slow, *fast;
  enum phase phase;
  const struct modelled_core *core;
  double measured; // the slow case's time over the fast one's
};

// One of the model's figures in both cases, for each object or operation.
struct two_figures {
  double slow, fast;
};

static struct two_figures figures_of(const struct contrast *contrast, enum metric_kind kind) {
  struct metric metric = {SOURCE_MODEL, kind};
  return (struct two_figures){metric_per_unit(contrast->slow, contrast->phase, metric),
                              metric_per_unit(contrast->fast, contrast->phase, metric)};
}

static double extra(const struct contrast *contrast, enum metric_kind kind) {
  struct two_figures figures = figures_of(contrast, kind);
  return figures.slow - figures.fast;
}

static double times_as_much(const struct contrast *contrast, enum metric_kind kind) {
  struct two_figures figures = figures_of(contrast, kind);
  return figures.slow / figures.fast;
}

static double extra_waiting(const struct contrast *contrast) {
  return extra(contrast, METRIC_SERIAL_CYCLES) + extra(contrast, METRIC_OVERLAPPED_CYCLES);
}

static double latency_after(const struct contrast *contrast, enum metric_kind level) {
  static const char *const latencies[CACHE_LEVELS] = {"l2_hit", "llc_hit", "memory"};
  return property_number(&contrast->core->parameters, latencies[level]);
}

// The share of its misses' latencies that the slower case waits for. The rest is hidden by overlap.
static double share_waited(const struct contrast *contrast) {
  double latencies = 0, nearer = 0;
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++) {
    latencies += figures_of(contrast, level).slow * (latency_after(contrast, level) - nearer);
    nearer = latency_after(contrast, level);
  }
  return (figures_of(contrast, METRIC_SERIAL_CYCLES).slow +
          figures_of(contrast, METRIC_OVERLAPPED_CYCLES).slow) /
         latencies;
}

// Whether the slower case's extra misses of this kind, at this level, can account for at least half
// of its extra waiting. Only a serial miss is sure to cost its whole latency.
static bool accounts_for_waiting(const struct contrast *contrast, enum metric_kind misses,
                                 enum metric_kind level) {
  double share = misses == METRIC_SERIAL_MISSES ? 1 : share_waited(contrast);
  return extra(contrast, misses) * latency_after(contrast, level) * share >=
         extra_waiting(contrast) / 2;
}

static bool extra_waiting_is_serial(const struct contrast *contrast) {
  return extra(contrast, METRIC_SERIAL_CYCLES) >= extra(contrast, METRIC_OVERLAPPED_CYCLES);
}

// "spends 45.0 cycles per object computing, against 12.0 for cheney"
static const char *spends(const struct contrast *contrast, enum metric_kind cause,
                          const char *activity) {
  struct two_figures cycles = figures_of(contrast, cause);
  return pool_format("spends %s cycles per %s %s, against %s for %s",
                     format_number(cycles.slow).text,
                     case_divisor_name(contrast->slow, contrast->phase), activity,
                     format_number(cycles.fast).text, contrast->fast->spec.collector);
}

static const char *how_many(double ratio) {
  double spread = fmax(ratio, 1 / ratio);
  if (spread <= 1.01)
    return "the same number of";
  if (spread <= 1.1)
    return "about as many";
  if (ratio < 1)
    return "fewer";
  return isfinite(ratio) ? pool_format("%s as many", format_multiple(ratio).text) : "more";
}

// "has the same number of LLC misses", or "has 3.29x as many L2 misses (...)".
static const char *has_misses(const struct contrast *contrast, enum metric_kind level) {
  double ratio = times_as_much(contrast, level);
  bool are_conflicts =
      ratio >= CLEARLY_MORE && extra(contrast, conflicts_at(level)) > extra(contrast, level) / 2;
  return pool_format("has %s %s misses%s", how_many(ratio),
                     metric_short_name((struct metric){SOURCE_MODEL, level}),
                     are_conflicts ? " (most of the extra ones are conflict misses)" : "");
}

// The count of misses at a level, and then how they are waited for.
static const char *has_misses_and(const struct contrast *contrast, enum metric_kind level,
                                  const char *waiting) {
  const char *joint = times_as_much(contrast, level) > 1.1 ? "and" : "but";
  return pool_format("%s %s %s", has_misses(contrast, level), joint, waiting);
}

// Something that the slower case does, once with its figures and once in a few plain words.
struct reason {
  const char *in_full, *in_short;
};

static const struct reason no_reason = {NULL, NULL};

// This function and the next two each give a reason for the extra waiting, if theirs holds.
static struct reason less_overlap(const struct contrast *contrast) {
  struct two_figures serial = figures_of(contrast, METRIC_SERIAL_MISSES);
  struct two_figures all = figures_of(contrast, METRIC_LLC_MISSES);
  double slow_share = serial.slow / all.slow, fast_share = serial.fast / all.fast;
  bool holds = extra_waiting_is_serial(contrast) &&
               slow_share >= fast_share + CLEARLY_LARGER_SHARE &&
               accounts_for_waiting(contrast, METRIC_SERIAL_MISSES, METRIC_LLC_MISSES);
  if (!holds)
    return no_reason;
  const char *waiting =
      pool_format("waits for %s of them one at a time, against %s for %s",
                  format_whole_percent(slow_share).text, format_whole_percent(fast_share).text,
                  contrast->fast->spec.collector);
  return (struct reason){has_misses_and(contrast, METRIC_LLC_MISSES, waiting), WAITS_SERIALLY};
}

// Names the deepest level whose misses can account for the waiting. If the waiting is on lone
// misses, then of the last level's only the serial ones count.
static struct reason more_misses(const struct contrast *contrast) {
  for (enum metric_kind level = METRIC_LLC_MISSES + 1; level-- > METRIC_L1_MISSES;) {
    bool only_serial = level == METRIC_LLC_MISSES && extra_waiting_is_serial(contrast);
    if (times_as_much(contrast, level) >= CLEARLY_MORE &&
        accounts_for_waiting(contrast, only_serial ? METRIC_SERIAL_MISSES : level, level))
      return (struct reason){has_misses(contrast, level),
                             pool_format("has more %s misses",
                                         metric_short_name((struct metric){SOURCE_MODEL, level}))};
  }
  return no_reason;
}

// The share of a case's last-level misses that are "exposed", "prefetched" or "sequential".
static double share_that_is(const char *class, const struct result_case *entry, enum phase phase) {
  const struct model_figures *model = &entry->phases[phase].model;
  struct misses misses = misses_named(&model->by_prefetch, class);
  return fmax(0, value_of(misses.llc_misses)) / value_of(model->total.llc_misses);
}

static struct two_figures shares_that_are(const char *class, const struct contrast *contrast) {
  return (struct two_figures){share_that_is(class, contrast->slow, contrast->phase),
                              share_that_is(class, contrast->fast, contrast->phase)};
}

// The faster case hides its misses either by prefetching, or by reading memory in order so that
// the hardware can prefetch.
static struct reason less_prefetching(const struct contrast *contrast) {
  struct two_figures all = figures_of(contrast, METRIC_LLC_MISSES);
  struct two_figures exposed = shares_that_are("exposed", contrast);
  double extra_misses = exposed.slow * all.slow - exposed.fast * all.fast;
  bool holds =
      exposed.slow >= exposed.fast + CLEARLY_LARGER_SHARE &&
      extra_misses * latency_after(contrast, METRIC_LLC_MISSES) >= extra_waiting(contrast) / 2;
  if (!holds)
    return no_reason;
  const char *waiting = pool_format(
      "no prefetch hides %s of them, against %s for %s", format_whole_percent(exposed.slow).text,
      format_whole_percent(exposed.fast).text, contrast->fast->spec.collector);
  struct two_figures prefetched = shares_that_are("prefetched", contrast);
  bool is_by_software = prefetched.fast - prefetched.slow >= (exposed.slow - exposed.fast) / 2;
  return (struct reason){has_misses_and(contrast, METRIC_LLC_MISSES, waiting),
                         !is_by_software       ? "jumps about in memory more"
                         : prefetched.slow > 0 ? "prefetches less"
                                               : "does not prefetch"};
}

static struct reason longer_waiting(const struct contrast *contrast) {
  const struct reason reasons[] = {less_overlap(contrast), more_misses(contrast),
                                   less_prefetching(contrast)};
  for (size_t i = 0; i < COUNT_OF(reasons); i++)
    if (reasons[i].in_full)
      return reasons[i];
  if (!extra_waiting_is_serial(contrast))
    return (struct reason){
        spends(contrast, METRIC_OVERLAPPED_CYCLES, "waiting for misses that overlap"),
        "waits longer for its misses"};
  const char *waiting = spends(contrast, METRIC_SERIAL_CYCLES, "waiting for misses one at a time");
  bool has_no_more = times_as_much(contrast, METRIC_L1_MISSES) <= 1.1;
  return (struct reason){
      has_no_more ? has_misses_and(contrast, METRIC_L1_MISSES, waiting) : waiting, WAITS_SERIALLY};
}

struct cause {
  double extra_cycles;
  struct reason reason;
};

static int largest_first(const void *a, const void *b) {
  double first = ((const struct cause *)a)->extra_cycles;
  double second = ((const struct cause *)b)->extra_cycles;
  return (first < second) - (first > second);
}

// What the slower collector does that costs it the extra cycles.
static struct reason reason_for(const struct contrast *contrast) {
  struct cause causes[] = {
      {extra_waiting(contrast), longer_waiting(contrast)},
      {extra(contrast, METRIC_COMPUTING_CYCLES),
       {spends(contrast, METRIC_COMPUTING_CYCLES, "computing"), "computes more"}},
      {extra(contrast, METRIC_PAGE_WALK_CYCLES),
       {spends(contrast, METRIC_PAGE_WALK_CYCLES, "on page walks"), "waits more for page walks"}},
  };
  qsort(causes, COUNT_OF(causes), sizeof *causes, largest_first);
  struct reason first = causes[0].reason, second = causes[1].reason;
  if (causes[0].extra_cycles >= SOLE_CAUSE_SHARE * extra(contrast, METRIC_ESTIMATED_CYCLES))
    return first;
  return (struct reason){pool_format("%s, and it %s", first.in_full, second.in_full),
                         pool_format("%s and %s", first.in_short, second.in_short)};
}

static bool model_agrees(const struct contrast *contrast) {
  double estimated = times_as_much(contrast, METRIC_ESTIMATED_CYCLES);
  double share_of_gap = (estimated - 1) / (contrast->measured - 1);
  return share_of_gap >= 1 / MOST_DISAGREEMENT && share_of_gap <= MOST_DISAGREEMENT;
}

static bool has_estimates(const struct result_case *entry, enum phase phase) {
  for (enum metric_kind kind = METRIC_SERIAL_MISSES; kind <= METRIC_PAGE_WALK_CYCLES; kind++)
    if (isnan(metric_per_unit(entry, phase, (struct metric){SOURCE_MODEL, kind})))
      return false;
  return metric_value(entry, phase, estimate_metric) > 0;
}

static bool can_be_explained(const struct result_case *entry, enum phase phase) {
  bool does_less = phase == PHASE_COLLECT && case_frees_little(entry);
  // The model sees neither a fork nor that the child works at the same time.
  bool forks = phase != PHASE_TRAVERSE_AFTER && case_has_child(entry);
  // The causes that it knows are those of one core, and do not include waiting for other threads.
  bool shares_work = phase_has_collection(phase) && !case_has_one_thread(entry);
  return has_estimates(entry, phase) && !does_less && !forks && !shares_work;
}

// False if there is no gap to explain, or if the model cannot be asked about it.
static bool contrast_create(struct contrast *contrast, const struct result *result,
                            const struct contest *contest, const struct result_case *slow,
                            const struct result_case *fast) {
  struct ratio measured = contest_ratio(contest, slow, fast);
  *contrast = (struct contrast){slow, fast, contest->phase, &case_context(result, slow)->core_model,
                                measured.value};
  return can_be_explained(slow, contest->phase) && can_be_explained(fast, contest->phase) &&
         cores_are_equal(contrast->core, &case_context(result, fast)->core_model) &&
         measured.verdict == VERDICT_HIGHER && measured.value >= CLEARLY_MORE;
}

const char *explain_widest_gap(const struct result *result, const struct contest *contest) {
  struct cases candidates = {0};
  for (size_t i = 0; i < contest->entrants.count; i++)
    if (can_be_explained(contest->entrants.items[i], contest->phase))
      LIST_ADD(&candidates, contest->entrants.items[i]);
  if (candidates.count < 2)
    return NULL;
  struct cases ranked = contest_rank(contest, candidates);
  struct contrast contrast;
  if (!contrast_create(&contrast, result, contest, ranked.items[ranked.count - 1], ranked.items[0]))
    return NULL;
  const char *slow = contrast.slow->spec.collector;
  const char *gaps =
      pool_format("%s takes %s as long as %s; the model estimates %s", slow,
                  format_multiple(contrast.measured).text, contrast.fast->spec.collector,
                  format_multiple(times_as_much(&contrast, METRIC_ESTIMATED_CYCLES)).text);
  if (!model_agrees(&contrast))
    return pool_format("%s, which is too far off to explain it.", gaps);
  return pool_format("%s, because %s %s.", gaps, slow, reason_for(&contrast).in_full);
}

struct short_explanation explain_gap(const struct result *result, const struct contest *contest,
                                     const struct result_case *slow,
                                     const struct result_case *fast) {
  struct contrast contrast;
  if (!contrast_create(&contrast, result, contest, slow, fast))
    return (struct short_explanation){0};
  if (!model_agrees(&contrast))
    return (struct short_explanation){.model_disagrees = true};
  return (struct short_explanation){reason_for(&contrast).in_short};
}
