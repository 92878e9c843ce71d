// Costs that a table's columns would hide.
#include "base/text_stream.h"
#include "base/units.h"
#include "harness/present/tables/summary_parts.h"
#include "harness/result/result.h"

#include <math.h>

static void add_case_notes(struct table *table, const json_t *entry) {
  const char *name = text_at(entry, "collector");
  const json_t *parts = value_at(entry, "phases.collect.parts");
  double units = case_divisor(entry, "collect");
  const char *unit = case_divisor_name(entry, "collect");
  if (number_at(parts, "child_cpu_ns") > 0)
    table_add_note(table,
                   "%s: pauses for %s ns per %s and waits %s; its work with the child's is %s",
                   name, format_number(number_at(parts, "pause_ns") / units).text, unit,
                   format_number(number_at(parts, "wait_ns") / units).text,
                   format_number(number_at(parts, "work_ns") / units).text);
  else if (number_at(parts, "sweep_ns") > 0)
    table_add_note(table, "%s: collect is a pause of %s ns per %s, and %s of deferred sweeping",
                   name, format_number(number_at(parts, "pause_ns") / units).text, unit,
                   format_number(number_at(parts, "sweep_ns") / units).text);
  if (value_at(entry, "phases.mark_hot"))
    table_add_note(table, "%s: marking what is hot costs another %s ns per object", name,
                   format_number(number_at(entry, "phases.mark_hot.time_ns") / units).text);
  double wasted_words = number_at(entry, "heap.wasted_words");
  if (wasted_words > 0)
    table_add_note(table, "%s: wastes %s words, %s of the live bytes", name,
                   format_whole(wasted_words).text,
                   format_percent(wasted_words * 8 / number_at(entry, "heap.live_bytes")).text);
  if (number_at(entry, "heap.leaked_bytes") > 0)
    table_add_note(table, "%s: leaks %s", name,
                   format_bytes(number_at(entry, "heap.leaked_bytes")).text);
  if (case_has_collector(entry, "refcount"))
    table_add_note(table, "%s: keeps its counts at each write, outside collect", name);
}

// A page fault costs as much as many cache misses, and the counters leave it out.
static void add_page_fault_note(struct table *table, const json_t *entry) {
  char *list;
  size_t bytes;
  FILE *stream = text_stream(&list, &bytes);
  const char *phase;
  json_t *figures;
  json_object_foreach(value_at(entry, "phases"), phase, figures) {
    const json_t *samples = value_at(figures, "page_faults.samples");
    double most = 0;
    size_t rounds = 0;
    for (size_t i = 0; i < json_array_size(samples); i++) {
      double faults = json_number_value(json_array_get(samples, i));
      most = fmax(most, faults);
      rounds += faults > 0;
    }
    if (rounds > 0)
      fprintf(stream, "; up to %s in %s, in %zu of %zu rounds", format_whole(most).text, phase,
              rounds, json_array_size(samples));
  }
  fclose(stream);
  if (bytes > 0)
    table_add_note(table, "%s: its times include page faults:%s", text_at(entry, "collector"),
                   list + 1);
  free(list);
}

static void add_fragmentation_note(struct table *table, const json_t *cases) {
  char *list;
  size_t bytes;
  FILE *stream = text_stream(&list, &bytes);
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *entry = json_array_get(cases, i);
    double share = number_at(entry, "heap.fragmentation");
    if (share >= 0.05)
      fprintf(stream, ", %s %s", text_at(entry, "collector"), format_percent(share).text);
  }
  fclose(stream);
  if (bytes > 0)
    table_add_note(table, "fragmentation:%s", list + 1);
  free(list);
}

static void add_orphan_note(struct table *table, const json_t *entry) {
  const json_t *source = value_at(entry, "source");
  if (source_has_many_orphans(source))
    table_add_note(table,
                   "the dump's roots do not reach %s of its bytes, which were measured as %s",
                   format_percent(number_at(source, "unreachable_share")).text,
                   number_at(source, "orphan_roots") > 0 ? "live (orphans=root)" : "garbage");
}

void cost_notes_add(struct table *table, const json_t *cases) {
  for (size_t i = 0; i < json_array_size(cases); i++) {
    add_case_notes(table, json_array_get(cases, i));
    add_page_fault_note(table, json_array_get(cases, i));
  }
  add_fragmentation_note(table, cases);
  add_orphan_note(table, json_array_get(cases, 0));
}
