#include "harness/judge/caveats.h"

// A collection is not ranked if more than this share of the heap is garbage that it has not freed.
// That is half of the garbage in a default graph. It is weighed against the heap, because where
// there is little garbage nobody gains by leaving it, and a little waste would outweigh it.
#define MOST_KEPT_SHARE 0.125

// A cache still serves a good part of a heap that is up to this many times its size.
#define EDGE_WIDTH 1.5

static double leaked_bytes(const struct result_case *entry) {
  return property_number(&entry->heap.others, "leaked_bytes");
}

double kept_share(const struct result_case *entry, enum phase collection) {
  const struct heap_figures *heap = &entry->heap;
  if (phase_is_aged(collection))
    return value_of(heap->aged_kept_share);
  if (case_is_program(entry))
    return leaked_bytes(entry) / value_of(heap->limit_bytes);
  double garbage = value_of(heap->allocated_bytes) - value_of(heap->live_bytes);
  double kept = fmax(garbage * (1 - value_of(heap->reclaimed_share)), leaked_bytes(entry));
  return kept / value_of(heap->allocated_bytes);
}

bool is_at_cache_edge(const struct result_case *entry) {
  const struct last_level_figures *cache = &entry->last_level;
  double chased = value_of(cache->chased_bytes.median), live = value_of(entry->heap.live_bytes);
  return live > EDGE_WIDTH * chased && live < EDGE_WIDTH * value_of(cache->streamed_bytes.median);
}

bool case_collects(const struct result_case *entry) {
  return !case_declares(entry, DECLARES_LAYOUT_CONTROL) &&
         !case_declares(entry, DECLARES_KEEPS_GARBAGE) &&
         !case_declares(entry, DECLARES_FREES_BY_HAND);
}

bool case_has_collection_to_show(const struct result_case *entry) {
  return !case_declares(entry, DECLARES_LAYOUT_CONTROL) &&
         (case_is_program(entry) || !case_declares(entry, DECLARES_KEEPS_GARBAGE));
}

// Nothing runs beside a graph's collection, so its time includes all the waiting for the others.
enum caveat_kind work_elsewhere(const struct result_case *entry) {
  if (value_of(entry->phases[PHASE_TRAVERSE_AFTER].barrier_slow_paths.median) > 0)
    return CAVEAT_BARRIER_WORK;
  if (case_is_program(entry) && case_has_child(entry))
    return value_of(entry->cores) > 1 ? CAVEAT_CHILD_ON_CORE : CAVEAT_CHILD;
  if (case_is_program(entry) && case_is_concurrent(entry))
    return case_lacks_cores(entry) ? CAVEAT_NO_SECOND_CORE : CAVEAT_SECOND_CORE;
  return NO_CAVEAT;
}

static bool never_collected(const struct result_case *entry) {
  return !case_declares(entry, DECLARES_NEVER_TRACES) && value_of(entry->program.collections) == 0;
}

bool nobody_collected(struct cases group) {
  return LIST_ANY(entry, group, never_collected(entry)) &&
         !LIST_ANY(entry, group,
                   case_is_ok(entry) && !case_declares(entry, DECLARES_NEVER_TRACES) &&
                       !never_collected(entry));
}

static enum caveat_kind why_collection_is_unranked(const struct result_case *entry,
                                                   enum phase phase) {
  if (case_declares(entry, DECLARES_NEVER_TRACES))
    return CAVEAT_NEVER_TRACES;
  if (never_collected(entry))
    return CAVEAT_NEVER_COLLECTED;
  return work_elsewhere(entry)
             ?: kept_share(entry, phase) > MOST_KEPT_SHARE ? CAVEAT_KEEPS_GARBAGE
                                                           : NO_CAVEAT;
}

enum caveat_kind why_unranked(const struct result_case *entry, enum phase phase,
                              bool nobody_collected) {
  static const enum caveat_kind by_status[] = {[CASE_SKIPPED] = CAVEAT_SKIPPED,
                                               [CASE_OUT_OF_MEMORY] = CAVEAT_OUT_OF_MEMORY,
                                               [CASE_TIMEOUT] = CAVEAT_TIMED_OUT,
                                               [CASE_FAILED] = CAVEAT_FAILED};
  if (!case_is_ok(entry))
    return by_status[entry->status];
  if (nobody_collected)
    return CAVEAT_NO_COLLECTION;
  if (case_declares(entry, DECLARES_LAYOUT_CONTROL))
    return CAVEAT_CONTROL;
  if (!case_collects(entry) && (phase_is_collection(phase) || case_is_program(entry)))
    return CAVEAT_NO_COLLECTOR;
  if (phase_is_collection(phase))
    return why_collection_is_unranked(entry, phase);
  return phase_unaged(phase) == PHASE_TRAVERSE_AFTER ? work_elsewhere(entry) : NO_CAVEAT;
}

// The threads of a case that is ranked by its cost, or else NAN.
static double ranked_threads(const struct result_case *entry, bool nobody_collected) {
  return why_unranked(entry, case_phases(entry)->cost, nobody_collected)
             ? NAN
             : (double)case_all_threads(entry);
}

static void add_caveats(struct caveats *caveats, const struct result_case *entry,
                        struct phase_list phases, bool nobody_collected, double fewest_threads) {
  struct caveat by_kind[CAVEAT_KINDS] = {0};
  bool is_unranked = false;
  FOR_EACH (phase, phases) {
    enum caveat_kind kind = why_unranked(entry, phase, nobody_collected);
    bool is_more = !phase_is_collection(phase) || by_kind[kind].reach == EXCLUDES_MORE;
    by_kind[kind] = (struct caveat){kind, is_more ? EXCLUDES_MORE : EXCLUDES_COLLECTION, entry};
    is_unranked |= kind != NO_CAVEAT;
  }
  const enum caveat_kind remarks[] = {
      by_kind[CAVEAT_NO_COLLECTION].kind ? NO_CAVEAT : work_elsewhere(entry),
      !is_unranked && never_collected(entry) ? CAVEAT_NEVER_COLLECTED : NO_CAVEAT,
      !is_unranked && leaked_bytes(entry) > 0 ? CAVEAT_LEAKS : NO_CAVEAT,
      // A reader must not take the gain from a second core for that of an algorithm.
      ranked_threads(entry, nobody_collected) > fewest_threads ? CAVEAT_UNEQUAL_THREADS : NO_CAVEAT,
      value_of(entry->preempted.kept) > 0 ? CAVEAT_PREEMPTED : NO_CAVEAT,
      is_at_cache_edge(entry) ? CAVEAT_CACHE_EDGE : NO_CAVEAT};
  for (size_t i = 0; i < COUNT_OF(remarks); i++)
    by_kind[remarks[i]] = (struct caveat){remarks[i], by_kind[remarks[i]].reach, entry};
  for (enum caveat_kind kind = NO_CAVEAT + 1; kind < CAVEAT_KINDS; kind++)
    if (by_kind[kind].kind)
      LIST_ADD(caveats, by_kind[kind]);
}

struct caveats caveats_of(struct cases compared, struct phase_list phases, bool nobody_collected) {
  double fewest_threads = NAN;
  FOR_EACH (entry, compared)
    fewest_threads = fmin(fewest_threads, ranked_threads(entry, nobody_collected));
  struct caveats caveats = {0};
  FOR_EACH (entry, compared)
    add_caveats(&caveats, entry, phases, nobody_collected, fewest_threads);
  return caveats;
}
