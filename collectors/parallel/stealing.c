#include "collectors/parallel/stealing.h"

struct stealing *stealing_create(struct heap *heap, size_t threads, struct work_list leaders_list,
                                 size_t capacity) {
  if (!heap_start_team(heap, threads))
    return NULL;
  struct stealing *stealing =
      heap_take_state(heap, sizeof *stealing + threads * sizeof(struct worker));
  stealing->team = heap->internal->team;
  stealing->threads = threads;
  for (size_t thread = 0; thread < threads; thread++) {
    struct worker *worker = &stealing->workers[thread];
    *worker = (struct worker){.stealing = stealing, .thread = thread, .list = leaders_list};
    if (thread > 0 && !heap_take_work_list(heap, capacity, &worker->list))
      return NULL;
    worker->bottom = worker->list.base;
  }
  return stealing;
}

// Moves the victim's offer, if it has one, to the bottom of the thief's list. The offer's place in
// `unfinished` passes to the thief, which is now busy.
static bool try_to_steal(struct worker *thief, struct worker *victim) {
  enum offer_state expected = OFFERED;
  if (atomic_load(&victim->state) != OFFERED ||
      !atomic_compare_exchange_strong(&victim->state, &expected, BEING_STOLEN))
    return false;
  size_t count = work_list_length(&victim->offer);
  move_words(thief->bottom, victim->offer.base, count);
  thief->list = (struct work_list){thief->bottom, thief->bottom + count};
  atomic_store(&victim->state, NO_OFFER);
  return true;
}

// Returns false once all the work is done. The thief's own offer lies in the list that it is about
// to overwrite, so it first takes that back, or waits until another thread has it.
static bool steal(struct worker *thief) {
  struct stealing *stealing = thief->stealing;
  size_t spins = 0;
  if (try_to_steal(thief, thief))
    return true;
  while (atomic_load(&thief->state) != NO_OFFER)
    spin_wait(&spins);
  for (; atomic_load(&stealing->unfinished) > 0; spin_wait(&spins))
    for (size_t step = 1; step < stealing->threads; step++)
      if (try_to_steal(thief, &stealing->workers[(thief->thread + step) % stealing->threads]))
        return true;
  return false;
}

static void work_until_idle(struct worker *worker) {
  struct stealing *stealing = worker->stealing;
  worker->steps = 0;
  stealing->work(stealing->context, worker);
  ASSERT(work_list_is_empty(&worker->list));
  atomic_fetch_sub(&stealing->unfinished, 1);
}

static void steal_until_done(void *context, size_t thread) {
  struct worker *worker = &((struct stealing *)context)->workers[thread];
  while (steal(worker))
    work_until_idle(worker);
}

void offer_work(struct worker *worker, size_t count) {
  struct stealing *stealing = worker->stealing;
  ASSERT(count <= work_list_length(&worker->list));
  worker->steps = 0;
  if (count == 0)
    return;
  worker->offer = (struct work_list){worker->list.base, worker->list.base + count};
  worker->list.base += count;
  atomic_fetch_add(&stealing->unfinished, 1);
  atomic_store(&worker->state, OFFERED);
  if (!stealing->helpers_are_awake) {
    stealing->helpers_are_awake = true;
    team_begin(stealing->team, steal_until_done, stealing);
  }
}

void stealing_run(struct stealing *stealing, work_function *work, void *context) {
  struct worker *leader = &stealing->workers[0];
  stealing->work = work;
  stealing->context = context;
  atomic_store(&stealing->unfinished, 1);
  work_until_idle(leader);
  if (stealing->helpers_are_awake) {
    steal_until_done(stealing, 0);
    team_end(stealing->team);
    stealing->helpers_are_awake = false;
  }
  leader->list = (struct work_list){leader->bottom, leader->bottom};
}
