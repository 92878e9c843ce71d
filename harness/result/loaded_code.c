#include "harness/result/loaded_code.h"

const struct loaded_source *source_of_collector(const struct context *context, const char *name) {
  for (size_t i = 0; i < context->loaded.count; i++)
    if (texts_hold(context->loaded.items[i].collectors, name))
      return &context->loaded.items[i];
  return NULL;
}

const struct loaded_source *source_of_workload(const struct context *context, const char *name) {
  for (size_t i = 0; i < context->loaded.count; i++)
    if (texts_hold(context->loaded.items[i].workloads, name))
      return &context->loaded.items[i];
  return NULL;
}

const struct loaded_source *source_with_hash(const struct context *context, const char *sha256) {
  for (size_t i = 0; i < context->loaded.count; i++)
    if (texts_are_equal(context->loaded.items[i].sha256, sha256))
      return &context->loaded.items[i];
  return NULL;
}

static bool has_all_files_of(const struct context *context, const struct context *other,
                             struct error *error) {
  for (size_t i = 0; i < other->loaded.count; i++)
    if (!source_with_hash(context, other->loaded.items[i].sha256))
      return FAIL(error, "the loaded file '%s' has changed, or was loaded by only one run",
                  other->loaded.items[i].name);
  return true;
}

bool same_loaded_files(const struct context *a, const struct context *b, struct error *error) {
  return has_all_files_of(a, b, error) && has_all_files_of(b, a, error);
}

const struct loaded_source *source_built_differently(const struct context *a,
                                                     const struct context *b) {
  for (size_t i = 0; i < a->loaded.count; i++) {
    const struct loaded_source *ours = &a->loaded.items[i];
    const struct loaded_source *theirs = source_with_hash(b, ours->sha256);
    if (theirs && !(texts_are_equal(ours->code_sha256, theirs->code_sha256) &&
                    texts_are_equal(ours->compiler, theirs->compiler) &&
                    texts_are_equal(ours->flags, theirs->flags)))
      return ours;
  }
  return NULL;
}
