#include "harness/measure/load/declarations.h"

#include "collectors/runtime/heap.h"
#include "harness/measure/load/load.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

// A name goes into command lines, where commas, colons and equals signs have their own meanings.
static bool check_name(const char *name, struct error *error) {
  enum { LONGEST = 40 };
  if (!name)
    return FAIL(error, "a name is missing");
  size_t length = strspn(name, LETTERS "0123456789-_");
  return (strspn(name, LETTERS) > 0 && !name[length] && length <= LONGEST) ||
         FAIL(error,
              "'%.100s' cannot be a name: it must start with a letter, and have at most %d "
              "letters, digits, hyphens and underscores",
              name, LONGEST);
}

static bool check_differs(const char *name, const struct component *other, const char *what,
                          struct error *error) {
  if (!name_equals(name, other->name))
    return true;
  const struct loaded_file *file = loaded_file_of(other);
  return file ? FAIL(error, "%s already has a %s named '%s'; choose another name",
                     file->source.path, what, other->name)
              : FAIL(error, "gclab already has a %s named '%s'; choose another name", what,
                     other->name);
}

bool name_is_free(const char *name, bool is_workload, struct error *error) {
  bool is_free =
      check_name(name, error) &&
      (!name_equals(name, "all") ||
       FAIL(error, "the name 'all' stands for every collector or workload; choose another"));
  for (size_t i = 0; is_free && !is_workload && collector_table[i]; i++)
    is_free = check_differs(name, &collector_table[i]->about, "collector", error);
  for (size_t i = 0; is_free && is_workload && workload_table[i]; i++)
    is_free = check_differs(name, &workload_table[i]->about, "workload", error);
  return is_free && (!is_workload || check_differs(name, &file_workload.about, "workload", error));
}

static const struct option_spec *find_option(const struct component *about, const char *name) {
  for (size_t i = 0; i < component_option_count(about); i++)
    if (name_equals(about->options[i].name, name))
      return &about->options[i];
  return NULL;
}

static bool check_about(const struct component *about, struct error *error) {
  if (!about->summary)
    return FAIL(error, ".about needs a summary after the name");
  for (size_t i = 0; i < component_option_count(about); i++) {
    const struct option_spec *option = &about->options[i];
    if (!check_name(option->name, error))
      return FAIL_IN(error, "option %zu", i + 1);
    if (find_option(about, option->name) != option)
      return FAIL(error, "it has two options named '%s'", option->name);
    if (!option->preset || !option->summary || (option->type == OPTION_CHOICE && !option->choices))
      return FAIL(error, "the option '%s' lacks its default, its summary or its choices",
                  option->name);
  }
  return settings_parse(&(struct settings){0}, about, "", error) ||
         FAIL_IN(error, "a default is not allowed");
}

static bool require(bool is_there, const char *what, struct error *error) {
  return is_there || FAIL(error, "it needs %s", what);
}

static bool check_collector_members(const struct collector *collector, struct error *error) {
  return require(collector->create, ".create", error) &&
         require(collector->used_bytes, ".used_bytes", error) &&
         require(collector->report, ".report", error) &&
         require(collector->state_bytes >= sizeof(struct heap),
                 ".state_bytes, the size of a struct whose first member is a struct heap", error) &&
         require(!collector->collect_young || collector->wants_whole_collection,
                 ".wants_whole_collection, since it has .collect_young", error) &&
         require(!collector->heal || collector->peek, ".peek, since it has .heal", error);
}

static bool check_graph_members(const struct workload *workload, struct error *error) {
  static const struct component graph = {.options = {GRAPH_OPTIONS("depth", walk_names)}};
  for (size_t i = 0; i < component_option_count(&graph); i++)
    if (!find_option(&workload->about, graph.options[i].name))
      return require(false, "GRAPH_OPTIONS among its options", error);
  return require(workload->look_up ||
                     find_option(&workload->about, "traverse")->choices != traversal_names,
                 ".look_up, or else walk_names in its GRAPH_OPTIONS", error);
}

static bool check_workload_members(const struct workload *workload, struct error *error) {
  return require(!workload->generate != !workload->run,
                 "either .generate, to be a graph, or .run, to be a program", error) &&
         require(workload->operation || !(workload->run || workload->look_up),
                 ".operation, the name of what it counts", error) &&
         (workload->run || check_graph_members(workload, error));
}

bool declaration_add(struct declaration declaration, struct error *error) {
  const struct component *about = declaration.about;
  if (!name_is_free(about->name, declaration.is_workload, error))
    return false;
  if (declaration.is_workload) {
    const struct workload *workload = (const struct workload *)about;
    if (!check_about(about, error) || !check_workload_members(workload, error))
      return FAIL_IN(error, "the workload '%s'", about->name);
    workload_table_add(workload);
  } else {
    const struct collector *collector = (const struct collector *)about;
    if (!check_about(about, error) || !check_collector_members(collector, error))
      return FAIL_IN(error, "the collector '%s'", about->name);
    collector_table_add(collector);
  }
  return true;
}
