#include "harness/cli/command.h"

#include "harness/measure/load/declarations.h"

enum kind { NEW_COLLECTOR, NEW_WORKLOAD };
static const char *const kind_names[] = {"collector", "workload", NULL};

// A template says template-name for the name, and template_name where C needs an identifier.
static void fill_in(const char *text, const char *name, FILE *file) {
  static const char name_mark[] = "template-name", identifier_mark[] = "template_name";
  while (*text) {
    bool is_identifier = strncmp(text, identifier_mark, strlen(identifier_mark)) == 0;
    if (!is_identifier && strncmp(text, name_mark, strlen(name_mark)) != 0) {
      fputc(*text++, file);
      continue;
    }
    for (const char *letter = name; *letter; letter++)
      fputc(is_identifier && *letter == '-' ? '_' : *letter, file);
    text += strlen(name_mark);
  }
}

static bool write_new_file(const char *path, enum kind kind, const char *name,
                           struct error *error) {
  FILE *file = fopen(path, "wx"); // which fails if anything has that name, even a broken link
  if (!file && errno == EEXIST)
    return FAIL(error, "'%s' exists, and is left as it is; choose another name", path);
  if (!file)
    return FAIL(error, "cannot write '%s': %s", path, strerror(errno));
  fill_in(embedded_text(pool_format("api/templates/%s.c", kind_names[kind])), name, file);
  bool has_failed = ferror(file);
  if (fclose(file) == 0 && !has_failed)
    return true;
  error_set(error, "cannot write '%s': %s", path, strerror(errno));
  unlink(path);
  return false;
}

static const char *without_extension(const char *text) {
  const char *dot = strrchr(text, '.');
  return dot && strcmp(dot, ".c") == 0 ? pool_format("%.*s", (int)(dot - text), text) : text;
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  size_t kind = 0;
  const char *name = without_extension(arguments->operands.items[1]);
  const char *path = pool_format("%s.c", name);
  if (!parse_name(arguments->operands.items[0], kind_names, "kind", &kind, error) ||
      !name_is_free(name, kind == NEW_WORKLOAD, error) ||
      !write_new_file(path, (enum kind)kind, name, error))
    return EXIT_BAD_INPUT;
  printf("Wrote %s, which works as it stands. Check it, and then measure it:\n\n", path);
  if (kind == NEW_COLLECTOR)
    printf("  gclab check --load %s -c %s\n  gclab run --load %s -c cheney,%s -w lists --report\n",
           path, name, path, name);
  else
    printf("  gclab check --load %s\n  gclab run --load %s -c cheney,dfs -w %s --report\n", path,
           path, name);
  return EXIT_OK;
}

const struct command new_command = {
    .name = "new",
    .operands = "collector|workload NAME",
    .fewest_operands = 2,
    .most_operands = 2,
    .summary = "write NAME.c, a collector or workload of your own to start from",
    .example = "gclab new collector mine",
    .run = run,
};
