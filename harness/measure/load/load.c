#include "harness/measure/load/load.h"

#include "api/gclab/version.h"
#include "base/program.h"
#include "harness/measure/trial/engine.h"

static struct { LIST_OF(const struct loaded_file *); } files;

const struct loaded_file *loaded_file_at(size_t index) {
  return index < files.count ? files.items[index] : NULL;
}

const struct loaded_file *loaded_file_of(const struct component *component) {
  return LIST_FIND(file, files, LIST_ANY(declared, file->native, declared.about == component));
}

const char *load_flag_for(const struct component *component) {
  const struct loaded_file *file = loaded_file_of(component);
  if (!file)
    return "";
  return pool_format("%s --load %s", file->source.is_sanitized ? " --sanitize" : "",
                     shell_word(file->source.path));
}

static bool add_to_tables(const struct library *native, struct error *error) {
  if (native->count == 0)
    return FAIL(error, "it declares nothing. It needs a 'const struct collector NAME_collector' or "
                       "a 'const struct workload NAME_workload' that is not static; "
                       "'gclab new' writes an example");
  FOR_EACH (declared, *native)
    if (!declaration_add(declared, error))
      return false;
  return true;
}

// The engine with the load barrier runs the native collectors, so only workloads have a copy there.
bool loaded_file_add_build(const struct loaded_file *file, enum build_kind kind,
                           struct error *error) {
  const struct engine *engine = kind == BUILD_BARRIER ? &barrier_engine : &traced_engine;
  const struct library *native = &file->native;
  struct library copy;
  if (!source_file_open(&file->source, kind, &copy, error))
    return false;
  bool is_same = copy.count == native->count;
  for (size_t i = 0; is_same && i < native->count; i++) {
    is_same = copy.items[i].is_workload == native->items[i].is_workload;
    if (kind != BUILD_BARRIER || native->items[i].is_workload)
      engine_add_copy(engine, native->items[i].about, copy.items[i].about);
  }
  return is_same ||
         FAIL(error, "it must declare the same collectors and workloads in each of its builds");
}

static bool is_loaded(const struct source_file *source) {
  return LIST_ANY(file, files, strcmp(file->source.code_hash.text, source->code_hash.text) == 0);
}

static bool add_file(struct loaded_file *file, struct error *error) {
  if (!source_file_open(&file->source, BUILD_NATIVE, &file->native, error))
    return false;
  LIST_ADD(&files, file);
  return add_to_tables(&file->native, error) && loaded_file_add_build(file, BUILD_TRACED, error) &&
         (!LIST_ANY(declared, file->native, declared.is_workload) ||
          loaded_file_add_build(file, BUILD_BARRIER, error));
}

bool load_file(const char *path, bool is_sanitized, struct error *error) {
  struct loaded_file *file = pool_take(1, sizeof *file);
  return (source_file_read(&file->source, path, is_sanitized, error) &&
          (is_loaded(&file->source) || add_file(file, error))) ||
         FAIL_IN(error, "cannot load '%s'", path);
}

static struct loaded_source describe(const struct loaded_file *file) {
  struct loaded_source source = {.name = pool_utf8(basename(file->source.path)),
                                 .sha256 = file->source.hash.text,
                                 .code_sha256 = file->source.code_hash.text,
                                 .compiler = pool_utf8(compiler_find(NULL)->name),
                                 .flags = pool_utf8(build_flags_of(&file->source, BUILD_NATIVE)),
                                 .api_version = known(GCLAB_API_VERSION),
                                 .collectors = {PRESENT},
                                 .workloads = {PRESENT}};
  FOR_EACH (declared, file->native)
    LIST_ADD(declared.is_workload ? &source.workloads : &source.collectors, declared.about->name);
  return source;
}

struct loaded_sources loaded_files_describe(void) {
  struct loaded_sources sources = {ABSENT};
  FOR_EACH (file, files)
    LIST_ADD(&sources, describe(file));
  return sources;
}
