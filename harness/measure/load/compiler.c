#include "harness/measure/load/compiler.h"

#include "base/program.h"
#include "harness/measure/load/attempt.h"

#include <sys/stat.h>

struct texts compiler_command(const struct compiler *compiler, const char *words) {
  struct texts command = {0};
  texts_add_words(&command, pool_format("%s %s", compiler->command, words));
  return command;
}

// The compiler's own macros say what it is.
static bool try_compiler(struct compiler *compiler, const char *words, struct error *error) {
  static const char before_version[] = "#define __VERSION__ \"";
  *compiler = (struct compiler){pool_text(words)};
  const char *macros = program_output(compiler_command(compiler, "-E -dM -x c /dev/null"), error);
  if (!macros)
    return false;
  const char *version = strstr(macros, before_version);
  if (!version)
    return FAIL(error, "'%s' is neither gcc nor clang", words);
  version += strlen(before_version);
  compiler->is_clang = strstr(macros, "#define __clang__ ");
  compiler->name = pool_format("%s%.*s", compiler->is_clang ? "" : "gcc ",
                               (int)strcspn(version, "\"\n"), version);
  return true;
}

const struct compiler *compiler_find(struct error *error) {
  static const char *const usual_names[] = {"cc", "gcc", "clang"};
  static struct compiler compiler;
  const char *chosen = getenv("CC");
  if (compiler.name)
    return &compiler;
  if (chosen && chosen[strspn(chosen, " \t\n")]) {
    if (try_compiler(&compiler, chosen, error))
      return &compiler;
    error_prefix(error, "--load needs a C compiler, and the variable CC names none");
    return NULL;
  }
  for (size_t i = 0; i < COUNT_OF(usual_names); i++)
    if (try_compiler(&compiler, usual_names[i], &(struct error){""}))
      return &compiler;
  return FAIL_WITH(NULL, error,
                   "--load needs a C compiler, but there is no cc, gcc or clang on the PATH; "
                   "install one (on Debian: apt install gcc libc6-dev), or name it in CC");
}

// Unoptimised, so that each access in the source is one call of a hook.
static const char *audit_flags(void) {
  return pool_format("-O0 -gdwarf-4 -fno-builtin -fsanitize=kernel-address %s",
                     compiler_find(NULL)->is_clang
                         ? "-mllvm -asan-instrumentation-with-call-threshold=0 "
                           "-mllvm -asan-stack=0 -mllvm -asan-globals=0"
                         : "--param asan-instrumentation-with-call-threshold=0");
}

const char *build_flags_of(const struct source_file *file, enum build_kind kind) {
  struct texts flags = {0};
  texts_add_words(&flags, build_code_flags);
  texts_add_words(&flags, kind == BUILD_AUDIT ? audit_flags() : build_flags);
  if (file->is_sanitized && kind != BUILD_AUDIT)
    texts_add_words(&flags, "-O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined "
                            "-fno-sanitize-recover=all -DGCLAB_CHECKED");
  if (kind != BUILD_NATIVE)
    LIST_ADD(&flags, kind == BUILD_BARRIER ? "-DGCLAB_BARRIER" : "-DGCLAB_TRACED");
  // The file's own functions must win over any others that have the same name.
  texts_add_words(&flags, "-fPIC -fno-semantic-interposition");
  return texts_joined(flags, " ");
}

static struct texts command_for(const struct source_file *file, enum build_kind kind,
                                const char *words) {
  const char *headers = build_cache_open(NULL)->headers;
  struct texts command = compiler_command(compiler_find(NULL), build_flags_of(file, kind));
  LIST_ADD(&command, pool_format("-I%s", headers));
  LIST_ADD(&command, pool_format("-I%s/api", headers));
  LIST_ADD(&command, pool_format("-ffile-prefix-map=%s=" HEADERS_ALIAS, headers));
  if (kind == BUILD_AUDIT)
    LIST_ADD(&command, pool_format("-include%s/api/preludes/audit.h", headers));
  texts_add_words(&command, words);
  texts_add_words(&command, "-x c");
  LIST_ADD(&command, file->path);
  return command;
}

