// The extra cycles of the slower collector went on computing, on page walks or on waiting for
// caches. The cause is the largest of the three. For waiting, the misses behind it are looked for:
// ones that do not overlap, more of them, conflict misses, or ones that no prefetch hides.
#include "harness/judge/gap.h"

// A time or a count is clearly larger than another from this many times on.
#define CLEARLY_MORE 1.25
// The model agrees with the clock if neither gap is more than this many times the other.
#define MOST_DISAGREEMENT 2.0
// If the largest cause has less than this share of the extra cycles, the next is named as well.
#define SOLE_CAUSE_SHARE (2.0 / 3)
// One share of misses is clearly larger than another if it is higher by this much.
#define CLEARLY_LARGER_SHARE 0.1
// The hardware contradicts the model only if their ratios are this many times apart.
#define FAR_APART 1.5
// This is added to each count, so that a ratio of next to nothing shows no difference.
#define FEW_MISSES 0.02

struct contrast {
  const struct result_case *slow, *fast;
  enum phase phase;
  const struct modelled_core *core;
};

// For each object or operation.
static struct two_figures figures_from(const struct contrast *contrast, struct metric metric) {
  return (struct two_figures){metric_per_unit(contrast->slow, contrast->phase, metric),
                              metric_per_unit(contrast->fast, contrast->phase, metric)};
}

