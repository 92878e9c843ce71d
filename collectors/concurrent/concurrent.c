// Marks and evacuates on a second thread while the program runs, after ZGC (Lidén and Karlsson,
// 2018) without its generations. The program stops three times in a cycle, when it comes for a
// region, and never for more than a look at the roots. Two of those pauses change the good colour
// (colours.h). The load barrier then heals each field the first time that the program reads it.
//
// With relocate=program the collector's thread puts off evacuation until memory runs short. The
// barrier meanwhile moves each object that the program reaches, which lays the heap out in the
// order of use (Yang, Österlund and Wrigstad, 2020).
//
// Invariant: the program never holds the old address of an object that is to move. So nobody writes
// to an old copy, and either thread may make the new one.
// Space: a tenth of the limit for tables, and room for what is allocated during a cycle.
#include "collectors/concurrent/cycle.h"

static const char *const relocator_names[] = {"collector", "program", NULL};

static word *allocate_in_new_region(struct heap *heap, word header) {
  struct concurrent *self = (struct concurrent *)heap;
  size_t words = header_words(header);
  if (!heap->building)
    cycle_safepoint(self);
  word *object = NULL;
  if (words > self->space->region_words) {
    object = region_space_take(self->space, words, FOR_PROGRAM);
  } else {
    struct bump_area window = {heap->cursor, heap->limit};
    object = area_allocate(self->space, &window, words, FOR_PROGRAM);
    heap->cursor = window.cursor;
    heap->limit = window.limit;
  }
  size_t regions = regions_for(self->space, words);
  self->wanted = object || heap->building ? 0 : regions;
  self->taken += object && cycle_is_at_work(self) ? regions : 0;
  heap_count_toward_sample(heap, regions * self->space->region_words, UNCHANGED);
  return object;
}

static bool has_ample_room(const struct concurrent *self) {
  enum { AMPLE_SHARE = 16 };
  return self->space->free_count > self->wanted + self->space->count / AMPLE_SHARE;
}

// The program has outrun the collector. It waits for the cycle in progress, and if that frees too
// little, for another that evacuates all it can. A large object may find no run among many free
// regions, so it always waits for both.
static void stall(struct concurrent *self) {
  self->stalls++;
  bool is_small = self->wanted == 1;
  while (self->phase != IDLE && !(is_small && has_ample_room(self)))
    cycle_await_next_phase(self);
  if (is_small && has_ample_room(self))
    return;
  self->compacts_fully = true;
  do
    cycle_await_next_phase(self);
  while (self->phase != IDLE);
}

static void run_new_cycle(struct concurrent *self) {
  while (self->phase != IDLE)
    cycle_await_next_phase(self);
  do
    cycle_await_next_phase(self);
  while (cycle_is_at_work(self));
}

// Under stress each allocation begins the next phase, so that the program runs in all of them.
static void collect(struct heap *heap) {
  struct concurrent *self = (struct concurrent *)heap;
  if (self->wanted)
    stall(self);
  else if (heap->config.stress)
    cycle_await_next_phase(self);
  else
    run_new_cycle(self);
  self->wanted = 0;
  heap->internal->collections--; // the caller will count one, but each cycle has counted itself
}

static void suspend(struct heap *heap) {
  const struct concurrent *self = (const struct concurrent *)heap;
  if (self->background)
    background_stop(self->background);
}

static bool create(struct heap *heap, const struct settings *settings) {
  struct concurrent *self = (struct concurrent *)heap;
  self->relocator = (enum relocator)setting(settings, "relocate");
  self->occupancy = setting_real(settings, "occupancy");
  self->least_headroom = setting_real(settings, "headroom");
  if (!(self->space = region_space_create(heap, MARKS_SHARE + FORWARDING_SHARE)) ||
      !forwarding_prepare(&self->forwarding, heap, self->space) ||
      !(self->marker = concurrent_marker_create(heap, self->space, &self->forwarding)))
    return false;
  self->set = heap_take_state(heap, sizeof *self->set);
  *self->set = (struct relocation_set){self->space, self->forwarding};
  // Nothing is known yet of how fast the program allocates, so the first cycle starts early.
  self->headroom = (size_t)(2 * self->least_headroom * (double)self->space->count);
  return (self->background = background_create(heap, cycle_work, self));
}

static size_t used_bytes(const struct heap *heap) {
  const struct concurrent *self = (const struct concurrent *)heap;
  size_t open_words =
      area_room(&(struct bump_area){heap->cursor, heap->limit}) + area_room(&self->copies);
  return (self->space->filled_words - open_words) * WORD_BYTES;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  const struct concurrent *self = (const struct concurrent *)heap;
  const struct region_space *space = self->space;
  size_t region_bytes = space->region_words * WORD_BYTES;
  size_t peak_words = space->peak_count * space->region_words;
  report->held_bytes = (space->count - space->free_count) * region_bytes;
  report->footprint_bytes =
      space->peak_count * (region_bytes + sizeof *space->records + WORD_BYTES + 1) +
      bitmap_words(peak_words) * (WORD_BYTES + sizeof(struct entry_index)) +
      self->set->peak_entries * sizeof(forwarding_entry);
  report_figure(report, "moved_by_collector_bytes", self->set->moved_words * WORD_BYTES);
  report_figure(report, "moved_by_program_bytes", self->moved_words * WORD_BYTES);
  report_figure(report, "stalls", self->stalls);
}

static bool holds(const struct heap *heap, const word *object) {
  return region_space_holds(((const struct concurrent *)heap)->space, object);
}

static const char *declines(const struct settings *settings, const struct demand *demand) {
  (void)settings;
  return demand->limit_bytes > MOST_FORWARDED_BYTES ? "its forwarding entries reach only 32 GiB"
                                                    : NULL;
}

// The program can rearrange only those objects that are to move.
static bool resolve(struct settings *settings, struct error *error) {
  (void)error;
  if (setting(settings, "relocate") == BY_PROGRAM && !setting_given(settings, "occupancy"))
    setting_change(settings, "occupancy", 1);
  return true;
}

const struct collector concurrent_collector = {
    .about = {"concurrent",
              "marks and evacuates on a second thread, behind a load barrier, like ZGC",
              {CHOICE_OPTION("relocate", "collector", relocator_names,
                             "who moves objects first, and so decides their order"),
               REAL_OPTION(
                   "occupancy", "0.85", 0, 1,
                   "the greatest live share of an evacuated region; 1 for relocate=program"),
               REAL_OPTION("headroom", "0.25", 0, 1,
                           "the least share of the heap that is free when a cycle starts")},
              resolve},
    .traits = TRAIT_MOVES | TRAIT_CONCURRENT,
    .state_bytes = sizeof(struct concurrent),
    .declines = declines,
    .create = create,
    .destroy = suspend,
    .allocate = allocate_in_new_region,
    .collect = collect,
    .settle = suspend,
    .heal = barrier_heal,
    .peek = barrier_peek,
    .used_bytes = used_bytes,
    .report = report,
    .holds = holds,
};
