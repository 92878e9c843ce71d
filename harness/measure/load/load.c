#include "harness/measure/load/load.h"

#include "api/gclab/version.h"
#include "base/shell.h"
#include "harness/measure/load/declarations.h"
#include "harness/measure/trial/engine.h"

#include <string.h>

static struct { LIST_OF(const struct loaded_file *); } files;

const struct loaded_file *loaded_file_at(size_t index) {
  return index < files.count ? files.items[index] : NULL;
}

const struct loaded_file *loaded_file_of(const struct component *component) {
  for (size_t i = 0; i < files.count; i++) {
    const struct library *native = &files.items[i]->native;
    for (size_t j = 0; j < native->collectors.count; j++)
      if (&native->collectors.items[j]->about == component)
        return files.items[i];
    for (size_t j = 0; j < native->workloads.count; j++)
      if (&native->workloads.items[j]->about == component)
        return files.items[i];
  }
  return NULL;
}

const char *load_flag_for(const struct component *component) {
  const struct loaded_file *file = loaded_file_of(component);
  if (!file)
    return "";
  return pool_format("%s --load %s", file->source.is_sanitized ? " --sanitize" : "",
                     shell_word(file->source.path));
}

static bool add_to_tables(const struct library *native, struct error *error) {
  if (native->collectors.count + native->workloads.count == 0)
    return FAIL(error, "it declares nothing. It needs a 'const struct collector NAME_collector' or "
                       "a 'const struct workload NAME_workload' that is not static; "
                       "'gclab new' writes an example");
  for (size_t i = 0; i < native->collectors.count; i++) {
    if (!collector_is_complete(native->collectors.items[i], error))
      return false;
    collector_table_add(native->collectors.items[i]);
  }
  for (size_t i = 0; i < native->workloads.count; i++) {
    if (!workload_is_complete(native->workloads.items[i], error))
      return false;
    workload_table_add(native->workloads.items[i]);
  }
  return true;
}

// The engine with the load barrier runs the native collectors, so only workloads have a copy there.
const char *loaded_file_add_build(const struct loaded_file *file, enum build_kind kind,
                                  struct error *error) {
  const struct engine *engine = kind == BUILD_BARRIER ? &barrier_engine : &traced_engine;
  const struct library *native = &file->native;
  const char *path = source_file_build(&file->source, kind, error);
  struct library copy;
  if (!path || !library_open(path, &copy, error))
    return NULL;
  if (copy.collectors.count != native->collectors.count ||
      copy.workloads.count != native->workloads.count) {
    error_set(error, "it must declare the same collectors and workloads in each of its builds");
    return NULL;
  }
  for (size_t i = 0; kind != BUILD_BARRIER && i < native->collectors.count; i++)
    engine_add_copy(engine, native->collectors.items[i], copy.collectors.items[i]);
  for (size_t i = 0; i < native->workloads.count; i++)
    engine_add_copy(engine, native->workloads.items[i], copy.workloads.items[i]);
  return path;
}

static bool is_loaded(const struct source_file *source) {
  for (size_t i = 0; i < files.count; i++)
    if (strcmp(files.items[i]->source.code_hash.text, source->code_hash.text) == 0)
      return true;
  return false;
}

static bool add_file(struct loaded_file *file, struct error *error) {
  const char *path = source_file_build(&file->source, BUILD_NATIVE, error);
  if (!path || !library_open(path, &file->native, error))
    return false;
  LIST_ADD(&files, file);
  return add_to_tables(&file->native, error) && loaded_file_add_build(file, BUILD_TRACED, error) &&
         (file->native.workloads.count == 0 || loaded_file_add_build(file, BUILD_BARRIER, error));
}

bool load_file(const char *path, bool is_sanitized, struct error *error) {
  struct loaded_file *file = pool_take(1, sizeof *file);
  return (source_file_read(&file->source, path, is_sanitized, error) &&
          (is_loaded(&file->source) || add_file(file, error))) ||
         FAIL_IN(error, "cannot load '%s'", path);
}

static struct loaded_source describe(const struct loaded_file *file) {
  struct texts flags = build_flags_of(&file->source, BUILD_NATIVE);
  struct loaded_source source = {.name = pool_utf8(basename(file->source.path)),
                                 .sha256 = file->source.hash.text,
                                 .code_sha256 = file->source.code_hash.text,
                                 .compiler = pool_utf8(compiler_find(NULL)->name),
                                 .flags = pool_utf8(texts_joined(flags, " ")),
                                 .api_version = known(GCLAB_API_VERSION),
                                 .collectors = {PRESENT},
                                 .workloads = {PRESENT}};
  for (size_t i = 0; i < file->native.collectors.count; i++)
    LIST_ADD(&source.collectors, file->native.collectors.items[i]->about.name);
  for (size_t i = 0; i < file->native.workloads.count; i++)
    LIST_ADD(&source.workloads, file->native.workloads.items[i]->about.name);
  return source;
}

struct loaded_sources loaded_files_describe(void) {
  struct loaded_sources sources = {ABSENT};
  for (size_t i = 0; i < files.count; i++)
    LIST_ADD(&sources, describe(files.items[i]));
  return sources;
}
