// The threads that collect together. The thread that runs the program is number 0, the leader. The
// others, its helpers, are started with the heap and sleep between tasks.
// In the traced build only one thread runs at a time. They take turns in a fixed order, so the
// cache model sees the same interleaving in every run.
#pragma once

#include "base/options.h"
#include "gclab/parts/collector.h"

#include <sys/types.h>

#define MAX_THREADS GCLAB_MAX_THREADS
#define THREADS_OPTION GCLAB_THREADS_OPTION
#define helper_ids gclab_helper_ids

// What two threads write must lie this far apart, or they would fight over a cache line. Some
// processors fetch lines of 64 bytes in pairs.
enum { THREAD_GAP_BYTES = 128 };

// Where threads run: thread i is pinned to cpus[i % count], and the first is the leader's. With a
// count of 0 the system places them.
struct cpu_list {
  size_t count;
  int cpus[MAX_THREADS];
};

// The kernel's ids of the helpers, by which the harness reads their clocks and counters.
struct gclab_helper_ids {
  size_t count;
  pid_t ids[MAX_THREADS - 1];
};

// `threads` counts the leader. Returns once every helper is ready, or NULL if one cannot start.
struct team *team_create(size_t threads, const struct cpu_list *cpus);
void team_destroy(struct team *team);
// How often the helpers have been woken for a task.
size_t team_wakings(const struct team *team);
struct helper_ids team_helpers(const struct team *team);

typedef void team_task(void *context, size_t thread);

// Wakes the helpers, each of which then runs the task.
void team_begin(struct team *team, team_task *task, void *context);
// Waits for the helpers that are running the task. One that has not woken yet stays out, so a short
// task never waits for it. The leader must therefore have seen to all work that nobody had begun.
void team_end(struct team *team);
// Both of those, with the leader's own call of the task between them.
void team_run(struct team *team, team_task *task, void *context);

typedef void range_task(void *context, size_t thread, size_t first, size_t end);

// Shares out the numbers below `count`. Each thread takes `piece` of them at a time, until none is
// left.
void team_share_range(struct team *team, size_t count, size_t piece, range_task *task,
                      void *context);

// Call this in every loop that waits for another thread, with a count that starts at 0. After a
// while it gives up the processor, which the other thread may need.
void spin_wait(size_t *spins);
