#include "harness/measure/model/core/core_parts.h"

#include "base/parse.h"

#define MEMBER(member)                                                                             \
  offsetof(struct core_parameters, member), _Generic(reference_core.member, double                 \
                                                     : true, size_t                                \
                                                     : false)

enum { MOST_CYCLES = 10000 };

// Each row has the name, the member, the values that are allowed, and those that a measurement may
// plausibly give. The table in docs/estimates.md has the same rows.
const struct core_part core_parts[] = {
    {"access", MEMBER(access_cycles), {0.1, 100}},
    {"window", MEMBER(window), {1, MOST_WINDOW}, {8, MOST_WINDOW}},
    {"in_flight", MEMBER(misses_in_flight), {1, MOST_MISSES_IN_FLIGHT}, {2, MOST_MISSES_IN_FLIGHT}},
    {"l1_hit", MEMBER(l1_cycles), {1, MOST_CYCLES}, {2, 8}},
    {"l2_hit", MEMBER(l2_cycles), {1, MOST_CYCLES}, {8, 40}},
    {"llc_hit", MEMBER(llc_cycles), {1, MOST_CYCLES}, {20, 200}},
    {"memory", MEMBER(memory_cycles), {1, MOST_CYCLES}, {80, 1500}},
    {"page_walk", MEMBER(page_walk_cycles), {1, MOST_CYCLES}, {8, 600}},
    {"mispredict", MEMBER(mispredict_cycles), {1, MOST_CYCLES}},
    {"stream", MEMBER(stream_lines), {1, 128}, {2, 128}},
    {"vector", MEMBER(vector_words), {1, 8}, {2, 8}},
    {"sampling", MEMBER(sampling), {1, 64}},
};

// The table lists these from the nearest level to the farthest.
static const core_set latencies =
    CORE_BIT(l1_cycles) | CORE_BIT(l2_cycles) | CORE_BIT(llc_cycles) | CORE_BIT(memory_cycles);

static const struct core_part *const end_of_parts = core_parts + CORE_PART_COUNT;

static bool is_in(core_set set, const struct core_part *part) {
  return set & CORE_BIT_AT(part->offset);
}

static bool is_within(struct core_range range, double value) {
  return value >= range.least && value <= range.most;
}

double core_part_value(const struct core_part *part, const struct core_parameters *core) {
  const void *member = (const char *)core + part->offset;
  return part->is_real ? *(const double *)member : (double)*(const size_t *)member;
}

// A real value keeps three decimals, so that a result records exactly what was used.
static void set_value(const struct core_part *part, struct core_parameters *core, double value) {
  void *member = (char *)core + part->offset;
  if (part->is_real)
    *(double *)member = round(value * 1000) / 1000;
  else
    *(size_t *)member = (size_t)value;
}

core_set core_parts_measurable(void) {
  core_set set = 0;
  for (const struct core_part *part = core_parts; part < end_of_parts; part++)
    if (part->plausible.most > 0)
      set |= CORE_BIT_AT(part->offset);
  return set;
}

bool core_part_parse(const struct core_part *part, const char *text, struct core_parameters *core,
                     struct core_origin *origin, struct error *error) {
  struct core_range allowed = part->allowed;
  double real = 0;
  uint64_t whole = 0;
  if (part->is_real
          ? !parse_real(text, allowed.least, allowed.most, &real, error)
          : !parse_integer(text, (uint64_t)allowed.least, (uint64_t)allowed.most, &whole, error))
    return false;
  set_value(part, core, part->is_real ? real : (double)whole);
  origin->given |= CORE_BIT_AT(part->offset);
  origin->open &= ~origin->given;
  return true;
}

bool core_check(const struct core_parameters *core, const struct core_origin *origin,
                struct error *error) {
  const struct core_part *nearer = NULL;
  for (const struct core_part *part = core_parts; part < end_of_parts; part++) {
    if (!is_in(latencies & ~origin->open, part))
      continue;
    if (nearer && core_part_value(part, core) < core_part_value(nearer, core))
      return FAIL(error,
                  "%s (%g cycles) is less than %s (%g cycles), but latencies must not fall from "
                  "one level to the next",
                  part->name, core_part_value(part, core), nearer->name,
                  core_part_value(nearer, core));
    nearer = part;
  }
  return true;
}

// No less than the latency of any nearer level, and no more than a farther one that was given.
static double between_neighbours(const struct core_part *part, const struct core_parameters *core,
                                 core_set given, double cycles) {
  for (const struct core_part *other = core_parts; other < end_of_parts; other++)
    if (other < part && is_in(latencies, other))
      cycles = fmax(cycles, core_part_value(other, core));
    else if (other > part && is_in(latencies & given, other))
      cycles = fmin(cycles, core_part_value(other, core));
  return cycles;
}

void core_take_measured(struct core_parameters *core, struct core_origin *origin,
                        const struct core_parameters *measured) {
  for (const struct core_part *part = core_parts; part < end_of_parts; part++) {
    if (!is_in(origin->open, part))
      continue;
    double reference = core_part_value(part, core);
    bool is_plausible = is_within(part->plausible, core_part_value(part, measured));
    double value = is_plausible ? core_part_value(part, measured) : reference;
    if (is_in(latencies, part))
      value = between_neighbours(part, core, origin->given, value);
    set_value(part, core, value);
    if (is_plausible || value != reference)
      origin->calibrated |= CORE_BIT_AT(part->offset);
  }
  origin->open = 0;
}

struct texts core_part_names(core_set set) {
  struct texts names = {PRESENT};
  for (const struct core_part *part = core_parts; part < end_of_parts; part++)
    if (is_in(set, part))
      LIST_ADD(&names, part->name);
  return names;
}

// Raise it with any change that gives other estimates for the same accesses and parameters. The
// gate compares estimates only within one version.
enum { MODEL_VERSION = 2 };

struct modelled_core core_describe(const struct core_parameters *core,
                                   const struct core_origin *origin) {
  struct modelled_core described = {PRESENT, origin->given ? "custom" : "reference",
                                    known(MODEL_VERSION)};
  for (const struct core_part *part = core_parts; part < end_of_parts; part++)
    property_set_number(&described.parameters, part->name, known(core_part_value(part, core)));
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
  for (const struct core_part *part = core_parts; part < end_of_parts; part++) {
    double value = property_number(&recorded->parameters, part->name);
    if (!is_within(part->allowed, value))
      return FAIL(error, "core_model has no valid value for %s", part->name);
    bool is_open = is_in(origin->open, part);
    if (is_open && texts_hold(recorded->calibrated, part->name))
      set_value(part, core, value);
    if (value != core_part_value(part, core))
      return FAIL(error, "the core's %s is %g in one and %s in the other", part->name, value,
                  is_open ? "calibrated" : pool_format("%g", core_part_value(part, core)));
  }
  return core_check(core, &(struct core_origin){0}, error);
}
