#include "harness/present/words/words.h"

enum { MOST_NAMES = 3 };

static const char *join_names(struct texts names, bool may_shorten, const char *last_joint) {
  size_t first_ones = may_shorten && names.count > MOST_NAMES + 1 ? MOST_NAMES : names.count - 1;
  if (names.count < 2)
    return texts_joined(names, "");
  const char *last = first_ones + 1 < names.count
                         ? pool_format("%zu more", names.count - first_ones)
                         : names.items[first_ones];
  names.count = first_ones;
  return pool_format("%s%s%s", texts_joined(names, ", "), last_joint, last);
}

const char *plain_name(const struct result_case *entry) {
  return case_declares(entry, DECLARES_KEEPS_GARBAGE)
             ? pool_format("%s (no collection)", entry->spec.collector)
             : entry->spec.collector;
}

static struct texts plain_names(struct cases cases) {
  struct texts names = {0};
  FOR_EACH (entry, cases)
    LIST_ADD(&names, plain_name(entry));
  return names;
}

const char *names_of(struct cases cases) {
  return join_names(plain_names(cases), true, " and ");
}

const char *any_name_of(struct cases cases) {
  return join_names(plain_names(cases), false, " or ");
}

const char *flagged_name(const struct result_case *entry) {
  return entry->spec.runtime_flag
             ? pool_format("%s (%s)", plain_name(entry), entry->spec.runtime_flag)
             : plain_name(entry);
}

const char *flagged_names(struct cases cases, bool is_choice) {
  struct texts names = {0};
  FOR_EACH (entry, cases)
    LIST_ADD(&names, flagged_name(entry));
  return join_names(names, !is_choice, is_choice ? " or " : " and ");
}

const char *rough(double ratio) {
  return pool_format("%.*f", ratio < 1.15 ? 2 : ratio < 9.95 ? 1 : 0, ratio);
}

const char *walk_phrase(const struct result_case *entry) {
  static const char *const walks[][2] = {
      {"", NULL},
      {"depth", "depth first"},
      {"breadth", "breadth first"},
      {"mirror", "depth first, last field first"},
      {"shuffled", "depth first, with the fields in random order"},
      {"breadth-shuffled", "breadth first, with the fields in random order"},
      {"lookup", "a series of look-ups"},
  };
  const char *name = property_text(&entry->spec.workload_options, "traverse");
  for (size_t i = 0; i < COUNT_OF(walks); i++)
    if (texts_are_equal(name, walks[i][0]))
      return walks[i][1];
  return pool_format("'%s'", name);
}

const char *ageing_phrase(const struct result_case *entry) {
  const struct properties *options = &entry->spec.workload_options;
  double age = property_number(options, "age");
  return pool_format("%s of the live objects were replaced before %s",
                     pool_format("%g%%", 100 * property_number(options, "churn")),
                     age == 1 ? "a second collection"
                              : pool_format("each of %g more collections", age));
}

// To two significant digits. A lead that is to come is rounded up, and one that will end, down.
static double whole_traversals(double count, enum break_even_outcome outcome) {
  double step = pow(10, fmax(0, floor(log10(count)) - 1));
  return outcome == BREAK_EVEN_UNTIL ? floor(count / step) * step
                                     : fmax(1, ceil(count / step) * step);
}

const char *traversal_range(struct break_even even, const char *joint) {
  struct interval range = even.range;
  double low = whole_traversals(range.low, even.outcome);
  double high = whole_traversals(range.high, even.outcome);
  if (!isfinite(range.high))
    return pool_format("%s or more", format_whole(low));
  return low == high ? format_whole(low)
                     : pool_format("%s%s%s", format_whole(low), joint, format_whole(high));
}

#define BESIDE "part of it is done beside the program"

