#include "collectors/runtime/turns.h"

#include "collectors/runtime/team.h"
#include "collectors/runtime/trace.h"

#include <sched.h>
#include <semaphore.h>

static struct {
  size_t threads;
  bool is_working[MAX_THREADS];
  sem_t may_go[MAX_THREADS];
} turns;

static void await_turn(size_t thread) {
  while (sem_wait(&turns.may_go[thread]) != 0) // a signal came first
    continue;
}

// The leader has the turn when nobody is working.
static size_t next_thread(void) {
  for (size_t step = 1; step <= turns.threads; step++)
    if (turns.is_working[(trace.thread + step) % turns.threads])
      return (trace.thread + step) % turns.threads;
  return 0;
}

static void hand_over(void) {
  trace_flush();
  trace.thread = next_thread();
  sem_post(&turns.may_go[trace.thread]);
}

void turns_begin(size_t threads) {
  trace_flush();
  turns.threads = threads;
  for (size_t i = 0; i < threads; i++) {
    turns.is_working[i] = true;
    sem_init(&turns.may_go[i], false, 0);
  }
  trace.end_turn = turns_pass;
}

void turns_enter(size_t thread) {
  await_turn(thread);
}

void turns_leave(size_t thread) {
  turns.is_working[thread] = false;
  hand_over();
  if (thread == 0) {
    await_turn(0);
    trace.end_turn = NULL;
  }
}

void turns_pass(void) {
  if (!trace.end_turn) { // the task is over, and a helper is on its way back to sleep
    sched_yield();
    return;
  }
  size_t thread = trace.thread;
  hand_over();
  await_turn(thread);
}
