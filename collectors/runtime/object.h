// The object format that every collector shares: a header word, then word fields or raw bytes.
//
// A field is null (0), an immediate (low bit set) or a reference (the address of a header). A
// header has its low bit set too, so it passes for an immediate, and an address stored over it,
// such as a forwarding pointer, can be told from it.
//
//   63          32 31        8 7       5 4      3  2     1    0
//   | total words | program's | padding | GC bits | free | raw | 1 |
#pragma once

#include "base/basics.h"

typedef uint64_t word;
_Static_assert(sizeof(void *) == sizeof(word), "gclab needs a 64-bit target");

#define WORD_BYTES sizeof(word)

#define HEADER_TAG ((word)1)
#define HEADER_RAW ((word)2)
#define HEADER_FREE ((word)4)   // no object, but a gap that a walk of the heap must step over
#define HEADER_MARK ((word)8)   // the collector's to use; clear in a new object
#define HEADER_SPARE ((word)16) // likewise
#define HEADER_PROGRAM ((word)0xffffff00) // the workload's to use; collectors preserve them

enum { HEADER_PADDING_SHIFT = 5, HEADER_WORDS_SHIFT = 32 };
#define MAX_OBJECT_WORDS ((size_t)UINT32_MAX)

static inline word header_for_fields(size_t fields) {
  return (word)(fields + 1) << HEADER_WORDS_SHIFT | HEADER_TAG;
}

static inline word header_for_bytes(size_t bytes) {
  word padding = -bytes % WORD_BYTES;
  return header_for_fields(divide_up(bytes, WORD_BYTES)) | padding << HEADER_PADDING_SHIFT |
         HEADER_RAW;
}

// `words` counts the header, and is at least 1.
static inline word header_for_gap(size_t words) {
  return header_for_fields(words - 1) | HEADER_RAW | HEADER_FREE;
}

// False once an address has been stored in the header's place.
static inline bool is_header(word first_word) {
  return first_word & HEADER_TAG;
}

// True for the header of an object, and false for an address or the header of a gap.
static inline bool is_object_header(word first_word) {
  return (first_word & (HEADER_TAG | HEADER_FREE)) == HEADER_TAG;
}

// The object's size, header included.
static inline size_t header_words(word header) {
  return header >> HEADER_WORDS_SHIFT;
}

static inline bool header_is_raw(word header) {
  return header & HEADER_RAW;
}

// The words after the header that may hold references: none in a raw object.
static inline size_t header_fields(word header) {
  return header_is_raw(header) ? 0 : header_words(header) - 1;
}

// The header without the bits that collectors and workloads may change.
static inline word header_shape(word header) {
  return header & ~(HEADER_MARK | HEADER_SPARE | HEADER_PROGRAM);
}

static inline bool is_reference(word value) {
  return value != 0 && !(value & 1);
}

// Whether `value` refers to one of the `words` words from `start`. The rotation moves a tag bit to
// the top, so one comparison rejects null, immediates and references to elsewhere.
static inline bool refers_into(word value, const word *start, size_t words) {
  word offset = value - (word)start;
  return (offset >> 3 | offset << 61) < words;
}

static inline word *as_object(word reference) {
  return (word *)reference;
}

static inline word as_reference(const word *object) {
  return (word)object;
}

// Immediates have 63 bits.
static inline word as_immediate(int64_t number) {
  return (word)number << 1 | 1;
}

static inline int64_t as_number(word immediate) {
  return (int64_t)immediate >> 1;
}
