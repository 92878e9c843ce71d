#include "harness/cli/command.h"

#include "base/record.h"
#include "harness/cli/counter_plan_tables.h"
#include "harness/measure/counters/plan.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/plan/choice.h"
#include "harness/measure/plan/suite.h"
#include "harness/present/tables/table.h"

enum topic { TOPIC_COLLECTORS, TOPIC_WORKLOADS, TOPIC_SUITES, TOPIC_EVENTS };
static const char *const topic_names[] = {"collectors", "workloads", "suites", "events", NULL};

struct listed_option {
  const char *name, *summary, *preset;
  enum option_type type;
  struct number minimum, maximum;
  struct texts choices;
};

// A collector, a workload, a suite or an event.
struct entry {
  const char *name, *summary;
  struct {
    LIST_OF(struct listed_option);
  } options;
  const char *kind;       // of a workload
  struct statistic event; // of an event
};

struct entries {
  LIST_OF(struct entry);
};

// What --json prints.
static const struct shape type_shape = {
    SHAPE_CHOICE,
    .names = (const char *const[]){"integer", "real", "size", "choice", "text", NULL}};
static const struct shape option_shape = RECORD_SHAPE(
    FIELD(listed_option, name), FIELD(listed_option, summary),
    FIELD_OF(listed_option, type, type_shape),
    FIELD_NAMED("default", listed_option, preset, text_shape), FIELD(listed_option, minimum),
    FIELD(listed_option, maximum), FIELD(listed_option, choices));
static const struct shape options_shape = LIST_SHAPE(struct listed_option, option_shape);
#define EVENT_FIELD(member) FIELD_NAMED(#member, entry, event.member, text_shape)
static const struct shape entry_shape =
    RECORD_SHAPE(FIELD(entry, name), FIELD(entry, summary), FIELD_OF(entry, options, options_shape),
                 FIELD(entry, kind), EVENT_FIELD(event), EVENT_FIELD(via), EVENT_FIELD(stand_in),
                 EVENT_FIELD(suspect), EVENT_FIELD(reason));
static const struct shape entries_shape = LIST_SHAPE(struct entry, entry_shape);
static const struct shape all_topics_shape =
    RECORD_SHAPE({"collectors", TOPIC_COLLECTORS * sizeof(struct entries), &entries_shape},
                 {"workloads", TOPIC_WORKLOADS * sizeof(struct entries), &entries_shape},
                 {"suites", TOPIC_SUITES * sizeof(struct entries), &entries_shape});

static void print_json(const struct shape *shape, const void *value) {
  record_print(shape, value, JSON_STYLE_INDENTED, standard_output());
  fputc('\n', standard_output());
}

static struct listed_option describe_option(const struct option_spec *option) {
  struct listed_option listed = {option->name, option->summary, option->preset, option->type};
  if (option->type == OPTION_CHOICE) {
    for (size_t i = 0; option->choices[i]; i++)
      LIST_ADD(&listed.choices, option->choices[i]);
  } else if (option->type != OPTION_TEXT) {
    listed.minimum = (struct number){PRESENT, option->type == OPTION_REAL, option->minimum};
    listed.maximum = (struct number){PRESENT, option->type == OPTION_REAL, option->maximum};
  }
  return listed;
}

static struct entry describe_component(const struct component *component, const char *kind) {
  struct entry entry = {component->name, component->summary, {PRESENT}, kind};
  for (size_t i = 0; i < component_option_count(component); i++)
    LIST_ADD(&entry.options, describe_option(&component->options[i]));
  return entry;
}

static struct entries list_collectors(void) {
  struct entries entries = {PRESENT};
  for (size_t i = 0; collector_table[i]; i++)
    LIST_ADD(&entries, describe_component(&collector_table[i]->about, NULL));
  return entries;
}

