#include "harness/measure/load/attempt.h"

#include "base/program.h"
#include "harness/measure/load/compiler.h"

#include <dlfcn.h>

// Inlined code has a line for each function, from the innermost outward. The user wants the first
// that is not in one of gclab's headers.
static const char *users_line(const char *lines) {
  while (strncmp(lines, HEADERS_ALIAS, strlen(HEADERS_ALIAS)) == 0 && strchr(lines, '\n'))
    lines = strchr(lines, '\n') + 1;
  const char *place = basename(pool_format("%.*s", (int)strcspn(lines, "\n"), lines));
  const char *remark = strstr(place, " (discriminator");
  if (!*place || strstr(place, ":?") || strstr(place, ":0"))
    return NULL;
  return remark ? pool_format("%.*s", (int)(remark - place), place) : place;
}

const char *source_place(const void *instruction) {
  const char *builds = pool_format("%s/", build_cache_open(NULL)->folder);
  Dl_info library;
  if (!dladdr(instruction, &library) || strncmp(library.dli_fname, builds, strlen(builds)) != 0)
    return NULL;
  struct texts command = {0};
  texts_add_words(&command, "addr2line -i -e");
  LIST_ADD(&command, library.dli_fname);
  LIST_ADD(&command,
           pool_format("%tx", (const char *)instruction - (const char *)library.dli_fbase));
  const char *lines = program_output(command, &(struct error){""});
  return lines ? users_line(lines) : NULL;
}
