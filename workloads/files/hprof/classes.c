#include "workloads/files/hprof/classes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ANCESTORS = 1024 };

static const struct {
  const char *text;
  enum meaning meaning;
} known_strings[] = {
    {"referent", REFERENT_FIELD},
    {"discovered", DISCOVERED_FIELD},
    {"size", SIZE_FIELD},
    {"java/lang/ref/Reference", REFERENCE_CLASS},
    {"java/lang/ref/SoftReference", SOFT_REFERENCE_CLASS},
    {"java/lang/ClassValue$ClassValueMap", CLASS_HELD_CLASS},
    {"java/lang/Class$AnnotationData", CLASS_HELD_CLASS},
    {"jdk/internal/vm/StackChunk", STACK_CLASS},
    {"jdk/internal/vm/FillerObject", FILLER_CLASS},
    {"java/lang/Object", FILLER_CLASS},
};

// Android and the old hprof agent write dots where HotSpot writes slashes.
static bool text_is(const uint8_t *text, size_t length, const char *known) {
  if (length != strlen(known))
    return false;
  for (size_t i = 0; i < length; i++)
    if ((text[i] == '.' ? '/' : text[i]) != known[i])
      return false;
  return true;
}

void classes_add_string(struct classes *classes, uint64_t id, const uint8_t *text, size_t length) {
  enum meaning meaning = length > 0 && text[0] == '<' ? MADE_UP_FIELD : OTHER_TEXT;
  for (size_t i = 0; i < COUNT_OF(known_strings); i++)
    if (text_is(text, length, known_strings[i].text))
      meaning = known_strings[i].meaning;
  size_t start = text_list_add(&classes->texts, (const char *)text, length);
  id_map_put(&classes->strings, id, start * 256 + meaning);
  classes->news++;
}

void classes_add_name(struct classes *classes, uint64_t class_id, uint64_t name_id) {
  if (name_id)
    id_map_put(&classes->name_ids, class_id, name_id);
  classes->news++;
}

struct java_class *classes_add(struct classes *classes, uint64_t class_id) {
  if (classes_find(classes, class_id))
    return NULL;
  struct java_class *klass = memory_zeroed(1, sizeof *klass);
  klass->id = class_id;
  LIST_ADD(&classes->listed, klass);
  id_map_put(&classes->by_id, class_id, (uint64_t)klass);
  classes->news++;
  return klass;
}

void classes_destroy(struct classes *classes) {
  FOR_EACH (klass, classes->listed) {
    free(klass->references);
    free(klass->static_name_ids);
    free(klass);
  }
  free(classes->by_id.entries);
  free(classes->name_ids.entries);
  free(classes->strings.entries);
  free(classes->texts.text);
}

static enum meaning name_of_class(const struct classes *classes, uint64_t class_id) {
  return classes_meaning(classes, id_map_get(&classes->name_ids, class_id));
}

// No dump says who wrote it, but each describes java.lang.ref.Reference. HotSpot's declares
// `referent` first and `discovered` last. Android's has no `discovered`, and ends with `referent`
// because Android sorts fields by name.
void classes_learn_field_order(struct classes *classes, uint64_t class_id) {
  const struct java_class *klass = classes_find(classes, class_id);
  if (classes->field_order || name_of_class(classes, class_id) != REFERENCE_CLASS ||
      klass->reference_count == 0)
    return;
  enum meaning first = classes_meaning(classes, klass->references[0].name_id);
  if (first != NOT_SEEN)
    classes->field_order = first == DISCOVERED_FIELD ? FIELDS_REVERSED : FIELDS_FORWARD;
}

void classes_complete(struct classes *classes) {
  FOR_EACH (klass, classes->listed)
    classes_learn_field_order(classes, klass->id);
  classes->complete = true;
  classes->news++;
}

bool classes_is_held_by_a_class(const struct classes *classes, uint64_t class_id) {
  return name_of_class(classes, class_id) == CLASS_HELD_CLASS;
}

// The one field that may be weak is `referent` as java.lang.ref.Reference declares it, and the
// subclass says how weak. False if a name that would tell may still come.
static bool find_referent(const struct classes *classes, uint64_t class_id,
                          struct java_class *klass, const struct java_class *super) {
  enum meaning class_name = name_of_class(classes, class_id);
  if (!classes->complete && class_name == NOT_SEEN && super->is_reference)
    return false;
  klass->name = class_name;
  klass->is_reference = super->is_reference || class_name == REFERENCE_CLASS;
  klass->is_soft = super->is_soft || class_name == SOFT_REFERENCE_CLASS;
  for (size_t i = 0; class_name != OTHER_TEXT && i < klass->reference_count; i++) {
    enum meaning name = classes_meaning(classes, klass->references[i].name_id);
    if (!classes->complete && (name == NOT_SEEN || (name == REFERENT_FIELD && !class_name)))
      return false;
    klass->references[i].is_referent = name == REFERENT_FIELD && class_name == REFERENCE_CLASS;
  }
  return true;
}

static const struct java_class *lay_out(struct classes *classes, uint64_t class_id,
                                        size_t descendants, struct error *error) {
  struct java_class *klass = classes_find(classes, class_id);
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
  bool awaits_order = klass->reference_count > 1 && !classes->field_order && !classes->complete;
  if (!super || awaits_order || !find_referent(classes, class_id, klass, super))
    return NULL;
  if (classes->field_order == FIELDS_REVERSED)
    REVERSE(klass->references, klass->reference_count)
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
