#include "harness/present/report/sections.h"

#include "base/program.h"
#include "harness/present/report/html.h"
#include "harness/result/fields.h"

static void write_value(FILE *out, const char *key, const struct property *value);

static void write_members(FILE *out, const struct properties *members) {
  for (size_t i = 0; i < members->count; i++) {
    const struct property *member = &members->items[i];
    bool is_group = member->type == PROPERTY_GROUP;
    fprintf(out, "%s<i>%s</i> %s", i ? "; " : "", html_text(member->name), is_group ? "(" : "");
    write_value(out, member->name, member);
    fputs(is_group ? ")" : "", out);
  }
}

static void write_number(FILE *out, const char *key, struct number number) {
  if (strstr(key, "bytes"))
    fputs(format_bytes(number.value), out);
  else
    fprintf(out, number.is_real ? "%g" : "%.0f", number.value);
}

// The items of a list have no names, so they are written under the list's `key`.
static void write_value(FILE *out, const char *key, const struct property *value) {
  if (value->type == PROPERTY_NULL)
    fputs("-", out);
  else if (value->type == PROPERTY_BOOLEAN)
    fputs(value->number.value != 0 ? "yes" : "no", out);
  else if (value->type == PROPERTY_NUMBER)
    write_number(out, key, value->number);
  else if (value->type == PROPERTY_TEXT)
    fputs(html_text(value->text), out);
  else if (value->members.count == 0)
    fputs("none", out);
  else if (value->type == PROPERTY_GROUP)
    write_members(out, &value->members);
  else
    for (size_t i = 0; i < value->members.count; i++) {
      fputs(i ? ", " : "", out);
      write_value(out, key, &value->members.items[i]);
    }
}

// Writes a member of the context with every key in it, so that nothing recorded is left out. A
// member that is missing gets no entry.
static void write_fact(FILE *out, const char *key, const struct shape *shape, const void *member) {
  struct property fact = record_to_property(shape, member);
  if (fact.type == PROPERTY_NULL)
    return;
  html_element(out, "dt", key);
  fputs("<dd>", out);
  write_value(out, key, &fact);
  fputs("</dd>\n", out);
}

static const char *event_line(const char *name, const struct statistic *count) {
  const char *caveat = statistic_caveat(count);
  return pool_format("%s: %s, through %s%s%s", name, count->event, text_or_empty(count->via),
                     caveat ? "; " : "", text_or_empty(caveat));
}

// One line for each different hardware event, since the same metric may be counted in several ways.
static void write_events(FILE *out, struct cases cases) {
  struct texts lines = {0};
  FOR_EACH (entry, cases)
    FOR_EACH_POINTER (count, entry->phases[PHASE_COLLECT].hardware)
      if (count->statistic.event)
        texts_add_new(&lines, event_line(count->name, &count->statistic));
  if (lines.count == 0)
    return;
  html_element(out, "h3", "Events counted");
  html_list(out, "", lines);
}

void appendix_write_method(FILE *out, const struct result *result) {
  const struct context *context = &result->context;
  // A property holds a number as a double, which would round a large seed.
  const char *seed =
      IS_PRESENT(context->seed) ? pool_format("%" PRId64, context->seed.value) : NULL;
  fputs(embedded_text("harness/present/report/assets/method.html"), out);
  fputs("<dl>\n", out);
  write_fact(out, "suite", &text_shape, &context->suite);
  write_fact(out, "seed", &text_shape, &seed);
  write_fact(out, "settings", &settings_shape, &context->settings);
  write_fact(out, "cache_model", &modelled_caches_shape, &context->cache_model);
  write_fact(out, "core_model", &modelled_core_shape, &context->core_model);
  for (size_t i = 0; i < context->parts.count && !IS_PRESENT(context->core_model); i++)
    write_fact(out, pool_format("core_model of part %zu", i + 1), &modelled_core_shape,
               &context->parts.items[i].core_model);
  fputs("</dl>\n", out);
  write_events(out, result->cases);
}

// Calls `write` with the context of each part, or with the only one.
static void for_each_part(FILE *out, const struct result *result,
                          void (*write)(FILE *out, const struct context *context)) {
  const struct contexts *parts = &result->context.parts;
  if (parts->count == 0)
    write(out, &result->context);
  for (size_t i = 0; i < parts->count; i++) {
    fprintf(out, "<h3>Part %zu</h3>\n", i + 1);
    write(out, &parts->items[i]);
  }
}

static void write_machine(FILE *out, const struct context *context) {
  fputs("<dl>\n", out);
  write_fact(out, "cpu", &properties_shape, &context->cpu);
  write_fact(out, "system", &properties_shape, &context->system);
  write_fact(out, "counters", &counters_shape, &context->counters);
  write_fact(out, "build", &build_shape, &context->build);
  FOR_EACH_POINTER (source, context->loaded)
    write_fact(out, "loaded", &loaded_source_shape, source);
  write_fact(out, "environment", &properties_shape, &context->environment);
  write_fact(out, "started", &text_shape, &context->started);
  write_fact(out, "shard", &shard_shape, &context->shard);
  fputs("</dl>\n", out);
}

void appendix_write_machines(FILE *out, const struct result *result) {
  for_each_part(out, result, write_machine);
}

static void write_command(FILE *out, const struct context *context) {
  if (context->command.count == 0) {
    html_element(out, "p", "The result does not record its command.");
    return;
  }
  struct texts words = {0};
  FOR_EACH (word, context->command)
    LIST_ADD(&words, shell_word(word));
  html_element(out, "pre", texts_joined(words, " "));
}

void appendix_write_commands(FILE *out, const struct result *result) {
  for_each_part(out, result, write_command);
  html_element(out, "p",
               IS_PRESENT(result->context.parts)
                   ? "Then join the parts with 'gclab merge'. Give each a new -o, or add --force."
                   : "If the command has -o, name a new file there or add --force.");
}
