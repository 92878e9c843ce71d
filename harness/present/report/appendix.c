#include "harness/present/report/appendix.h"

#include "base/embedded.h"
#include "base/text_stream.h"
#include "base/units.h"
#include "harness/present/report/html.h"
#include "harness/result/metric.h"
#include "harness/result/result.h"

#include <string.h>

static void write_value(FILE *out, const char *key, const json_t *value);

static void write_members(FILE *out, const json_t *object) {
  const char *key = NULL, *separator = "";
  json_t *value = NULL;
  json_object_foreach((json_t *)object, key, value) {
    fputs(separator, out);
    fputs("<i>", out);
    html_text(out, key);
    fputs(json_is_object(value) ? "</i> (" : "</i> ", out);
    write_value(out, key, value);
    fputs(json_is_object(value) ? ")" : "", out);
    separator = "; ";
  }
}

static void write_value(FILE *out, const char *key, const json_t *value) {
  if (json_is_string(value))
    html_text(out, json_string_value(value));
  else if (json_is_number(value) && strstr(key, "bytes"))
    fputs(format_bytes(json_number_value(value)).text, out);
  else if (json_is_integer(value))
    fprintf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
  else if (json_is_real(value))
    fprintf(out, "%g", json_real_value(value));
  else if (json_is_boolean(value))
    fputs(json_is_true(value) ? "yes" : "no", out);
  else if (json_object_size(value) > 0)
    write_members(out, value);
  else if (json_array_size(value) == 0)
    fputs(json_is_null(value) ? "-" : "none", out);
  for (size_t i = 0; i < json_array_size(value); i++) {
    fputs(i ? ", " : "", out);
    write_value(out, key, json_array_get(value, i));
  }
}

// All that the context has under the NULL-terminated keys, so that nothing recorded is left out.
static void write_facts(FILE *out, const json_t *context, const char *const *keys) {
  fputs("<dl>\n", out);
  for (; *keys; keys++) {
    if (!value_at(context, *keys))
      continue;
    html_element(out, "dt", *keys);
    fputs("<dd>", out);
    write_value(out, *keys, value_at(context, *keys));
    fputs("</dd>\n", out);
  }
  fputs("</dl>\n", out);
}

// One line for each different hardware event, since the same metric may be counted in several ways.
static void write_events(FILE *out, const json_t *result) {
  json_t *lines = json_object(), *entry = NULL, *value = NULL;
  const char *name = NULL;
  size_t index = 0;
  json_array_foreach(value_at(result, "cases"), index, entry) {
    json_object_foreach(value_at(entry, "phases.collect.hardware"), name, value) {
      if (!value_at(value, "event"))
        continue;
      char *caveat = figure_caveat(value);
      char *line = text_format("%s: %s, through %s%s%s", name, text_at(value, "event"),
                               text_at(value, "via"), caveat ? "; " : "", caveat ? caveat : "");
      free(caveat);
      json_object_set(lines, line, json_true());
      free(line);
    }
  }
  if (json_object_size(lines) > 0) {
    fputs("<h3>Events counted</h3>\n<ul>\n", out);
    json_object_foreach(lines, name, value) html_element(out, "li", name);
    fputs("</ul>\n", out);
  }
  json_decref(lines);
}

void record_method(FILE *out, const json_t *result) {
  static const char *const keys[] = {"suite", "seed", "settings", "cache_model", NULL};
  fputs(embedded_text("harness/present/report/assets/method.html"), out);
  write_facts(out, value_at(result, "context"), keys);
  write_events(out, result);
}

// Calls `write` with the context of each part, or with the only one.
static void for_each_part(FILE *out, const json_t *result,
                          void (*write)(FILE *out, const json_t *context)) {
  const json_t *parts = value_at(result, "context.parts");
  if (json_array_size(parts) == 0)
    write(out, value_at(result, "context"));
  for (size_t i = 0; i < json_array_size(parts); i++) {
    fprintf(out, "<h3>Part %zu</h3>\n", i + 1);
    write(out, json_array_get(parts, i));
  }
}

static void write_machine(FILE *out, const json_t *context) {
  static const char *const keys[] = {"cpu",         "system",  "counters", "build",
                                     "environment", "started", "shard",    NULL};
  write_facts(out, context, keys);
}

void record_machines(FILE *out, const json_t *result) {
  for_each_part(out, result, write_machine);
}

static void write_shell_word(FILE *out, const char *word) {
  static const char plain[] =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
  if (*word && !word[strspn(word, plain)]) {
    fputs(word, out);
    return;
  }
  fputc('\'', out);
  for (; *word; word++)
    if (*word == '\'')
      fputs("'\\''", out);
    else
      fputc(*word, out);
  fputc('\'', out);
}

static void write_command(FILE *out, const json_t *context) {
  const json_t *words = value_at(context, "command");
  if (json_array_size(words) == 0) {
    html_element(out, "p", "The result does not record its command.");
    return;
  }
  char *command = NULL;
  size_t bytes = 0;
  FILE *line = text_stream(&command, &bytes);
  for (size_t i = 0; i < json_array_size(words); i++) {
    const char *word = json_string_value(json_array_get(words, i));
    fputs(i ? " " : "", line);
    write_shell_word(line, word ? word : "");
  }
  fclose(line);
  html_element(out, "pre", command);
  free(command);
}

void record_commands(FILE *out, const json_t *result) {
  for_each_part(out, result, write_command);
  html_element(out, "p",
               value_at(result, "context.parts")
                   ? "Then join the parts with 'gclab merge'. Give each a new -o, or add --force."
                   : "If the command has -o, name a new file there or add --force.");
}
