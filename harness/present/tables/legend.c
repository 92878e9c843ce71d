// Where a result's figures come from, and what its tables' own headings cannot say.
#include "harness/judge/floors.h"
#include "harness/present/tables/row.h"

static const char *text_or(const char *text, const char *otherwise) {
  return text && *text ? text : otherwise;
}

static void add_machines(struct texts *legend, const struct context *context) {
  if (!IS_PRESENT(context->parts))
    texts_add_format(legend, "Measured on %s with gclab %s.",
                     text_or(context_cpu_name(context), "an unnamed CPU"),
                     text_or(context->build.version, "of unknown version"));
  FOR_EACH_POINTER (part, context->parts)
    texts_add_format(legend, "A part was measured on %s (%s).",
                     text_or(context_host(part), "an unnamed host"),
                     text_or(context_cpu_name(part), "an unnamed CPU"));
}

static void add_sharing(struct texts *legend, const struct result *result) {
  FOR_EACH (entry, result->cases)
    if (case_context(result, entry)->shared_machine.value)
      texts_add_format(legend, "Another gclab was measuring on another core. The two shared the "
                               "last-level cache and the memory, which can change times.");
}

static void add_loaded_code(struct texts *legend, const struct context *context) {
  FOR_EACH_POINTER (source, context->loaded) {
    const char *collectors = texts_joined(source->collectors, ", ");
    const char *workloads = texts_joined(source->workloads, ", ");
    texts_add_format(legend, "Loaded from %s (SHA-256 %.12s): %s%s%s.", source->name,
                     source->sha256, collectors, *collectors && *workloads ? ", " : "", workloads);
    if (source->compiler && context->build.compiler &&
        !texts_are_equal(source->compiler, context->build.compiler))
      texts_add_format(legend,
                       "%s was compiled by %s, but gclab by %s. That alone can change a time.",
                       source->name, source->compiler, context->build.compiler);
  }
}

// A library's lack of figures is the rule, but that of loaded code needs explaining.
static void add_unseen_accesses(struct texts *legend, const struct result *result) {
  FOR_EACH (entry, result->cases) {
    const char *reason = entry->phases[PHASE_COLLECT].model.reason;
    if (reason && result->context.counters.model.value &&
        source_that_declares(&result->context, entry->spec.collector_name,
                             entry->spec.workload_name))
      texts_add_format(legend, "Some figures of the model are left out: %s.", reason);
  }
}

// Other variables, such as LD_LIBRARY_PATH, are set so often that a note would mean nothing.
static void add_allocator_variables(struct texts *legend, const struct context *context) {
  FOR_EACH (set, context->environment)
    if (strstr(set.name, "MALLOC") || strcmp(set.name, "GLIBC_TUNABLES") == 0 ||
        strcmp(set.name, "LD_PRELOAD") == 0)
      texts_add_format(legend, "%s was set, which can change malloc and memcpy.", set.name);
  FOR_EACH_POINTER (part, context->parts)
    add_allocator_variables(legend, part);
}

static void add_sources(struct texts *legend, const struct context *context, struct cases cases) {
  const struct modelled_caches *model = &context->cache_model;
  bool has_hardware = cases_have_misses(cases, SOURCE_HARDWARE);
  if (context->counters.hardware.value && context->counters.reason)
    texts_add_format(legend, "No misses from the hardware: %s.", context->counters.reason);
  if (metric_is_in(cases, (struct metric){SOURCE_MODEL, METRIC_L1_MISSES}))
    texts_add_format(legend, "model: misses in a simulated cache (%s: L1 %s, L2 %s, LLC %s)%s.",
                     text_or(model->name, "custom"), format_bytes(value_of(model->l1.bytes)),
                     format_bytes(value_of(model->l2.bytes)),
                     format_bytes(value_of(model->llc.bytes)),
                     has_hardware ? "" : ", not hardware counts");
  if (metric_is_in(cases, estimate_metric))
    texts_add_format(legend, "est.: the model's estimates, of its own core's cycles and of the LLC "
                             "misses that are waited for one at a time.");
}

static void add_method(struct texts *legend, const struct context *context) {
  double repeat = value_of(context->settings.repeat);
  if (repeat > 1)
    texts_add_format(
        legend, "Times are medians of %.0f rounds; +/- is the wider side of the 95%% interval%s.",
        repeat, repeat < FEWEST_SAMPLES_FOR_ORDER ? " (Student's t)" : "");
  else if (repeat == 1)
    texts_add_format(legend, "Times are from one round, so they have no interval.");
}

static void add_terms(struct texts *legend, struct cases cases) {
  if (cases_where(cases, case_is_program, true).count > 0)
    texts_add_format(legend, "overhead: total time over the least mutator time of any collector "
                             "(a lower bound).");
  FOR_EACH (entry, cases)
    if (IS_PRESENT(entry->heap.reclaimed_share))
      texts_add_format(legend,
                       "kept: the garbage that cannot be allocated again, as a share of the heap.");
  if (LIST_ANY(entry, cases, IS_PRESENT(entry->phases[PHASE_TRAVERSE_REPEATED])))
    texts_add_format(legend, "again: ns once the time of back-to-back traversals has settled.");
  if (cases_have_floors(cases))
    texts_add_format(legend,
                     "floors: a copy that is told every address in advance, and a traversal "
                     "of a heap that lies in the traversal's own order.");
}

static void add_core(struct texts *legend, const struct context *context) {
  const struct modelled_core *core = context_core(context);
  if (context_has_several_cores(context))
    texts_add_format(legend, "The parts have different modelled cores, so compare estimates only "
                             "within a part.");
  else if (core && !texts_are_equal(core->name, "reference"))
    texts_add_format(legend, "Estimates are for a %s core, whose parameters are in the result.",
                     text_or(core->name, "custom"));
}

static void add_completeness(struct texts *legend, const struct context *context) {
  if (IS_PRESENT(context->shard))
    texts_add_format(legend, "This is shard %.0f of %.0f; 'gclab merge' joins shards.",
                     value_of(context->shard.index), value_of(context->shard.count));
  if (IS_PRESENT(context->complete) && !context->complete.value && !IS_PRESENT(context->parts))
    texts_add_format(legend,
                     "The run is unfinished; the same command with --resume does the rest.");
}

struct texts result_legend(const struct result *result) {
  const struct context *context = &result->context;
  struct texts notes = {0}, *legend = &notes;
  if (context->label && *context->label)
    texts_add_format(legend, "Label: %s", context->label);
  add_machines(legend, context);
  add_sharing(legend, result);
  add_loaded_code(legend, context);
  add_core(legend, context);
  add_allocator_variables(legend, context);
  add_method(legend, context);
  add_terms(legend, result->cases);
  add_sources(legend, context, result->cases);
  add_unseen_accesses(legend, result);
  add_completeness(legend, context);
  return notes;
}
