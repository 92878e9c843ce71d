// Where a result's figures come from, and how to read its tables.
#include "base/units.h"
#include "harness/judge/concurrency.h"
#include "harness/judge/floors.h"
#include "harness/judge/threads.h"
#include "harness/present/tables/table_parts.h"
#include "harness/result/cases.h"
#include "harness/result/cores.h"
#include "harness/result/loaded_code.h"

#include <string.h>

static const char *text_or(const char *text, const char *otherwise) {
  return text && *text ? text : otherwise;
}

static void add_machines(struct table *legend, const struct context *context) {
  if (!IS_PRESENT(context->parts))
    table_add_note(legend, "Measured on %s with gclab %s.",
                   text_or(context_cpu_name(context), "an unnamed CPU"),
                   text_or(context->build.version, "of unknown version"));
  for (size_t i = 0; i < context->parts.count; i++) {
    const struct context *part = &context->parts.items[i];
    table_add_note(legend, "A part was measured on %s (%s).",
                   text_or(context_host(part), "an unnamed host"),
                   text_or(context_cpu_name(part), "an unnamed CPU"));
  }
}

static void add_sharing(struct table *legend, const struct result *result) {
  for (size_t i = 0; i < result->cases.count; i++)
    if (case_context(result, result->cases.items[i])->shared_machine.value)
      table_add_note(legend, "Another gclab was measuring on another core. The two shared the "
                             "last-level cache and the memory, which can change times.");
}

static void add_loaded_code(struct table *legend, const struct context *context) {
  for (size_t i = 0; i < context->loaded.count; i++) {
    const struct loaded_source *source = &context->loaded.items[i];
    const char *collectors = texts_joined(source->collectors, ", ");
    const char *workloads = texts_joined(source->workloads, ", ");
    table_add_note(legend, "Loaded from %s (SHA-256 %.12s): %s%s%s.", source->name, source->sha256,
                   collectors, *collectors && *workloads ? ", " : "", workloads);
    if (source->compiler && context->build.compiler &&
        !texts_are_equal(source->compiler, context->build.compiler))
      table_add_note(legend,
                     "%s was compiled by %s, but gclab by %s. That alone can change a time.",
                     source->name, source->compiler, context->build.compiler);
  }
}

// A library's lack of figures is the rule, but that of loaded code needs explaining.
static void add_unseen_accesses(struct table *legend, const struct result *result) {
  for (size_t i = 0; result->context.counters.model.value && i < result->cases.count; i++) {
    const struct result_case *entry = result->cases.items[i];
    const char *reason = entry->phases[PHASE_COLLECT].model.reason;
    if (reason && (source_of_collector(&result->context, entry->spec.collector_name) ||
                   source_of_workload(&result->context, entry->spec.workload_name)))
      table_add_note(legend, "Some figures of the model are left out: %s.", reason);
  }
}

// Other variables, such as LD_LIBRARY_PATH, are set so often that a note would mean nothing.
static void add_allocator_variables(struct table *legend, const struct context *context) {
  for (size_t i = 0; i < context->environment.count; i++) {
    const char *name = context->environment.items[i].name;
    if (strstr(name, "MALLOC") || strcmp(name, "GLIBC_TUNABLES") == 0 ||
        strcmp(name, "LD_PRELOAD") == 0)
      table_add_note(legend, "%s was set, which can change malloc and memcpy.", name);
  }
  for (size_t i = 0; i < context->parts.count; i++)
    add_allocator_variables(legend, &context->parts.items[i]);
}

static void add_sources(struct table *legend, const struct context *context, struct cases cases) {
  const struct modelled_caches *model = &context->cache_model;
  bool has_hardware = cases_have_misses(cases, SOURCE_HARDWARE);
  if (has_hardware || cases_have_other_counts(cases))
    table_add_note(legend, "hw: counted by the processor.");
  if (context->counters.hardware.value && context->counters.reason.text)
    table_add_note(legend, "No misses from the hardware: %s.", context->counters.reason.text);
  if (metric_is_in(cases, (struct metric){SOURCE_MODEL, METRIC_L1_MISSES}))
    table_add_note(legend, "model: misses in a simulated cache (%s: L1 %s, L2 %s, LLC %s)%s.",
                   text_or(model->name, "custom"), format_bytes(value_of(model->l1.bytes)).text,
                   format_bytes(value_of(model->l2.bytes)).text,
                   format_bytes(value_of(model->llc.bytes)).text,
                   has_hardware ? "" : ", not hardware counts");
}

