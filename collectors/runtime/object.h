// The parts of the object format that only gclab itself uses. The format is described in
// api/gclab/parts/object.h.
#pragma once

#include "base/basics.h"
#include "gclab/parts/object.h"

#define HEADER_TAG GCLAB_HEADER_TAG
#define HEADER_RAW GCLAB_HEADER_RAW
#define HEADER_FREE GCLAB_HEADER_FREE
#define HEADER_WORDS_SHIFT GCLAB_HEADER_WORDS_SHIFT
#define is_object_header gclab_is_object_header

#define HEADER_SPARE ((word)16)           // the collector's to use, as HEADER_MARK is
#define HEADER_PROGRAM ((word)0xffffff00) // the workload's to use; collectors preserve them

#define MAX_OBJECT_WORDS ((size_t)UINT32_MAX)

// `words` counts the header, and is at least 1.
static inline word header_for_gap(size_t words) {
  return header_for_fields(words - 1) | HEADER_RAW | HEADER_FREE;
}

// The header without the bits that collectors and workloads may change.
static inline word header_shape(word header) {
  return header & ~(HEADER_MARK | HEADER_SPARE | HEADER_PROGRAM);
}
