// Two generations (Ungar, 1984; Appel, 1989). Objects are born in a nursery, and a minor collection
// moves its survivors to the old space. A write barrier remembers the old slots that refer to the
// nursery, which serve as extra roots. The old generation is a pair of semispaces, and the nursery
// borrows the idle one. A graph is built straight into the old space, so collecting it is a major
// collection. As it ages, the new objects fill the nursery, and the rest go to the old space.
// Invariant: every old slot that refers to the nursery is in the remembered set, once; and the old
// space has room for all that the nursery may hold.
// Space: two semispaces, a bit for each word, the remembered set, and what the copier needs.
#include "collectors/runtime/bitmap.h"
#include "collectors/spaces/semispace.h"

static const char *const order_names[] = {
    "cheney",          "dfs",          "vector", "cheney-prefetch", "vector-tuned",
    "dfs-interleaved", "hierarchical", NULL};

struct generational {
  struct semispace semispace;
  word *old_end;
  size_t nursery_words;
  struct work_list remembered; // the old slots that may refer to the nursery
  word *remembered_bits;       // a bit for each old word, set if it is on that list
  struct work_list values;     // their values, as an array of roots for the copier
  size_t minor_collections, promoted_words;
};

static word *old_space(const struct generational *self) {
  return self->semispace.spaces[self->semispace.current];
}

static word *nursery(const struct generational *self) {
  return self->semispace.spaces[!self->semispace.current];
}

static size_t young_words(const struct generational *self) {
  return (size_t)(self->semispace.heap.cursor - nursery(self));
}

static size_t old_room(const struct generational *self) {
  const word *limit = semispace_limit(&self->semispace);
  return limit > self->old_end ? (size_t)(limit - self->old_end) : 0;
}

static void open_nursery(struct generational *self, size_t used_words) {
  struct heap *heap = &self->semispace.heap;
  heap->cursor = nursery(self) + used_words;
  heap->limit = nursery(self) + size_min(self->nursery_words, old_room(self));
  heap->unwatched_start = (uintptr_t)nursery(self);
  heap->unwatched_bytes = self->nursery_words * WORD_BYTES;
}

// The collector whose copier serves both generations, with its default options.
static const struct copier *copier_of(const struct settings *settings, struct settings *defaults) {
  struct error unused;
  return collector_parse(order_names[setting(settings, "order")], defaults, &unused)->parts;
}

static bool resolve(struct settings *settings, struct error *error) {
  struct settings defaults;
  return setting(settings, "threads") == 1 || copier_of(settings, &defaults)->parallel ||
         FAIL(error,
              "order=%s runs on one thread; for more, choose order=cheney or dfs-interleaved",
              defaults.component->name);
}

static bool create(struct heap *heap, const struct settings *settings) {
  struct generational *self = (struct generational *)heap;
  size_t most_words = heap_bytes_left(heap) / WORD_BYTES / 2;
  self->remembered_bits = heap_take(heap, bitmap_bytes(most_words), REGION_TABLES);
  struct settings defaults;
  const struct copier *copier = copier_of(settings, &defaults);
  if (copier->parallel)
    setting_change(&defaults, "threads", setting(settings, "threads"));
  if (!self->remembered_bits || !heap_take_work_list(heap, most_words, &self->remembered) ||
      !heap_take_work_list(heap, most_words, &self->values) ||
      !semispace_prepare(&self->semispace, copier, &defaults))
    return false;
  self->semispace.evacuation->table_share += 1.0 / WORD_BITS;
  self->nursery_words =
      size_min(setting(settings, "nursery") / WORD_BYTES, self->semispace.space_words);
  self->old_end = old_space(self);
  heap->cursor = heap->limit = nursery(self);
  return true;
}

static word *allocate_old(struct generational *self, size_t words) {
  if (words + young_words(self) > old_room(self))
    return NULL;
  self->old_end += words;
  return self->old_end - words;
}

static word *allocate(struct heap *heap, word header) {
  struct generational *self = (struct generational *)heap;
  size_t words = header_words(header);
  if (heap->building && heap->internal->collections == 0)
    return allocate_old(self, words);
  bool goes_old = words > self->nursery_words / 4 ||
                  (heap->building && words > self->nursery_words - young_words(self));
  word *object = goes_old ? allocate_old(self, words) : NULL;
  open_nursery(self, young_words(self));
  return object ? object : gclab_heap_bump(heap, words, heap->limit);
}

