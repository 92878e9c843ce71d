// Each struct of figures.h and result.h, with its fields in the order in which a file has them.
// `make schema` writes docs/schemas/result.schema.json from this.
#include "harness/result/fields.h"

const char *const phase_names[] = {"build",
                                   "traverse_before",
                                   "mark_hot",
                                   "mutate",
                                   "collect",
                                   "traverse_after",
                                   "traverse_repeated",
                                   "collect_aged",
                                   "traverse_aged",
                                   "traverse_aged_repeated",
                                   "total",
                                   NULL};
const char *const case_status_names[] = {"ok",      "skipped", "out-of-memory",
                                         "timeout", "failed",  NULL};
static const char *const kind_names[] = {"", "graph", "program", NULL};
static const char *const cause_names[] = {"", "soft-references", "weak-references", "fillers",
                                          NULL};

// One field a line reads better than the formatter's columns.
// clang-format off

static const struct shape signed_shape = {SHAPE_NUMBER, .may_be_null = true};
static const struct shape index_shape = {SHAPE_NUMBER, .range = FROM_ZERO, .is_whole = true};
static const struct shape ordinal_shape = {SHAPE_NUMBER, .range = FROM_ONE, .is_whole = true};
static const struct shape amounts_shape = {SHAPE_PROPERTIES, .item = &number_shape};
static const struct shape counts_shape = {SHAPE_PROPERTIES, .item = &count_shape};

static const struct shape interval_shape = {
    SHAPE_LIST, .item = &double_shape, .item_bytes = sizeof(double), .length = 2, .may_be_null = true};
static const struct shape method_shape = {SHAPE_TEXT, .names = TEXT_LIST("order-statistics", "t")};
static const struct shape via_shape = {SHAPE_TEXT, .names = TEXT_LIST("papi", "perf_event")};

const struct shape statistic_shape = {SHAPE_OPTIONAL_RECORD,
    .required = TEXT_LIST("median"), WITH_FIELDS(
    FIELD_OF(statistic, median, signed_shape),
    FIELD(statistic, reason),
    FIELD_OF(statistic, ci95, interval_shape),
    FIELD_OF(statistic, ci95_method, method_shape),
    FIELD(statistic, ci95_reason),
    FIELD(statistic, samples),
    FIELD(statistic, event),
    FIELD_OF(statistic, via, via_shape),
    FIELD(statistic, stand_in),
    FIELD(statistic, suspect))};

static const struct shape point_shape =
    {SHAPE_TUPLE, .length = 2, WITH_FIELDS(FIELD(point, x), FIELD(point, y))};
static const struct shape points_shape = LIST_SHAPE(struct point, point_shape);
static const struct shape numbers_shape = {
    SHAPE_LIST, .item = &number_shape, .item_bytes = sizeof(struct number), .may_be_null = true};

static const struct shape misses_shape = OPTIONAL_RECORD_SHAPE(
    COUNT_FIELD(misses, accesses),
    COUNT_FIELD(misses, l1d_misses),
    COUNT_FIELD(misses, l2_misses),
    COUNT_FIELD(misses, llc_misses),
    COUNT_FIELD(misses, dtlb_misses),
    COUNT_FIELD(misses, waiting_cycles));

