// Fingerprints decide. A result of gclab 1.0.0 has none, so there all its other figures of the two
// layouts must agree.
#include "harness/judge/layouts.h"

#include "harness/judge/threads.h"
#include "harness/result/cases.h"

// The layout that a case's traversal met in one phase.
struct traversed {
  const struct result_case *entry;
  enum phase phase;
};

static const struct layout_figures *layout_of(struct traversed heap) {
  return heap.phase == PHASE_TRAVERSE_BEFORE ? &heap.entry->layout.before
                                             : &heap.entry->layout.after;
}

// A layout is recorded in the warm-up. These two libraries may choose another in every round, and
// so may threads that copy together, or beside the program.
static bool may_vary(const struct result_case *entry) {
  return case_has_collector(entry, "boehm") || case_has_collector(entry, "malloc") ||
         !case_has_one_thread(entry);
}

static bool numbers_agree(struct number a, struct number b) {
  return a.presence == b.presence && (!IS_PRESENT(a) || a.value == b.value);
}

static bool histograms_agree(struct points a, struct points b) {
  bool agree = a.count == b.count;
  for (size_t i = 0; agree && i < a.count; i++)
    agree = numbers_agree(a.items[i].y, b.items[i].y);
  return agree;
}

static bool figures_agree(const struct layout_figures *a, const struct layout_figures *b) {
  return a->map.order && texts_are_equal(a->map.order, b->map.order) &&
         numbers_agree(a->map.cell_bytes, b->map.cell_bytes) &&
         numbers_agree(a->same_line_share, b->same_line_share) &&
         numbers_agree(a->same_page_share, b->same_page_share) &&
         numbers_agree(a->line_use_share, b->line_use_share) &&
         histograms_agree(a->distances, b->distances);
}

// False if the model was not used. Where the heap starts can change a few misses.
static bool misses_differ(struct traversed a, struct traversed b) {
  double first = value_of(a.entry->phases[a.phase].model.total.l1d_misses);
  double second = value_of(b.entry->phases[b.phase].model.total.l1d_misses);
  return fabs(first - second) > 0.01 * first;
}

static bool are_identical(struct traversed a, struct traversed b) {
  const struct layout_figures *first = layout_of(a), *second = layout_of(b);
  if (first->fingerprint || second->fingerprint)
    return texts_are_equal(first->fingerprint, second->fingerprint);
  return !may_vary(a.entry) && !may_vary(b.entry) && figures_agree(first, second) &&
         !misses_differ(a, b);
}

bool layouts_are_identical(const struct result_case *a, const struct result_case *b,
                           enum phase phase) {
  return (phase == PHASE_TRAVERSE_BEFORE || phase == PHASE_TRAVERSE_AFTER) &&
         are_identical((struct traversed){a, phase}, (struct traversed){b, phase});
}

bool layout_is_unchanged(const struct result_case *entry) {
  return are_identical((struct traversed){entry, PHASE_TRAVERSE_BEFORE},
                       (struct traversed){entry, PHASE_TRAVERSE_AFTER});
}
