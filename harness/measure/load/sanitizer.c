#include "harness/measure/load/compiler.h"

#include "base/program.h"
#include "collectors/runtime/checks.h"

#include <sys/personality.h>
#include <sys/utsname.h>

// Set for the second start, to what LD_PRELOAD held before.
#define FORMER_PRELOAD "GCLAB_FORMER_LD_PRELOAD"

static const char *find_library(struct error *error) {
  const struct compiler *compiler = compiler_find(error);
  struct utsname system;
  if (!compiler || uname(&system) != 0)
    return NULL;
  const char *name =
      compiler->is_clang ? pool_format("libclang_rt.asan-%s.so", system.machine) : "libasan.so";
  const char *answer =
      program_output(compiler_command(compiler, pool_format("-print-file-name=%s", name)), error);
  const char *path = answer ? pool_format("%.*s", (int)strcspn(answer, "\n"), answer) : "";
  if (path[0] == '/' && access(path, R_OK) == 0)
    return path;
  return FAIL_WITH(NULL, error, "%s has no %s; install its sanitizer library", compiler->name,
                   name);
}

static void put_first_in(const char *variable, const char *value) {
  const char *rest = getenv(variable);
  setenv(variable, pool_format("%s%s%s", value, rest ? ":" : "", text_or_empty(rest)), true);
}

bool sanitizer_start(char *const *line, struct error *error) {
  const char *former = getenv(FORMER_PRELOAD);
  if (former) { // the compiler must not run under the sanitizer too
    setenv("LD_PRELOAD", former, true);
    return POISONS || FAIL(error, "the sanitizer's library could not be preloaded");
  }
  if (POISONS)
    return true;
  const char *library = find_library(error);
  if (!library)
    return false;
  setenv(FORMER_PRELOAD, text_or_empty(getenv("LD_PRELOAD")), true);
  put_first_in("LD_PRELOAD", library);
  put_first_in("ASAN_OPTIONS", "detect_leaks=0:print_legend=0");
  // The sanitizer cannot start if the kernel puts mappings in too random places.
  personality((unsigned long)personality(UINT32_MAX) | ADDR_NO_RANDOMIZE);
  execv("/proc/self/exe", line);
  return FAIL(error, "cannot start gclab again: %s", strerror(errno));
}
