// The object format that every collector shares: a header word, then word fields or raw bytes.
//
// A field is null (0), an immediate (low bit set) or a reference (the address of a header). A
// header has its low bit set too, so it passes for an immediate, and an address stored over it,
// such as a forwarding pointer, can be told from it.
//
//   63          32 31        8 7       5 4      3  2     1    0
//   | total words | program's | padding | GC bits | free | raw | 1 |
#pragma once

#include "gclab/parts/basics.h"

typedef uint64_t word;
_Static_assert(sizeof(void *) == sizeof(word), "gclab needs a 64-bit target");

#define WORD_BYTES sizeof(word)

#define GCLAB_HEADER_TAG ((word)1)
#define GCLAB_HEADER_RAW ((word)2)
#define GCLAB_HEADER_FREE ((word)4) // no object, but a gap that a walk of the heap must step over
#define HEADER_MARK ((word)8)       // the collector's to use; clear in a new object

enum { GCLAB_HEADER_PADDING_SHIFT = 5, GCLAB_HEADER_WORDS_SHIFT = 32 };

static inline word header_for_fields(size_t fields) {
  return (word)(fields + 1) << GCLAB_HEADER_WORDS_SHIFT | GCLAB_HEADER_TAG;
}

static inline word header_for_bytes(size_t bytes) {
  word padding = -bytes % WORD_BYTES;
  return header_for_fields((bytes + padding) / WORD_BYTES) | padding << GCLAB_HEADER_PADDING_SHIFT |
         GCLAB_HEADER_RAW;
}

// False once an address has been stored in the header's place.
static inline bool is_header(word first_word) {
  return first_word & GCLAB_HEADER_TAG;
}

// True for the header of an object, and false for an address or the header of a gap.
static inline bool gclab_is_object_header(word first_word) {
  return (first_word & (GCLAB_HEADER_TAG | GCLAB_HEADER_FREE)) == GCLAB_HEADER_TAG;
}

// The object's size, header included.
static inline size_t header_words(word header) {
  return header >> GCLAB_HEADER_WORDS_SHIFT;
}

static inline bool header_is_raw(word header) {
  return header & GCLAB_HEADER_RAW;
}

// The words after the header that may hold references: none in a raw object.
static inline size_t header_fields(word header) {
  return header_is_raw(header) ? 0 : header_words(header) - 1;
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
