// Work stealing with private work lists (Endo, Taura and Yonezawa, 1997; Acar, Charguéraud and
// Rainey, 2013). Each thread works on a list of its own, with no atomic instruction. Now and then
// it looks whether some thread is idle. If so, it offers its oldest entries, which are likely to
// lead to the most work, and an idle thread steals them.
// The leader starts alone, and its first offer wakes the helpers. So a very short collection never
// involves them, and nor does one long list of numbers.
// Invariant: `unfinished` is the number of busy threads plus the number of offers that stand. Only
// a busy thread makes an offer, so once that number is 0 it stays 0, and every thread may stop.
// Space: a work list for each thread.
#pragma once

#include "collectors/runtime/heap.h"

#include <stdatomic.h>

enum offer_state { NO_OFFER, OFFERED, BEING_STOLEN };

struct worker {
  _Alignas(THREAD_GAP_BYTES) struct stealing *stealing;
  size_t thread;
  struct work_list list;
  word *bottom; // of the list, whose base rises with each offer
  size_t steps; // since it began this work, or last made an offer

  _Alignas(THREAD_GAP_BYTES) _Atomic enum offer_state state;
  struct work_list offer; // a stretch just below the list's base
};

// Works until the worker's list is empty and nothing else is left over from it.
typedef void work_function(void *context, struct worker *worker);

struct stealing {
  struct team *team;
  size_t threads;
  work_function *work;
  void *context;
  bool helpers_are_awake;
  _Alignas(THREAD_GAP_BYTES) atomic_size_t unfinished;
  struct worker workers[];
};

// Starts the heap's team, and takes a work list for each of its helpers. The leader's list is the
// one given. Returns NULL on failure. The heap frees what this returns.
struct stealing *stealing_create(struct heap *heap, size_t threads, struct work_list leaders_list,
                                 size_t capacity);

// Calls `work` for the leader, whose list holds the first work, and then for each thread that has
// stolen some. Returns when there is none left.
void stealing_run(struct stealing *stealing, work_function *work, void *context);

// A steal costs as much as some tens of steps, and waking the helpers as much as some hundreds. So
// a thread takes this many steps before each offer. A step is an edge or an object.
enum { STEPS_BEFORE_AN_OFFER = 2048 };

// Counts the steps that the worker has taken since it last asked. Returns whether it should make an
// offer now, because some thread is idle that no other offer awaits.
ALWAYS_INLINE bool work_is_wanted(struct worker *worker, size_t steps) {
  const struct stealing *stealing = worker->stealing;
  return (worker->steps += steps) >= STEPS_BEFORE_AN_OFFER &&
         atomic_load_explicit(&stealing->unfinished, memory_order_relaxed) < stealing->threads &&
         atomic_load_explicit(&worker->state, memory_order_acquire) == NO_OFFER;
}

// Gives up the oldest `count` entries of the worker's list, if any. Call it only if work is wanted.
void offer_work(struct worker *worker, size_t count);

// Until this is true the leader is alone, and need not claim objects.
ALWAYS_INLINE bool has_company(const struct worker *worker) {
  return worker->stealing->helpers_are_awake;
}
