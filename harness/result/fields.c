// Each struct of figures.h and result.h, with its fields in the order in which a file has them.
// docs/schemas/result.schema.json publishes the same, and fields_test.c checks that they agree.
#include "harness/result/fields.h"

#include "harness/result/result.h"

const char *const phase_names[] = {"build",   "traverse_before", "mark_hot", "mutate",
                                   "collect", "traverse_after",  "total",    NULL};
const char *const case_status_names[] = {"ok",      "skipped", "out-of-memory",
                                         "timeout", "failed",  NULL};
static const char *const kind_names[] = {"", "graph", "program", NULL};
static const char *const cause_names[] = {"", "soft-references", "weak-references", "fillers",
                                          NULL};

// One field a line reads better than the formatter's columns.
// clang-format off

const struct shape statistic_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(statistic, median),
    FIELD(statistic, reason),
    FIELD(statistic, ci95),
    FIELD(statistic, ci95_method),
    FIELD(statistic, ci95_reason),
    FIELD(statistic, samples),
    FIELD(statistic, event),
    FIELD(statistic, via),
    FIELD(statistic, stand_in),
    FIELD(statistic, suspect));

static const struct shape point_shape =
    SHAPE_WITH_FIELDS(SHAPE_TUPLE, FIELD(point, x), FIELD(point, y));
static const struct shape points_shape = LIST_SHAPE(struct point, point_shape);
static const struct shape numbers_shape = LIST_SHAPE(struct number, number_shape);

static const struct shape misses_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(misses, accesses),
    FIELD(misses, l1d_misses),
    FIELD(misses, l2_misses),
    FIELD(misses, llc_misses),
    FIELD(misses, dtlb_misses));

static const struct shape breakdown_shape = NAMED_LIST_SHAPE(struct named_misses, misses_shape);

static const struct shape level_counts_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(level_counts, l1d),
    FIELD(level_counts, l2),
    FIELD(level_counts, llc));

static const struct shape cycles_by_cause_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(cycles_by_cause, computing),
    FIELD(cycles_by_cause, serial_misses),
    FIELD(cycles_by_cause, overlapped_misses),
    FIELD(cycles_by_cause, page_walks));

const struct shape model_shape = OPTIONAL_RECORD_SHAPE(
    FIELD_NAMED("accesses", model_figures, total.accesses, number_shape),
    FIELD_NAMED("l1d_misses", model_figures, total.l1d_misses, number_shape),
    FIELD_NAMED("l2_misses", model_figures, total.l2_misses, number_shape),
    FIELD_NAMED("llc_misses", model_figures, total.llc_misses, number_shape),
    FIELD_NAMED("dtlb_misses", model_figures, total.dtlb_misses, number_shape),
    FIELD(model_figures, reason),
    FIELD_OF(model_figures, by_region, breakdown_shape),
    FIELD_OF(model_figures, by_step, breakdown_shape),
    FIELD_NAMED("by_cover", model_figures, by_prefetch, breakdown_shape),
    FIELD(model_figures, exposed_latency_cycles),
    FIELD_OF(model_figures, conflict_misses, level_counts_shape),
    FIELD(model_figures, serial_misses),
    FIELD(model_figures, estimated_cycles),
    FIELD_OF(model_figures, cycles_by_cause, cycles_by_cause_shape),
    FIELD_OF(model_figures, curve, points_shape));

static const struct shape hardware_shape = NAMED_LIST_SHAPE(struct named_statistic, statistic_shape);

const struct shape collection_parts_shape = OPTIONAL_RECORD_SHAPE(
    FIELD_OF(collection_parts, pause_ns, statistic_shape),
    FIELD_OF(collection_parts, sweep_ns, statistic_shape),
    FIELD_OF(collection_parts, wait_ns, statistic_shape),
    FIELD_OF(collection_parts, child_cpu_ns, statistic_shape),
    FIELD_OF(collection_parts, thread_cpu_ns, statistic_shape),
    FIELD_OF(collection_parts, work_ns, statistic_shape),
    FIELD_OF(collection_parts, cpu_ns, statistic_shape));

const struct shape phase_shape = OPTIONAL_RECORD_SHAPE(
    FIELD_OF(phase_figures, time_ns, statistic_shape),
    FIELD_OF(phase_figures, page_faults, statistic_shape),
    FIELD_OF(phase_figures, barrier_slow_paths, statistic_shape),
    FIELD_OF(phase_figures, parts, collection_parts_shape),
    FIELD_OF(phase_figures, hardware, hardware_shape),
    FIELD_OF(phase_figures, model, model_shape));