static const struct shape breakdown_shape = NAMED_LIST_SHAPE(struct named_misses, misses_shape);
static const struct shape breakdowns_shape = NAMED_LIST_SHAPE(struct named_breakdown, breakdown_shape);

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
    FIELD_NAMED("accesses", model_figures, total.accesses, count_shape),
    FIELD_NAMED("l1d_misses", model_figures, total.l1d_misses, count_shape),
    FIELD_NAMED("l2_misses", model_figures, total.l2_misses, count_shape),
    FIELD_NAMED("llc_misses", model_figures, total.llc_misses, count_shape),
    FIELD_NAMED("dtlb_misses", model_figures, total.dtlb_misses, count_shape),
    FIELD(model_figures, reason),
    FIELD_OF(model_figures, by_region, breakdown_shape),
    FIELD_OF(model_figures, by_step, breakdown_shape),
    FIELD_OF(model_figures, by_type, breakdown_shape),
    FIELD_OF(model_figures, by_field, breakdowns_shape),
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
    FIELD(phase_figures, shared),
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
    PHASE("traverse_repeated", PHASE_TRAVERSE_REPEATED),
    PHASE("collect_aged", PHASE_COLLECT_AGED),
    PHASE("traverse_aged", PHASE_TRAVERSE_AGED),
    PHASE("traverse_aged_repeated", PHASE_TRAVERSE_AGED_REPEATED),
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
    FIELD(heap_figures, aged_kept_share),
    FIELD_NAMED(NULL, heap_figures, others, amounts_shape));

static const struct shape heap_map_shape = {SHAPE_OPTIONAL_RECORD, .may_be_null = true, WITH_FIELDS(
    COUNT_FIELD(heap_map, cell_bytes),
    FIELD(heap_map, order),
    FIELD_OF(heap_map, hot, text_or_null_shape))};

const struct shape layout_shape = {SHAPE_OPTIONAL_RECORD, .may_be_null = true, WITH_FIELDS(
    COUNT_FIELD(layout_figures, edges),
    FIELD(layout_figures, same_line_share),
    FIELD(layout_figures, same_page_share),
    FIELD(layout_figures, line_use_share),
    FIELD(layout_figures, reason),
    FIELD_OF(layout_figures, distances, points_shape),
    FIELD_OF(layout_figures, map, heap_map_shape),
    FIELD(layout_figures, fingerprint))};

static const struct shape layouts_shape = OPTIONAL_RECORD_SHAPE(
    FIELD_OF(layouts, before, layout_shape),
    FIELD_OF(layouts, after, layout_shape),
    FIELD_OF(layouts, aged, layout_shape),
    FIELD(layouts, as_given));

static const struct shape preempted_shape = OPTIONAL_RECORD_SHAPE(
    COUNT_FIELD(preempted_turns, measured_again),
    COUNT_FIELD(preempted_turns, budget),
    COUNT_FIELD(preempted_turns, kept));

static const struct shape last_level_shape = OPTIONAL_RECORD_SHAPE(
    FIELD_OF(last_level_figures, streamed_bytes, statistic_shape),
    FIELD_OF(last_level_figures, chased_bytes, statistic_shape),
    COUNT_FIELD(last_level_figures, probed_bytes));

static const struct shape pauses_shape = OPTIONAL_RECORD_SHAPE(
    COUNT_FIELD(pause_figures, count),
    FIELD(pause_figures, median),
    FIELD(pause_figures, p99),
    FIELD(pause_figures, max),
    FIELD_OF(pause_figures, quantiles, numbers_shape),
    FIELD(pause_figures, reason));

static const struct shape program_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(program_figures, collections),
    COUNT_FIELD(program_figures, minimum_heap_bytes),
    FIELD_OF(program_figures, pause_ns, pauses_shape),
    FIELD_OF(program_figures, mmu, points_shape),
    FIELD_OF(program_figures, heap_use, points_shape),
    FIELD(program_figures, lower_bound_overhead));

static const struct shape cause_shape = {SHAPE_CHOICE, .names = cause_names};
static const struct shape format_shape = {SHAPE_TEXT, .names = TEXT_LIST("graph", "v8", "hprof")};

