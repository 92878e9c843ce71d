// One run of a program, and the runs that settle its heap.
#include "harness/measure/trial/trial.h"

#include "base/child.h"
#include "collectors/runtime/mutator.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  HEAP_USE_SAMPLES = 1000,
  RUNS_WITH_THREADS = 3,
  MARGIN_FOR_THREADS = 16,
  MINIMUM_PRECISION = 64
};

bool program_run(const struct fixture *fixture, const struct workload *workload, struct heap *heap,
                 struct outcome *outcome) {
  jmp_buf out_of_memory;
  heap->internal->out_of_memory = &out_of_memory;
  struct workload_input input = {&fixture->group->workload->settings, fixture->group->size,
                                 fixture->environment->settings->seed};
  if (setjmp(out_of_memory) != 0)
    return false;
  *outcome = workload->run(heap, &input);
  return true;
}

bool program_trial_run(struct trial *trial, const struct engine *engine, struct meter *meter) {
  const struct fixture *fixture = trial->fixture;
  struct heap *heap = trial_open_heap(trial, engine, trial_arena(trial));
  if (!heap)
    return false;
  const struct workload *workload = engine_workload(engine, fixture->group->workload->workload);
  struct outcome outcome = {0};
  meter->observer.sample_bytes = fixture->demand.allocated_bytes / HEAP_USE_SAMPLES;
  meter_begin(meter, heap, PHASE_TOTAL);
  bool finished = program_run(fixture, workload, heap, &outcome);
  heap_settle(heap);
  meter_end(meter);
  trial->collections = heap->internal->collections;
  trial->live_objects = fixture->demand.live_objects;
  trial->live_bytes = fixture->demand.live_bytes;
  if (finished)
    frame_leave(heap, heap->roots); // so that nothing is live, even if the program left a frame
  heap_report(heap, 0, &trial->report);
  heap_destroy(heap);
  if (!finished)
    return TRIAL_STOP(trial, CASE_OUT_OF_MEMORY,
                      "a heap of %zu bytes is too small for %zu live bytes with this collector",
                      trial->limit_bytes, fixture->demand.live_bytes);
  return trial_check_outcome(trial, outcome);
}

// How deep a work list gets is known only afterwards, so the spaces shrink until it fits beside
// them.
bool program_trial_fit(struct trial *trial, const struct engine *engine) {
  trial->work_list_allowance = 0;
  for (size_t run = 1; run <= MOST_WARM_UPS && trial->work_list_allowance < trial->limit_bytes;
       run++) {
    if (!program_trial_run(trial, engine, &(struct meter){0}))
      return false;
    size_t needed = trial->report.work_list_bytes;
    if (needed > trial->work_list_allowance)
      trial->work_list_allowance = needed + needed / 8 + 64;
    else if (!trial->report.tables_grew || run == MOST_WARM_UPS)
      return true;
  }
  return TRIAL_STOP(trial, CASE_OUT_OF_MEMORY, "the work lists do not fit in a heap of %zu bytes",
                    trial->limit_bytes);
}

// Each try has a process of its own, because libgc's tables can never shrink. With threads, the
// waste and the work lists differ from run to run, so one success could be luck.
static enum case_status try_limit(struct trial *trial) {
  pid_t child = child_start();
  if (child == 0) {
    for (size_t run = 0; run < (trial_has_helpers(trial) ? RUNS_WITH_THREADS : 1); run++)
      if (!program_trial_fit(trial, trial_engine(trial)))
        break;
    _exit((int)trial->status);
  }
  int status = child_wait(child);
  return WIFEXITED(status) && WEXITSTATUS(status) <= CASE_FAILED
             ? (enum case_status)WEXITSTATUS(status)
             : CASE_FAILED;
}

bool program_trial_find_minimum(struct trial *trial) {
  size_t too_small = trial->fixture->demand.live_bytes - 1;
  size_t enough = trial->fixture->demand.limit_bytes; // which the warm-up will put to the test
  while (enough - too_small > size_max(too_small / MINIMUM_PRECISION, 1)) {
    trial->limit_bytes = size_min(too_small + (enough - too_small) / 2, 2 * too_small);
    if (!trial_begin(trial))
      return FAIL_IN(&trial->reason, "the search came to %zu bytes", trial->limit_bytes);
    enum case_status status = try_limit(trial);
    if (status == CASE_FAILED)
      return TRIAL_STOP(trial, status, "the program crashed or went wrong in a heap of %zu bytes",
                        trial->limit_bytes);
    *(status == CASE_OK ? &enough : &too_small) = trial->limit_bytes;
  }
  size_t margin_bytes = trial_has_helpers(trial) ? enough / MARGIN_FOR_THREADS : 0;
  trial->limit_bytes = size_min(enough + margin_bytes, trial->fixture->demand.limit_bytes);
  return true;
}
