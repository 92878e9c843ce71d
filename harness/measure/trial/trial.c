#include "harness/measure/trial/trial.h"

#include "harness/measure/load/load.h"
#include "harness/measure/trial/breadcrumb.h"

bool trial_repeats_exactly(const struct trial *trial) {
  const struct collector *collector = trial->choice->collector;
  return !trial_depends_on_timing(trial) && !(collector->traits & TRAIT_OPAQUE) &&
         !loaded_file_of(&collector->about);
}

bool trial_begin(struct trial *trial) {
  const struct collector_choice *choice = trial->choice;
  struct demand demand = trial->fixture->demand;
  trial->limit_bytes = demand.limit_bytes =
      trial->limit_bytes ? trial->limit_bytes : demand.limit_bytes;
  const char *objection =
      choice->collector->declines ? choice->collector->declines(&choice->settings, &demand) : NULL;
  if (trial->fixture->lacks_free_hints && choice->collector->free_object &&
      !choice->collector->collect)
    objection = "it frees only by hand, and the program does not give a free hint for every object";
  trial->status = CASE_OK;
  return !objection || TRIAL_STOP(trial, CASE_SKIPPED, "%s", objection);
}

struct heap *trial_open_heap(struct trial *trial, const struct engine *engine,
                             struct arena *arena) {
  struct heap_config config = {.arena = arena,
                               .limit_bytes = trial->limit_bytes - trial->work_list_allowance,
                               .root_capacity = trial->fixture->root_slots,
                               .huge_pages = trial->fixture->environment->settings->huge_pages,
                               .spare_cpu = trial->fixture->environment->spare_cpu,
                               .stress = trial->is_stressed,
                               .cpus = trial->fixture->environment->cpus,
                               .fault = &trial->reason};
  trial->reason.message[0] = '\0';
  const struct collector_choice *choice = trial->choice;
  breadcrumb_leave(CRUMB_CREATING_HEAP);
  struct heap *heap =
      engine->create_heap(engine_collector(engine, choice->collector), &choice->settings, &config);
  breadcrumb_leave(CRUMB_NONE);
  if (!heap && trial->reason.message[0])
    trial_stop(trial, CASE_FAILED);
  else if (!heap)
    (void)TRIAL_STOP(trial, CASE_OUT_OF_MEMORY,
                     "the collector's own tables do not fit in a heap of %zu bytes",
                     trial->limit_bytes);
  size_t threads = collector_threads(&choice->settings);
  if (heap && choice->collector->library_helpers && heap_helpers(heap).count + 1 != threads) {
    (void)TRIAL_STOP(trial, CASE_SKIPPED,
                     "only %zu of the library's %zu threads were found; it must be built for "
                     "parallel marking, and /proc must be mounted",
                     heap_helpers(heap).count + 1, threads);
    heap_destroy(heap);
    return NULL;
  }
  return heap;
}

bool trial_check_outcome(struct trial *trial, struct outcome outcome) {
  struct answer *answer = &trial->fixture->expected;
  if (!answer->is_known)
    *answer = (struct answer){outcome, true};
  if (outcome.wrong)
    return TRIAL_STOP(trial, CASE_FAILED, "the program found its own answer to be wrong");
  if (outcome.checksum != answer->outcome.checksum ||
      outcome.operations != answer->outcome.operations)
    return TRIAL_STOP(trial, CASE_FAILED, "the checksum is %016" PRIx64 ", not %016" PRIx64,
                      outcome.checksum, answer->outcome.checksum);
  return true;
}
