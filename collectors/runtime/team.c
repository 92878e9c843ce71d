#include "collectors/runtime/team.h"

#include "collectors/runtime/access.h"
#include "collectors/runtime/turns.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

struct helper {
  struct team *team;
  size_t number;
  pthread_t thread;
};

struct team {
  size_t size;
  struct helper helpers[MAX_THREADS]; // by number, so the first is unused
  atomic_size_t busy_helpers;

  pthread_mutex_t lock; // guards what follows
  pthread_cond_t task_is_open, helper_is_ready;
  struct helper_ids ready_helpers;
  size_t tasks_begun;
  team_task *task; // NULL unless helpers may still join in
  void *context;
  bool disbands;
};

void spin_wait(size_t *spins) {
  enum { SPINS_BEFORE_YIELDING = 256 };
  if (TRACED)
    turns_pass();
  else if (++*spins > SPINS_BEFORE_YIELDING)
    sched_yield();
  else
    PAUSE_PROCESSOR();
}

static void *help(void *argument) {
  const struct helper *helper = argument;
  struct team *team = helper->team;
  size_t last_task = 0;
  pthread_mutex_lock(&team->lock);
  team->ready_helpers.ids[helper->number - 1] = gettid();
  team->ready_helpers.count++;
  pthread_cond_signal(&team->helper_is_ready);
  while (!team->disbands) {
    if (!team->task || team->tasks_begun == last_task) {
      pthread_cond_wait(&team->task_is_open, &team->lock);
      continue;
    }
    team_task *task = team->task;
    void *context = team->context;
    last_task = team->tasks_begun;
    atomic_fetch_add(&team->busy_helpers, 1);
    pthread_mutex_unlock(&team->lock);
    if (TRACED)
      turns_enter(helper->number);
    task(context, helper->number);
    if (TRACED)
      turns_leave(helper->number);
    atomic_fetch_sub(&team->busy_helpers, 1);
    pthread_mutex_lock(&team->lock);
  }
  pthread_mutex_unlock(&team->lock);
  return NULL;
}

// Threads that take turns stay on the leader's processor, where they hand over soonest.
static bool start_helper(struct helper *helper, const struct cpu_list *cpus) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  if (!TRACED && cpus->count > 0) {
    cpu_set_t cpu;
    CPU_ZERO(&cpu);
    CPU_SET((size_t)cpus->cpus[helper->number % cpus->count], &cpu);
    pthread_attr_setaffinity_np(&attributes, sizeof cpu, &cpu);
  }
  bool started = pthread_create(&helper->thread, &attributes, help, helper) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

struct team *team_create(size_t threads, const struct cpu_list *cpus) {
  ASSERT(threads >= 1 && threads <= MAX_THREADS);
  struct team *team = memory_zeroed(1, sizeof *team);
  pthread_mutex_init(&team->lock, NULL);
  pthread_cond_init(&team->task_is_open, NULL);
  pthread_cond_init(&team->helper_is_ready, NULL);
  for (team->size = 1; team->size < threads; team->size++) {
    team->helpers[team->size] = (struct helper){team, team->size};
    if (!start_helper(&team->helpers[team->size], cpus)) {
      team_destroy(team);
      return NULL;
    }
  }
  pthread_mutex_lock(&team->lock);
  while (team->ready_helpers.count < threads - 1)
    pthread_cond_wait(&team->helper_is_ready, &team->lock);
  pthread_mutex_unlock(&team->lock);
  return team;
}

void team_destroy(struct team *team) {
  if (!team)
    return;
  pthread_mutex_lock(&team->lock);
  team->disbands = true;
  pthread_mutex_unlock(&team->lock);
  pthread_cond_broadcast(&team->task_is_open);
  for (size_t i = 1; i < team->size; i++)
    pthread_join(team->helpers[i].thread, NULL);
  pthread_cond_destroy(&team->helper_is_ready);
  pthread_cond_destroy(&team->task_is_open);
  pthread_mutex_destroy(&team->lock);
  free(team);
}

size_t team_wakings(const struct team *team) {
  return team->tasks_begun;
}

struct helper_ids team_helpers(const struct team *team) {
  return team->ready_helpers;
}

static void set_task(struct team *team, team_task *task, void *context) {
  pthread_mutex_lock(&team->lock);
  team->task = task;
  team->context = context;
  team->tasks_begun += task != NULL;
  pthread_mutex_unlock(&team->lock);
}

void team_begin(struct team *team, team_task *task, void *context) {
  if (TRACED)
    turns_begin(team->size);
  set_task(team, task, context);
  pthread_cond_broadcast(&team->task_is_open);
}

void team_end(struct team *team) {
  if (TRACED)
    turns_leave(0);
  set_task(team, NULL, NULL);
  for (size_t spins = 0; atomic_load(&team->busy_helpers) > 0;)
    spin_wait(&spins);
}

void team_run(struct team *team, team_task *task, void *context) {
  team_begin(team, task, context);
  task(context, 0);
  team_end(team);
}

struct shared_range {
  size_t count, piece;
  range_task *task;
  void *context;
  atomic_size_t next;
};

static void take_pieces(void *context, size_t thread) {
  struct shared_range *range = context;
  for (size_t first = 0; (first = atomic_fetch_add(&range->next, range->piece)) < range->count;)
    range->task(range->context, thread, first, size_min(first + range->piece, range->count));
}

void team_share_range(struct team *team, size_t count, size_t piece, range_task *task,
                      void *context) {
  struct shared_range range = {count, piece, task, context};
  if (count > piece)
    team_run(team, take_pieces, &range);
  else
    take_pieces(&range, 0);
}
