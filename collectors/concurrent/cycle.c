// The program's thread takes the cycle from each phase to the next, in a pause. That is the only
// time at which the good colour changes, so the two threads always agree on it.
#include "collectors/concurrent/cycle.h"

bool cycle_work(void *context, const atomic_bool *must_stop) {
  const struct concurrent *self = context;
  if (self->phase == MARKING)
    return concurrent_marker_run(self->marker, must_stop);
  if (self->phase == EVACUATING)
    return relocation_set_evacuate(self->set, must_stop);
  relocation_set_choose(self->set, self->marker, self->compacts_fully ? 1 : self->occupancy);
  return true;
}

static void retire_window(struct concurrent *self) {
  area_retire(self->space, &(struct bump_area){self->heap.cursor, self->heap.limit});
  self->heap.cursor = self->heap.limit = NULL;
}

static void log_root(void *marker, word *root) {
  word value = load(root);
  if (is_reference(value))
    concurrent_marker_log(marker, as_object(value));
}

// What is allocated from now on lies in new regions, and counts as live without being marked.
static void start_marking(struct concurrent *self) {
  step_begin(STEP_MARK);
  struct heap *heap = &self->heap;
  retire_window(self);
  area_retire(self->space, &self->copies);
  region_space_begin_cycle(self->space);
  heap->good_colour = self->space->cycle % 2 ? COLOUR_MARKED_ODD : COLOUR_MARKED_EVEN;
  concurrent_marker_begin(self->marker, heap->good_colour);
  visit_roots(heap, log_root, self->marker);
  heap->internal->collections++;
  self->taken = 0;
  self->phase = MARKING;
}

static void start_relocating(struct concurrent *self) {
  step_begin(STEP_COPY);
  self->heap.good_colour = COLOUR_REMAPPED;
  self->phase = self->relocator == BY_PROGRAM ? DEFERRING : EVACUATING;
  barrier_relocate_roots(self);
}

// The next cycle gets room for twice what the program allocated during this one.
static void end_cycle(struct concurrent *self) {
  self->headroom =
      size_max(2 * self->taken, (size_t)(self->least_headroom * (double)self->space->count));
  self->compacts_fully = false;
  self->phase = IDLE;
}

// The other thread must have finished its part of this phase.
static void begin_next_phase(struct concurrent *self) {
  background_stop(self->background);
  switch (self->phase) {
  case IDLE:
    start_marking(self);
    break;
  case MARKING: // the program may have added to the log after the marker's last look at it
    self->phase = concurrent_marker_has_work(self->marker) ? MARKING : CHOOSING;
    break;
  case CHOOSING:
    start_relocating(self);
    break;
  case DEFERRING:
    self->phase = EVACUATING;
    break;
  case EVACUATING:
    end_cycle(self);
  }
  if (cycle_is_at_work(self))
    background_start(self->background);
}

void cycle_safepoint(struct concurrent *self) {
  bool is_due = cycle_is_at_work(self) ? background_is_done(self->background)
                                       : self->space->free_count <= self->headroom + 1;
  if (is_due) {
    enum activity previous = heap_enter(&self->heap, ACTIVITY_PAUSED);
    begin_next_phase(self);
    heap_enter(&self->heap, previous);
  } else if (cycle_is_at_work(self)) {
    background_start(self->background); // in case it has been suspended
  }
}

void cycle_await_next_phase(struct concurrent *self) {
  if (cycle_is_at_work(self) && !background_is_done(self->background)) {
    background_start(self->background);
    enum activity previous = heap_enter(&self->heap, ACTIVITY_WAITING);
    for (size_t spins = 0; !background_is_done(self->background);)
      spin_wait(&spins);
    heap_enter(&self->heap, previous);
  }
  begin_next_phase(self);
}
