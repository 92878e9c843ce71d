// Allocation from a bitmap of the words in use (Bremner, 2024). Each byte of the bitmap describes a
// block of eight words. For each of the 256 patterns, a table gives the longest gap and the number
// of free words at either end. So the search takes a block in one step, and a gap may span any
// number of blocks.
#include "collectors/spaces/gaps.h"

enum { BLOCK_WORDS = 8, PATTERNS = 256 };
enum { LEADING = 0, TRAILING = PATTERNS, LONGEST = 2 * PATTERNS, PATTERN_BYTES = 3 * PATTERNS };

static bool prepare(struct gap_space *space, size_t most_words) {
  uint8_t *patterns = heap_take(space->heap, PATTERN_BYTES, REGION_TABLES);
  for (unsigned pattern = 0; patterns && pattern < PATTERNS; pattern++) {
    uint8_t run = 0;
    for (unsigned bit = 0; bit < BLOCK_WORDS; bit++) {
      run = pattern >> bit & 1 ? 0 : (uint8_t)(run + 1);
      if (run == bit + 1)
        patterns[LEADING + pattern] = run;
      if (run > patterns[LONGEST + pattern])
        patterns[LONGEST + pattern] = run;
    }
    patterns[TRAILING + pattern] = run;
  }
  space->patterns = patterns;
  space->table = heap_take(space->heap, bitmap_bytes(most_words), REGION_TABLES);
  return patterns && space->table;
}

static size_t table_bytes(size_t used_words) {
  return PATTERN_BYTES + bitmap_bytes(used_words);
}

static void note(struct gap_space *space, word *start, size_t words, bool is_gap) {
  bitmap_fill(space->table, (size_t)(start - space->start), words, !is_gap);
}

// The start of the first run of `words` clear bits at or after `first`, or `end`. The bit before
// `end` is set, so that no run crosses it.
static size_t find_gap(const struct gap_space *space, size_t first, size_t end, size_t words) {
  size_t run = 0;
  for (size_t at = first - first % BLOCK_WORDS; at < end; at += BLOCK_WORDS) {
    word bits = load_bits(space->table + at / WORD_BITS);
    if (at % WORD_BITS == 0 && bits == ~(word)0) {
      at += WORD_BITS - BLOCK_WORDS;
      run = 0;
      continue;
    }
    unsigned pattern =
        (uint8_t)(bits >> at % WORD_BITS) | (at < first ? (1U << (first - at)) - 1 : 0);
    if (run + load_byte(space->patterns + LEADING + pattern) >= words)
      return at - run;
    if (load_byte(space->patterns + LONGEST + pattern) >= words) {
      while (pattern & ((1U << words) - 1))
        pattern >>= 1, at++;
      return size_min(at, end);
    }
    run = load_byte(space->patterns + TRAILING + pattern) + (pattern == 0 ? run : 0);
  }
  return end;
}

static word *take(struct gap_space *space, size_t words) {
  word **rover = &space->rovers[rover_for(words)];
  size_t end = (size_t)(space->swept - space->start);
  size_t at =
      find_gap(space, *rover ? (size_t)(*rover - space->start) : 0, end, rover_least_words(words));
  *rover = space->start + at;
  if (words > rover_least_words(words))
    at = find_gap(space, at, end, words);
  if (at >= end)
    return NULL;
  bitmap_fill(space->table, at, words, true);
  gap_split(space->start + at, words);
  return space->start + at;
}

const struct gap_finder bitmap_finder = {
    .prepare = prepare, .table_bytes = table_bytes, .note = note, .take = take};