#define PHASE(key, phase) {key, (phase) * sizeof(struct phase_figures), &phase_shape}

static const struct shape phases_shape = RECORD_SHAPE(
    PHASE("build", PHASE_BUILD),
    PHASE("traverse_before", PHASE_TRAVERSE_BEFORE),
    PHASE("mark_hot", PHASE_MARK_HOT),
    PHASE("mutate", PHASE_MUTATE),
    PHASE("collect", PHASE_COLLECT),
    PHASE("traverse_after", PHASE_TRAVERSE_AFTER),
    PHASE("total", PHASE_TOTAL));

const struct shape heap_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(heap_figures, limit_bytes),
    FIELD(heap_figures, factor),
    FIELD(heap_figures, live_objects),
    FIELD(heap_figures, live_bytes),
    FIELD(heap_figures, allocated_objects),
    FIELD(heap_figures, allocated_bytes),
    FIELD(heap_figures, footprint_bytes),
    FIELD(heap_figures, work_list_bytes),
    FIELD(heap_figures, used_bytes),
    FIELD(heap_figures, held_bytes),
    FIELD(heap_figures, fragmentation),
    FIELD(heap_figures, reclaimed_share),
    FIELD_NAMED(NULL, heap_figures, others, properties_shape));

static const struct shape heap_map_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(heap_map, cell_bytes),
    FIELD(heap_map, order),
    FIELD_OF(heap_map, hot, text_or_null_shape));

const struct shape layout_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(layout_figures, edges),
    FIELD(layout_figures, same_line_share),
    FIELD(layout_figures, same_page_share),
    FIELD(layout_figures, line_use_share),
    FIELD(layout_figures, reason),
    FIELD_OF(layout_figures, distances, points_shape),
    FIELD_OF(layout_figures, map, heap_map_shape),
    FIELD(layout_figures, fingerprint));

static const struct shape layouts_shape = OPTIONAL_RECORD_SHAPE(
    FIELD_OF(layouts, before, layout_shape),
    FIELD_OF(layouts, after, layout_shape));

static const struct shape preempted_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(preempted_turns, measured_again),
    FIELD(preempted_turns, budget),
    FIELD(preempted_turns, kept));

static const struct shape pauses_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(pause_figures, count),
    FIELD(pause_figures, median),
    FIELD(pause_figures, p99),
    FIELD(pause_figures, max),
    FIELD_OF(pause_figures, quantiles, numbers_shape),
    FIELD(pause_figures, reason));

static const struct shape program_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(program_figures, collections),
    FIELD(program_figures, minimum_heap_bytes),
    FIELD_OF(program_figures, pause_ns, pauses_shape),
    FIELD_OF(program_figures, mmu, points_shape),
    FIELD_OF(program_figures, heap_use, points_shape),
    FIELD(program_figures, lower_bound_overhead));

static const struct shape cause_shape = {SHAPE_CHOICE, .names = cause_names};

const struct shape source_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(file_source, name),
    FIELD(file_source, member),
    FIELD(file_source, format),
    FIELD(file_source, sha256),
    FIELD(file_source, path_sha256),
    FIELD(file_source, file_bytes),
    FIELD(file_source, objects),
    FIELD(file_source, edges),
    FIELD(file_source, bytes),
    FIELD(file_source, unreachable_share),
    FIELD(file_source, unreachable_objects),
    FIELD_OF(file_source, unreachable_cause, cause_shape),
    FIELD(file_source, orphan_roots),
    FIELD(file_source, dropped));

static const struct shape status_shape = {SHAPE_CHOICE, .names = case_status_names};
static const struct shape kind_shape = {SHAPE_CHOICE, .names = kind_names};

// A file has the members of a case's spec among the case's own.
#define SPEC_FIELD(member, shape) FIELD_NAMED(#member, result_case, spec.member, shape)

