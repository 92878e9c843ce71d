// The classes of an HPROF dump, which say where the references lie in an instance's bytes. Records
// may come in any order, so a class's layout is known only once its ancestors and names have come.
#pragma once

#include "base/error.h"
#include "workloads/files/hprof/id_map.h"

struct reference_field {
  uint64_t name_id;
  uint32_t offset;  // among the bytes that this class declares
  bool is_referent; // of a java.lang.ref.Reference
};

// An instance's bytes are those that its class declares, then those of the superclass, and so on.
struct java_class {
  uint64_t super_id;
  struct reference_field *references;
  size_t reference_count, declared_bytes;

  bool is_laid_out; // the rest holds only then
  size_t total_references, total_bytes;
  const struct java_class *ancestor; // the nearest that declares references
  bool is_reference, is_soft;        // it descends from Reference; from SoftReference

  size_t failed_at; // the value of `news` when a layout was last tried
};

struct classes {
  struct id_map by_id, name_ids, meanings;
  size_t news;   // counts the records so far
  bool complete; // the file has ended, so a missing name will not come
};

// Only a string that is shorter than this can matter.
enum { LONGEST_KNOWN_STRING = 40 };

void classes_add_string(struct classes *classes, uint64_t id, const uint8_t *text, size_t length);
void classes_add_name(struct classes *classes, uint64_t class_id, uint64_t name_id);
// Returns a class to fill in, or NULL if the id has one.
struct java_class *classes_add(struct classes *classes, uint64_t class_id);
void classes_complete(struct classes *classes);
void classes_destroy(struct classes *classes);

// NULL if the layout cannot be known yet. Once the classes are complete, that comes with an error.
const struct java_class *classes_lay_out(struct classes *classes, uint64_t class_id,
                                         struct error *error);

// A java.lang.Class has fields of its own, which no dump writes. This tells whether the class is
// one whose instances only those fields refer to. The classes must be complete.
bool classes_is_held_by_a_class(const struct classes *classes, uint64_t class_id);
