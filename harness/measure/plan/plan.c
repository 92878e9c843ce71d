#include "harness/measure/plan/plan.h"

#include "harness/result/cases.h"

// A case takes up to about 20 KB, and the result must stay within MAX_JSON_BYTES.
enum { MAX_CASES = 50000, MAX_HEAP_SETTINGS = 256 };

// The plan so far, and an index for each of its lists.
struct planner {
  struct plan *plan;
  struct texts workload_keys, group_keys, case_keys;
  size_t listed_cases; // a case counts each time that it is listed
};

// Where one workload's values are looked for, the most particular first.
struct scope {
  const struct suite *entry, *suite, *defaults;
};

static const struct suite_value *find_value(const struct scope *scope, enum suite_key key) {
  const struct suite_value *general = &scope->suite->values[key];
  if (!general->from_flag && scope->entry && scope->entry->values[key].origin)
    return &scope->entry->values[key];
  return general->origin ? general : &scope->defaults->values[key];
}

static bool is_given(const struct suite *suite, bool by_flag) {
  bool given = false;
  for (enum suite_key key = SUITE_HEAPS; key <= SUITE_MIN_HEAP; key++)
    given = given || (by_flag ? suite->values[key].from_flag : suite->values[key].origin != NULL);
  return given;
}

// "3x", as tables write it, or "3".
static bool parse_factor(const char *text, double *factor, struct error *error) {
  size_t length = strlen(text);
  length -= length > 1 && strchr("xX", text[length - 1]);
  return parse_real(pool_format("%.*s", (int)length, text), 0.01, 1e6, factor, error);
}

// The three ways to size a heap count as one setting: a flag for any replaces the file's for all.
static bool read_heaps(const struct scope *scope, struct heap_setting *heaps, size_t *count,
                       struct error *error) {
  bool by_flag = is_given(scope->suite, true);
  const struct suite *suite =
      !by_flag && scope->entry && is_given(scope->entry, false) ? scope->entry : scope->suite;
  *count = 0;
  for (enum suite_key key = SUITE_HEAPS; key <= SUITE_MIN_HEAP; key++) {
    const struct suite_value *value = &suite->values[key];
    for (size_t i = 0; i < value->count && value->from_flag == by_flag; i++) {
      size_t bytes = 0;
      double factor = 0;
      if (*count == MAX_HEAP_SETTINGS)
        return FAIL(error, "%s: more than %d heap sizes", value->origin, MAX_HEAP_SETTINGS);
      if (key == SUITE_HEAPS &&
          parse_size(value->items[i], SMALLEST_SIZE, LARGEST_SIZE, &bytes, error))
        heaps[(*count)++] = (struct heap_setting){HEAP_BYTES, (double)bytes};
      else if (key == SUITE_HEAP_FACTORS && parse_factor(value->items[i], &factor, error))
        heaps[(*count)++] = (struct heap_setting){HEAP_FACTOR, factor};
      else if (key != SUITE_MIN_HEAP)
        return suite_blame(value, error);
      else if (strcmp(value->items[i], "off") != 0)
        heaps[(*count)++] = (struct heap_setting){HEAP_MINIMUM};
    }
  }
  if (*count == 0)
    heaps[(*count)++] = (struct heap_setting){HEAP_DEFAULT};
  return true;
}

// A collector that is named twice, as in `-c all,dfs`, runs once.
static bool add_collector(struct planner *planner, struct group *group, const char *text,
                          struct error *error) {
  if (++planner->listed_cases > MAX_CASES)
    return FAIL(error,
                "the run has more than %d cases, which are its collectors times its workloads, "
                "sizes and heaps; split it into several",
                MAX_CASES);
  size_t known_count = planner->case_keys.count;
  if (texts_add_format(&planner->case_keys, "%td %s", group - planner->plan->groups.items,
                       name_as_key(text)) < known_count)
    return true;
  LIST_ADD(&group->collectors, (struct collector_choice){0});
  return collector_choose(&group->collectors.items[group->collectors.count - 1], text, error);
}

// The controls for layout would only be skipped on a program, so "all" leaves them out there.
static bool belongs_to_all(const struct group *group, const struct collector *collector) {
  return group_kind(group)->has_layout || !(collector->traits & TRAIT_LAYOUT_CONTROL);
}

static bool add_collectors(struct planner *planner, struct group *group,
                           const struct suite_value *value, struct error *error) {
  bool valid = value->count > 0 || FAIL(error, "the list is empty");
  for (size_t i = 0; valid && i < value->count; i++) {
    if (!name_equals(value->items[i], "all"))
      valid = add_collector(planner, group, value->items[i], error);
    else
      for (size_t j = 0; valid && collector_table[j]; j++)
        valid = !belongs_to_all(group, collector_table[j]) ||
                add_collector(planner, group, collector_table[j]->about.name, error);
  }
  return valid || (planner->listed_cases <= MAX_CASES && suite_blame(value, error));
}

static struct group *find_group(struct planner *planner, size_t index, size_t size,
                                struct heap_setting heap) {
  struct plan *plan = planner->plan;
  size_t place =
      texts_add_format(&planner->group_keys, "%zu %zu %d %a", index, size, heap.rule, heap.amount);
  if (place == plan->groups.count)
    LIST_ADD(&plan->groups,
             (struct group){plan->workloads.items[index], size, heap, .workload_index = index});
  return &plan->groups.items[place];
}

static const struct suite_value *collectors_for(const struct scope *scope,
                                                const struct workload_choice *choice) {
  const struct suite_value *value = find_value(scope, SUITE_COLLECTORS);
  if (value != &scope->defaults->values[SUITE_COLLECTORS] || !source_is_dump(&choice->source))
    return value;
  struct suite *suite = pool_take(1, sizeof *suite);
  for (const char *const *name = dump_collectors(choice->source.format); *name; name++)
    suite_add_flag(suite, SUITE_COLLECTORS, suite_flag_name(SUITE_COLLECTORS), *name);
  return &suite->values[SUITE_COLLECTORS];
}