const struct shape case_shape = RECORD_SHAPE(
    SPEC_FIELD(collector, text_shape),
    SPEC_FIELD(workload, text_shape),
    SPEC_FIELD(size, size_shape),
    SPEC_FIELD(true_size, number_shape),
    SPEC_FIELD(heap_setting, text_or_null_shape),
    FIELD_OF(result_case, status, status_shape),
    SPEC_FIELD(collector_name, text_shape),
    SPEC_FIELD(collector_options, properties_shape),
    SPEC_FIELD(workload_name, text_shape),
    SPEC_FIELD(workload_options, properties_shape),
    SPEC_FIELD(kind, kind_shape),
    FIELD(result_case, reason),
    SPEC_FIELD(source, source_shape),
    FIELD_OF(result_case, heap, heap_shape),
    FIELD_OF(result_case, phases, phases_shape),
    FIELD(result_case, checksum),
    FIELD(result_case, operations),
    FIELD(result_case, operation),
    FIELD_OF(result_case, layout, layouts_shape),
    FIELD_OF(result_case, program, program_shape),
    FIELD_OF(result_case, memcpy_ns, statistic_shape),
    FIELD_OF(result_case, access_floor_ns, statistic_shape),
    FIELD_OF(result_case, walk_floor_ns, statistic_shape),
    FIELD(result_case, threads),
    FIELD(result_case, concurrent_threads),
    FIELD(result_case, cores),
    FIELD_OF(result_case, preempted, preempted_shape),
    FIELD(result_case, part));

static const struct shape planned_source_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(file_source, format),
    FIELD(file_source, sha256),
    FIELD(file_source, path_sha256));

static const struct shape planned_case_shape = RECORD_SHAPE(
    FIELD(case_spec, collector),
    FIELD(case_spec, workload),
    FIELD(case_spec, size),
    FIELD_OF(case_spec, heap_setting, text_or_null_shape),
    FIELD_OF(case_spec, source, planned_source_shape));

static const struct shape plan_shape = LIST_SHAPE(struct case_spec, planned_case_shape);

const struct shape build_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(build_info, version),
    FIELD(build_info, compiler),
    FIELD(build_info, flags));

const struct shape loaded_source_shape = RECORD_SHAPE(
    FIELD(loaded_source, name),
    FIELD(loaded_source, sha256),
    FIELD(loaded_source, code_sha256),
    FIELD(loaded_source, compiler),
    FIELD(loaded_source, flags),
    FIELD(loaded_source, api_version),
    FIELD(loaded_source, collectors),
    FIELD(loaded_source, workloads));

static const struct shape loaded_shape = LIST_SHAPE(struct loaded_source, loaded_source_shape);

static const struct shape modelled_cache_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(modelled_cache, bytes),
    FIELD(modelled_cache, ways));

static const struct shape modelled_tlb_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(modelled_tlb, entries),
    FIELD(modelled_tlb, ways),
    FIELD(modelled_tlb, page_bytes));

const struct shape modelled_caches_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(modelled_caches, name),
    FIELD(modelled_caches, line_bytes),
    FIELD_OF(modelled_caches, l1, modelled_cache_shape),
    FIELD_OF(modelled_caches, l2, modelled_cache_shape),
    FIELD_OF(modelled_caches, llc, modelled_cache_shape),
    FIELD_OF(modelled_caches, dtlb, modelled_tlb_shape));

const struct shape modelled_core_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(modelled_core, name),
    FIELD(modelled_core, version),
    FIELD(modelled_core, parameters),
    FIELD(modelled_core, calibrated),
    FIELD(modelled_core, clock_ghz));

const struct shape counters_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(counter_info, hardware),
    FIELD(counter_info, model),
    FIELD(counter_info, reason),
    FIELD(counter_info, passes),
    FIELD(counter_info, clock_cost_ns),
    FIELD(counter_info, read_cost_ns));

const struct shape settings_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(recorded_settings, repeat),
    FIELD(recorded_settings, counters),
    FIELD(recorded_settings, events),
    FIELD(recorded_settings, cache_state),
    FIELD(recorded_settings, huge_pages),
    FIELD(recorded_settings, curves));

const struct shape shard_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(shard, index),
    FIELD(shard, count));

static const struct shape contexts_shape = LIST_SHAPE(struct context, context_shape);

const struct shape context_shape = OPTIONAL_RECORD_SHAPE(
    FIELD_OF(context, label, text_or_null_shape),
    FIELD(context, command),
    FIELD(context, seed),
    FIELD_OF(context, suite, text_or_null_shape),
    FIELD(context, started),
    FIELD(context, cpu),
    FIELD(context, system),
    FIELD(context, shared_machine),
    FIELD_OF(context, build, build_shape),
    FIELD_OF(context, loaded, loaded_shape),
    FIELD(context, environment),
    FIELD_OF(context, cache_model, modelled_caches_shape),
    FIELD_OF(context, core_model, modelled_core_shape),
    FIELD_OF(context, counters, counters_shape),
    FIELD_OF(context, settings, settings_shape),
    FIELD(context, papers),
    FIELD_OF(context, shard, shard_shape),
    FIELD(context, complete),
    FIELD_OF(context, plan, plan_shape),
    FIELD_OF(context, parts, contexts_shape));
// clang-format on
