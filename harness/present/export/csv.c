// CSV, with a row for each figure of each case.
#include "harness/present/export/export.h"
#include "harness/present/words/words.h"
#include "harness/result/fields.h"

// What the rows for one part of a case have in common.
struct rows {
  FILE *stream;
  const char *label;
  const struct result_case *entry;
  const char *phase, *source; // each is NULL if it does not apply
  double units;               // how many objects or operations the phase had, or NAN
  const char *unit;
};

// A spreadsheet would run text that starts like a formula; an apostrophe in front stops that.
static void write_text(FILE *stream, const char *text) {
  text = text_or_empty(text);
  char first = text[strspn(text, " ")];
  bool is_formula = first && strchr("=+-@\t\r\n", first);
  bool is_quoted = is_formula || strpbrk(text, ",;\"\t\r\n");
  fputs(is_formula ? "\"'" : is_quoted ? "\"" : "", stream);
  for (; *text; text++) {
    if (*text == '"')
      fputc('"', stream);
    fputc(*text, stream);
  }
  fputs(is_quoted ? "\"," : ",", stream);
}

static void write_number(FILE *stream, double value) {
  if (!isnan(value))
    fprintf(stream, "%.15g", value);
  fputc(',', stream);
}

static void write_row(const struct rows *rows, const char *metric, const struct statistic *figure) {
  FILE *stream = rows->stream;
  const struct case_spec *spec = &rows->entry->spec;
  struct interval interval = statistic_interval(figure);
  write_text(stream, rows->label);
  write_text(stream, spec->collector);
  write_text(stream, spec->workload);
  write_number(stream, (double)spec->size);
  write_text(stream, spec->heap_setting);
  write_text(stream, case_status_names[rows->entry->status]);
  write_text(stream, rows->phase);
  write_text(stream, rows->source);
  write_text(stream, text_printable(metric)); // it may hold a type's name
  write_number(stream, value_of(figure->median));
  write_number(stream, interval.low);
  write_number(stream, interval.high);
  write_number(stream, rows->units);
  write_text(stream, rows->unit);
  write_text(stream, figure->event);
  write_text(stream, figure->stand_in);
  write_text(stream,
             figure->suspect ? pool_format("suspect: %s", figure->suspect) : figure->reason);
  if (IS_PRESENT(figure->samples))
    fprintf(stream, "%zu", figure->samples.count);
  fputc('\n', stream);
}

static void write_statistic(const struct rows *rows, const char *metric,
                            const struct statistic *statistic) {
  if (IS_PRESENT(*statistic))
    write_row(rows, metric, statistic);
}

// Writes each member of the record that is a statistic, under its key.
static void write_statistics(const struct rows *rows, const struct shape *shape,
                             const void *record) {
  for (const struct field *field = shape->fields; field->shape; field++)
    if (field->shape == &statistic_shape)
      write_statistic(rows, field->key, (const void *)((const char *)record + field->offset));
}

// Writes every number in a record, whatever its name, and those of the records inside it under
// dotted names. An unknown number gets a row only if its record gives the reason. A heap map is a
// picture rather than a figure, so it is left out.
static void write_numbers(const struct rows *rows, const char *prefix,
                          const struct properties *record) {
  const char *reason = property_text(record, "reason");
  FOR_EACH_POINTER (member, *record) {
    const char *name = pool_format("%s%s%s", prefix, *prefix ? "." : "", member->name);
    if (member->type == PROPERTY_NUMBER)
      write_row(rows, name, &(struct statistic){.median = member->number});
    else if (member->type == PROPERTY_NULL && *reason)
      write_row(rows, name, &(struct statistic){.reason = reason});
    else if (member->type == PROPERTY_GROUP && strcmp(member->name, "map") != 0)
      write_numbers(rows, name, &member->members);
  }
}

static void write_phase(struct rows rows, enum phase phase) {
  const struct phase_figures *figures = &rows.entry->phases[phase];
  rows.phase = phase_names[phase];
  rows.units = case_divisor(rows.entry, phase);
  rows.unit = case_divisor_name(rows.entry, phase);

  struct phase_figures explained = *figures;
  explained.time_ns.reason = figures->time_ns.reason ?: work_elsewhere_in(rows.entry, phase);
  if (figures->shared.value)
    explained.time_ns.reason = explained.time_ns.reason ?: "these samples are shared";
  write_statistics(&rows, &phase_shape, &explained);
  write_statistics(&rows, &collection_parts_shape, &figures->parts);

  rows.source = source_names[SOURCE_HARDWARE];
  FOR_EACH_POINTER (count, figures->hardware)
    write_statistic(&rows, count->name, &count->statistic);

  rows.source = source_names[SOURCE_MODEL];
  struct property model = record_to_property(&model_shape, &figures->model);
  write_numbers(&rows, "", &model.members);
}

static void write_case(FILE *stream, const char *label, const struct result_case *entry) {
  struct rows rows = {stream, label, entry, .units = NAN};
  if (!case_is_ok(entry)) {
    write_row(&rows, "", &(struct statistic){.reason = entry->reason});
    return;
  }
  rows.source = source_names[SOURCE_MEASURED];
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
    write_phase(rows, phase);
  write_statistics(&rows, &case_shape, entry);
  write_statistic(&rows, "last_level.streamed_bytes", &entry->last_level.streamed_bytes);
  write_statistic(&rows, "last_level.chased_bytes", &entry->last_level.chased_bytes);
  static const char *const keys[] = {"threads", "concurrent_threads", "cores", "heap", "layout",
                                     "program", "preempted"};
  struct property whole = record_to_property(&case_shape, entry);
  struct properties figures = {0};
  for (size_t i = 0; i < COUNT_OF(keys); i++)
    if (property_find(&whole.members, keys[i]))
      LIST_ADD(&figures, *property_find(&whole.members, keys[i]));
  write_numbers(&rows, "", &figures);
}

void export_csv(const struct result *result, FILE *stream) {
  fputs("label,collector,workload,size,heap_setting,status,phase,source,metric,value,ci95_low,"
        "ci95_high,units,unit,event,stand_in,reason,samples\n",
        stream);
  FOR_EACH (entry, result->cases)
    write_case(stream, case_context(result, entry)->label, entry);
}
