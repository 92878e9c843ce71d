#include "harness/measure/plan/choice.h"

#include "base/program.h"
#include "workloads/files/graph_file.h"

#include <sys/stat.h>

// In "vector:length=64,isa=avx2" the comma starts another name.
static bool explain_unknown_name(const char *text, struct error *error) {
  const char *source = pool_format("%.*s.c", (int)strcspn(text, ":"), text);
  if (strcspn(text, "=") < strcspn(text, ":"))
    error_set(error,
              "'%s' has no name before it; options are joined with colons, as in "
              "name:key=value:key=value",
              text);
  else if (strncmp(error->message, "unknown ", strlen("unknown ")) == 0 &&
           access(source, F_OK) == 0)
    error_append(error, "\nIf it is declared in %s, add --load %s", source, shell_word(source));
  return false;
}

bool collector_choose(struct collector_choice *choice, const char *text, struct error *error) {
  *choice = (struct collector_choice){.text = pool_text(text)};
  choice->collector = collector_parse(text, &choice->settings, error);
  if (choice->collector)
    return true;
  const char *advice = about_real_collector(text);
  return advice ? FAIL(error, "%s", advice) : explain_unknown_name(text, error);
}

static const char *path_in(const char *folder, const char *text, size_t length) {
  bool inside = folder && text[0] != '/' && !(length == 1 && text[0] == STANDARD_STREAM[0]);
  return pool_format("%s%s%.*s", inside ? folder : "", inside ? "/" : "", (int)length, text);
}

size_t workload_path_length(const char *text, const char *folder) {
  for (size_t length = strlen(text); length > 0; length--) {
    if (text[length] && text[length] != ':')
      continue;
    const char *path = path_in(folder, text, length);
    struct stat status;
    if (path_is_standard_stream(path) || (stat(path, &status) == 0 && !S_ISDIR(status.st_mode)))
      return length;
  }
  return 0;
}

static bool read_file(struct workload_choice *choice, const char *path, struct error *error) {
  struct settings *settings = &choice->settings;
  struct dump_options options = {
      .chooses_orphans = setting_given(settings, "orphans"),
      .roots_orphans = setting(settings, "orphans") == ORPHANS_ROOT,
      .soft_is_weak = setting(settings, "soft") == SOFT_WEAK,
      .reverses_roots = setting(settings, "roots") == ROOTS_REVERSED,
      .from = setting_given(settings, "from") ? setting_text(settings, "from") : NULL};
  if (!graph_file_read(path, options, &choice->graph, &choice->source, error))
    return false;
  file_settings_resolve(settings, choice->source.format);
  return true;
}

bool workload_choose(struct workload_choice *choice, const char *text, const char *folder,
                     struct error *error) {
  *choice = (struct workload_choice){.text = pool_text(text)};
  choice->workload = workload_parse(text, &choice->settings, error);
  if (choice->workload)
    return true;
  size_t length = workload_path_length(text, folder);
  if (length == 0 && strcspn(text, "./") >= strcspn(text, ":"))
    return explain_unknown_name(text, error); // it does not look like a path either
  if (length == 0 && workload_path_length(text, NULL) > 0)
    length = workload_path_length(text, folder = NULL);
  length = length ? length : strcspn(text, ":");
  choice->workload = &file_workload;
  return settings_parse(&choice->settings, &file_workload.about,
                        text + length + (text[length] == ':'), error) &&
         read_file(choice, path_in(folder, text, length), error);
}

bool workload_choice_take_graph(struct workload_choice *choice, size_t size, uint64_t seed,
                                struct graph *graph, struct error *error) {
  struct workload_input input = {&choice->settings, size, seed};
  if (choice->workload->generate)
    return workload_generate(choice->workload, &input, graph, error);
  *graph = choice->graph;
  choice->graph = (struct graph){0};
  return workload_adapt_file(&input, graph, error);
}

size_t workload_choice_file_size(const struct workload_choice *choice) {
  size_t bytes = 0;
  bool overflows = __builtin_mul_overflow(choice->graph.live_bytes,
                                          setting(&choice->settings, "copies"), &bytes);
  return overflows ? SIZE_MAX : bytes;
}
