// The classes of an HPROF dump, which say where the references lie in an instance's bytes. Records
// may come in any order, so a class's layout is known only once its ancestors and names have come.
#pragma once

#include "base/error.h"
#include "base/id_map.h"
#include "base/values.h"
#include "workloads/files/text_list.h"

// Of a string.
enum meaning {
  NOT_SEEN,
  OTHER_TEXT,
  MADE_UP_FIELD, // such as <resolved_references>
  REFERENT_FIELD,
  DISCOVERED_FIELD,
  SIZE_FIELD,
  REFERENCE_CLASS,
  SOFT_REFERENCE_CLASS,
  CLASS_HELD_CLASS,
  STACK_CLASS,  // the stack of a virtual thread
  FILLER_CLASS, // what the JVM puts in a gap that is too small for an array
};

// HotSpot up to JDK 17 lists each class's fields last first, though it has them in memory as they
// are declared. Later JDKs, jhsdb and Android list them in memory's order.
enum listing_order { FIELDS_UNKNOWN, FIELDS_FORWARD, FIELDS_REVERSED };

struct reference_field {
  uint64_t name_id;
  uint32_t offset;  // among the bytes that this class declares
  bool is_referent; // of a java.lang.ref.Reference
};

// An instance's bytes are those that its class declares, then those of the superclass, and so on.
struct java_class {
  uint64_t id, super_id, loader_id;
  struct reference_field *references;
  size_t reference_count, declared_bytes;
  // The references among its statics, as a range of graph.fields. Those that HotSpot makes up are
  // left out, since they always come last.
  size_t first_static, static_count;
  uint64_t *static_name_ids;
  size_t size_end; // where its int field called `size` ends, or 0

  bool is_laid_out; // the rest holds only then
  size_t total_references, total_bytes;
  const struct java_class *ancestor; // the nearest that declares references
  bool is_reference, is_soft;        // it descends from Reference; from SoftReference
  enum meaning name;

  size_t failed_at; // the value of `news` when a layout was last tried
};

struct classes {
  struct id_map by_id, name_ids;
  struct id_map strings; // each one's place in `texts`, times 256, and its meaning
  struct text_list texts;
  struct {
    LIST_OF(struct java_class *);
  } listed; // in the dump's order
  enum listing_order field_order;
  size_t news;   // counts the records so far
  bool complete; // the file has ended, so a missing name will not come
};

// A longer name is cut.
enum { LONGEST_STRING = 400 };

void classes_add_string(struct classes *classes, uint64_t id, const uint8_t *text, size_t length);
void classes_add_name(struct classes *classes, uint64_t class_id, uint64_t name_id);
// Returns a class to fill in, or NULL if the id has one.
struct java_class *classes_add(struct classes *classes, uint64_t class_id);
// Call it once that class is filled in.
void classes_learn_field_order(struct classes *classes, uint64_t class_id);
// No more will come.
void classes_complete(struct classes *classes);
void classes_destroy(struct classes *classes);

static inline enum meaning classes_meaning(const struct classes *classes, uint64_t string_id) {
  return (enum meaning)(id_map_get(&classes->strings, string_id) % 256);
}

// "" if the dump lacks it.
static inline const char *classes_text(const struct classes *classes, uint64_t string_id) {
  uint64_t entry = id_map_get(&classes->strings, string_id);
  return entry ? classes->texts.text + entry / 256 : "";
}

// NULL if there is none.
static inline struct java_class *classes_find(const struct classes *classes, uint64_t class_id) {
  return (struct java_class *)id_map_get(&classes->by_id, class_id);
}

// Puts the class's references in memory's order. NULL if the layout cannot be known yet. Once the
// classes are complete, that comes with an error.
const struct java_class *classes_lay_out(struct classes *classes, uint64_t class_id,
                                         struct error *error);

// A java.lang.Class has fields of its own, which no dump writes. This tells whether the class is
// one whose instances only those fields refer to. The classes must be complete.
bool classes_is_held_by_a_class(const struct classes *classes, uint64_t class_id);
