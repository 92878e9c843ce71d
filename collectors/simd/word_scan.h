// A scan of to-space that ignores the boundaries of objects, as vector code must. Headers pass for
// immediates, so only raw bytes that look like a reference could mislead it. A raw object that has
// such bytes is an obstacle: it is queued when it is copied, and the scan steps over it.
#pragma once

#include "collectors/spaces/copier.h"

enum { LONG_RAW_WORDS = 32 };

struct word_scan {
  word *next;
  struct work_list obstacles; // the start and end of each, by rising address
  const word *first_obstacle;
};

static inline bool word_scan_prepare(struct word_scan *scan, struct heap *heap,
                                     size_t space_words) {
  return heap_take_work_list(heap, 2 * space_words, &scan->obstacles);
}

static inline void word_scan_begin(struct word_scan *scan, word *start) {
  scan->next = start;
  scan->first_obstacle = scan->obstacles.top = scan->obstacles.base;
}

// Whether the scan should step over a raw object. A long one is not worth looking through.
ALWAYS_INLINE bool is_obstacle(const struct evacuation *evacuation, const word *object,
                               size_t words) {
  bool obstacle = words >= LONG_RAW_WORDS;
  for (size_t i = 1; i < words && !obstacle; i++)
    obstacle = is_condemned(evacuation, load(object + i));
  return obstacle;
}

// Obstacles must be added in the order of their addresses.
ALWAYS_INLINE void word_scan_add_obstacle(struct word_scan *scan, const word *copy, size_t words) {
  ASSERT(work_list_is_empty(&scan->obstacles) || scan->obstacles.top[-1] <= as_reference(copy));
  work_list_push(&scan->obstacles, copy);
  work_list_push(&scan->obstacles, copy + words);
}

// Steps over any obstacle at scan->next. Returns how many words from there can be scanned before
// the next obstacle or the cursor.
ALWAYS_INLINE size_t word_scan_available(struct word_scan *scan, const word *cursor) {
  for (; UNLIKELY(scan->first_obstacle < scan->obstacles.top); scan->first_obstacle += 2) {
    const word *start = as_object(load(scan->first_obstacle));
    if (scan->next < start)
      return (size_t)(start - scan->next);
    scan->next = as_object(load(scan->first_obstacle + 1));
  }
  return (size_t)(cursor - scan->next);
}
