#include "collectors/concurrent/background.h"

struct background *background_create(struct heap *heap, background_job *job, void *context) {
  if (!heap_start_team(heap, 2))
    return NULL;
  struct background *background = heap_take_state(heap, sizeof *background);
  background->team = heap->internal->team;
  background->job = job;
  background->context = context;
  return background;
}

static void run_job(void *context, size_t thread) {
  (void)thread;
  struct background *background = context;
  background->is_done = background->job(background->context, &background->must_stop);
}

void background_start(struct background *background) {
  if (background->is_running)
    return;
  background->is_running = true;
  background->must_stop = background->is_done = false;
  team_begin(background->team, run_job, background);
}

void background_stop(struct background *background) {
  if (!background->is_running)
    return;
  background->must_stop = true;
  team_end(background->team);
  background->is_running = false;
}
