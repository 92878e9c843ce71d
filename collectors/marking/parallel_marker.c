// Marking with several threads. Each runs the loop of trace=fifo or trace=edge on its own stack and
// prefetch buffer; for trace=stack the buffer holds one object.
// Invariant: the marker's, and no thread scans an object twice.
#include "collectors/marking/marking_loop.h"

enum { OBJECTS_AT_A_TIME = 256 };

// Offers half of all that waits. Lists leave the stack empty, so some may have to come back out of
// the buffer.
static void offer_half(struct worker *worker, const struct prefetch_queue *queue,
                       struct queue_ends *ends) {
  size_t half = (work_list_length(&worker->list) + queue_length(ends)) / 2;
  while (work_list_length(&worker->list) < half)
    work_list_push(&worker->list, queue_remove(queue, ends));
  offer_work(worker, half);
}

// Returns false if the work ran out first.
ALWAYS_INLINE bool take_some_steps(struct marking *self, struct prefetch_queue *queue,
                                   struct queue_ends *ends) {
  for (size_t i = 0; i < OBJECTS_AT_A_TIME; i++)
    if (!marking_step(self, queue, ends))
      return false;
  return true;
}

ALWAYS_INLINE void mark_all(struct marker marker, enum mark_place place, enum child_rule rule,
                            struct worker *worker) {
  size_t distance = marker.tracing->tracer == TRACE_STACK ? 1 : marker.tracing->distance;
  struct prefetch_queue queue;
  struct queue_ends ends = {0};
  for (;;) {
    struct marking self = {&marker,
                           place,
                           rule,
                           distance,
                           worker->list,
                           .is_shared = true,
                           .has_company = has_company(worker)};
    struct queue_ends local_ends = ends;
    bool goes_on = take_some_steps(&self, &queue, &local_ends);
    worker->list = self.pending;
    ends = local_ends;
    if (!goes_on)
      return;
    if (work_is_wanted(worker, OBJECTS_AT_A_TIME))
      offer_half(worker, &queue, &ends);
  }
}

static enum child_rule rule_of(const struct marker *marker) {
  return marker->tracing->tracer == TRACE_EDGE ? PUSH_ALL : PUSH_UNMARKED;
}

// The default options get a loop of their own, in which they are constants.
static void work(void *context, struct worker *worker) {
  const struct marker *marker = context;
  if (marker->place == MARK_HEADER && marker->tracing->tracer == TRACE_EDGE)
    mark_all(*marker, MARK_HEADER, PUSH_ALL, worker);
  else
    mark_all(*marker, marker->place, rule_of(marker), worker);
}

// The roots all go onto the stack at the start, so that they can be stolen like any other work.
void marker_run_parallel(struct marker *marker, const word *roots, size_t root_count) {
  struct worker *leader = &marker->tracing->stealing->workers[0];
  struct marking start = {marker, marker->place, rule_of(marker), .pending = leader->list,
                          .is_shared = true};
  while (root_count > 0)
    marking_push(&start, (word *)roots + --root_count);
  leader->list = start.pending;
  stealing_run(marker->tracing->stealing, work, marker);
}