static struct two_figures figures_of(const struct contrast *contrast, enum metric_kind kind) {
  return figures_from(contrast, (struct metric){SOURCE_MODEL, kind});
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

// This function and the next two each give the cause of the extra waiting, if theirs holds.
static struct cause less_overlap(const struct contrast *contrast) {
  struct two_figures serial = figures_of(contrast, METRIC_SERIAL_MISSES);
  struct two_figures all = figures_of(contrast, METRIC_LLC_MISSES);
  struct two_figures shares = {serial.slow / all.slow, serial.fast / all.fast};
  bool holds = extra_waiting_is_serial(contrast) &&
               shares.slow >= shares.fast + CLEARLY_LARGER_SHARE &&
               accounts_for_waiting(contrast, METRIC_SERIAL_MISSES, METRIC_LLC_MISSES);
  return (struct cause){holds ? CAUSE_SERIAL_MISSES : NO_CAUSE, shares};
}

// Names the deepest level whose misses can account for the waiting. If the waiting is on lone
// misses, then of the last level's only the serial ones count.
static struct cause more_misses(const struct contrast *contrast) {
  for (enum metric_kind level = METRIC_LLC_MISSES + 1; level-- > METRIC_L1_MISSES;) {
    bool only_serial = level == METRIC_LLC_MISSES && extra_waiting_is_serial(contrast);
    bool are_conflicts = extra(contrast, conflicts_at(level)) > extra(contrast, level) / 2;
    if (times_as_much(contrast, level) >= CLEARLY_MORE &&
        accounts_for_waiting(contrast, only_serial ? METRIC_SERIAL_MISSES : level, level))
      return (struct cause){are_conflicts ? CAUSE_CONFLICT_MISSES : CAUSE_MORE_MISSES,
                            figures_of(contrast, level), level};
  }
  return (struct cause){NO_CAUSE};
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
static struct cause less_prefetching(const struct contrast *contrast) {
  struct two_figures all = figures_of(contrast, METRIC_LLC_MISSES);
  struct two_figures exposed = shares_that_are("exposed", contrast);
  struct two_figures prefetched = shares_that_are("prefetched", contrast);
  double extra_misses = exposed.slow * all.slow - exposed.fast * all.fast;
  bool holds =
      exposed.slow >= exposed.fast + CLEARLY_LARGER_SHARE &&
      extra_misses * latency_after(contrast, METRIC_LLC_MISSES) >= extra_waiting(contrast) / 2;
  bool is_by_software = prefetched.fast - prefetched.slow >= (exposed.slow - exposed.fast) / 2;
  enum cause_kind kind = !is_by_software       ? CAUSE_DISORDER
                         : prefetched.slow > 0 ? CAUSE_LESS_PREFETCHING
                                               : CAUSE_NO_PREFETCHING;
  return (struct cause){holds ? kind : NO_CAUSE, exposed};
}

static struct cause longer_waiting(const struct contrast *contrast) {
  const struct cause causes[] = {less_overlap(contrast), more_misses(contrast),
                                 less_prefetching(contrast)};
  for (size_t i = 0; i < COUNT_OF(causes); i++)
    if (causes[i].kind)
      return causes[i];
  if (extra_waiting_is_serial(contrast))
    return (struct cause){CAUSE_SERIAL_WAITING, figures_of(contrast, METRIC_SERIAL_CYCLES)};
  return (struct cause){CAUSE_OVERLAPPED_WAITING, figures_of(contrast, METRIC_OVERLAPPED_CYCLES)};
}

static void find_causes(const struct contrast *contrast, struct gap *gap) {
  struct {
    double extra_cycles;
    struct cause cause;
  } causes[] = {
      {extra_waiting(contrast), longer_waiting(contrast)},
      {extra(contrast, METRIC_COMPUTING_CYCLES),
       {CAUSE_COMPUTING, figures_of(contrast, METRIC_COMPUTING_CYCLES)}},
      {extra(contrast, METRIC_PAGE_WALK_CYCLES),
       {CAUSE_PAGE_WALKS, figures_of(contrast, METRIC_PAGE_WALK_CYCLES)}},
  };
  double keys[] = {-causes[0].extra_cycles, -causes[1].extra_cycles, -causes[2].extra_cycles};
  sort_by_keys(causes, sizeof *causes, keys, COUNT_OF(causes));
  gap->cause = causes[0].cause;
  if (causes[0].extra_cycles < SOLE_CAUSE_SHARE * extra(contrast, METRIC_ESTIMATED_CYCLES))
    gap->second_cause = causes[1].cause;
}

static double ratio_of_misses(struct two_figures misses) {
  return (misses.slow + FEW_MISSES) / (misses.fast + FEW_MISSES);
}

// 1 if the slow case has clearly more, -1 if it has clearly fewer, and otherwise 0.
static int direction(struct two_figures misses) {
  return (ratio_of_misses(misses) >= CLEARLY_MORE) - (ratio_of_misses(misses) <= 1 / CLEARLY_MORE);
}

static struct evidence evidence_at(const struct contrast *contrast, enum metric_kind level) {
  struct metric counted = {SOURCE_HARDWARE, level};
  struct two_figures hardware = figures_from(contrast, counted),
                     model = figures_of(contrast, level);
  double times_apart = exp(fabs(log(ratio_of_misses(hardware) / ratio_of_misses(model))));
  return (struct evidence){
      !isnan(ratio_of_misses(hardware)),
      counted,
      hardware,
      model,
      .is_suspect = metric_statistic(contrast->slow, contrast->phase, counted).suspect ||
                    metric_statistic(contrast->fast, contrast->phase, counted).suspect,
      .contradicts_model = direction(hardware) != direction(model) && times_apart >= FAR_APART};
}

static int worth(const struct evidence *evidence) {
  bool shows_difference = direction(evidence->hardware) || direction(evidence->model);
  return evidence->exists ? 1 + 2 * !evidence->is_suspect + shows_difference : 0;
}

static struct evidence best_evidence(const struct contrast *contrast) {
  struct evidence best = {0};
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++) {
    struct evidence deeper = evidence_at(contrast, level);
    if (deeper.exists && worth(&deeper) >= worth(&best))
      best = deeper;
  }
  return best;
}

static bool can_be_explained(const struct result_case *entry, enum phase phase) {
  for (enum metric_kind kind = METRIC_SERIAL_MISSES; kind <= METRIC_PAGE_WALK_CYCLES; kind++)
    if (isnan(metric_per_unit(entry, phase, (struct metric){SOURCE_MODEL, kind})))
      return false;
  // The model sees neither a fork nor that the child works at the same time.
  bool forks = !phase_is_traversal(phase) && case_has_child(entry);
  // The causes that it knows are those of one core, and do not include waiting for other threads.
  bool shares_work =
      !phase_is_traversal(phase) && phase != PHASE_MUTATE && !case_has_one_thread(entry);
  return metric_value(entry, phase, estimate_metric) > 0 && !forks && !shares_work;
}

struct gap gap_between(const struct result *result, const struct contest *contest,
                       const struct result_case *slow, const struct result_case *fast) {
  struct contrast contrast = {slow, fast, contest->phase, &case_context(result, slow)->core_model};
  struct ratio measured = contest_ratio(contest, slow, fast);
  struct gap gap = {slow,           fast, contest->phase,
                    measured.value, NAN,  .evidence = best_evidence(&contrast)};
  if (measured.verdict != VERDICT_HIGHER || measured.value < CLEARLY_MORE ||
      !can_be_explained(slow, gap.phase) || !can_be_explained(fast, gap.phase) ||
      !cores_are_equal(contrast.core, &case_context(result, fast)->core_model))
    return gap;
  gap.estimated = times_as_much(&contrast, METRIC_ESTIMATED_CYCLES);
  double share_of_gap = (gap.estimated - 1) / (gap.measured - 1);
  gap.model_disagrees = share_of_gap < 1 / MOST_DISAGREEMENT || share_of_gap > MOST_DISAGREEMENT;
  if (!gap.model_disagrees && (!gap.evidence.contradicts_model || gap.evidence.is_suspect))
    find_causes(&contrast, &gap);
  return gap;
}

struct gap widest_gap(const struct result *result, const struct contest *contest) {
  struct cases candidates =
      LIST_WHERE(entrant, contest->entrants, can_be_explained(entrant, contest->phase));
  if (candidates.count < 2)
    return (struct gap){.estimated = NAN};
  struct cases ranked = contest_rank(contest, candidates);
  return gap_between(result, contest, ranked.items[ranked.count - 1], ranked.items[0]);
}
