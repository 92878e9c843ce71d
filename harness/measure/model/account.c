#include "harness/measure/model/account.h"

#include <string.h>

static const char *const figure_names[FIGURE_COUNT] = {"accesses", "l1d_misses", "l2_misses",
                                                       "llc_misses", "dtlb_misses"};
static const char *const region_names[REGION_KIND_COUNT] = {
    [REGION_HEAP] = "heap",   [REGION_FROM_SPACE] = "from_space", [REGION_TO_SPACE] = "to_space",
    [REGION_ROOTS] = "roots", [REGION_WORK_LIST] = "work_list",   [REGION_TABLES] = "tables",
    [REGION_INPUT] = "input",
};
static const char *const step_names[STEP_COUNT] = {
    [STEP_OTHER] = "other", [STEP_MARK] = "mark",     [STEP_SWEEP] = "sweep",
    [STEP_COPY] = "copy",   [STEP_UPDATE] = "update",
};
static const char *const cover_names[COVER_COUNT] = {
    [COVER_EXPOSED] = "exposed",
    [COVER_PREFETCHED] = "prefetched",
    [COVER_SEQUENTIAL] = "sequential",
};

void account_add(struct account *sum, const struct account *part) {
  for (size_t step = 0; step < STEP_COUNT; step++)
    for (size_t figure = 0; figure < FIGURE_COUNT; figure++)
      for (size_t kind = 0; kind < REGION_KIND_COUNT; kind++)
        sum->figures[step][figure][kind] += part->figures[step][figure][kind];
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    for (size_t cover = 0; cover < COVER_COUNT; cover++)
      sum->covers[level][cover] += part->covers[level][cover];
  sum->distances.first_uses += part->distances.first_uses;
  for (size_t point = 0; point < CURVE_POINTS; point++)
    sum->distances.reuses[point] += part->distances.reuses[point];
  sum->strays += part->strays;
}

static void set_count(json_t *object, const char *key, uint64_t count) {
  json_object_set_new(object, key, json_integer((json_int_t)count));
}

static json_t *figures_json(const uint64_t figures[FIGURE_COUNT]) {
  json_t *json = json_object();
  for (size_t figure = 0; figure < FIGURE_COUNT; figure++)
    set_count(json, figure_names[figure], figures[figure]);
  return json;
}

// Leaves out the rows that are all zero.
static json_t *split_json(uint64_t rows[][FIGURE_COUNT], const char *const *names, size_t count) {
  static const uint64_t zeros[FIGURE_COUNT];
  json_t *json = json_object();
  for (size_t i = 0; i < count; i++)
    if (memcmp(rows[i], zeros, sizeof zeros) != 0)
      json_object_set_new(json, names[i], figures_json(rows[i]));
  return json;
}

static json_t *covers_json(const struct account *account) {
  json_t *json = json_object();
  for (size_t cover = 0; cover < COVER_COUNT; cover++) {
    json_t *misses = json_object();
    for (size_t level = 0; level < LEVEL_COUNT; level++)
      set_count(misses, figure_names[FIGURE_L1_MISSES + level], account->covers[level][cover]);
    json_object_set_new(json, cover_names[cover], misses);
  }
  return json;
}

// Each exposed miss costs the latency of the level that serves it.
static uint64_t exposed_latency_cycles(const struct account *account) {
  uint64_t cycles = 0;
  for (size_t level = 0; level < LEVEL_COUNT; level++) {
    uint64_t passed_on = level + 1 < LEVEL_COUNT ? account->covers[level + 1][COVER_EXPOSED] : 0;
    cycles += (account->covers[level][COVER_EXPOSED] - passed_on) * miss_latency_cycles[level];
  }
  return cycles;
}

// Goes on to the last level's size, and beyond it until only first uses miss.
static json_t *curve_json(const struct reuse_histogram *distances,
                          const struct cache_geometry *geometry) {
  uint64_t misses = distances->first_uses;
  for (size_t point = 0; point < CURVE_POINTS; point++)
    misses += distances->reuses[point];
  json_t *curve = json_array();
  for (size_t point = 0; point < CURVE_POINTS; misses -= distances->reuses[point++]) {
    size_t bytes = curve_lines(point) * geometry->line_bytes;
    json_array_append_new(curve, json_pack("[II]", (json_int_t)bytes, (json_int_t)misses));
    if (misses == distances->first_uses && bytes >= geometry->levels[LEVEL_LLC].bytes)
      break;
  }
  return curve;
}

static json_t *unmeasured_json(uint64_t strays) {
  json_t *json = json_object();
  for (size_t figure = FIGURE_L1_MISSES; figure < FIGURE_COUNT; figure++)
    json_object_set_new(json, figure_names[figure], json_null());
  json_object_set_new(json, "reason",
                      json_sprintf("%llu accesses lay outside the memory that the model covers: "
                                   "the arena, up to 2^30 lines of it",
                                   (unsigned long long)strays));
  return json;
}

json_t *account_json(const struct account *account, const struct cache_geometry *geometry,
                     bool with_curve) {
  if (account->strays)
    return unmeasured_json(account->strays);
  uint64_t totals[FIGURE_COUNT] = {0};
  uint64_t by_region[REGION_KIND_COUNT][FIGURE_COUNT] = {0};
  uint64_t by_step[STEP_COUNT][FIGURE_COUNT] = {0};
  for (size_t step = 0; step < STEP_COUNT; step++)
    for (size_t figure = 0; figure < FIGURE_COUNT; figure++)
      for (size_t kind = 0; kind < REGION_KIND_COUNT; kind++) {
        uint64_t count = account->figures[step][figure][kind];
        totals[figure] += count;
        by_region[kind][figure] += count;
        by_step[step][figure] += count;
      }
  json_t *json = figures_json(totals);
  json_object_set_new(json, "by_region", split_json(by_region, region_names, REGION_KIND_COUNT));
  json_object_set_new(json, "by_step", split_json(by_step, step_names, STEP_COUNT));
  json_object_set_new(json, "by_cover", covers_json(account));
  set_count(json, "exposed_latency_cycles", exposed_latency_cycles(account));
  if (with_curve)
    json_object_set_new(json, "curve", curve_json(&account->distances, geometry));
  return json;
}
