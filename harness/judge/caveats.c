#include "harness/judge/caveats.h"

#include "harness/judge/concurrency.h"
#include "harness/judge/threads.h"
#include "harness/present/words/phrases.h"
#include "harness/result/cases.h"

static bool never_traces(const struct result_case *entry) {
  return !case_is_program(entry) &&
         (case_works_at_each_write(entry) || case_has_collector(entry, "malloc"));
}

static bool is_ranked_though_it_leaks(const struct result_case *entry) {
  return case_leaks(entry) && !case_frees_little(entry) && !never_traces(entry);
}

static bool ran_out_of_memory(const struct result_case *entry) {
  return entry->status == CASE_OUT_OF_MEMORY;
}

static bool was_skipped(const struct result_case *entry) {
  return entry->status == CASE_SKIPPED;
}

// Names the cases for which it holds, if there are any.
static void add_about(struct texts *caveats, struct cases cases,
                      bool (*holds)(const struct result_case *), const char *before,
                      const char *after) {
  struct cases named = with_plain_names(cases_where(cases, holds, true));
  if (named.count > 0)
    LIST_ADD(caveats, pool_format("%s%s%s.", before, names_of(named), after));
}

// A reader must not take the gain from a second core for that of an algorithm.
static void add_means(struct texts *caveats, struct cases ok) {
  struct cases timed =
      cases_where(cases_where(ok, case_collects, true), case_leaves_barrier_work, false);
  if (cases_differ_in_threads(timed))
    LIST_ADD(caveats, "The times are wall time, with unequal numbers of threads.");
  for (size_t i = 0; i < timed.count; i++) {
    const char *caveat = concurrency_caveat(timed.items[i]);
    if (caveat && !texts_hold(*caveats, caveat))
      LIST_ADD(caveats, caveat);
  }
}

struct texts group_caveats(struct cases group) {
  struct cases ok = cases_that_are_ok(group);
  struct texts caveats = {0};
  add_means(&caveats, ok);
  add_about(&caveats, ok, case_frees_little,
            "Collection not ranked: ", " (under half of the garbage is freed)");
  add_about(&caveats, ok, never_traces, "Collection not ranked: ", " (the heap is never traced)");
  add_about(&caveats, ok, case_leaves_barrier_work,
            "Not ranked: ", " (a load barrier does part of the collection)");
  add_about(&caveats, ok, case_is_uncollected_program, "Not ranked: ", " (no garbage collection)");
  add_about(&caveats, ok, is_ranked_though_it_leaks, "", " left some garbage behind");
  add_about(&caveats, group, ran_out_of_memory, "", " ran out of memory");
  add_about(&caveats, group, case_has_failed, "", " failed or timed out");
  add_about(&caveats, group, was_skipped, "", " could not be run");
  add_about(&caveats, ok, case_kept_preempted_turns, "The machine was busy, so some times of ",
            " are too long");
  return caveats;
}