const struct shape source_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(file_source, name),
    FIELD(file_source, member),
    FIELD_OF(file_source, format, format_shape),
    FIELD(file_source, sha256),
    FIELD(file_source, path_sha256),
    COUNT_FIELD(file_source, file_bytes),
    COUNT_FIELD(file_source, objects),
    COUNT_FIELD(file_source, edges),
    COUNT_FIELD(file_source, bytes),
    FIELD(file_source, unreachable_share),
    COUNT_FIELD(file_source, unreachable_objects),
    FIELD_OF(file_source, unreachable_cause, cause_shape),
    COUNT_FIELD(file_source, orphan_roots),
    COUNT_FIELD(file_source, original_bytes),
    FIELD_OF(file_source, holders, amounts_shape),
    COUNT_FIELD(file_source, starts),
    FIELD(file_source, root_order_share),
    FIELD_OF(file_source, dropped, counts_shape));

static const struct shape status_shape = {SHAPE_CHOICE, .names = case_status_names};
static const struct shape kind_shape = {SHAPE_CHOICE, .names = kind_names};

// A file has the members of a case's spec among the case's own.
#define SPEC_FIELD(member, shape) FIELD_NAMED(#member, result_case, spec.member, shape)

const struct shape case_shape = {SHAPE_RECORD,
    .required = TEXT_LIST("collector", "workload", "size", "status", "phases"), WITH_FIELDS(
    SPEC_FIELD(collector, text_shape),
    SPEC_FIELD(workload, text_shape),
    SPEC_FIELD(size, size_shape),
    SPEC_FIELD(true_size, count_shape),
    SPEC_FIELD(heap_setting, text_or_null_shape),
    FIELD_OF(result_case, status, status_shape),
    SPEC_FIELD(collector_name, text_shape),
    SPEC_FIELD(collector_options, properties_shape),
    SPEC_FIELD(collector_traits, texts_shape),
    SPEC_FIELD(runtime_flag, text_shape),
    SPEC_FIELD(workload_name, text_shape),
    SPEC_FIELD(workload_options, properties_shape),
    SPEC_FIELD(kind, kind_shape),
    FIELD(result_case, reason),
    SPEC_FIELD(source, source_shape),
    FIELD_OF(result_case, heap, heap_shape),
    FIELD_OF(result_case, phases, phases_shape),
    FIELD(result_case, checksum),
    COUNT_FIELD(result_case, operations),
    FIELD(result_case, operation),
    FIELD_OF(result_case, layout, layouts_shape),
    FIELD_OF(result_case, program, program_shape),
    FIELD_OF(result_case, memcpy_ns, statistic_shape),
    FIELD_OF(result_case, access_floor_ns, statistic_shape),
    FIELD_OF(result_case, walk_floor_ns, statistic_shape),
    FIELD_OF(result_case, threads, ordinal_shape),
    FIELD_OF(result_case, concurrent_threads, ordinal_shape),
    FIELD_OF(result_case, cores, ordinal_shape),
    FIELD_OF(result_case, preempted, preempted_shape),
    FIELD_OF(result_case, last_level, last_level_shape),
    FIELD_OF(result_case, part, index_shape))};

static const struct shape planned_source_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(file_source, format),
    FIELD(file_source, sha256),
    FIELD(file_source, path_sha256));

static const struct shape planned_case_shape = {SHAPE_RECORD,
    .required = TEXT_LIST("collector", "workload", "size"), WITH_FIELDS(
    FIELD(case_spec, collector),
    FIELD(case_spec, workload),
    FIELD(case_spec, size),
    FIELD_OF(case_spec, heap_setting, text_or_null_shape),
    FIELD_OF(case_spec, source, planned_source_shape))};

static const struct shape plan_shape = LIST_SHAPE(struct case_spec, planned_case_shape);

const struct shape build_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(build_info, version),
    FIELD(build_info, compiler),
    FIELD(build_info, flags));

const struct shape loaded_source_shape = {SHAPE_RECORD,
    .required = TEXT_LIST("name", "sha256"), WITH_FIELDS(
    FIELD(loaded_source, name),
    FIELD(loaded_source, sha256),
    FIELD(loaded_source, code_sha256),
    FIELD(loaded_source, compiler),
    FIELD(loaded_source, flags),
    FIELD_OF(loaded_source, api_version, index_shape),
    FIELD(loaded_source, collectors),
    FIELD(loaded_source, workloads))};