static void add_estimates(struct table *legend, struct cases cases) {
  if (!metric_is_in(cases, estimate_metric))
    return;
  table_add_note(legend, "est. cyc.: the model's estimate of the time, in cycles of its own core; "
                         "it is not measured.");
  table_add_note(legend, "est. serial: its estimate of the LLC misses that are waited for one at a "
                         "time.");
}

static void add_method(struct table *legend, const struct context *context, struct cases cases) {
  double repeat = value_of(context->settings.repeat);
  if (repeat > 1)
    table_add_note(
        legend, "Times are medians of %.0f rounds; +/- is the wider side of the 95%% interval%s.",
        repeat, repeat < FEWEST_SAMPLES_FOR_ORDER ? " (Student's t)" : "");
  else if (repeat == 1)
    table_add_note(legend, "Times are from one round, so they have no interval.");
  for (size_t i = 0; i < cases.count; i++) {
    const struct result_case *entry = cases.items[i];
    if (case_is_program(entry))
      table_add_note(legend, "overhead: total time over the least mutator time of any collector "
                             "(a lower bound).");
    else
      table_add_note(legend, "traverse: a traversal of the heap after the collection.");
    if (IS_PRESENT(entry->heap.reclaimed_share))
      table_add_note(legend, "freed: the share of the garbage that can be allocated again after "
                             "the collection.");
    if (case_is_ok(entry) && case_is_layout_control(entry))
      table_add_note(legend, "first-touch and shuffle are controls: they leave the traversal's own "
                             "order and a random one.");
  }
}

static void add_floors_and_threads(struct table *legend, struct cases cases) {
  if (cases_have_floors(cases)) {
    table_add_note(legend, "access floor: a copy that is told every address in advance, with as "
                           "many threads as the collector.");
    table_add_note(legend, "walk floor: the traversal of a heap that is laid out in the "
                           "traversal's own order.");
    table_add_note(legend, "x floor: the time as a multiple of its floor.");
  }
  for (size_t i = 0; i < cases.count; i++)
    if (case_is_ok(cases.items[i]) && case_is_parallel(cases.items[i]))
      table_add_note(legend, "ns is wall time, and CPU ns the sum over all threads. A speed-up is "
                             "over the same with one thread.");
}

static void add_concurrency(struct table *legend, struct cases cases) {
  struct cases concurrent = cases_where(cases, case_is_concurrent, true);
  if (concurrent.count == 0)
    return;
  table_add_note(legend,
                 "thread's CPU: the CPU time of a thread that collects beside the program.");
  if (cases_where(concurrent, case_is_program, true).count > 0)
    table_add_note(legend, "stalled: the program had outrun that thread, and waited. A stall is "
                           "also a pause.");
  table_add_note(legend, "slow paths: loads that the barrier had to heal, in the mutator or the "
                         "traversal after.");
  if (cases_have_floors(concurrent))
    table_add_note(legend, CONCURRENT_FLOOR_NOTE);
}

static void add_core(struct table *legend, const struct context *context) {
  struct modelled_cores cores = context_cores(context);
  if (cores.count > 1)
    table_add_note(legend, "The parts have different modelled cores, so compare estimates only "
                           "within a part.");
  else if (cores.count == 1 && !texts_are_equal(cores.items[0]->name, "reference"))
    table_add_note(legend, "Estimates are for a %s core, whose parameters are in the result.",
                   text_or(cores.items[0]->name, "custom"));
}

static void add_completeness(struct table *legend, const struct context *context) {
  if (IS_PRESENT(context->shard))
    table_add_note(legend, "This is shard %.0f of %.0f; 'gclab merge' joins shards.",
                   value_of(context->shard.index), value_of(context->shard.count));
  if (IS_PRESENT(context->complete) && !context->complete.value && !IS_PRESENT(context->parts))
    table_add_note(legend, "The run is unfinished; the same command with --resume does the rest.");
}

struct table *legend_table(const struct result *result) {
  const struct context *context = &result->context;
  struct table *legend = table_create(NULL);
  if (context->label && *context->label)
    table_add_note(legend, "Label: %s", context->label);
  add_machines(legend, context);
  add_sharing(legend, result);
  add_loaded_code(legend, context);
  add_core(legend, context);
  add_allocator_variables(legend, context);
  add_method(legend, context, result->cases);
  add_floors_and_threads(legend, result->cases);
  add_concurrency(legend, result->cases);
  add_sources(legend, context, result->cases);
  add_unseen_accesses(legend, result);
  add_estimates(legend, result->cases);
  add_completeness(legend, context);
  return legend;
}
