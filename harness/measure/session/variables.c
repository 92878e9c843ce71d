#include "harness/measure/session/steps.h"

#include <fnmatch.h>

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

struct properties variables_that_matter(void) {
  struct properties variables = {PRESENT};
  for (char **variable = environ; variable && *variable; variable++) {
    const char *name = pool_format("%.*s", (int)strcspn(*variable, "="), *variable);
    if (can_change_a_figure(name))
      property_set_text(&variables, name, getenv(name));
  }
  return variables;
}
