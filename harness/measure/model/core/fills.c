#include "harness/measure/model/core/fills.h"

void fills_flag_walks(struct access_batch *accesses, const struct access_batch *tlb_misses,
                      uint32_t first_line) {
  uint32_t *access = accesses->accesses;
  for (size_t i = 0; i < tlb_misses->count; i++, access++) {
    while (*access != tlb_misses->accesses[i]) // see is_next_miss
      access++;
    *access |= (*access & LINE_MASK) >= first_line ? NEEDS_WALK : 0;
  }
}

void fills_list(const struct access_batch misses[LEVEL_COUNT], struct fills *fills) {
  size_t count = misses[LEVEL_L1].count, next_in_l2 = 0, next_in_llc = 0, walks = 0;
  size_t counts[2][SOURCE_COUNT] = {0}; // demanded, and prefetched
  for (size_t i = 0; i < count; i++) {
    uint32_t access = misses[LEVEL_L1].accesses[i], line = access & LINE_MASK;
    bool misses_l2 = is_next_miss(&misses[LEVEL_L2], next_in_l2, line);
    bool misses_llc = misses_l2 & is_next_miss(&misses[LEVEL_LLC], next_in_llc, line);
    next_in_l2 += misses_l2;
    next_in_llc += misses_llc;
    struct fill fill = {line, (uint8_t)(misses_l2 + misses_llc), access & NEEDS_WALK,
                        access & IS_PREFETCH};
    fills->items[i] = fill;
    counts[fill.is_prefetch][fill.source]++;
    walks += fill.needs_walk;
  }
  fills->items[count].line = NO_ACCESS;
  memcpy(fills->demanded, counts[false], sizeof fills->demanded);
  memcpy(fills->prefetched, counts[true], sizeof fills->prefetched);
  fills->walks = walks;
}