static void write_field(struct heap *heap, word *slot, word value) {
  struct generational *self = (struct generational *)heap;
  store(slot, value);
  if (refers_into(value, nursery(self), self->nursery_words) &&
      bitmap_set(self->remembered_bits, (size_t)(slot - old_space(self))))
    work_list_push(&self->remembered, slot);
}

static void evacuate_from_remembered(struct generational *self) {
  struct evacuation *evacuation = self->semispace.evacuation;
  word *slots = self->remembered.base;
  word *values = self->values.base;
  size_t count = 0;
  for (const word *entry = slots; entry < self->remembered.top; entry++) {
    const word *slot = as_object(load(entry));
    ASSERT(slot > old_space(self) && slot < self->old_end);
    bitmap_clear(self->remembered_bits, (size_t)(slot - old_space(self)));
    word value = load(slot);
    if (is_condemned(evacuation, value)) {
      store(slots + count, as_reference(slot));
      store(values + count++, value);
    }
  }
  self->semispace.copier->evacuate(evacuation, values, count);
  step_begin(STEP_UPDATE);
  for (size_t i = 0; i < count; i++)
    store(as_object(load(slots + i)), load(values + i));
  self->remembered.top = slots;
}

static void empty_nursery(struct generational *self) {
  struct semispace *semispace = &self->semispace;
  struct heap *heap = &semispace->heap;
  ASSERT(young_words(self) <= old_room(self));
  ASSERT(young_words(self) > 0 || work_list_is_empty(&self->remembered));
  if (young_words(self) == 0)
    return;
  semispace_begin_copy(semispace, !semispace->current, heap->cursor, self->old_end);
  semispace->copier->evacuate(semispace->evacuation, heap->roots, heap_root_count(heap));
  evacuate_from_remembered(self);
  word *end = semispace_end_copy(semispace, !semispace->current);
  self->promoted_words += (size_t)(end - self->old_end);
  self->old_end = end;
}

static void collect_young(struct heap *heap) {
  struct generational *self = (struct generational *)heap;
  empty_nursery(self);
  self->minor_collections++;
  open_nursery(self, 0);
}

// When the old space is nearly full the nursery must shrink, and would fill again at once.
static bool wants_whole_collection(const struct heap *heap) {
  const struct generational *self = (const struct generational *)heap;
  return old_room(self) < size_min(self->nursery_words / 2, self->semispace.space_words / 16);
}

static void collect(struct heap *heap) {
  struct generational *self = (struct generational *)heap;
  empty_nursery(self);
  self->old_end = semispace_flip(&self->semispace, self->old_end);
  open_nursery(self, 0);
}

static size_t used_bytes(const struct heap *heap) {
  const struct generational *self = (const struct generational *)heap;
  return ((size_t)(self->old_end - old_space(self)) + young_words(self)) * WORD_BYTES;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  const struct generational *self = (const struct generational *)heap;
  size_t peak = self->semispace.peak_words[!self->semispace.current];
  semispace_report_to(&self->semispace, self->old_end, report);
  report->held_bytes = used_bytes(heap);
  report->footprint_bytes += (size_max(young_words(self), peak) - peak) * WORD_BYTES;
  report_figure(report, "minor_collections", self->minor_collections);
  report_figure(report, "promoted_bytes", self->promoted_words * WORD_BYTES);
}

static bool holds(const struct heap *heap, const word *object) {
  const struct generational *self = (const struct generational *)heap;
  return (object >= old_space(self) && object < self->old_end) ||
         (object >= nursery(self) && object < heap->cursor);
}

const struct collector generational_collector = {
    .about = {"generational",
              "a copying nursery with a remembered set, over a semispace old generation",
              {CHOICE_OPTION("order", "cheney", order_names, "the copier for both generations"),
               SIZE_OPTION("nursery", "4M", 1024, 1024.0 * GIB, "the most that the nursery holds"),
               COPYING_THREADS_OPTION},
              resolve},
    .traits = TRAIT_MOVES,
    .state_bytes = sizeof(struct generational),
    .create = create,
    .destroy = gclab_semispace_destroy,
    .allocate = allocate,
    .collect = collect,
    .collect_young = collect_young,
    .wants_whole_collection = wants_whole_collection,
    .write_field = write_field,
    .used_bytes = used_bytes,
    .report = report,
    .holds = holds,
};