static const struct shape loaded_shape = LIST_SHAPE(struct loaded_source, loaded_source_shape);

static const struct shape modelled_cache_shape = OPTIONAL_RECORD_SHAPE(
    COUNT_FIELD(modelled_cache, bytes),
    COUNT_FIELD(modelled_cache, ways));

static const struct shape modelled_tlb_shape = OPTIONAL_RECORD_SHAPE(
    COUNT_FIELD(modelled_tlb, entries),
    COUNT_FIELD(modelled_tlb, ways),
    COUNT_FIELD(modelled_tlb, page_bytes));

const struct shape modelled_caches_shape = {SHAPE_OPTIONAL_RECORD, .may_be_null = true, WITH_FIELDS(
    FIELD(modelled_caches, name),
    COUNT_FIELD(modelled_caches, line_bytes),
    FIELD_OF(modelled_caches, l1, modelled_cache_shape),
    FIELD_OF(modelled_caches, l2, modelled_cache_shape),
    FIELD_OF(modelled_caches, llc, modelled_cache_shape),
    FIELD_OF(modelled_caches, dtlb, modelled_tlb_shape))};

const struct shape modelled_core_shape = {SHAPE_OPTIONAL_RECORD,
    .required = TEXT_LIST("parameters"), WITH_FIELDS(
    FIELD(modelled_core, name),
    COUNT_FIELD(modelled_core, version),
    FIELD_OF(modelled_core, parameters, amounts_shape),
    FIELD(modelled_core, calibrated),
    FIELD(modelled_core, clock_ghz))};

const struct shape counters_shape = OPTIONAL_RECORD_SHAPE(
    FIELD(counter_info, hardware),
    FIELD(counter_info, model),
    FIELD_OF(counter_info, reason, text_or_null_shape),
    COUNT_FIELD(counter_info, passes),
    FIELD(counter_info, clock_cost_ns),
    FIELD(counter_info, read_cost_ns));

const struct shape settings_shape = OPTIONAL_RECORD_SHAPE(
    COUNT_FIELD(recorded_settings, repeat),
    FIELD(recorded_settings, counters),
    FIELD(recorded_settings, events),
    FIELD(recorded_settings, cache_state),
    FIELD(recorded_settings, huge_pages),
    FIELD(recorded_settings, curves));

const struct shape shard_shape = {SHAPE_OPTIONAL_RECORD, .may_be_null = true, WITH_FIELDS(
    COUNT_FIELD(shard, index),
    COUNT_FIELD(shard, count))};

static const struct shape variables_shape = {SHAPE_PROPERTIES, .item = &text_or_null_shape};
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
    FIELD_OF(context, environment, variables_shape),
    FIELD_OF(context, cache_model, modelled_caches_shape),
    FIELD_OF(context, core_model, modelled_core_shape),
    FIELD_OF(context, counters, counters_shape),
    FIELD_OF(context, settings, settings_shape),
    FIELD(context, papers),
    FIELD_OF(context, shard, shard_shape),
    FIELD(context, complete),
    FIELD_OF(context, plan, plan_shape),
    FIELD_OF(context, parts, contexts_shape));

static const struct shape result_format_shape = {SHAPE_TEXT, .names = TEXT_LIST(RESULT_FORMAT)};
static const struct shape cases_shape = LIST_SHAPE(struct result_case, case_shape);

const struct shape result_file_shape = {SHAPE_RECORD,
    .required = TEXT_LIST("format", "version", "context", "cases"), WITH_FIELDS(
    FIELD_OF(result_file, format, result_format_shape),
    FIELD_OF(result_file, version, ordinal_shape),
    FIELD_OF(result_file, context, context_shape),
    FIELD_OF(result_file, cases, cases_shape))};
// clang-format on
