#include "harness/measure/model/core/fills.h"

void fills_find_walks(struct fills *fills, const struct selection *tlb_misses,
                      uint32_t first_line) {
  const struct selection *l1_misses = &fills->misses[LEVEL_L1];
  memset(fills->needs_walk, false, sizeof fills->needs_walk);
  bool any = false;
  for (size_t i = 0; i < tlb_misses->batch.count; i++)
    any |= fills->needs_walk[tlb_misses->positions[i]] =
        (tlb_misses->batch.accesses[i] & LINE_MASK) >= first_line;
  size_t walks = 0;
  for (size_t i = 0; any && i < l1_misses->batch.count; i++)
    walks += fills->needs_walk[l1_misses->positions[i]];
  fills->walks = walks;
}

void fills_list(const struct fills *fills, struct fill list[TRACE_CAPACITY + 1]) {
  uint8_t sources[TRACE_CAPACITY]; // by position
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    for (size_t i = 0; i < fills->misses[level].batch.count; i++)
      sources[fills->misses[level].positions[i]] = (uint8_t)level;
  const struct selection *misses = &fills->misses[LEVEL_L1];
  for (size_t i = 0; i < misses->batch.count; i++) {
    uint32_t access = misses->batch.accesses[i], position = misses->positions[i];
    list[i] = (struct fill){access & LINE_MASK, sources[position], fills->needs_walk[position],
                            access & IS_PREFETCH};
  }
  list[misses->batch.count].line = NO_ACCESS;
}
