#include "harness/measure/model/geometry.h"

enum { MOST_WAYS = 1024, MOST_TLB_ENTRIES = 1 << 20 };

// The TLB is the second-level one, whose misses are page walks.
static const struct cache_geometry presets[] = {
    {"reference", 64, {{32 * KIB, 8}, {1 * MIB, 16}, {8 * MIB, 16}}, 1536, 12, 4 * KIB},
    {"skylake", 64, {{32 * KIB, 8}, {256 * KIB, 4}, {8 * MIB, 16}}, 1536, 12, 4 * KIB},
    {"alder-lake", 64, {{48 * KIB, 12}, {1280 * KIB, 10}, {30 * MIB, 12}}, 2048, 16, 4 * KIB},
    {"zen3", 64, {{32 * KIB, 8}, {512 * KIB, 8}, {32 * MIB, 16}}, 2048, 8, 4 * KIB},
    {"zen5", 64, {{48 * KIB, 12}, {1 * MIB, 16}, {32 * MIB, 16}}, 4096, 16, 4 * KIB},
    {"graviton2", 64, {{64 * KIB, 4}, {1 * MIB, 8}, {32 * MIB, 16}}, 1280, 5, 4 * KIB},
};

// The levels come first, in the order of enum cache_level, and the core's parts come last.
enum part {
  PART_TLB = LEVEL_COUNT,
  PART_LINE,
  PART_PAGE,
  FIRST_CORE_PART,
  PART_COUNT = FIRST_CORE_PART + CORE_PART_COUNT
};
static const char *const part_names[FIRST_CORE_PART] = {"l1", "l2", "llc", "dtlb", "line", "page"};

static bool parse_preset(const char *text, struct cache_geometry *geometry, struct error *error) {
  const char *names[COUNT_OF(presets) + 2] = {[COUNT_OF(presets)] = "host"};
  for (size_t i = 0; i < COUNT_OF(presets); i++)
    names[i] = presets[i].name;
  size_t index = 0;
  if (!parse_name(text, names, "preset", &index, error))
    return false;
  if (index == COUNT_OF(presets)) {
    geometry->core_origin.open = core_parts_measurable();
    return host_geometry_read(geometry, error);
  }
  *geometry = presets[index];
  geometry->core = reference_core();
  return true;
}

static bool parse_power_of_two(const char *text, size_t minimum, size_t maximum, size_t *bytes,
                               struct error *error) {
  if (!parse_size(text, minimum, maximum, bytes, error))
    return false;
  return (*bytes & (*bytes - 1)) == 0 || FAIL(error, "'%.80s' is not a power of two", text);
}

static bool parse_capacity_and_ways(const char *text, bool is_tlb, size_t *capacity, size_t *ways,
                                    struct error *error) {
  struct texts halves = split_text(text, '/');
  if (halves.count != 2)
    return FAIL(error, "write it as %s",
                is_tlb ? "entries/ways, like 1536/12" : "size/ways, like 1M/16");
  return parse_integer(halves.items[1], 1, MOST_WAYS, ways, error) &&
         (is_tlb ? parse_integer(halves.items[0], 1, MOST_TLB_ENTRIES, capacity, error)
                 : parse_size(halves.items[0], 32, 4 * GIB, capacity, error));
}

static bool parse_value(size_t part, const char *text, struct cache_geometry *geometry,
                        struct error *error) {
  if (part >= FIRST_CORE_PART)
    return core_part_parse((enum core_part)(part - FIRST_CORE_PART), text, &geometry->core,
                           &geometry->core_origin, error);
  geometry->name = "custom";
  switch (part) {
  case PART_LINE:
    return parse_power_of_two(text, 32, 256, &geometry->line_bytes, error);
  case PART_PAGE:
    return parse_power_of_two(text, 4 * KIB, 2 * MIB, &geometry->page_bytes, error);
  case PART_TLB:
    return parse_capacity_and_ways(text, true, &geometry->tlb_entries, &geometry->tlb_ways, error);
  default:
    return parse_capacity_and_ways(text, false, &geometry->levels[part].bytes,
                                   &geometry->levels[part].ways, error);
  }
}

static bool parse_part(const char *text, bool given[PART_COUNT], struct cache_geometry *geometry,
                       struct error *error) {
  const char *names[PART_COUNT + 1] = {0};
  for (size_t i = 0; i < PART_COUNT; i++)
    names[i] = i < FIRST_CORE_PART ? part_names[i] : core_parts[i - FIRST_CORE_PART].name;
  struct texts halves = split_text(text, '=');
  size_t part = 0;
  if (halves.count != 2)
    return FAIL(error, "'%.80s' is not a part like l2=1M/16", text);
  if (!parse_name(halves.items[0], names, "part", &part, error))
    return false;
  if (given[part])
    return FAIL(error, "%s: given twice", names[part]);
  given[part] = true;
  return parse_value(part, halves.items[1], geometry, error) || FAIL_IN(error, "%s", names[part]);
}

static bool check(const struct cache_geometry *geometry, struct error *error) {
  for (size_t i = 0; i < LEVEL_COUNT; i++) {
    const struct level_geometry *level = &geometry->levels[i];
    size_t set_bytes = level->ways * geometry->line_bytes;
    if (level->bytes % set_bytes)
      return FAIL(error, "%s: %s is not a whole number of sets of %zu lines of %zu bytes; %s is",
                  part_names[i], size_as_text(level->bytes), level->ways, geometry->line_bytes,
                  size_as_text(round_up(level->bytes, set_bytes)));
    if (i > 0 && level->bytes < level[-1].bytes)
      return FAIL(error, "%s (%s) is smaller than %s (%s); give both", part_names[i],
                  size_as_text(level->bytes), part_names[i - 1], size_as_text(level[-1].bytes));
  }
  if (geometry->tlb_entries % geometry->tlb_ways)
    return FAIL(error, "dtlb: %zu entries are not a whole number of sets of %zu ways",
                geometry->tlb_entries, geometry->tlb_ways);
  return core_check(&geometry->core, &geometry->core_origin, error);
}

bool cache_geometry_parse(const char *spec, struct cache_geometry *geometry, struct error *error) {
  *geometry = presets[0];
  geometry->core = reference_core();
  if (!spec)
    return true;
  struct texts parts = split_text(spec, ',');
  bool given[PART_COUNT] = {false}, parsed = true;
  for (size_t i = 0; parsed && i < parts.count; i++)
    parsed = i == 0 && !strchr(parts.items[i], '=')
                 ? parse_preset(parts.items[i], geometry, error)
                 : parse_part(parts.items[i], given, geometry, error);
  return (parsed && check(geometry, error)) || FAIL_IN(error, "'%.120s'", spec);
}

static struct modelled_cache describe_level(struct level_geometry level) {
  return (struct modelled_cache){PRESENT, known_count(level.bytes), known_count(level.ways)};
}

struct modelled_caches cache_geometry_describe(const struct cache_geometry *geometry) {
  return (struct modelled_caches){PRESENT,
                                  .name = geometry->name,
                                  .line_bytes = known_count(geometry->line_bytes),
                                  .l1 = describe_level(geometry->levels[LEVEL_L1]),
                                  .l2 = describe_level(geometry->levels[LEVEL_L2]),
                                  .llc = describe_level(geometry->levels[LEVEL_LLC]),
                                  .dtlb = {PRESENT, known_count(geometry->tlb_entries),
                                           known_count(geometry->tlb_ways),
                                           known_count(geometry->page_bytes)}};
}
