#include "harness/result/cases.h"

static bool same_heap_setting(const struct case_spec *a, const struct case_spec *b) {
  return name_equals(text_or_empty(a->heap_setting), text_or_empty(b->heap_setting));
}

bool specs_share_group(const struct case_spec *a, const struct case_spec *b) {
  return a->size == b->size && name_equals(a->workload, b->workload) && same_heap_setting(a, b);
}

bool specs_share_size_and_heap(const struct case_spec *a, const struct case_spec *b) {
  return (a->size == b->size || (IS_PRESENT(a->source) && IS_PRESENT(b->source))) &&
         same_heap_setting(a, b);
}

bool specs_are_equal(const struct case_spec *a, const struct case_spec *b) {
  return name_equals(a->collector, b->collector) && name_equals(a->workload, b->workload) &&
         specs_share_size_and_heap(a, b);
}

const struct result_case *case_find(struct cases cases, const struct case_spec *wanted) {
  return LIST_FIND(entry, cases, specs_are_equal(&entry->spec, wanted));
}

const struct kind_phases phases_of_kinds[CASE_KINDS] = {
    [KIND_GRAPH] = {"graph",
                    PHASE_COLLECT,
                    PHASE_TRAVERSE_AFTER,
                    {2, {PHASE_COLLECT, PHASE_TRAVERSE_AFTER}}},
    [KIND_PROGRAM] = {"program",
                      PHASE_TOTAL,
                      PHASE_MUTATE,
                      {3, {PHASE_MUTATE, PHASE_COLLECT, PHASE_TOTAL}}},
};

const struct result_case *case_that_declares(struct cases cases, enum declared_trait trait) {
  return LIST_FIND(entry, cases, case_declares(entry, trait));
}

static size_t thread_count(struct number threads, size_t least) {
  return (size_t)fmin(fmax(value_of(threads), (double)least), UINT32_MAX);
}

size_t case_threads(const struct result_case *entry) {
  const struct properties *options = &entry->spec.collector_options;
  double asked = fmax(property_number(options, "threads"), property_number(options, "markers"));
  return thread_count(IS_PRESENT(entry->threads) ? entry->threads : known(asked), 1);
}

size_t case_all_threads(const struct result_case *entry) {
  return case_threads(entry) + thread_count(entry->concurrent_threads, 0);
}

bool case_has_child(const struct result_case *entry) {
  return value_of(entry->phases[PHASE_COLLECT].parts.child_cpu_ns.median) > 0;
}

static bool counts_operations(const struct result_case *entry, enum phase phase) {
  return IS_PRESENT(entry->operations) &&
         (case_is_program(entry) || phase == PHASE_TRAVERSE_BEFORE ||
          phase == PHASE_TRAVERSE_AFTER);
}

double case_divisor(const struct result_case *entry, enum phase phase) {
  double count =
      value_of(counts_operations(entry, phase) ? entry->operations : entry->heap.live_objects);
  return count > 0 ? count : NAN;
}

const char *case_divisor_name(const struct result_case *entry, enum phase phase) {
  if (!counts_operations(entry, phase))
    return "object";
  return entry->operation ? entry->operation : "operation";
}

struct result_case *case_copy(const struct result_case *entry) {
  return memcpy(pool_take(1, sizeof *entry), entry, sizeof *entry);
}

static void update_overhead(struct result_case *entry, struct cases all) {
  if (!IS_PRESENT(entry->program) || !case_is_ok(entry))
    return;
  double least_ns = NAN;
  FOR_EACH (other, all)
    if (other->spec.size == entry->spec.size && case_is_ok(other) &&
        name_equals(other->spec.workload, entry->spec.workload))
      least_ns = fmin(least_ns, value_of(other->phases[PHASE_MUTATE].time_ns.median));
  entry->program.lower_bound_overhead =
      known(value_of(entry->phases[PHASE_TOTAL].time_ns.median) / least_ns);
}

void cases_update_overheads(struct cases all) {
  FOR_EACH (entry, all)
    update_overhead((struct result_case *)entry, all);
}

bool source_has_many_orphans(const struct file_source *source) {
  return !texts_are_equal(source->format, "graph") &&
         (value_of(source->unreachable_share) > FEW_ORPHANS_SHARE ||
          value_of(source->unreachable_objects) > FEW_ORPHANS_SHARE * value_of(source->objects));
}

const char *source_missing_stacks(const struct file_source *source) {
  if (!property_find(&source->dropped, DROPPED_STACKS))
    return NULL;
  double bytes = property_number(&source->dropped, DROPPED_STACK_BYTES);
  return pool_format("the dump lacks the stacks of its virtual threads%s, so the heap that is "
                     "measured lacks them and their references",
                     bytes > 0 ? pool_format(" (%s in the JVM)", format_bytes(bytes)) : "");
}

const char *with_heap(const char *label, const struct case_spec *spec) {
  const char *heap = text_or_empty(spec->heap_setting);
  return *heap && strcmp(heap, "default") != 0 ? pool_format("%s, heap %s", label, heap) : label;
}

const char *group_label(const struct case_spec *spec) {
  const char *asked =
      IS_PRESENT(spec->true_size) ? pool_format(" (--size %s)", size_as_text(spec->size)) : "";
  return with_heap(
      pool_format("%s, %s%s", spec->workload, format_bytes(spec_live_bytes(spec)), asked), spec);
}

const char *group_name(struct case_spec spec) {
  spec.true_size = (struct number){ABSENT};
  return group_label(&spec);
}

const char *case_label(const struct case_spec *spec) {
  return pool_format("%s on %s", spec->collector, group_label(spec));
}

// The cases of a group usually lie together, so the search starts at the latest group.
static struct cases *group_for(struct case_groups *groups, const struct case_spec *spec) {
  for (size_t i = groups->count; i-- > 0;)
    if (specs_share_group(&groups->items[i].items[0]->spec, spec))
      return &groups->items[i];
  LIST_ADD(groups, (struct cases){0});
  return &groups->items[groups->count - 1];
}

struct case_groups cases_grouped(struct cases cases) {
  struct case_groups groups = {PRESENT};
  FOR_EACH (entry, cases) {
    struct cases *group = group_for(&groups, &entry->spec);
    LIST_ADD(group, entry);
  }
  return groups;
}

struct cases cases_where(struct cases cases, bool (*holds)(const struct result_case *),
                         bool wanted) {
  return LIST_WHERE(entry, cases, holds(entry) == wanted);
}

struct cases cases_that_are_ok(struct cases cases) {
  return cases_where(cases, case_is_ok, true);
}

const struct result_case *group_example(struct cases group) {
  return LIST_FIND(entry, group, case_is_ok(entry)) ?: group.items[0];
}

bool cases_hold(struct cases cases, const struct result_case *entry) {
  return LIST_ANY(other, cases, other == entry);
}

struct texts cases_collectors(struct cases cases) {
  struct texts names = {0};
  FOR_EACH (entry, cases)
    if (!LIST_ANY(name, names, name_equals(name, entry->spec.collector)))
      LIST_ADD(&names, entry->spec.collector);
  return names;
}

struct case_specs result_missing_cases(const struct result *result) {
  return LIST_WHERE(spec, result->context.plan, !case_find(result->cases, &spec));
}

const struct context *case_context(const struct result *result, const struct result_case *entry) {
  const struct contexts *parts = &result->context.parts;
  return value_of(entry->part) < (double)parts->count ? &parts->items[(size_t)entry->part.value]
                                                      : &result->context;
}

bool result_has_paper(const struct result *result, const char *paper) {
  return LIST_ANY(name, result->context.papers, name_equals(name, paper));
}
