#include "harness/present/export/export.h"
#include "harness/result/metric.h"
#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// What the rows of one part of a case share.
struct rows {
  FILE *stream;
  const char *label;
  const json_t *entry;
  const char *phase, *source;
  const char *reason; // for a null that has none of its own
};

// A spreadsheet would run text that starts like a formula; an apostrophe in front stops that.
static void write_text(FILE *stream, const char *text) {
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

static double number_or_nan(const json_t *value) {
  return json_is_number(value) ? json_number_value(value) : NAN;
}

// `figure` is a statistic, a number, or null.
static void write_row(const struct rows *rows, const char *metric, const json_t *figure) {
  FILE *stream = rows->stream;
  const json_t *entry = rows->entry, *interval = value_at(figure, "ci95");
  double value = json_is_object(figure) ? number_at(figure, "median") : number_or_nan(figure);
  bool has_unit = *rows->phase != '\0';
  write_text(stream, rows->label);
  write_text(stream, text_at(entry, "collector"));
  write_text(stream, text_at(entry, "workload"));
  write_number(stream, number_at(entry, "size"));
  write_text(stream, text_at(entry, "heap_setting"));
  write_text(stream, text_at(entry, "status"));
  write_text(stream, rows->phase);
  write_text(stream, rows->source);
  write_text(stream, metric);
  write_number(stream, value);
  write_number(stream, number_or_nan(json_array_get(interval, 0)));
  write_number(stream, number_or_nan(json_array_get(interval, 1)));
  write_number(stream, has_unit ? case_divisor(entry, rows->phase) : NAN);
  write_text(stream, has_unit ? case_divisor_name(entry, rows->phase) : "");
  write_text(stream, text_at(figure, "event"));
  write_text(stream, text_at(figure, "stand_in"));
  const char *reason = text_at(figure, "reason");
  char *suspicion = text_format("suspect: %s", text_at(figure, "suspect"));
  if (value_at(figure, "suspect"))
    reason = suspicion;
  write_text(stream, *reason || !isnan(value) || !rows->reason ? reason : rows->reason);
  free(suspicion);
  if (value_at(figure, "samples"))
    fprintf(stream, "%zu", json_array_size(value_at(figure, "samples")));
  fputc('\n', stream);
}

// A program's pauses have a median too, among other figures.
static bool is_statistic(const json_t *value) {
  return json_object_get(value, "median") && !json_object_get(value, "max");
}

// Writes the figures in `object` and, under dotted names, in the objects inside it.
static void write_figures(struct rows rows, const char *prefix, json_t *object) {
  const char *key;
  json_t *value;
  rows.reason = text_at(object, "reason");
  json_object_foreach(object, key, value) {
    char *name = text_format("%s%s%s", prefix, *prefix ? "." : "", key);
    if (json_is_number(value) || (json_is_null(value) && *rows.reason) || is_statistic(value))
      write_row(&rows, name, value);
    else if (json_is_object(value) && strcmp(key, "map") != 0)
      write_figures(rows, name, value);
    free(name);
  }
}

static void write_phase(struct rows rows, const json_t *figures) {
  static const char *const measured[] = {"time_ns", "page_faults"};
  for (size_t i = 0; i < COUNT_OF(measured); i++)
    if (value_at(figures, measured[i]))
      write_row(&rows, measured[i], value_at(figures, measured[i]));
  write_figures(rows, "", value_at(figures, "parts"));
  for (enum metric_source source = SOURCE_HARDWARE; source <= SOURCE_MODEL; source++) {
    rows.source = source_name(source);
    write_figures(rows, "", value_at(figures, rows.source));
  }
}

static void write_case(FILE *stream, const char *label, const json_t *entry) {
  struct rows rows = {stream, label, entry, "", "", text_at(entry, "reason")};
  if (!case_is_ok(entry)) {
    write_row(&rows, "", NULL);
    return;
  }
  rows.source = source_name(SOURCE_MEASURED);
  json_t *figures;
  json_object_foreach(value_at(entry, "phases"), rows.phase, figures) {
    write_phase(rows, figures);
  }
  rows.phase = "";
  if (value_at(entry, "memcpy_ns"))
    write_row(&rows, "memcpy_ns", value_at(entry, "memcpy_ns"));
  static const char *const sections[] = {"heap", "layout", "program"};
  for (size_t i = 0; i < COUNT_OF(sections); i++)
    write_figures(rows, sections[i], value_at(entry, sections[i]));
}

void export_csv(const json_t *result, FILE *stream) {
  fputs("label,collector,workload,size,heap_setting,status,phase,source,metric,value,ci95_low,"
        "ci95_high,units,unit,event,stand_in,reason,samples\n",
        stream);
  const json_t *cases = value_at(result, "cases");
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *entry = json_array_get(cases, i);
    write_case(stream, text_at(case_context(result, entry), "label"), entry);
  }
}