// The table shows the options of files too, as those of a workload named PATH.
static struct entries list_workloads(bool with_files) {
  struct entries entries = {PRESENT};
  for (size_t i = 0; workload_table[i]; i++)
    LIST_ADD(&entries, describe_component(&workload_table[i]->about,
                                          workload_kind_of(workload_table[i])->name));
  if (with_files) {
    struct entry file = describe_component(&file_workload.about, NULL);
    file.name = "PATH";
    LIST_ADD(&entries, file);
  }
  return entries;
}

static struct entries list_suites(void) {
  struct entries entries = {PRESENT};
  const char *const *names = suite_names();
  for (size_t i = 0; names[i]; i++) {
    struct suite suite;
    struct error unused;
    suite_load(&suite, names[i], &unused);
    LIST_ADD(&entries, (struct entry){names[i], suite_text(&suite, SUITE_SUMMARY, "")});
  }
  return entries;
}

// "off|on", or "1 to 64".
static const char *range_text(const struct listed_option *option) {
  double minimum = option->minimum.value, maximum = option->maximum.value;
  if (option->type == OPTION_SIZE)
    return pool_format("%s to %s", size_as_text((size_t)minimum), size_as_text((size_t)maximum));
  if (option->type == OPTION_TEXT)
    return "a name";
  if (option->type != OPTION_CHOICE)
    return pool_format("%.12g to %.12g", minimum, maximum);
  return texts_joined(option->choices, "|");
}

static void print_entries(const char *topic, struct entries entries) {
  struct table *table = table_create(NULL);
  table_add_columns(table, COLUMN_TEXT, topic, "");
  FOR_EACH_POINTER (entry, entries) {
    table_add_text(table, "%s", entry->name)->style = STYLE_GOOD;
    table_add_text(table, "%s%s%s", text_or_empty(entry->kind), entry->kind ? ": " : "",
                   entry->summary);
    FOR_EACH_POINTER (option, entry->options) {
      table_add_text(table, "  %s=%s", option->name, option->preset);
      table_add_text(table, "  %s (%s)", option->summary, range_text(option))->style = STYLE_FAINT;
    }
  }
  table_print(table, stdout);
}

static enum exit_status list_events(bool as_json, struct error *error) {
  struct counter_plan *plan = counter_plan_create(machine_measuring_cpu(), NULL, error);
  if (!plan)
    return EXIT_BAD_INPUT;
  struct entries events = {PRESENT};
  for (size_t i = 0; i < plan->metric_count; i++)
    LIST_ADD(&events,
             (struct entry){plan->metrics[i].name, .event = counter_plan_describe(plan, i)});
  if (as_json)
    print_json(&entries_shape, &events);
  else
    counter_plan_print(plan);
  return EXIT_OK;
}

static enum exit_status list(const struct arguments *arguments, struct error *error) {
  bool as_json = argument(arguments, "json");
  bool wants_all = arguments->operands.count == 0;
  size_t wanted = 0;
  if ((!wants_all &&
       !parse_name(arguments->operands.items[0], topic_names, "list", &wanted, error)) ||
      !load_named_files(arguments, error))
    return EXIT_BAD_INPUT;
  if (wanted == TOPIC_EVENTS)
    return list_events(as_json, error);
  const struct entries topics[] = {list_collectors(), list_workloads(!as_json), list_suites()};
  if (as_json)
    print_json(wants_all ? &all_topics_shape : &entries_shape, &topics[wanted]);
  for (size_t topic = wanted; !as_json && topic < (wants_all ? COUNT_OF(topics) : wanted + 1);
       topic++) {
    fputs(topic > wanted ? "\n" : "", stdout);
    print_entries(topic_names[topic], topics[topic]);
  }
  return EXIT_OK;
}

const struct command list_command = {
    "list",
    "[collectors|workloads|suites|events]",
    0,
    1,
    "list what can be run and counted, with options and defaults",
    "gclab list collectors",
    {{"json", 0, NULL, "print JSON"}, LOAD_FLAG},
    list,
};
