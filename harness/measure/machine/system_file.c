#include "harness/measure/machine/system_file.h"

#include <limits.h>

enum { WHOLE_FILE = -1 };

static struct system_text printable(const char *line) {
  struct system_text result = {""};
  for (size_t i = 0; line[i] && line[i] != '\n' && i + 1 < sizeof result.text; i++)
    result.text[i] = (char)(line[i] >= ' ' && line[i] <= '~' ? line[i] : '?');
  return result;
}

// NULL if the line has another key.
static const char *value_in(const char *line, const char *key) {
  if (strncmp(line, key, strlen(key)) != 0)
    return NULL;
  const char *colon = line + strlen(key);
  colon += strspn(colon, " \t");
  return *colon == ':' ? colon + 1 + strspn(colon + 1, " \t") : NULL;
}

// Without a key, the first line.
static struct system_text find(const char *path, const char *key, int cpu) {
  struct system_text result = {""};
  FILE *file = fopen(path, "re");
  if (!file)
    return result;
  char *line = NULL;
  size_t capacity = 0;
  long paragraph = WHOLE_FILE;
  while (getline(&line, &capacity, file) > 0) {
    const char *number = value_in(line, "processor");
    if (number)
      paragraph = strtol(number, NULL, 10);
    const char *value = key ? value_in(line, key) : line;
    if (value && (cpu == WHOLE_FILE || cpu == paragraph)) {
      result = printable(value);
      break;
    }
  }
  free(line);
  fclose(file);
  return result;
}

struct system_text system_value(const char *key, const char *path, ...) {
  char formatted[PATH_MAX];
  va_list arguments;
  va_start(arguments, path);
  vsnprintf(formatted, sizeof formatted, path, arguments);
  va_end(arguments);
  return find(formatted, key, WHOLE_FILE);
}

struct system_text system_cpu_value(int cpu, const char *key) {
  return find("/proc/cpuinfo", key, cpu);
}

int64_t system_number(struct system_text text, int64_t otherwise) {
  char *rest = NULL;
  int64_t number = strtoll(text.text, &rest, 0);
  return rest > text.text ? number : otherwise;
}

bool system_list_has(struct system_text list, int cpu) {
  for (char *next = list.text; *next >= '0' && *next <= '9'; next += *next == ',') {
    long first = strtol(next, &next, 10);
    long last = *next == '-' ? strtol(next + 1, &next, 10) : first;
    if (first <= cpu && cpu <= last)
      return true;
  }
  return false;
}
