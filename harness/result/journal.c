#include "harness/result/journal.h"

#include "harness/result/cases.h"
#include "harness/result/differences.h"
#include "harness/result/result_file.h"

#include <limits.h>

#define FIRST_WORDS "The latest cases of the gclab run of "

void journal_print_case(size_t place, const struct result_case *entry, FILE *stream) {
  fprintf(stream, "%zu ", place);
  case_print_line(entry, stream);
}

void result_add_journal_lines(struct result *result, FILE *stream) {
  struct case_specs *plan = &result->context.plan;
  struct cases planned = result_planned_cases(result);
  char *line = NULL, *rest = NULL;
  for (size_t capacity = 0; getline(&line, &capacity, stream) > 0;) {
    size_t place = strtoul(line, &rest, 10);
    if (place < plan->count)
      planned.items[place] = case_from_line(rest) ?: planned.items[place];
  }
  free(line);
  result->cases = (struct cases){PRESENT};
  for (size_t place = 0; place < plan->count; place++)
    if (planned.items[place]) {
      struct result_case *entry = case_copy(planned.items[place]);
      case_join_plan(&entry->spec, &plan->items[place]);
      LIST_ADD(&result->cases, entry);
    }
  cases_update_overheads(result->cases);
}

static const char *journal_path(const char *path) {
  char real[PATH_MAX];
  return pool_format("%s.journal", realpath(path, real) ?: path);
}

// NULL unless the file starts with the words.
static FILE *open_journal(const char *path, const char *mode, const char *words) {
  FILE *journal = fopen(journal_path(path), mode);
  char *start = pool_take(strlen(words) + 1, 1);
  if (journal && (fread(start, strlen(words), 1, journal) != 1 || strcmp(start, words) != 0)) {
    fclose(journal);
    return NULL;
  }
  return journal;
}

static const char *first_line(const struct context *context) {
  return pool_format(FIRST_WORDS "%s\n", text_or_empty(context->started));
}

bool journal_append(const char *path, const struct context *context, const char *lines) {
  FILE *journal = open_journal(path, "r+e", first_line(context));
  if (!journal && (journal = fopen(journal_path(path), "wxe")))
    fputs(first_line(context), journal);
  if (!journal)
    return false;
  bool is_stored = fseek(journal, 0, SEEK_END) == 0 && fputs(lines, journal) >= 0 &&
                   fflush(journal) == 0 && fdatasync(fileno(journal)) == 0;
  return fclose(journal) == 0 && is_stored;
}

void journal_remove(const char *path) {
  FILE *journal = open_journal(path, "re", FIRST_WORDS);
  if (!journal)
    return;
  unlink(journal_path(path));
  fclose(journal);
}

void journal_read(const char *path, struct result *result) {
  FILE *journal = open_journal(path, "re", first_line(&result->context));
  if (!journal)
    return;
  result_add_journal_lines(result, journal);
  fclose(journal);
}
