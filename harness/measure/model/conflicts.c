// The shadow keeps its lines in a ring, in the order of their last use. The oldest place comes just
// before the newest, so a miss only has to turn the ring by one place.
#include "harness/measure/model/conflicts.h"

#include <stdlib.h>

struct place {
  uint32_t line, newer, older;
};

struct shadow_cache {
  struct numbering numbering;
  struct place *places;
  uint32_t place_count, newest;
  uint32_t *last_place; // by line, without the gap; another line may have taken the place since
};

struct shadow_cache *shadow_cache_create(size_t lines, const struct numbering *numbering) {
  struct shadow_cache *shadow = memory_zeroed(1, sizeof *shadow);
  shadow->numbering = *numbering;
  shadow->place_count = (uint32_t)size_min(lines, numbering->all_lines);
  shadow->places = memory_zeroed(shadow->place_count, sizeof *shadow->places);
  shadow->last_place = memory_zeroed(numbering->all_lines, sizeof *shadow->last_place);
  shadow_cache_empty(shadow);
  return shadow;
}

void shadow_cache_destroy(struct shadow_cache *shadow) {
  free(shadow->places);
  free(shadow->last_place);
  free(shadow);
}

void shadow_cache_empty(struct shadow_cache *shadow) {
  uint32_t count = shadow->place_count;
  for (uint32_t i = 0; i < count; i++)
    shadow->places[i] = (struct place){NO_ACCESS, (i + 1) % count, (i + count - 1) % count};
}

ALWAYS_INLINE uint32_t *last_place_of(const struct shadow_cache *shadow, uint32_t line) {
  return shadow->last_place + line_without_gap(&shadow->numbering, line);
}

// Makes the line the newest, and tells if it was there.
ALWAYS_INLINE bool use_line(struct shadow_cache *shadow, uint32_t line) {
  struct place *places = shadow->places;
  uint32_t *last_place = last_place_of(shadow, line);
  uint32_t found = *last_place, newest = shadow->newest, oldest = places[newest].newer;
  if (places[found].line != line) {
    places[oldest].line = line;
    shadow->newest = *last_place = oldest;
    return false;
  }
  if (found != newest && found != oldest) {
    places[places[found].newer].older = places[found].older;
    places[places[found].older].newer = places[found].newer;
    places[found] = (struct place){line, .newer = oldest, .older = newest};
    places[newest].newer = places[oldest].older = found;
  }
  shadow->newest = found;
  return true;
}

size_t shadow_cache_count_conflicts(struct shadow_cache *shared,
                                    const struct access_batch *accesses,
                                    const struct access_batch *misses) {
  struct shadow_cache shadow = *shared; // a local copy stays in registers
  for (size_t i = 0; i < misses->count; i++)
    __builtin_prefetch(last_place_of(&shadow, misses->accesses[i] & LINE_MASK));
  size_t conflicts = 0, next_miss = 0;
  for (size_t i = 0; i < accesses->count; i++) {
    uint32_t line = accesses->accesses[i] & LINE_MASK;
    bool missed = is_next_miss(misses, next_miss, line);
    conflicts += use_line(&shadow, line) & missed;
    next_miss += missed;
  }
  shared->newest = shadow.newest;
  return conflicts;
}
