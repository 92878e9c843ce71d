// What builder, traversals and verifier agree on about an object in a heap, beyond its format.
#pragma once

#include "base/random.h"
#include "workloads/graph.h"

// The header bits that belong to the program.
#define HEADER_SHARED ((word)1 << 8)    // a traversal must remember having been here
#define HEADER_PARITY ((word)1 << 9)    // which it does by flipping this
#define HEADER_PROFILED ((word)1 << 10) // the training traversal has been here
#define HEADER_VERIFIED ((word)1 << 11)
#define HEADER_BARRED ((word)1 << 12) // a traversal turns back here; such an object is shared too

// One word of a raw object's bytes. Those past its length are zero.
static inline word raw_content(uint64_t seed, size_t bytes, size_t index) {
  word content = scramble(seed + index * 0x9e3779b97f4a7c15);
  size_t left = bytes - index * WORD_BYTES;
  return left < WORD_BYTES ? content & (((word)1 << left * 8) - 1) : content;
}

// A checksum step that depends on order and costs two instructions.
static inline uint64_t checksum_add(uint64_t sum, word value) {
  return (sum << 5 | sum >> 59) + value;
}
