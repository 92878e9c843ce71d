#include "harness/measure/model/core/fills.h"

void core_tlb_create(struct core_tlb *tlb, const struct cache_geometry *geometry,
                     const struct numbering *numbering, bool huge_pages) {
  cache_create(&tlb->cache, geometry->tlb_entries, geometry->tlb_ways, 1);
  tlb->lower_lines = numbering->lower_lines;
  size_t lower_page_bytes = huge_pages ? HUGE_PAGE_BYTES : geometry->page_bytes;
  tlb->shifts[0] = (unsigned)__builtin_ctzll(lower_page_bytes) - numbering->line_shift;
  tlb->shifts[1] = (unsigned)__builtin_ctzll(geometry->page_bytes) - numbering->line_shift;
}

// The upper part's pages are no larger than the lower part's, so their numbers never meet.
static bool needs_walk(struct core_tlb *tlb, uint32_t line) {
  uint32_t page = line >> tlb->shifts[line >= tlb->lower_lines];
  return cache_use_way_by_way(cache_set(&tlb->cache, page), tlb->cache.ways, page);
}

void fills_list(const struct access_batch misses[LEVEL_COUNT], struct core_tlb *tlb,
                struct fills *fills) {
  size_t count = misses[LEVEL_L1].count, next_in_l2 = 0, next_in_llc = 0, walks = 0;
  for (size_t i = 0; i < count; i++) {
    uint32_t line = misses[LEVEL_L1].accesses[i] & LINE_MASK;
    bool misses_l2 = is_next_miss(&misses[LEVEL_L2], next_in_l2, line);
    bool misses_llc = misses_l2 & is_next_miss(&misses[LEVEL_LLC], next_in_llc, line);
    next_in_l2 += misses_l2;
    next_in_llc += misses_llc;
    fills->items[i] = (struct fill){line, (uint8_t)(misses_l2 + misses_llc), needs_walk(tlb, line)};
    walks += fills->items[i].needs_walk;
  }
  fills->items[count].line = NO_ACCESS;
  fills->by_source[FROM_L2] = count - next_in_l2;
  fills->by_source[FROM_LLC] = next_in_l2 - next_in_llc;
  fills->by_source[FROM_MEMORY] = next_in_llc;
  fills->walks = walks;
}