static const struct {
  const char *key, *reason;
  const char *before, *after; // the names, in a sentence of its own; without `after` it has none
} caveat_words[CAVEAT_KINDS] = {
    [CAVEAT_OUT_OF_MEMORY] = {"out-of-memory", "out of memory", "", " ran out of memory"},
    [CAVEAT_FAILED] = {"failed", "failed", "", " failed"},
    [CAVEAT_TIMED_OUT] = {"timeout", "timed out", "", " timed out"},
    [CAVEAT_SKIPPED] = {"skipped", "skipped", "", " could not be run"},
    [CAVEAT_NO_COLLECTION] = {"no-collection", "no collection took place"},
    [CAVEAT_CONTROL] = {"control", "a control"},
    [CAVEAT_NO_COLLECTOR] = {"no-collector", "no garbage collection"},
    [CAVEAT_NEVER_TRACES] = {"never-traces", "the heap is never traced"},
    [CAVEAT_KEEPS_GARBAGE] = {"keeps-garbage", "over an eighth of the heap is left as garbage"},
    [CAVEAT_NEVER_COLLECTED] = {"never-collected", "never had to collect", "",
                                " never had to collect"},
    [CAVEAT_BARRIER_WORK] = {"barrier-work", "a load barrier does part of the collection", "",
                             " leaves part of a graph's collection to its load barrier, and the "
                             "traversal after pays for that work"},
    [CAVEAT_SECOND_CORE] = {"second-core", BESIDE, "",
                            " collects on a second core while the program runs. Its wall times "
                            "leave that work out, and its mutator pays for the load barrier"},
    [CAVEAT_NO_SECOND_CORE] =
        {"no-second-core", BESIDE, "",
         " had no second core for its thread, whose work lengthens the "
         "pauses or counts as the mutator's time, as the load barrier's does"},
    [CAVEAT_CHILD_ON_CORE] = {"child-on-second-core", BESIDE, "",
                              " collects on a second core while the program runs, in a child "
                              "process. Its wall times leave that work out"},
    [CAVEAT_CHILD] = {"child", BESIDE, "",
                      " collects in a child process while the program runs. Its wall times leave "
                      "out any of that work that ran on a second core"},
    [CAVEAT_UNEQUAL_THREADS] = {"more-threads", NULL,
                                "The times are wall time, with unequal numbers of threads"},
    [CAVEAT_LEAKS] = {"leaks", NULL, "", " left some garbage behind"},
    [CAVEAT_PREEMPTED] = {"preempted", NULL, "The machine was busy, so some times of ",
                          " are too long"},
    [CAVEAT_CACHE_EDGE] =
        {"cache-edge", NULL,
         "The heap is at the edge of the last-level cache, so its ratios may not repeat"},
};

const char *caveat_key(enum caveat_kind kind) {
  return caveat_words[kind].key;
}

const char *caveat_reason(enum caveat_kind kind) {
  return caveat_words[kind].reason;
}

const char *not_ranked(bool only_collection) {
  return only_collection ? "Collection not ranked" : "Not ranked";
}

static const char *caveat_sentence(enum caveat_kind kind, const char *names) {
  const char *after = caveat_words[kind].after;
  return pool_format("%s%s%s.", caveat_words[kind].before, after ? names : "",
                     text_or_empty(after));
}

const char *work_elsewhere_sentence(const struct result_case *entry) {
  enum caveat_kind kind = work_elsewhere(entry);
  return kind ? caveat_sentence(kind, entry->spec.collector_name) : NULL;
}

const char *work_elsewhere_in(const struct result_case *entry, enum phase phase) {
  return phase < PHASE_MUTATE ? NULL : work_elsewhere_sentence(entry);
}

static void add_sentences(struct texts *sentences, struct caveats caveats, enum caveat_kind kind,
                          bool in_full) {
  struct texts unranked[2] = {0}, remarked = {0}; // the first by whether only the collection is
  FOR_EACH (caveat, caveats) {
    const struct result_case *entry = caveat.entry;
    enum caveat_reach reach = caveat.reach;
    if (caveat.kind != kind)
      continue;
    if (reach != EXCLUDES_NOTHING && case_is_ok(entry))
      texts_add_new(&unranked[reach == EXCLUDES_COLLECTION], entry->spec.collector);
    else if (kind != work_elsewhere(entry))
      texts_add_new(&remarked, plain_name(entry));
    if (kind == work_elsewhere(entry) && (reach == EXCLUDES_NOTHING || in_full))
      texts_add_new(sentences, work_elsewhere_sentence(entry));
  }
  for (size_t i = 0; i < COUNT_OF(unranked); i++)
    if (unranked[i].count > 0)
      LIST_ADD(sentences,
               pool_format("%s: %s (%s).", not_ranked(i), join_names(unranked[i], false, " and "),
                           caveat_reason(kind)));
  if (remarked.count > 0)
    LIST_ADD(sentences, caveat_sentence(kind, join_names(remarked, true, " and ")));
}

struct texts caveat_sentences(struct caveats caveats, bool in_full) {
  struct texts sentences = {0};
  for (enum caveat_kind kind = NO_CAVEAT + 1; kind < CAVEAT_KINDS; kind++)
    add_sentences(&sentences, caveats, kind, in_full);
  return sentences;
}

#define SERIAL "waits for more misses one at a time"
#define EXPOSED "of its LLC misses are hidden by no prefetch"

