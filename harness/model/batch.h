// The model works on a buffer of accesses at a time, with one tight pass for each job.
#pragma once

#include "collectors/runtime/trace.h"

#include <string.h>

// What would hide a miss from the program, if anything.
enum cover { COVER_EXPOSED, COVER_PREFETCHED, COVER_SEQUENTIAL, COVER_COUNT };

// A pass may read this many entries beyond a batch's count.
enum { BATCH_PADDING = 16 };

// Accesses in program order, each as the number of its line.
struct batch {
  size_t count;
  uint32_t lines[TRACE_CAPACITY + BATCH_PADDING];
  uint8_t covers[TRACE_CAPACITY + BATCH_PADDING];
};

#define NO_LINE UINT32_MAX

// Four numbers at a time, which is SSE2 or NEON. A comparison gives -1 in each lane where it holds.
typedef uint32_t lanes __attribute__((vector_size(16)));
enum { LANE_COUNT = sizeof(lanes) / sizeof(uint32_t) };

ALWAYS_INLINE lanes lanes_load(const uint32_t *numbers) {
  lanes loaded;
  memcpy(&loaded, numbers, sizeof loaded);
  return loaded;
}

ALWAYS_INLINE uint32_t lanes_sum(lanes numbers) {
  return numbers[0] + numbers[1] + numbers[2] + numbers[3];
}
