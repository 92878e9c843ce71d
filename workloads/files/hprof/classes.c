#include "workloads/files/hprof/classes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ANCESTORS = 1024 };

// Of a string.
enum meaning { NOT_SEEN, OTHER_TEXT, REFERENCE_CLASS, REFERENT_FIELD };

static bool text_is(const uint8_t *text, size_t length, const char *known) {
  return length == strlen(known) && memcmp(text, known, length) == 0;
}

void classes_add_string(struct classes *classes, uint64_t id, const uint8_t *text, size_t length) {
  enum meaning meaning = text_is(text, length, "referent") ? REFERENT_FIELD : OTHER_TEXT;
  if (text_is(text, length, "java/lang/ref/Reference") || // HotSpot
      text_is(text, length, "java.lang.ref.Reference"))   // Android, and the old hprof agent
    meaning = REFERENCE_CLASS;
  id_map_put(&classes->meanings, id, meaning);
  classes->news++;
}

void classes_add_name(struct classes *classes, uint64_t class_id, uint64_t name_id) {
  if (name_id)
    id_map_put(&classes->name_ids, class_id, name_id);
  classes->news++;
}

static struct java_class *find_class(const struct classes *classes, uint64_t class_id) {
  return (struct java_class *)id_map_get(&classes->by_id, class_id);
}

struct java_class *classes_add(struct classes *classes, uint64_t class_id) {
  if (find_class(classes, class_id))
    return NULL;
  struct java_class *klass = memory_zeroed(1, sizeof *klass);
  id_map_put(&classes->by_id, class_id, (uint64_t)klass);
  classes->news++;
  return klass;
}

void classes_complete(struct classes *classes) {
  classes->complete = true;
  classes->news++;
}

void classes_destroy(struct classes *classes) {
  for (size_t i = 0; i < classes->by_id.capacity; i++) {
    struct java_class *klass = (struct java_class *)classes->by_id.entries[i].value;
    if (klass)
      free(klass->references);
    free(klass);
  }
  free(classes->by_id.entries);
  free(classes->name_ids.entries);
  free(classes->meanings.entries);
}

// The one weak field is `referent` as java.lang.ref.Reference declares it. False if a name that
// would tell may still come.
static bool find_weak_field(const struct classes *classes, uint64_t class_id,
                            struct java_class *klass) {
  uint64_t class_name = id_map_get(&classes->meanings, id_map_get(&classes->name_ids, class_id));
  for (size_t i = 0; class_name != OTHER_TEXT && i < klass->reference_count; i++) {
    uint64_t name = id_map_get(&classes->meanings, klass->references[i].name_id);
    if (!classes->complete && (name == NOT_SEEN || (name == REFERENT_FIELD && !class_name)))
      return false;
    klass->references[i].is_weak = name == REFERENT_FIELD && class_name == REFERENCE_CLASS;
  }
  return true;
}

static const struct java_class *lay_out(struct classes *classes, uint64_t class_id,
                                        size_t descendants, struct error *error) {
  struct java_class *klass = find_class(classes, class_id);
  if (!klass && classes->complete)
    error_set(error, "the dump does not describe its %s 0x%" PRIx64,
              descendants ? "superclass" : "class", class_id);
  if (!klass || klass->is_laid_out)
    return klass;
  if (klass->failed_at == classes->news || descendants > MAX_ANCESTORS) {
    if (classes->complete)
      error_set(error, "its superclasses form a cycle, or are past the limit of %d", MAX_ANCESTORS);
    return NULL;
  }
  klass->failed_at = classes->news;
  static const struct java_class nothing = {0};
  const struct java_class *super =
      klass->super_id ? lay_out(classes, klass->super_id, descendants + 1, error) : &nothing;
  if (!super || !find_weak_field(classes, class_id, klass))
    return NULL;
  klass->total_references = klass->reference_count + super->total_references;
  klass->total_bytes = klass->declared_bytes + super->total_bytes;
  klass->ancestor = super->reference_count ? super : super->ancestor;
  klass->is_laid_out = true;
  return klass;
}

const struct java_class *classes_lay_out(struct classes *classes, uint64_t class_id,
                                         struct error *error) {
  return lay_out(classes, class_id, 0, error);
}