static bool hash_file(const char *path, struct digest *digest, struct error *error) {
  struct stat status;
  if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
    return FAIL(error, "it is not a plain file");
  FILE *stream = fopen(path, "rbe");
  if (!stream)
    return FAIL(error, "%s", strerror(errno));
  char *bytes = NULL;
  size_t count = 0;
  read_to_the_end(fileno(stream), SIZE_MAX, &bytes, &count); // the compiler reports a failure
  *digest = digest_of_bytes(bytes, count);
  free(bytes);
  fclose(stream);
  return true;
}

#define DOES_NOT_COMPILE "it does not compile; the compiler's messages are above"

// The hash must not depend on how the file's path was spelled, so __FILE__ is made a constant.
static bool hash_code(struct source_file *file, struct error *error) {
  const char *code =
      program_output(command_for(file, BUILD_NATIVE, "-E -P -w -D__FILE__=0"), error);
  if (!code)
    return FAIL(error, DOES_NOT_COMPILE);
  file->code_hash = digest_of_bytes(code, strlen(code));
  return true;
}

bool source_file_read(struct source_file *file, const char *path, bool is_sanitized,
                      struct error *error) {
  bool looks_like_flag = path[0] == '-' || path[0] == '@';
  *file =
      (struct source_file){pool_format("%s%s", looks_like_flag ? "./" : "", path), is_sanitized};
  return hash_file(file->path, &file->hash, error) && compiler_find(error) &&
         build_cache_open(error) && hash_code(file, error);
}

static const char *cached_path(const struct source_file *file, enum build_kind kind) {
  const struct build_cache *cache = build_cache_open(NULL);
  const struct compiler *compiler = compiler_find(NULL);
  // The file's name is in the debugging information, and the headers' folder is named by a hash.
  const char *key = pool_format("%s\n%s\n%s\n%s\n%s\n%s\n%s", file->hash.text, file->code_hash.text,
                                basename(file->path), basename(cache->headers), compiler->name,
                                compiler->command, build_flags_of(file, kind));
  return pool_format("%s/%.32s.so", cache->folder, digest_of_bytes(key, strlen(key)).text);
}

// Otherwise the cache would keep one version's code under another's hash.
static bool check_unchanged(const struct source_file *file, struct error *error) {
  struct source_file now = *file;
  return hash_file(file->path, &now.hash, error) && hash_code(&now, error) &&
         ((strcmp(now.hash.text, file->hash.text) == 0 &&
           strcmp(now.code_hash.text, file->code_hash.text) == 0) ||
          FAIL(error, "it changed while it was being compiled; try again"));
}

// The library gets its name only when it is whole, so shards may compile it at the same time.
static bool compile(const struct source_file *file, enum build_kind kind, const char *library,
                    struct error *error) {
  const char *unfinished = pool_format("%s.%d.%lx.tmp", library, (int)getpid(), gethostid());
  const char *warnings =
      kind == BUILD_NATIVE ? "-Wall -Wno-error -Werror=implicit-function-declaration" : "-w";
  struct texts command = command_for(file, kind, warnings);
  texts_add_words(&command, "-shared -Wl,-Bsymbolic -lm -o");
  LIST_ADD(&command, unfinished);
  bool built = (program_output(command, error) || FAIL(error, DOES_NOT_COMPILE)) &&
               check_unchanged(file, error) &&
               (rename(unfinished, library) == 0 ||
                FAIL(error, "cannot write '%s': %s", library, strerror(errno)));
  unlink(unfinished);
  return built;
}

bool source_file_open(const struct source_file *file, enum build_kind kind, struct library *library,
                      struct error *error) {
  const char *path = cached_path(file, kind);
  return (library_is_whole(path) || compile(file, kind, path, error)) &&
         library_open(path, library, error);
}
