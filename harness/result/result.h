// A result is held as the JSON of its file (docs/formats.md). These functions read, write and look
// into it. Every accessor takes NULL, or JSON that lacks the key, and then gives "nothing".
#pragma once

#include "base/basics.h"
#include "base/error.h"

#include <jansson.h>

enum { RESULT_VERSION = 1 };

// Reads the file and holds it against docs/schemas/result.schema.json. Release with json_decref.
json_t *result_read(const char *path, struct error *error);
// For commands that may replace their own older output, but never a result.
bool file_holds_result(const char *path);
// Writes atomically, one case a line. First it updates, in place, the figures that span cases.
bool result_write(const json_t *result, const char *path, struct error *error);

// A path is keys joined by dots, such as "phases.collect.time_ns". NULL if absent or null.
json_t *value_at(const json_t *object, const char *path);
// NAN if there is no number. Of a statistic, its median.
double number_at(const json_t *object, const char *path);
// "" if there is no text.
const char *text_at(const json_t *object, const char *path);
// As json_equal, but 1 equals 1.0, and NULL equals NULL.
bool values_are_equal(const json_t *a, const json_t *b);

// True for a heap dump's `source` if over a tenth of its objects or bytes are unreachable.
bool source_has_many_orphans(const json_t *source);

// A file's size is not the user's choice but follows from its content, so it does not count here.
bool case_same_size_and_heap(const json_t *a, const json_t *b);
// That, and the same spelling of collector and workload, which is what tells the cases of one
// result apart; identity.h matches across results. These take plan entries too.
bool case_same_identity(const json_t *a, const json_t *b);
// The first of `cases` with the same identity, or NULL.
json_t *case_find(const json_t *cases, const json_t *wanted);

bool case_is_ok(const json_t *entry);
// Its status is `failed` or `timeout`: the kinds that fail a run.
bool case_has_failed(const json_t *entry);
bool case_is_program(const json_t *entry);
// Whether its collector has this name, whatever the options.
bool case_has_collector(const json_t *entry, const char *name);
// False for the controls `none` and `malloc`, which are never named the fastest collector.
bool case_collects(const json_t *entry);
// What a phase's figures are divided by: the live objects or the operations. NAN if unknown.
double case_divisor(const json_t *entry, const char *phase);
// The singular name of that: "object", "look-up", ...
const char *case_divisor_name(const json_t *entry, const char *phase);

// New strings: "lists, 64 MiB" or "gcbench, 12 MiB, heap 3x"; and "dfs on lists, 64 MiB".
__attribute__((returns_nonnull)) char *group_label(const json_t *entry);
__attribute__((returns_nonnull)) char *case_label(const json_t *entry);

// A new array of groups in the order of first appearance, each an array of the result's cases.
json_t *result_groups(const json_t *result);
json_t *cases_grouped(const json_t *cases);
// A new array of those among `cases` that are ok.
json_t *cases_that_are_ok(const json_t *cases);
// A new array of the plan's entries that have no case.
json_t *result_missing_cases(const json_t *result);
// The context of the run that measured the case: in a merged result, that of its part.
const json_t *case_context(const json_t *result, const json_t *entry);
// Whether context.papers names this one.
bool result_has_paper(const json_t *result, const char *paper);