static bool add_groups(struct planner *planner, const struct scope *scope, size_t index,
                       struct error *error) {
  const struct workload_choice *choice = planner->plan->workloads.items[index];
  struct heap_setting heaps[MAX_HEAP_SETTINGS];
  size_t heap_count = 0;
  if (!read_heaps(scope, heaps, &heap_count, error))
    return false;
  if (!workload_kind_of(choice->workload)->fills_heap) {
    heaps[0] = (struct heap_setting){HEAP_FOR_GRAPH};
    heap_count = 1;
  }
  const struct suite_value *sizes = find_value(scope, SUITE_SIZES);
  if (sizes->count == 0)
    return FAIL(error, "%s: the list is empty", sizes->origin);
  for (size_t i = 0; i < sizes->count; i++) {
    size_t size = 0;
    if (!parse_size(sizes->items[i], SMALLEST_SIZE, LARGEST_SIZE, &size, error))
      return suite_blame(sizes, error);
    if (IS_PRESENT(choice->source))
      size = workload_choice_file_size(choice);
    else if (choice->workload->fixed_live_bytes)
      size = choice->workload->fixed_live_bytes(&choice->settings);
    for (size_t j = 0; j < heap_count; j++)
      if (!add_collectors(planner, find_group(planner, index, size, heaps[j]),
                          collectors_for(scope, choice), error))
        return false;
  }
  return true;
}

static bool add_workload(struct planner *planner, const struct scope *scope,
                         const struct suite_value *value, const char *text, struct error *error) {
  struct plan *plan = planner->plan;
  size_t index = texts_add_new(&planner->workload_keys, name_as_key(text));
  if (index < plan->workloads.count && IS_PRESENT(plan->workloads.items[index]->source) &&
      strcmp(plan->workloads.items[index]->text, text) != 0)
    return FAIL(
        error,
        "%s: a result cannot tell '%s' from '%s', as names ignore letter case and _; rename one",
        value->origin, text, plan->workloads.items[index]->text);
  if (index == plan->workloads.count) {
    LIST_ADD(&plan->workloads, pool_take(1, sizeof(struct workload_choice)));
    if (!workload_choose(plan->workloads.items[index], text,
                         value->from_flag ? NULL : scope->suite->folder, error))
      return suite_blame(value, error);
  }
  return add_groups(planner, scope, index, error);
}

static bool add_workloads(struct planner *planner, const struct scope *scope,
                          const struct suite_value *value, struct error *error) {
  bool valid = true;
  for (size_t i = 0; valid && i < value->count; i++) {
    if (!name_equals(value->items[i], "all"))
      valid = add_workload(planner, scope, value, value->items[i], error);
    else
      for (size_t j = 0; valid && workload_table[j]; j++)
        valid = add_workload(planner, scope, value, workload_table[j]->about.name, error);
  }
  return valid;
}

bool plan_create(struct plan *plan, const struct suite *suite, const struct suite *defaults,
                 struct error *error) {
  *plan = (struct plan){0};
  struct planner planner = {plan};
  struct scope scope = {NULL, suite, defaults};
  const struct suite_value *flagged = &suite->values[SUITE_WORKLOADS];
  const struct suite *listing = suite->entry_count > 0 ? suite : defaults;
  if (!run_settings_read(&plan->settings, suite, error) ||
      !add_workloads(&planner, &scope, flagged, error))
    return false;
  for (size_t i = 0; i < listing->entry_count && !flagged->from_flag; i++) {
    scope.entry = &listing->entries[i];
    if (!add_workloads(&planner, &scope, &scope.entry->values[SUITE_WORKLOADS], error))
      return false;
  }
  size_t cases = 0;
  FOR_EACH_POINTER (group, plan->groups) {
    group->first_case = cases;
    cases += group->collectors.count;
  }
  return !is_given(suite, true) || LIST_ANY(group, plan->groups, group_kind(&group)->fills_heap) ||
         FAIL(error,
              "--heap, --heap-factor and --min-heap apply to programs, and this run has only "
              "graphs; see 'gclab list workloads'");
}

static const char *heap_setting_text(struct heap_setting heap) {
  switch (heap.rule) {
  case HEAP_DEFAULT:
    return "default";
  case HEAP_FACTOR:
    return pool_format("%.15gx", heap.amount);
  case HEAP_BYTES:
    return size_as_text((size_t)heap.amount);
  case HEAP_MINIMUM:
    return "minimum";
  default:
    return NULL;
  }
}

struct case_spec group_case_spec(const struct group *group,
                                 const struct collector_choice *collector) {
  const struct workload_choice *workload = group->workload;
  return (struct case_spec){.collector = pool_utf8(collector->text),
                            .workload = pool_utf8(workload->text),
                            .size = group->size,
                            .heap_setting = heap_setting_text(group->heap),
                            .collector_name = collector->collector->about.name,
                            .workload_name = workload->workload->about.name,
                            .collector_options = settings_properties(&collector->settings),
                            .workload_options = settings_properties(&workload->settings),
                            .collector_traits = collector_trait_names(collector->collector),
                            .runtime_flag = texts_are_equal(workload->source.format, "hprof")
                                                ? hotspot_flag(collector)
                                                : NULL,
                            .kind = group_kind(group)->in_result,
                            .source = workload->source};
}

const char *group_title(const struct group *group) {
  struct case_spec spec = group_case_spec(group, &group->collectors.items[0]);
  return group_label(&spec);
}
