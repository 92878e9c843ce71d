#include "harness/result/differences.h"

#include "harness/result/cases.h"
#include "harness/result/fields.h"

void case_join_plan(struct case_spec *measured, struct case_spec *planned) {
  measured->collector = planned->collector;
  measured->workload = planned->workload;
  if (IS_PRESENT(measured->source))
    planned->size = measured->size;
  if (IS_PRESENT(measured->source) && IS_PRESENT(planned->source))
    planned->source = measured->source;
}

static struct places_by_key index_of_plan(struct case_specs plan) {
  struct places_by_key index = {0};
  for (size_t i = 0; i < plan.count; i++)
    spec_index_add(&index, &plan.items[i], i);
  return index;
}

// Adds a part's contexts to the merged context, and returns copies of its cases that refer to them.
// The part may itself be a merged result.
static struct cases adopt_part(struct context *merged, const struct result *part, bool is_first) {
  size_t first_index = merged->parts.count;
  FOR_EACH (inner, part->context.parts)
    LIST_ADD(&merged->parts, inner);
  if (part->context.parts.count == 0) {
    LIST_ADD(&merged->parts, part->context);
    merged->parts.items[first_index].plan = (struct case_specs){ABSENT};
  }
  struct cases copies = {PRESENT};
  struct places_by_key plan = index_of_plan(part->context.plan);
  FOR_EACH (entry, part->cases) {
    struct result_case *copy = case_copy(entry);
    copy->part = known((double)first_index + copy->part.value);
    size_t place = spec_index_find(&plan, &copy->spec);
    if (!is_first && place < merged->plan.count) // the plans agree, but for their spelling
      case_join_plan(&copy->spec, &merged->plan.items[place]);
    LIST_ADD(&copies, copy);
  }
  return copies;
}

// Keeping either copy could pair samples from different runs, so the user must choose.
static bool check_repeats(const struct cases *parts, const char *const *paths, size_t count,
                          struct error *error) {
  size_t repeats = 0;
  struct places_by_key part_of = {0};
  for (size_t later = 0; later < count; later++)
    FOR_EACH (entry, parts[later]) {
      const struct case_spec *spec = &entry->spec;
      size_t earlier = spec_index_find(&part_of, spec);
      spec_index_add(&part_of, spec, later);
      if (earlier < later)
        print_warning("repeated: %s is in both %s and %s", case_label(spec), paths[earlier],
                      paths[later]);
      repeats += earlier < later;
    }
  return repeats == 0 || FAIL(error, "%zu case%s repeated; give each shard once", repeats,
                              repeats == 1 ? " is" : "s are");
}

static void keep_shared_properties(struct properties *whole, const struct properties *part) {
  if (IS_PRESENT(*whole))
    *whole = LIST_WHERE(own, *whole, property_equals(&own, property_find(part, own.name)));
}

// Makes a field of the whole absent if the part has another value for it.
static void keep_shared_fields(const struct shape *shape, void *whole, size_t bytes,
                               const void *part) {
  struct property shared = record_to_property(shape, whole),
                  other = record_to_property(shape, part);
  keep_shared_properties(&shared.members, &other.members);
  if (shared.type == PROPERTY_GROUP)
    record_from_property(shape, &shared, memset(whole, 0, bytes));
}

static struct loaded_sources shared_sources(const struct context *whole,
                                            const struct context *part) {
  struct loaded_sources shared = {whole->loaded.presence};
  FOR_EACH (source, whole->loaded) {
    const char *name = source.name; // which a file must have, even if the parts' names differ
    const struct loaded_source *other = source_with_hash(part, source.sha256);
    if (other)
      keep_shared_fields(&loaded_source_shape, &source, sizeof source, other);
    source.name = name;
    LIST_ADD(&shared, source);
  }
  return shared;
}

// The whole must not claim for all parts what is true of one machine only.
static void keep_what_is_shared(struct context *whole, const struct context *part) {
  keep_shared_properties(&whole->cpu, &part->cpu);
  keep_shared_properties(&whole->system, &part->system);
  keep_shared_properties(&whole->environment, &part->environment);
  keep_shared_fields(&build_shape, &whole->build, sizeof whole->build, &part->build);
  whole->loaded = shared_sources(whole, part);
  keep_shared_fields(&counters_shape, &whole->counters, sizeof whole->counters, &part->counters);
  if (!cores_are_equal(&whole->core_model, &part->core_model))
    whole->core_model = (struct modelled_core){ABSENT};
  keep_shared_fields(&modelled_core_shape, &whole->core_model, sizeof whole->core_model,
                     &part->core_model);
}

static void warn_of_several_cores(const struct context *merged) {
  if (context_has_several_cores(merged))
    print_warning("the modelled core differs between the parts, so estimates can be compared only "
                  "within a part. Each part keeps its own core. For one core, give every shard "
                  "these parts of --cache: %s",
                  core_as_parts(context_core(merged), NULL));
}

// The command that would repeat the whole run.
static struct texts without_shard_flag(struct texts command) {
  struct texts kept = {command.presence};
  for (size_t i = 0; i < command.count; i++) {
    const char *word = command.items[i];
    if (!name_equals(pool_format("%.*s", (int)strcspn(word, "="), word), "--shard"))
      LIST_ADD(&kept, word);
    else if (!strchr(word, '='))
      i++; // its value is the next word
  }
  return kept;
}

bool results_merge(const struct catalogue *catalogue, const struct result *parts,
                   const char *const *paths, size_t count, struct result *merged,
                   struct error *error) {
  for (size_t i = 1; i < count; i++)
    if (!runs_can_join(catalogue, &parts[0].context, &parts[i].context, TO_MERGE, error))
      return FAIL_IN(error, "%s and %s are from runs with other settings", paths[0], paths[i]);
  for (size_t i = 1; i < count; i++)
    warn_of_changed_files(&parts[0].context, &parts[i].context);

  *merged = (struct result){parts[0].context};
  struct context *context = &merged->context;
  context->parts = (struct contexts){PRESENT};
  struct cases *adopted = pool_take(count, sizeof *adopted);
  for (size_t i = 0; i < count; i++) {
    adopted[i] = adopt_part(context, &parts[i], i == 0);
    FOR_EACH (entry, adopted[i])
      LIST_ADD(&merged->cases, entry);
  }
  if (!check_repeats(adopted, paths, count, error))
    return false;
  struct places_by_key plan = index_of_plan(context->plan); // a case that it lacks comes last
  LIST_SORT(entry, merged->cases, spec_index_find(&plan, &entry->spec));
  cases_update_overheads(merged->cases);

  FOR_EACH_POINTER (part, context->parts)
    keep_what_is_shared(context, part);
  warn_of_several_cores(context);
  context->command = without_shard_flag(context->command);
  context->shard = (struct shard){UNKNOWN};
  context->complete = (struct boolean){PRESENT, result_missing_cases(merged).count == 0};
  return true;
}
