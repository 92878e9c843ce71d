// Chunks of to-space, for a copier that copies to many places at once: one for each lane or thread.
// Runtimes call them local allocation buffers. Room within a chunk needs no atomic instruction.
// Invariant: the chunks that are open at the end may waste half of the spare room, and the tails of
// the others the other half, so to-space cannot overflow.
// Space: at most a 16th of from-space for the last chunks, and a 64th of each of the others.
#pragma once

#include "collectors/spaces/copier.h"

enum { SMALLEST_CHUNK_WORDS = 32 };

// What is left of a chunk. All zeros is none.
struct chunk {
  word *cursor, *end;
};

// Where one thread gets its chunks from.
struct chunk_supply {
  struct evacuation *evacuation; // chunks are cut at its cursor, which the threads share
  size_t threads, open_chunks;   // the second is over all threads
  const word *start;             // of this evacuation's copies
  size_t expected_words, ceiling_words, tail_budget_words, wasted_words;
};

// How many chunks the evacuation can afford to have open at once.
size_t chunks_affordable(const struct evacuation *evacuation);

// Each thread takes a copy of this. `expected_words` is a guess at how much will survive.
struct chunk_supply chunk_supply_begin(struct evacuation *evacuation, size_t threads,
                                       size_t open_chunks, size_t limit_words,
                                       size_t expected_words);
// Once the threads have stopped and their chunks are closed, this books each supply's waste.
void chunk_supply_end(const struct chunk_supply *supply);

ALWAYS_INLINE size_t chunk_room(const struct chunk *chunk) {
  return (size_t)(chunk->end - chunk->cursor);
}

// Room for an object: in the chunk, in a new chunk that replaces it, or outside any chunk.
word *chunk_take(struct chunk_supply *supply, struct chunk *chunk, size_t words);
// Gives up the rest of the chunk, or hands it back if nothing lies beyond.
void chunk_close(struct chunk_supply *supply, struct chunk *chunk);
