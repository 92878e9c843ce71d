#include "harness/measure/model/geometry.h"

#include "harness/measure/machine/machine.h"

#include <hwloc.h>

#define CURE "; name a preset, or give the sizes as in l1=32K/8,l2=1M/16,llc=8M/16"

// A virtual machine often reports the whole socket's last level as that of its few cores.
static const struct {
  hwloc_obj_type_t type;
  size_t least_bytes, most_bytes_for_each_core;
} plausible[LEVEL_COUNT] = {
    {HWLOC_OBJ_L1CACHE, 8 * KIB, 256 * KIB},
    {HWLOC_OBJ_L2CACHE, 64 * KIB, 32 * MIB},
    {HWLOC_OBJ_L3CACHE, 512 * KIB, 64 * MIB},
};

static bool read_level(hwloc_topology_t topology, hwloc_obj_t cpu, size_t level,
                       struct cache_geometry *geometry, struct error *error) {
  hwloc_obj_t cache = hwloc_get_ancestor_obj_by_type(topology, plausible[level].type, cpu);
  if (!cache)
    return FAIL(error, "this machine reports no L%zu cache" CURE, level + 1);
  size_t bytes = cache->attr->cache.size, line_bytes = cache->attr->cache.linesize;
  int ways = cache->attr->cache.associativity;
  int core_count = hwloc_get_nbobjs_inside_cpuset_by_type(topology, cache->cpuset, HWLOC_OBJ_CORE);
  size_t cores = core_count > 0 ? (size_t)core_count : 1;
  if (bytes < plausible[level].least_bytes ||
      bytes / cores > plausible[level].most_bytes_for_each_core)
    return FAIL(error,
                "this machine reports an L%zu of %s for %zu core%s, which is implausible" CURE,
                level + 1, size_as_text(bytes), cores, cores == 1 ? "" : "s");
  if (ways <= 0)
    return FAIL(error, "this machine does not report the ways of its L%zu" CURE, level + 1);
  if (level == LEVEL_L1)
    geometry->line_bytes = line_bytes;
  if (geometry->line_bytes < 32 || geometry->line_bytes > 256 ||
      (geometry->line_bytes & (geometry->line_bytes - 1)))
    return FAIL(error, "this machine reports lines of %zu bytes, which is implausible" CURE,
                line_bytes);
  geometry->levels[level] = (struct level_geometry){bytes, (size_t)ways};
  return true;
}

bool host_geometry_read(struct cache_geometry *geometry, struct error *error) {
  hwloc_topology_t topology = NULL;
  if (hwloc_topology_init(&topology) != 0)
    return FAIL(error, "hwloc cannot start" CURE);
  // Cores that a container forbids still share the caches.
  hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED);
  int measuring_cpu = 0, spare_cpu = 0;
  machine_choose_cpus(&measuring_cpu, &spare_cpu);
  hwloc_obj_t cpu = NULL;
  if (hwloc_topology_load(topology) == 0) {
    cpu = hwloc_get_pu_obj_by_os_index(topology, (unsigned)measuring_cpu);
    if (!cpu)
      cpu = hwloc_get_obj_by_type(topology, HWLOC_OBJ_PU, 0);
  }
  bool read = cpu || FAIL(error, "hwloc cannot describe this machine" CURE);
  for (size_t level = 0; read && level < LEVEL_COUNT; level++)
    read = read_level(topology, cpu, level, geometry, error);
  hwloc_topology_destroy(topology);
  geometry->name = "host";
  return read;
}
