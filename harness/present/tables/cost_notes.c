// The notes under a workload's table, which tell of what its columns do not show.
#include "harness/judge/floors.h"
#include "harness/present/tables/row.h"

static void add_time_notes(struct table *table, const struct result_case *entry) {
  const char *name = entry->spec.collector;
  const struct collection_parts *parts = &entry->phases[PHASE_COLLECT].parts;
  const struct phase_figures *marking = &entry->phases[PHASE_MARK_HOT];
  double units = case_divisor(entry, PHASE_COLLECT);
  const char *unit = case_divisor_name(entry, PHASE_COLLECT);
  if (case_has_child(entry))
    table_add_note(table,
                   "%s: pauses for %s ns per %s and waits %s; its work with the child's is %s",
                   name, format_number(value_of(parts->pause_ns.median) / units), unit,
                   format_number(value_of(parts->wait_ns.median) / units),
                   format_number(value_of(parts->work_ns.median) / units));
  else if (value_of(parts->sweep_ns.median) > 0)
    table_add_note(table, "%s: collect is a pause of %s ns per %s, and %s of deferred sweeping",
                   name, format_number(value_of(parts->pause_ns.median) / units), unit,
                   format_number(value_of(parts->sweep_ns.median) / units));
  if (case_has_child(entry) && IS_PRESENT(entry->phases[PHASE_COLLECT].model.estimated_cycles))
    table_add_note(table, "%s: its estimate includes the child's marking, and leaves out the fork",
                   name);
  if (case_collects(entry) && case_declares(entry, DECLARES_NEVER_TRACES))
    table_add_note(table, "%s: keeps its counts at each write, outside collect", name);
  if (IS_PRESENT(*marking))
    table_add_note(table, "%s: marking what is hot costs another %s ns per object", name,
                   format_number(value_of(marking->time_ns.median) / units));
}

static void add_space_notes(struct table *table, const struct result_case *entry) {
  const char *name = entry->spec.collector;
  double wasted_words = property_number(&entry->heap.others, "wasted_words");
  double leaked_bytes = property_number(&entry->heap.others, "leaked_bytes");
  if (wasted_words > 0)
    table_add_note(table, "%s: wastes %s words, %s of the live bytes", name,
                   format_whole(wasted_words),
                   format_percent(wasted_words * 8 / value_of(entry->heap.live_bytes)));
  if (leaked_bytes > 0)
    table_add_note(table, "%s: leaks %s", name, format_bytes(leaked_bytes));
}

// A page fault costs as much as many cache misses, and the miss counts leave it out.
static void add_page_fault_note(struct table *table, const struct result_case *entry) {
  struct texts phases = {0};
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++) {
    struct doubles faults = entry->phases[phase].page_faults.samples;
    double most = 0;
    size_t rounds = LIST_WHERE(count, faults, count > 0).count;
    FOR_EACH (count, faults)
      most = fmax(most, count);
    if (rounds > 0)
      LIST_ADD(&phases, pool_format("up to %s in %s, in %zu of %zu rounds", format_whole(most),
                                    phase_names[phase], rounds, faults.count));
  }
  if (phases.count > 0)
    table_add_note(table, "%s: its times include page faults: %s", entry->spec.collector,
                   texts_joined(phases, "; "));
}

static void add_fragmentation_note(struct table *table, struct cases cases) {
  struct texts shares = {0};
  FOR_EACH (entry, cases) {
    double share = value_of(entry->heap.fragmentation);
    if (share >= 0.05)
      texts_add_format(&shares, "%s %s", entry->spec.collector, format_percent(share));
  }
  add_list_note(table, "fragmentation", shares);
}

static void add_place_note(struct table *table, struct cases cases) {
  struct place_scale scale = place_scale_of(cases);
  struct texts places = {0};
  FOR_EACH (entry, cases) {
    double place = layout_place(scale, entry);
    if (!isnan(place) && !case_declares(entry, DECLARES_LAYOUT_CONTROL))
      texts_add_format(&places, "%s %s", entry->spec.collector, format_whole_percent(place));
  }
  add_list_note(table, "place of the traversal between first-touch (0%) and shuffle (100%)",
                places);
  if (scale.first_touch && scale.shuffle && !scale.is_usable)
    table_add_note(table,
                   "no places between first-touch and shuffle: these rounds do not show that the "
                   "traversal is clearly slower after shuffle");
}

static void add_dump_notes(struct table *table, const struct result_case *entry) {
  const struct file_source *source = &entry->spec.source;
  if (source_missing_stacks(source))
    table_add_note(table, "%s", source_missing_stacks(source));
  if (source_has_many_orphans(source))
    table_add_note(table,
                   "the dump's roots do not reach %s of its bytes, which were measured as %s",
                   format_percent(value_of(source->unreachable_share)),
                   value_of(source->orphan_roots) > 0 ? "live (orphans=root)" : "garbage");
}

static void add_preemption_notes(struct table *table, struct cases cases) {
  double measured_again = 0;
  struct texts kept = {0};
  FOR_EACH (entry, cases) {
    const struct preempted_turns *turns = &entry->preempted;
    measured_again += fmax(0, value_of(turns->measured_again));
    if (value_of(turns->kept) > 0)
      LIST_ADD(&kept, pool_format("%s %.0f", entry->spec.collector, turns->kept.value));
  }
  if (measured_again > 0)
    table_add_note(table, "preempted turns that were measured again: %.0f", measured_again);
  add_list_note(table, "preempted turns that were kept, because the budget ran out", kept);
}

static void add_last_level_note(struct table *table, const struct result_case *entry) {
  const struct last_level_figures *cache = &entry->last_level;
  double chased = value_of(cache->chased_bytes.median),
         streamed = value_of(cache->streamed_bytes.median);
  if (is_at_cache_edge(entry))
    table_add_note(table, "the last-level cache held %s for a pointer chase, and %s%s for a stream",
                   format_bytes(chased),
                   streamed < value_of(cache->probed_bytes) ? "" : "at least ",
                   format_bytes(streamed));
}

void cost_notes_add(struct table *table, struct cases cases) {
  FOR_EACH (entry, cases) {
    add_time_notes(table, entry);
    add_space_notes(table, entry);
    add_page_fault_note(table, entry);
  }
  add_fragmentation_note(table, cases);
  add_place_note(table, cases);
  add_dump_notes(table, cases.items[0]);
  add_preemption_notes(table, cases);
  add_last_level_note(table, cases.items[0]);
}

void conflict_notes_add(struct table *table, struct cases cases, enum phase phase) {
  // A large share of very few misses is not worth a note.
  const double least_share = 0.25, least_per_unit = 0.05;
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++) {
    struct metric misses = {SOURCE_MODEL, level}, conflicts = {SOURCE_MODEL, conflicts_at(level)};
    struct texts shares = {0};
    FOR_EACH (entry, cases) {
      double share = metric_value(entry, phase, conflicts) / metric_value(entry, phase, misses);
      if (share >= least_share && metric_per_unit(entry, phase, conflicts) >= least_per_unit)
        LIST_ADD(&shares, pool_format("%s %s", entry->spec.collector, format_percent(share)));
    }
    add_list_note(table,
                  pool_format("conflict misses among the model's %s misses in %s",
                              metric_short_name(misses), phase_label(phase)),
                  shares);
  }
}