static const struct {
  const char *key;
  const char *words, *after_level; // a cache level's name stands between them, if there are both
  const char *share_of;            // NULL if its figures are not shares
} cause_words[] = {
    [CAUSE_SERIAL_MISSES] = {"serial-misses", SERIAL, .share_of = "of its LLC misses"},
    [CAUSE_MORE_MISSES] = {"more-misses", "has more ", " misses"},
    [CAUSE_CONFLICT_MISSES] = {"conflict-misses", "has more ", " misses, mostly through conflicts"},
    [CAUSE_NO_PREFETCHING] = {"no-prefetching", "does not prefetch", .share_of = EXPOSED},
    [CAUSE_LESS_PREFETCHING] = {"less-prefetching", "prefetches less", .share_of = EXPOSED},
    [CAUSE_DISORDER] = {"disorder", "jumps about in memory more", .share_of = EXPOSED},
    [CAUSE_SERIAL_WAITING] = {"serial-waiting", SERIAL},
    [CAUSE_OVERLAPPED_WAITING] = {"overlapped-waiting", "waits longer for its misses"},
    [CAUSE_COMPUTING] = {"computing", "computes more"},
    [CAUSE_PAGE_WALKS] = {"page-walks", "waits more for page walks"},
};

const char *cause_key(enum cause_kind kind) {
  return cause_words[kind].key;
}

static const char *cause_in_words(const struct gap *gap, struct cause cause, bool with_figures) {
  const char *words = cause_words[cause.kind].words;
  const char *after_level = cause_words[cause.kind].after_level;
  const char *share_of = cause_words[cause.kind].share_of;
  if (after_level)
    words = pool_format("%s%s%s", words,
                        metric_short_name((struct metric){SOURCE_MODEL, cause.level}), after_level);
  if (!with_figures)
    return words;
  const char *(*format)(double) = share_of ? format_whole_percent : format_number;
  const char *unit = share_of
                         ?: pool_format("%sper %s", after_level ? "" : "cycles ",
                                        case_divisor_name(gap->slow, gap->phase));
  return pool_format("%s (%s %s, against %s)", words, format(cause.figures.slow), unit,
                     format(cause.figures.fast));
}

const char *gap_causes(const struct gap *gap, bool with_figures) {
  if (!gap->cause.kind)
    return NULL;
  const char *first = cause_in_words(gap, gap->cause, with_figures);
  if (!gap->second_cause.kind)
    return first;
  return pool_format("%s and %s", first, cause_in_words(gap, gap->second_cause, with_figures));
}

// It follows the word "In".
static const char *phase_in_words(enum phase phase) {
  static const char *const places[PHASE_COUNT] = {
      [PHASE_COLLECT] = "the collection",
      [PHASE_TRAVERSE_AFTER] = "the traversal",
      [PHASE_TRAVERSE_REPEATED] = "a repeated traversal",
      [PHASE_COLLECT_AGED] = "the aged heap's collection",
      [PHASE_TRAVERSE_AGED] = "the aged heap's traversal",
      [PHASE_TRAVERSE_AGED_REPEATED] = "a repeated traversal of the aged heap",
      [PHASE_MUTATE] = "the program's own work",
      [PHASE_TOTAL] = "all"};
  return places[phase] ?: phase_names[phase];
}

const char *gap_hardware(const struct gap *gap) {
  const struct evidence *evidence = &gap->evidence;
  if (!evidence->exists)
    return NULL;
  const char *counts =
      pool_format("In %s, the hardware counted %s %s misses per %s for %s, and %s for %s%s.",
                  phase_in_words(gap->phase), format_number(evidence->hardware.fast),
                  metric_short_name(evidence->level), case_divisor_name(gap->fast, gap->phase),
                  plain_name(gap->fast), format_number(evidence->hardware.slow),
                  plain_name(gap->slow), evidence->is_suspect ? ", with a suspect event" : "");
  if (!evidence->contradicts_model)
    return counts;
  return pool_format("%s That contradicts the model, which has %s and %s.", counts,
                     format_number(evidence->model.fast), format_number(evidence->model.slow));
}

const char *gap_in_full(const struct gap *gap) {
  const char *causes = gap_causes(gap, true), *hardware = gap_hardware(gap);
  const char *ending = causes ? pool_format(", because %s %s", plain_name(gap->slow), causes)
                       : gap->model_disagrees ? ", which is too far off to explain it"
                                              : "";
  return pool_format(
      "In %s, %s takes %s as long as %s; the model estimates %s%s.%s%s", phase_in_words(gap->phase),
      plain_name(gap->slow), format_multiple(gap->measured), plain_name(gap->fast),
      format_multiple(gap->estimated), ending, hardware ? " " : "", text_or_empty(hardware));
}
