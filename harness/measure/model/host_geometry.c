#include "harness/measure/model/geometry.h"

#include "harness/measure/machine/machine.h"

#define CURE "; name a preset, or give the sizes as in l1=32K/8,l2=1M/16,llc=8M/16"

// A virtual machine often reports the whole socket's last level as that of its few cores.
static const struct {
  size_t least_bytes, most_bytes_for_each_core;
} plausible[LEVEL_COUNT] = {
    {8 * KIB, 256 * KIB},
    {64 * KIB, 32 * MIB},
    {512 * KIB, 64 * MIB},
};

static bool read_level(const struct reported_caches *caches, size_t level,
                       struct cache_geometry *geometry, struct error *error) {
  if (level >= caches->levels)
    return FAIL(error, "this machine reports no L%zu cache" CURE, level + 1);
  const struct reported_cache *cache = &caches->level[level];
  size_t bytes = cache->bytes, line_bytes = cache->line_bytes, cores = cache->cores;
  if (bytes < plausible[level].least_bytes ||
      bytes / cores > plausible[level].most_bytes_for_each_core)
    return FAIL(error,
                "this machine reports an L%zu of %s for %zu core%s, which is implausible" CURE,
                level + 1, size_as_text(bytes), cores, cores == 1 ? "" : "s");
  if (cache->ways == 0)
    return FAIL(error, "this machine does not report the ways of its L%zu" CURE, level + 1);
  if (level == LEVEL_L1)
    geometry->line_bytes = line_bytes;
  if (geometry->line_bytes < 32 || geometry->line_bytes > 256 ||
      (geometry->line_bytes & (geometry->line_bytes - 1)))
    return FAIL(error, "this machine reports lines of %zu bytes, which is implausible" CURE,
                line_bytes);
  geometry->levels[level] = (struct level_geometry){bytes, (size_t)cache->ways};
  return true;
}

bool host_geometry_read(struct cache_geometry *geometry, struct error *error) {
  struct reported_caches caches = processor_caches(machine_measuring_cpu());
  bool read = true;
  for (size_t level = 0; read && level < LEVEL_COUNT; level++)
    read = read_level(&caches, level, geometry, error);
  geometry->name = "host";
  return read;
}
