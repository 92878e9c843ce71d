#include "harness/measure/model/core/core_parts.h"

enum { MOST_CYCLES = 10000 };

// The table in docs/estimates.md has the same rows.
const struct core_part_spec core_parts[] = {
    [CORE_ACCESS] = {"access", 1, {0.1, 100}},
    [CORE_WINDOW] = {"window", 36, {1, MOST_WINDOW}, {8, MOST_WINDOW}},
    [CORE_IN_FLIGHT] = {"in_flight", 16, {1, MOST_MISSES_IN_FLIGHT}, {2, MOST_MISSES_IN_FLIGHT}},
    [CORE_L1_HIT] = {"l1_hit", 4, {1, MOST_CYCLES}, {2, 8}},
    [CORE_L2_HIT] = {"l2_hit", 14, {1, MOST_CYCLES}, {8, 40}},
    [CORE_LLC_HIT] = {"llc_hit", 50, {1, MOST_CYCLES}, {20, 200}},
    [CORE_MEMORY] = {"memory", 500, {1, MOST_CYCLES}, {80, 1500}},
    [CORE_PAGE_WALK] = {"page_walk", 60, {1, MOST_CYCLES}, {8, 600}},
    [CORE_MISPREDICT] = {"mispredict", 20, {1, MOST_CYCLES}},
    [CORE_STREAM] = {"stream", 32, {1, 128}, {2, 128}},
    [CORE_VECTOR] = {"vector", 4, {1, 8}, {2, 8}},
    [CORE_SAMPLING] = {"sampling", 16, {1, 64}},
};

static bool is_within(struct core_range range, double value) {
  return value >= range.least && value <= range.most;
}

// A real value keeps three decimals, so that a result records exactly what was used.
static double as_kept(enum core_part part, double value) {
  return part == CORE_ACCESS ? round(value * 1000) / 1000 : floor(value);
}

struct core_parameters reference_core(void) {
  struct core_parameters core;
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++)
    core.values[part] = core_parts[part].reference;
  return core;
}

core_set core_parts_measurable(void) {
  core_set set = 0;
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++)
    if (core_parts[part].plausible.most > 0)
      set |= CORE_BIT(part);
  return set;
}

bool core_part_parse(enum core_part part, const char *text, struct core_parameters *core,
                     struct core_origin *origin, struct error *error) {
  struct core_range allowed = core_parts[part].allowed;
  double real = 0;
  uint64_t whole = 0;
  if (part == CORE_ACCESS
          ? !parse_real(text, allowed.least, allowed.most, &real, error)
          : !parse_integer(text, (uint64_t)allowed.least, (uint64_t)allowed.most, &whole, error))
    return false;
  core->values[part] = as_kept(part, part == CORE_ACCESS ? real : (double)whole);
  origin->given |= CORE_BIT(part);
  origin->open &= ~origin->given;
  return true;
}

bool core_check(const struct core_parameters *core, const struct core_origin *origin,
                struct error *error) {
  for (enum core_part part = CORE_L2_HIT; part <= CORE_MEMORY; part++)
    for (enum core_part nearer = part - 1; nearer >= CORE_L1_HIT; nearer--)
      if (!(origin->open & (CORE_BIT(part) | CORE_BIT(nearer))) &&
          core->values[part] < core->values[nearer])
        return FAIL(error,
                    "%s (%g cycles) is less than %s (%g cycles), but latencies must not fall from "
                    "one level to the next",
                    core_parts[part].name, core->values[part], core_parts[nearer].name,
                    core->values[nearer]);
  return true;
}

// No less than the latency of any nearer level, and no more than a farther one that was given.
static double between_neighbours(enum core_part part, const struct core_parameters *core,
                                 core_set given, double cycles) {
  for (enum core_part other = CORE_L1_HIT; other <= CORE_MEMORY; other++)
    if (other < part)
      cycles = fmax(cycles, core->values[other]);
    else if (given & CORE_BIT(other))
      cycles = fmin(cycles, core->values[other]);
  return cycles;
}

void core_take_measured(struct core_parameters *core, struct core_origin *origin,
                        const struct core_parameters *measured) {
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++) {
    if (!(origin->open & CORE_BIT(part)))
      continue;
    bool is_plausible = is_within(core_parts[part].plausible, measured->values[part]);
    double value = is_plausible ? measured->values[part] : core->values[part];
    if (part >= CORE_L1_HIT && part <= CORE_MEMORY)
      value = between_neighbours(part, core, origin->given, value);
    if (is_plausible || value != core->values[part])
      origin->calibrated |= CORE_BIT(part);
    core->values[part] = value;
  }
  origin->open = 0;
}

struct texts core_part_names(core_set set) {
  struct texts names = {PRESENT};
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++)
    if (set & CORE_BIT(part))
      LIST_ADD(&names, core_parts[part].name);
  return names;
}

// Raise it with any change that gives other estimates for the same accesses and parameters. The
// gate compares estimates only within one version.
enum { MODEL_VERSION = 2 };

struct modelled_core core_describe(const struct core_parameters *core,
                                   const struct core_origin *origin) {
  struct modelled_core described = {PRESENT, origin->given ? "custom" : "reference",
                                    known(MODEL_VERSION)};
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++)
    property_set_number(&described.parameters, core_parts[part].name, known(core->values[part]));
  if (origin->calibrated) {
    described.name = origin->given ? "custom" : "host";
    described.calibrated = core_part_names(origin->calibrated);
  }
  if (origin->clock_ghz > 0)
    described.clock_ghz = known_real(origin->clock_ghz);
  return described;
}

bool core_take_recorded(struct core_parameters *core, const struct core_origin *origin,
                        const struct modelled_core *recorded, struct error *error) {
  for (enum core_part part = 0; part < CORE_PART_COUNT; part++) {
    const char *name = core_parts[part].name;
    double value = property_number(&recorded->parameters, name);
    if (!is_within(core_parts[part].allowed, value))
      return FAIL(error, "core_model has no valid value for %s", name);
    bool is_open = origin->open & CORE_BIT(part);
    if (is_open && texts_hold(recorded->calibrated, name))
      core->values[part] = as_kept(part, value);
    if (value != core->values[part])
      return FAIL(error, "the core's %s is %g in one and %s in the other", name, value,
                  is_open ? "calibrated" : pool_format("%g", core->values[part]));
  }
  return core_check(core, &(struct core_origin){0}, error);
}
