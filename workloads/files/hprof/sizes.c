// How large the objects were in the virtual machine. A dump does not say, but its ids are
// addresses, and the distances between neighbours show which of the known formats they had.
#include "workloads/files/hprof/reader.h"

static const struct object_format {
  size_t header, reference, array_header; // in bytes
} formats[] = {
    {12, 4, 16}, // HotSpot's usual one, for a heap under 32 GB
    {12, 8, 16}, // without compressed references, as under ZGC
    {16, 8, 24}, // without compressed class pointers either
    {8, 4, 12},  // compact headers, and Android
    {8, 8, 12},
};

static size_t bytes_in(const struct hprof *hprof, size_t index, struct object_format format) {
  const struct graph_object *object = &hprof->graph->objects[index];
  if (object->flags & OBJECT_BARRED) // a class, of whose own fields nothing is known
    return graph_object_bytes(object);
  if (object->flags & OBJECT_RAW)
    return round_up(format.array_header + object->length, WORD_BYTES);
  const struct java_class *klass = classes_find(&hprof->classes, class_of(hprof->graph, index));
  if (!klass || !klass->is_laid_out) // only a class that has instances is
    return round_up(format.array_header + (object->length - 1) * format.reference, WORD_BYTES);
  size_t primitive_bytes = klass->total_bytes - klass->total_references * hprof->id_bytes;
  return round_up(format.header + klass->total_references * format.reference + primitive_bytes,
                  WORD_BYTES);
}

struct number hprof_original_bytes(const struct hprof *hprof) {
  enum { SAMPLES = 4096 };
  size_t count = hprof->graph->object_count, step = divide_up(count, SAMPLES), most_votes = 0;
  const struct object_format *best = NULL;
  for (const struct object_format *format = formats; format < formats + COUNT_OF(formats);
       format++) {
    size_t votes = 0;
    for (size_t i = 0; i + 1 < count; i += step)
      votes += hprof->addresses[i + 1] - hprof->addresses[i] == bytes_in(hprof, i, *format);
    if (votes > most_votes) {
      most_votes = votes;
      best = format;
    }
  }
  if (!best || 2 * most_votes < count / step)
    return unknown_number;
  size_t bytes = 0;
  for (size_t i = 0; i < count; i++)
    bytes += bytes_in(hprof, i, *best);
  return known_count(bytes);
}
