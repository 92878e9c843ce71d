#include "harness/result/result_file.h"

#include "harness/result/cases.h"
#include "harness/result/fields.h"

// Up to 1.1.0, a result had no traits. These are the ones that decide anything.
static const struct {
  const char *collector;
  enum declared_trait trait;
} known_traits[] = {
    {"cheney", DECLARES_BASELINE},        {"none", DECLARES_KEEPS_GARBAGE},
    {"none", DECLARES_NEVER_TRACES},      {"refcount", DECLARES_NEVER_TRACES},
    {"malloc", DECLARES_NEVER_TRACES},    {"malloc", DECLARES_FREES_BY_HAND},
    {"malloc", DECLARES_OPAQUE},          {"boehm", DECLARES_OPAQUE},
    {"first-touch", DECLARES_FORESEES},   {"first-touch", DECLARES_LAYOUT_CONTROL},
    {"shuffle", DECLARES_LAYOUT_CONTROL},
};

static const char *up_to_colon(const char *text) {
  return pool_format("%.*s", (int)strcspn(text, ":"), text);
}

// Only the keys that were typed are required in a file.
static void add_meanings(struct result_case *entry) {
  struct case_spec *spec = &entry->spec;
  spec->collector_name = spec->collector_name ?: up_to_colon(spec->collector);
  if (spec->kind == KIND_UNSTATED)
    spec->kind = IS_PRESENT(entry->phases[PHASE_TOTAL]) ? KIND_PROGRAM : KIND_GRAPH;
}

static void add_traits(struct case_spec *spec) {
  for (size_t i = 0; i < COUNT_OF(known_traits); i++)
    if (name_equals(spec->collector_name, known_traits[i].collector))
      LIST_ADD(&spec->collector_traits, declared_trait_names[known_traits[i].trait]);
}

// 1.0.0 did not measure the reclaimed share. But `immix` neither rounds nor adds words, so all that
// it used beyond the live bytes was garbage that it had kept.
static void add_reclaimed_share(struct result_case *entry) {
  struct heap_figures *heap = &entry->heap;
  double garbage = value_of(heap->allocated_bytes) - value_of(heap->live_bytes);
  double kept = value_of(heap->used_bytes) - value_of(heap->live_bytes);
  if (heap->reclaimed_share.presence == ABSENT && garbage > 0 && !isnan(kept) &&
      name_equals(entry->spec.collector_name, "immix"))
    heap->reclaimed_share = known_real(fmax(0, 1 - kept / garbage));
}

// A layout that has been given a fingerprint, with the model's L1 misses in it.
struct seen_layout {
  const char *fingerprint;
  double misses;
};

struct seen_layouts {
  LIST_OF(struct seen_layout);
};

struct layouts_by_figures {
  LISTS_BY_KEY(struct seen_layouts);
  size_t layouts;
};

// 1.0.0 had no fingerprints. Two layouts get the same one if all their figures agree, and so do the
// misses of their traversals, to within the few that the start of the heap can change.
static void add_fingerprint(struct layouts_by_figures *seen, struct layout_figures *layout,
                            const struct phase_figures *traversal) {
  if (layout->fingerprint || !layout->map.order)
    return;
  struct layout_figures without_hotness = *layout;
  without_hotness.map.hot = NULL;
  const char *figures = record_to_text(&layout_shape, &without_hotness, JSON_STYLE_FILE);
  double misses = value_of(traversal->model.total.l1d_misses);
  struct seen_layouts alike = LIST_UNDER_KEY(*seen, figures);
  layout->fingerprint =
      LIST_FIND(other, alike, !(fabs(other.misses - misses) > 0.01 * misses)).fingerprint
          ?: pool_format("layout %zu", seen->layouts);
  ADD_UNDER_KEY(seen, figures, (struct seen_layout){layout->fingerprint, misses});
  seen->layouts++;
}

static const struct result_case *upgraded(const struct result_case *old,
                                          struct layouts_by_figures *seen) {
  struct result_case *entry = case_copy(old);
  add_meanings(entry);
  if (IS_PRESENT(entry->spec.collector_traits))
    return entry;
  add_traits(&entry->spec);
  add_reclaimed_share(entry);
  // A library, or several threads, may choose another layout in every round.
  if (!case_declares(entry, DECLARES_OPAQUE) && case_has_one_thread(entry)) {
    add_fingerprint(seen, &entry->layout.before, &entry->phases[PHASE_TRAVERSE_BEFORE]);
    add_fingerprint(seen, &entry->layout.after, &entry->phases[PHASE_TRAVERSE_AFTER]);
  }
  return entry;
}

// 1.1.0 had the first version of the model's core, and did not say so.
static void upgrade_context(struct context *context) {
  if (IS_PRESENT(context->core_model) && !IS_PRESENT(context->core_model.version))
    context->core_model.version = known(1);
  FOR_EACH_POINTER (part, context->parts)
    upgrade_context(part);
}

void result_upgrade(struct result *result) {
  upgrade_context(&result->context);
  struct layouts_by_figures seen = {0};
  for (size_t i = 0; i < result->cases.count; i++)
    result->cases.items[i] = upgraded(result->cases.items[i], &seen);
}
