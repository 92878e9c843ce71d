#include "harness/result/cases.h"

// Each length keeps its text from running into the next.
static const char *key_of(const char *collector, const struct case_spec *spec, size_t size) {
  return name_as_key(pool_format("%zu %zu %zu %s%s%s", size, strlen(collector),
                                 strlen(spec->workload), collector, spec->workload,
                                 text_or_empty(spec->heap_setting)));
}

const char *group_key(const struct case_spec *spec) {
  return key_of("", spec, spec->size);
}

#define ANY_SIZE SIZE_MAX

void spec_index_add(struct places_by_key *index, const struct case_spec *spec, size_t place) {
  ADD_UNDER_KEY(index, key_of(spec->collector, spec, spec->size), place);
  if (IS_PRESENT(spec->source))
    ADD_UNDER_KEY(index, key_of(spec->collector, spec, ANY_SIZE), place);
}

static size_t first_place(const struct places_by_key *index, const struct case_spec *spec,
                          size_t size) {
  struct places places = LIST_UNDER_KEY(*index, key_of(spec->collector, spec, size));
  return places.count > 0 ? places.items[0] : NOT_FOUND;
}

size_t spec_index_find(const struct places_by_key *index, const struct case_spec *spec) {
  return size_min(first_place(index, spec, spec->size),
                  IS_PRESENT(spec->source) ? first_place(index, spec, ANY_SIZE) : NOT_FOUND);
}

#define GRAPH_PHASES(workloads, collect, traverse, repeated)                                       \
  {                                                                                                \
    workloads, collect, collect, traverse, repeated, {                                             \
      2, {                                                                                         \
        collect, traverse                                                                          \
      }                                                                                            \
    }                                                                                              \
  }

const struct phase_set phase_sets[PHASE_SETS] = {
    [FIRST_COLLECTION] =
        GRAPH_PHASES("graphs", PHASE_COLLECT, PHASE_TRAVERSE_AFTER, PHASE_TRAVERSE_REPEATED),
    [AGED_HEAP] = GRAPH_PHASES("aged graphs", PHASE_COLLECT_AGED, PHASE_TRAVERSE_AGED,
                               PHASE_TRAVERSE_AGED_REPEATED),
    [WHOLE_PROGRAM] = {"programs",
                       PHASE_COLLECT,
                       PHASE_TOTAL,
                       PHASE_MUTATE,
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
  return IS_PRESENT(entry->operations) && (case_is_program(entry) || phase_is_traversal(phase));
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

void cases_update_overheads(struct cases all) {
  struct case_groups programs = {0}; // each with all its heap settings
  FOR_EACH (entry, all)
    if (case_is_ok(entry) && IS_PRESENT(entry->program))
      ADD_UNDER_KEY(&programs,
                    name_as_key(pool_format("%zu %s", entry->spec.size, entry->spec.workload)),
                    entry);
  FOR_EACH (program, programs) {
    double least_ns = NAN;
    FOR_EACH (entry, program)
      least_ns = fmin(least_ns, value_of(entry->phases[PHASE_MUTATE].time_ns.median));
    FOR_EACH (entry, program)
      ((struct result_case *)entry)->program.lower_bound_overhead =
          known(value_of(entry->phases[PHASE_TOTAL].time_ns.median) / least_ns);
  }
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

struct case_groups cases_grouped(struct cases cases) {
  struct case_groups groups = {PRESENT};
  FOR_EACH (entry, cases)
    ADD_UNDER_KEY(&groups, group_key(&entry->spec), entry);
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
  struct texts names = {0}, keys = {0};
  FOR_EACH (entry, cases)
    if (texts_add_new(&keys, name_as_key(entry->spec.collector)) == names.count)
      LIST_ADD(&names, entry->spec.collector);
  return names;
}

struct cases result_planned_cases(const struct result *result) {
  struct places_by_key index = {0};
  for (size_t i = 0; i < result->cases.count; i++)
    spec_index_add(&index, &result->cases.items[i]->spec, i);
  struct cases planned = {PRESENT};
  FOR_EACH_POINTER (spec, result->context.plan) {
    size_t place = spec_index_find(&index, spec);
    LIST_ADD(&planned, place == NOT_FOUND ? NULL : result->cases.items[place]);
  }
  return planned;
}

struct case_specs result_missing_cases(const struct result *result) {
  struct cases planned = result_planned_cases(result);
  struct case_specs missing = {PRESENT};
  for (size_t i = 0; i < planned.count; i++)
    if (!planned.items[i])
      LIST_ADD(&missing, result->context.plan.items[i]);
  return missing;
}

const struct context *case_context(const struct result *result, const struct result_case *entry) {
  const struct contexts *parts = &result->context.parts;
  return value_of(entry->part) < (double)parts->count ? &parts->items[(size_t)entry->part.value]
                                                      : &result->context;
}

bool result_has_paper(const struct result *result, const char *paper) {
  return LIST_ANY(name, result->context.papers, name_equals(name, paper));
}
