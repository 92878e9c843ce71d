#include "harness/measure/session/variables.h"

#include "base/json_input.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// libgc's GC_* are not among them, because gclab hides those from libgc.
static const char *const patterns[] = {
    // how malloc and memcpy behave
    "GLIBC_TUNABLES", "MALLOC_*",
    // which libraries are loaded, and how
    "LD_PRELOAD", "LD_LIBRARY_PATH", "LD_AUDIT", "LD_BIND_NO[TW]", "LD_HWCAP_MASK",
    // the options of allocators that may be preloaded, beside jemalloc's MALLOC_CONF
    "MIMALLOC_*", "TCMALLOC_*",
    // what the libraries take the processor, its events and its caches to be
    "PAPI_CSV_EVENT_FILE", "PAPI_USER_EVENTS_FILE", "LIBPFM_*", "HWLOC_*"};

static bool can_change_a_figure(const char *name) {
  for (size_t i = 0; i < COUNT_OF(patterns); i++)
    if (fnmatch(patterns[i], name, 0) == 0)
      return true;
  return false;
}

json_t *variables_json(void) {
  json_t *variables = json_object();
  for (char **variable = environ; variable && *variable; variable++) {
    char *name = text_format("%.*s", (int)strcspn(*variable, "="), *variable);
    json_t *key = json_text(name);
    if (can_change_a_figure(name))
      json_object_set_new(variables, json_string_value(key), json_text(getenv(name)));
    json_decref(key);
    free(name);
  }
  return variables;
}
