#include "collectors/spaces/chunks.h"

#include <stdatomic.h>

enum {
  LAST_CHUNKS_SHARE = 16, // of from-space: the most that the last chunks may waste
  TAIL_SHARE = 64,        // of a chunk: the most that is given up because an object does not fit
};

static size_t last_chunks_budget(const struct evacuation *evacuation) {
  return size_min(evacuation->spare_words / 2, evacuation->from_words / LAST_CHUNKS_SHARE);
}

size_t chunks_affordable(const struct evacuation *evacuation) {
  return last_chunks_budget(evacuation) / SMALLEST_CHUNK_WORDS;
}

struct chunk_supply chunk_supply_begin(struct evacuation *evacuation, size_t threads,
                                       size_t open_chunks, size_t limit_words,
                                       size_t expected_words) {
  ASSERT(open_chunks <= chunks_affordable(evacuation));
  return (struct chunk_supply){
      .evacuation = evacuation,
      .threads = threads,
      .open_chunks = open_chunks,
      .start = evacuation->cursor,
      .expected_words = expected_words,
      .ceiling_words = size_min(limit_words, last_chunks_budget(evacuation) / open_chunks),
      .tail_budget_words = evacuation->spare_words / 2 / threads};
}

void chunk_supply_end(const struct chunk_supply *supply) {
  evacuation_waste(supply->evacuation, supply->wasted_words);
}

static _Atomic word *shared_cursor(const struct chunk_supply *supply) {
  return (_Atomic word *)&supply->evacuation->cursor;
}

// What survived the last time, or what has been taken so far if that is more.
static size_t likely_survivor_words(const struct chunk_supply *supply) {
  const word *cursor = as_object(atomic_load(shared_cursor(supply)));
  return size_max(supply->expected_words, (size_t)(cursor - supply->start));
}

static word *cut(const struct chunk_supply *supply, size_t words) {
  return supply->threads == 1
             ? evacuation_take(supply->evacuation, words)
             : as_object(atomic_fetch_add(shared_cursor(supply), words * WORD_BYTES));
}

static void try_to_hand_back(const struct chunk_supply *supply, struct chunk *chunk) {
  word end = as_reference(chunk->end);
  if (atomic_load(shared_cursor(supply)) != end)
    return;
  if (supply->threads == 1)
    supply->evacuation->cursor = chunk->cursor;
  else if (!atomic_compare_exchange_strong(shared_cursor(supply), &end, (word)chunk->cursor))
    return;
  chunk->end = chunk->cursor;
}

void chunk_close(struct chunk_supply *supply, struct chunk *chunk) {
  try_to_hand_back(supply, chunk);
  supply->wasted_words += chunk_room(chunk);
  *chunk = (struct chunk){0};
}

// Chunks are sized by the survivors, so that a few of them do not get large chunks.
static bool try_to_replace(struct chunk_supply *supply, struct chunk *chunk, size_t needed_words) {
  size_t share = likely_survivor_words(supply) / LAST_CHUNKS_SHARE / supply->open_chunks;
  size_t words = size_min(size_max(share, SMALLEST_CHUNK_WORDS), supply->ceiling_words);
  if (needed_words > words)
    return false;
  try_to_hand_back(supply, chunk);
  size_t tail = chunk_room(chunk);
  if (tail > words / TAIL_SHARE || tail > supply->tail_budget_words)
    return false;
  supply->tail_budget_words -= tail;
  supply->wasted_words += tail;
  chunk->cursor = cut(supply, words);
  chunk->end = chunk->cursor + words;
  return true;
}

word *chunk_take(struct chunk_supply *supply, struct chunk *chunk, size_t words) {
  if (words > chunk_room(chunk) && !try_to_replace(supply, chunk, words))
    return cut(supply, words);
  chunk->cursor += words;
  return chunk->cursor - words;
}
