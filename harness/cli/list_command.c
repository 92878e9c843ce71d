#include "harness/cli/command.h"

#include "base/parse.h"
#include "harness/measure/counters/counters.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/plan/choice.h"
#include "harness/measure/plan/suite.h"
#include "harness/present/tables/table.h"
#include "harness/result/identity.h"
#include "harness/result/result.h"

#include <stdlib.h>

enum topic { TOPIC_COLLECTORS, TOPIC_WORKLOADS, TOPIC_SUITES, TOPIC_EVENTS };
static const char *const topic_names[] = {"collectors", "workloads", "suites", "events", NULL};

static json_t *option_json(const struct option_spec *option) {
  static const char *const type_names[] = {"integer", "real", "size", "choice"};
  json_t *json = json_pack("{ss ss ss ss}", "name", option->name, "summary", option->summary,
                           "type", type_names[option->type], "default", option->preset);
  if (option->type != OPTION_CHOICE) {
    json_object_set_new(json, "minimum", option_value_json(option, option->minimum));
    json_object_set_new(json, "maximum", option_value_json(option, option->maximum));
    return json;
  }
  json_t *choices = json_array();
  for (size_t i = 0; option->choices[i]; i++)
    json_array_append_new(choices, json_string(option->choices[i]));
  json_object_set_new(json, "choices", choices);
  return json;
}

static json_t *component_json(const struct component *component) {
  json_t *options = json_array();
  for (size_t i = 0; i < component_option_count(component); i++)
    json_array_append_new(options, option_json(&component->options[i]));
  return json_pack("{ss ss so}", "name", component->name, "summary", component->summary, "options",
                   options);
}

static json_t *collectors_json(void) {
  json_t *list = json_array();
  for (size_t i = 0; collector_table[i]; i++)
    json_array_append_new(list, component_json(&collector_table[i]->about));
  return list;
}

static json_t *workloads_json(void) {
  json_t *list = json_array();
  for (size_t i = 0; workload_table[i]; i++) {
    json_t *workload = component_json(&workload_table[i]->about);
    json_object_set_new(workload, "kind",
                        json_string(workload_table[i]->run ? "program" : "graph"));
    json_array_append_new(list, workload);
  }
  return list;
}

static json_t *suites_json(void) {
  json_t *list = json_array();
  char **names = suite_names();
  for (size_t i = 0; names[i]; i++) {
    struct suite suite;
    struct error unused;
    suite_load(&suite, names[i], &unused);
    json_array_append_new(list, json_pack("{ss ss}", "name", names[i], "summary",
                                          suite_text(&suite, SUITE_SUMMARY, "")));
    suite_destroy(&suite);
    free(names[i]);
  }
  free(names);
  return list;
}

static json_t *events_json(const struct counter_plan *plan) {
  json_t *list = json_array();
  for (size_t i = 0; i < counter_plan_metrics(plan); i++) {
    json_t *event = json_pack("{ss}", "name", counter_plan_name(plan, i));
    json_object_update_new(event, counter_plan_describe(plan, i));
    json_array_append_new(list, event);
  }
  return list;
}

// A new string: "off|on", "1 to 64".
static char *range_text(const json_t *option) {
  double minimum = number_at(option, "minimum");
  double maximum = number_at(option, "maximum");
  if (name_equals(text_at(option, "type"), "size"))
    return text_format("%s to %s", size_as_text((size_t)minimum).text,
                       size_as_text((size_t)maximum).text);
  const json_t *choices = value_at(option, "choices");
  char *text = choices ? text_format("%s", "") : text_format("%.12g to %.12g", minimum, maximum);
  for (size_t i = 0; i < json_array_size(choices); i++) {
    char *longer =
        text_format("%s%s%s", text, i ? "|" : "", json_string_value(json_array_get(choices, i)));
    free(text);
    text = longer;
  }
  return text;
}

static void print_entries(const char *topic, const json_t *list) {
  struct table *table = table_create(NULL);
  table_add_column(table, topic, COLUMN_TEXT);
  table_add_column(table, "", COLUMN_TEXT);
  for (size_t i = 0; i < json_array_size(list); i++) {
    const json_t *entry = json_array_get(list, i);
    const char *kind = text_at(entry, "kind");
    table_add_text(table, "%s", text_at(entry, "name"))->style = STYLE_GOOD;
    table_add_text(table, "%s%s%s", kind, *kind ? ": " : "", text_at(entry, "summary"));
    for (size_t j = 0; j < json_array_size(value_at(entry, "options")); j++) {
      const json_t *option = json_array_get(value_at(entry, "options"), j);
      char *range = range_text(option);
      table_add_text(table, "  %s=%s", text_at(option, "name"), text_at(option, "default"));
      table_add_text(table, "  %s (%s)", text_at(option, "summary"), range)->style = STYLE_FAINT;
      free(range);
    }
  }
  table_print(table, stdout);
  table_destroy(table);
}

static void print_json(json_t *json) {
  json_dumpf(json, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
  putchar('\n');
  json_decref(json);
}

static enum exit_status list_events(bool as_json, struct error *error) {
  int cpu = 0;
  int spare_cpu = 0;
  machine_choose_cpus(&cpu, &spare_cpu);
  struct counter_plan *plan = counter_plan_create(cpu, NULL, error);
  if (!plan)
    return EXIT_BAD_INPUT;
  if (as_json)
    print_json(events_json(plan));
  else
    counter_plan_print(plan);
  counter_plan_destroy(plan);
  return EXIT_OK;
}

static enum exit_status list(const struct arguments *arguments, struct error *error) {
  json_t *(*const sources[])(void) = {collectors_json, workloads_json, suites_json};
  bool as_json = argument(arguments, "json");
  bool wants_all = arguments->operand_count == 0;
  size_t wanted = 0;
  if (!wants_all && !parse_name(arguments->operands[0], topic_names, "list", &wanted, error))
    return EXIT_BAD_INPUT;
  if (wanted == TOPIC_EVENTS)
    return list_events(as_json, error);
  json_t *lists = json_object();
  for (size_t topic = 0; topic < COUNT_OF(sources); topic++) {
    if (!wants_all && topic != wanted)
      continue;
    json_t *entries = sources[topic]();
    if (!as_json && topic == TOPIC_WORKLOADS) {
      json_t *file = component_json(&file_workload.about);
      json_object_set_new(file, "name", json_string("PATH"));
      json_array_append_new(entries, file);
    }
    if (!as_json) {
      fputs(json_object_size(lists) ? "\n" : "", stdout);
      print_entries(topic_names[topic], entries);
    }
    json_object_set_new(lists, topic_names[topic], entries);
  }
  if (as_json)
    print_json(json_incref(wants_all ? lists : json_object_get(lists, topic_names[wanted])));
  json_decref(lists);
  return EXIT_OK;
}

const struct command list_command = {
    "list",
    "[collectors|workloads|suites|events]",
    0,
    1,
    "list what can be run and counted, with options and defaults",
    "gclab list collectors",
    {{"json", 0, NULL, "print JSON"}},
    list,
};
