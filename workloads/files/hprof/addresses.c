#include "workloads/files/hprof/addresses.h"

#include <stdlib.h>

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, FEW_OBJECTS = 32 };

static inline void swap(uint64_t *addresses, struct graph_object *objects, size_t a, size_t b) {
  uint64_t address = addresses[a];
  struct graph_object object = objects[a];
  addresses[a] = addresses[b];
  objects[a] = objects[b];
  addresses[b] = address;
  objects[b] = object;
}

static unsigned bit_length(uint64_t value) {
  return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

static void insertion_sort(uint64_t *addresses, struct graph_object *objects, size_t count) {
  for (size_t i = 1; i < count; i++)
    for (size_t j = i; j > 0 && addresses[j - 1] > addresses[j]; j--)
      swap(addresses, objects, j - 1, j);
}

// McIlroy, Bostic and McIlroy's American flag sort: a radix sort that needs no second array, which
// would take a dump of small objects past twice its size in memory.
static void radix_sort(uint64_t *addresses, struct graph_object *objects, size_t count) {
  if (count <= FEW_OBJECTS) {
    insertion_sort(addresses, objects, count);
    return;
  }
  uint64_t differing_bits = 0;
  bool sorted = true;
  for (size_t i = 1; i < count; i++) {
    differing_bits |= addresses[i] ^ addresses[0];
    sorted &= addresses[i - 1] <= addresses[i];
  }
  if (sorted)
    return;
  size_t shift = size_max(bit_length(differing_bits), DIGIT_BITS) - DIGIT_BITS;
  size_t next[DIGITS], end[DIGITS] = {0};
  for (size_t i = 0; i < count; i++)
    end[(addresses[i] >> shift) % DIGITS]++;
  for (size_t digit = 0, start = 0; digit < DIGITS; start = end[digit++]) {
    next[digit] = start;
    end[digit] += start;
  }
  for (size_t digit = 0, start = 0; digit < DIGITS; start = end[digit++]) {
    while (next[digit] < end[digit]) {
      size_t place = next[digit], home = next[(addresses[place] >> shift) % DIGITS]++;
      __builtin_prefetch(&addresses[size_min(home + 8, count)]);
      __builtin_prefetch(&objects[size_min(home + 4, count)]);
      if (home != place)
        swap(addresses, objects, place, home);
    }
    radix_sort(addresses + start, objects + start, end[digit] - start);
  }
}

uint64_t sort_by_address(struct graph *graph, uint64_t *addresses) {
  radix_sort(addresses, graph->objects, graph->object_count);
  for (size_t i = 1; i < graph->object_count; i++)
    if (addresses[i - 1] == addresses[i])
      return addresses[i];
  return 0;
}

// A heap is a few dense regions that lie far apart. Each is cut into equal slices of a few objects,
// so that finding an address takes one look at a table and a short binary search.
enum { MAX_REGIONS = 64, OBJECTS_PER_SLICE = 4 };

struct region {
  uint64_t first_address, last_address;
  unsigned shift;
  uint32_t *slices; // the first object in or after each, and then the region's end
};

struct address_index {
  const uint64_t *addresses;
  struct region regions[MAX_REGIONS];
  size_t region_count;
};

static struct region region_create(const uint64_t *addresses, size_t first, size_t end) {
  struct region region = {addresses[first], addresses[end - 1]};
  uint64_t span = region.last_address - region.first_address;
  region.shift = bit_length(span / ((end - first) / OBJECTS_PER_SLICE + 2));
  size_t slice_count = (span >> region.shift) + 1;
  region.slices = memory_resize(NULL, slice_count + 1, sizeof *region.slices);
  for (size_t slice = 0, object = first; slice <= slice_count; slice++) {
    while (object < end && (addresses[object] - region.first_address) >> region.shift < slice)
      object++;
    region.slices[slice] = (uint32_t)object;
  }
  return region;
}

struct address_index *address_index_create(const uint64_t *addresses, size_t count) {
  struct address_index *index = memory_zeroed(1, sizeof *index);
  index->addresses = addresses;
  uint64_t widest_gap = (addresses[count - 1] - addresses[0]) / MAX_REGIONS; // inside a region
  for (size_t first = 0, end = 1; end <= count; end++)
    if (end == count || addresses[end] - addresses[end - 1] > widest_gap) {
      index->regions[index->region_count++] = region_create(addresses, first, end);
      first = end;
    }
  return index;
}

void address_index_destroy(struct address_index *index) {
  for (size_t i = 0; i < index->region_count; i++)
    free(index->regions[i].slices);
  free(index);
}

// NULL if the address is outside every region.
static inline const uint32_t *find_slice(const struct address_index *index, uint64_t address) {
  const struct region *region = index->regions, *last = region + index->region_count - 1;
  while (region < last && address > region->last_address)
    region++;
  if (address < region->first_address || address > region->last_address)
    return NULL;
  return &region->slices[(address - region->first_address) >> region->shift];
}

static inline word find_link(const uint64_t *addresses, const uint32_t *slice, uint64_t address) {
  size_t first = slice[0];
  for (size_t count = slice[1] - first; count > 1; count -= count / 2)
    first += addresses[first + count / 2] <= address ? count / 2 : 0;
  return addresses[first] == address ? link_to(first) : 0;
}

// Each step is taken for a whole batch before the next, so that the cache misses overlap.
size_t link_addresses(const struct address_index *index, word *words, size_t count) {
  enum { BATCH = 64 };
  size_t missing = 0;
  for (size_t done = 0; done < count; done += BATCH) {
    word *batch = words + done;
    size_t batch_count = size_min(count - done, BATCH);
    const uint32_t *slices[BATCH];
    for (size_t i = 0; i < batch_count; i++) {
      slices[i] = find_slice(index, batch[i]);
      if (slices[i])
        __builtin_prefetch(slices[i]);
    }
    for (size_t i = 0; i < batch_count; i++)
      if (slices[i]) {
        __builtin_prefetch(&index->addresses[slices[i][0]]);
        __builtin_prefetch(&index->addresses[slices[i][1]]);
      }
    for (size_t i = 0; i < batch_count; i++) {
      word link = slices[i] ? find_link(index->addresses, slices[i], batch[i]) : 0;
      missing += batch[i] && !link;
      batch[i] = link;
    }
  }
  return missing;
}
