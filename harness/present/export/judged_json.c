// What `show --json` and `compare --json` print. docs/comparing.md describes both.
#include "base/record.h"
#include "harness/present/export/export.h"
#include "harness/present/words/words.h"

#include <jansson.h>

enum { JSON_VERSION = 1 };

// A list in JSON, with the value of the expression for each item. A NULL is left out.
#define JSON_LIST(name, list, ...)                                                                 \
  ({                                                                                               \
    json_t *name##_json = json_array();                                                            \
    FOR_EACH_POINTER (name, list)                                                                  \
      json_array_append_new(name##_json, __VA_ARGS__);                                             \
    name##_json;                                                                                   \
  })

// Null unless it is finite.
static json_t *number(double value) {
  return record_to_json(&double_shape, &value);
}

static json_t *interval(struct interval ends) {
  struct doubles list = interval_ends(ends);
  return record_to_json(&doubles_shape, &list);
}

static json_t *texts(struct texts list) {
  list.presence = PRESENT;
  return record_to_json(&texts_shape, &list);
}

static json_t *collectors(struct cases cases) {
  return texts(cases_collectors(cases));
}

// Takes over `more`, whose keys follow those that name the group.
static json_t *of_group(const struct case_spec *spec, const char *collector, json_t *more) {
  json_t *object = json_pack("{ss* ss sI ss?}", "collector", collector, "workload", spec->workload,
                             "size", (json_int_t)spec->size, "heap_setting", spec->heap_setting);
  json_object_update_new(object, more);
  return object;
}

static void print_document(const char *format, json_t *members, FILE *stream) {
  json_t *document = json_pack("{ss si}", "format", format, "version", JSON_VERSION);
  json_object_update_new(document, members);
  json_dumpf(document, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
  fputc('\n', stream);
  json_decref(document);
}

// Verdicts

static json_t *caveat(const struct result_case *entry, enum caveat_kind kind) {
  return kind ? json_pack("{ss ss}", "collector", entry->spec.collector, "reason", caveat_key(kind))
              : NULL;
}

static json_t *gap(const struct gap *gap) {
  const struct evidence *counts = &gap->evidence;
  if (!gap->slow)
    return NULL;
  json_t *hardware = NULL;
  if (counts->exists)
    hardware =
        json_pack("{ss so so sb sb}", "metric", metric_name(counts->level), "slow",
                  number(counts->hardware.slow), "fast", number(counts->hardware.fast), "suspect",
                  counts->is_suspect, "contradicts_model", counts->contradicts_model);
  return json_pack("{ss ss so so ss? ss? so?}", "slow", gap->slow->spec.collector, "fast",
                   gap->fast->spec.collector, "measured", number(gap->measured), "estimated",
                   number(gap->estimated), "second_cause", cause_key(gap->second_cause.kind),
                   "in_words", gap_causes(gap, true), "hardware", hardware);
}

static json_t *phase_verdict(const struct phase_verdict *verdict) {
  static const char *const standing_names[] = {"empty", "alone", "too-few-rounds",
                                               "won",   "close", "noisy"};
  const struct contest *contest = &verdict->contest;
  const struct standings *standings = &verdict->standings;
  json_t *unranked =
      JSON_LIST(entry, contest->group, caveat(*entry, contest_caveat(contest, *entry)));
  json_t *margin = NULL;
  if (standings->rival)
    margin =
        json_pack("{ss so so so}", "over", standings->rival->spec.collector, "ratio",
                  number(standings->margin.value), "ci95", interval(standings->margin.interval),
                  "repeated", number(verdict->repeated_margin.value));
  return json_pack("{ss ss so so so? so ss? so?}", "phase", phase_names[contest->phase], "standing",
                   standing_names[standings->standing], "leaders", collectors(standings->leaders),
                   "unranked", unranked, "margin", margin, "rounds_needed",
                   number(standings->rounds_needed), "cause", cause_key(verdict->gap.cause.kind),
                   "gap", gap(&verdict->gap));
}

static json_t *break_even(struct break_even even) {
  if (even.outcome == BREAK_EVEN_ABSENT)
    return NULL;
  return json_pack("{ss so s[oo]}", "outcome", break_even_names[even.outcome], "traversals",
                   number(value_of(even.traversals)), "range", number(even.range.low),
                   number(even.range.high));
}

static json_t *challenge(const struct challenge *challenge) {
  if (!challenge->entry)
    return NULL;
  json_t *object = json_pack("{ss ss}", "collector", challenge->entry->spec.collector, "against",
                             challenge->leader->spec.collector);
  json_object_update_new(object, break_even(challenge->break_even));
  return object;
}

static json_t *payback(const struct payback *payback) {
  if (!payback->first_leader)
    return NULL;
  return json_pack("{ss so so?}", "first_leader", payback->first_leader->spec.collector,
                   "takeovers", JSON_LIST(takeover, payback->takeovers, challenge(takeover)),
                   "in_vain", challenge(&payback->in_vain));
}

static json_t *walk_gain(struct walk_gain walk) {
  return json_pack("{ss so so}", "workload", walk.entry->spec.workload, "ratio",
                   number(walk.gain.value), "ci95", interval(walk.gain.interval));
}

static json_t *walk_range(struct walk_range range) {
  if (!range.gainer)
    return NULL;
  return json_pack("{ss ss so so}", "collector", range.gainer, "over", range.rival, "least",
                   walk_gain(range.least), "most", walk_gain(range.most));
}

static json_t *phase_verdicts(const struct group_verdict *verdict) {
  bool is_aged = verdict->first_cost.contest.group.count > 0;
  return json_pack("[oo o*o*]", phase_verdict(&verdict->cost), phase_verdict(&verdict->use),
                   is_aged ? phase_verdict(&verdict->first_cost) : NULL,
                   is_aged ? phase_verdict(&verdict->first_use) : NULL);
}

static json_t *first_type(struct type_verdict types) {
  if (!types.entry)
    return NULL;
  return json_pack("{ss ss ss ss? so}", "collector", types.entry->spec.collector, "phase",
                   phase_names[types.phase], "type", types.first.name, "field", types.first.field,
                   "share", number(types.first.share));
}

static json_t *group_verdict(const struct group_verdict *verdict) {
  json_t *caveats =
      JSON_LIST(remark, verdict->caveats,
                remark->reach == EXCLUDES_NOTHING ? caveat(remark->entry, remark->kind) : NULL);
  bool has_one_thread = verdict->one_thread.standings.standing != STANDING_EMPTY;
  return of_group(
      &verdict->group.items[0]->spec, NULL,
      json_pack(
          "{so so? so? so? so? so? so? so so so so so so}", "verdicts", phase_verdicts(verdict),
          "with_one_thread", has_one_thread ? phase_verdict(&verdict->one_thread) : NULL, "payback",
          payback(&verdict->payback), "walks", walk_range(verdict->walks), "root_orders",
          walk_range(verdict->root_orders), "with_flags",
          verdict->with_flags.contest.group.count ? phase_verdict(&verdict->with_flags) : NULL,
          "first_type", first_type(verdict->types), "over_walk_floor", number(verdict->loss.value),
          "layout_gain", number(verdict->layout_gain.value), "smallest_heap",
          collectors(verdict->smallest_heap), "heap_to_collect_bytes",
          number(verdict->heap_to_collect_bytes), "caveats", caveats, "summary",
          texts(summary_sentences(verdict))));
}

void export_verdicts(const struct result *result, FILE *stream) {
  json_t *groups = JSON_LIST(verdict, judge_result(result), group_verdict(verdict));
  print_document("gclab-verdicts", json_pack("{so}", "groups", groups), stream);
}

// Comparisons

static json_t *phase_ratio(const struct phase_ratio *ratio) {
  json_t *object = json_pack(
      "{ss ss ss so so ss ss* ss*}", "phase", phase_names[ratio->phase], "metric",
      metric_name(ratio->metric), "source", source_names[ratio->metric.source], "ratio",
      number(ratio->ratio.value), "ci95", interval(ratio->ratio.interval), "verdict",
      verdict_names[ratio->ratio.verdict], "stand_in", ratio->stand_in, "suspect", ratio->suspect);
  json_object_update_new(
      object, IS_PRESENT(ratio->workloads)
                  ? json_pack("{so}", "workloads", number(ratio->workloads.value))
                  : json_pack("{so so}", "value", number(value_of(ratio->value)), "baseline_value",
                              number(value_of(ratio->baseline_value))));
  return object;
}

static json_t *compared_case(const struct compared_case *compared) {
  return of_group(&compared->entry->spec, compared->entry->spec.collector,
                  json_pack("{so so* so* ss* ss*}", "ratios",
                            JSON_LIST(ratio, compared->ratios, phase_ratio(ratio)), "break_even",
                            break_even(compared->break_even[FIRST_COLLECTION]), "aged_break_even",
                            break_even(compared->break_even[AGED_HEAP]), "caveat",
                            work_elsewhere_sentence(compared->entry), "baseline_caveat",
                            work_elsewhere_sentence(compared->baseline)));
}

static json_t *reasons(struct cases_with_reasons cases) {
  return JSON_LIST(item, cases,
                   of_group(&item->entry->spec, item->entry->spec.collector,
                            json_pack("{ss}", "reason", item->reason)));
}

static json_t *gate(const struct gate *gate) {
  if (gate->outcome == GATE_ABSENT)
    return json_null();
  return json_pack("{sb so sI ss? so}", "passed", gate->outcome == GATE_PASSED, "limit_share",
                   number(gate->limit_share), "figures", (json_int_t)gate->figures, "reason",
                   gate->reason, "failures", reasons(gate->failures));
}

static json_t *geometric_means(struct collector_means means) {
  return JSON_LIST(mean, means,
                   json_pack("{ss ss so}", "collector", mean->collector, "kind",
                             mean->kind == KIND_PROGRAM ? "program" : "graph", "ratios",
                             JSON_LIST(ratio, mean->ratios, phase_ratio(ratio))));
}

void export_comparison(const struct comparison *comparison, FILE *stream) {
  json_t *compared = JSON_LIST(item, comparison->compared, compared_case(item));
  bool is_within_one = comparison->baseline;
  print_document("gclab-comparison",
                 json_pack("{ss* so so* so so* so*}", "baseline", comparison->baseline,
                           "comparisons", compared, "geometric_means",
                           is_within_one ? geometric_means(comparison->means) : NULL,
                           "not_compared", reasons(comparison->not_compared), "warnings",
                           is_within_one ? NULL : texts(comparison->warnings), "gate",
                           is_within_one ? NULL : gate(&comparison->gate)),
                 stream);
}
