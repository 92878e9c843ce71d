#include "harness/measure/trial/floors/told_copy.h"

#include "collectors/runtime/access.h"

#include "base/base.h"

enum { TO_SPACE_PREFETCH_WORDS = 128, UNDO_DISTANCE = 48 };

// Copies the first and the last `part` words, which may overlap. So objects of several sizes take
// the same branch, and no word beyond an object is touched.
ALWAYS_INLINE void copy_ends(word *to, const word *object, size_t words, size_t part) {
  memcpy(to, object, part * WORD_BYTES);
  memcpy(to + words - part, object + words - part, part * WORD_BYTES);
}

// Returns the end of the copy.
ALWAYS_INLINE word *copy_and_forward(word *to, word *object) {
  size_t words = header_words(*object);
  __builtin_prefetch(to + TO_SPACE_PREFETCH_WORDS);
  if (LIKELY(words >= 2 && words <= 4))
    copy_ends(to, object, words, 2);
  else if (words == 1)
    *to = *object;
  else if (words <= 8)
    copy_ends(to, object, words, 4);
  else if (words <= 16)
    copy_ends(to, object, words, 8);
  else
    memcpy(to, object, words * WORD_BYTES);
  *object = as_reference(to);
  return to + words;
}

// A range_task. It prefetches nothing beyond its range, which may be another thread's.
static void copy_range(void *context, __attribute__((unused)) size_t thread, size_t first,
                       size_t end) {
  const struct told_copy copy = *(const struct told_copy *)context; // a local stays in registers
  word *to = copy.to + copy.piece_starts[first / TOLD_PIECE_OBJECTS];
  for (size_t i = first; i < size_min(first + copy.distance, end); i++)
    prefetch_ends(copy.objects[i], copy.reach);
  size_t next = first;
  for (; next + copy.distance < end; next++) {
    prefetch_ends(copy.objects[next + copy.distance], copy.reach);
    to = copy_and_forward(to, copy.objects[next]);
  }
  for (; next < end; next++)
    to = copy_and_forward(to, copy.objects[next]);
}

void told_copy_run(struct told_copy *copy, struct team *team) {
  if (team && !copy->leaves_helpers_asleep)
    team_share_range(team, copy->count, TOLD_PIECE_OBJECTS, copy_range, copy);
  else
    copy_range(copy, 0, 0, copy->count);
}

bool told_copy_undo(const struct told_copy *copy) {
  const word *to = copy->to;
  word differences = 0;
  for (size_t i = 0; i < copy->count; i++) {
    if (i + UNDO_DISTANCE < copy->count)
      prefetch_ends(copy->objects[i + UNDO_DISTANCE], copy->reach);
    word *object = copy->objects[i];
    if (*object != as_reference(to) || !is_object_header(*to))
      return false;
    size_t words = header_words(*to);
    for (size_t j = 1; j < words; j++)
      differences |= object[j] ^ to[j];
    *object = *to;
    to += words;
  }
  return differences == 0;
}
