// The numbers that describe the modelled core. Each is a part of --cache, such as window=96. One
// table lists them, and reading, checking, calibrating and recording them all follow from it.
#pragma once

#include "harness/result/result.h"

// All but the last describe a machine, and none a collector or a workload. docs/estimates.md
// explains each.
enum core_part {
  CORE_ACCESS,    // the cycles for a load and the instructions around it; others cost double
  CORE_WINDOW,    // the accesses that may be under way at once
  CORE_IN_FLIGHT, // the L1 misses that may be under way at once
  CORE_L1_HIT,    // this and the next three are the cycles for a load that is served from there
  CORE_L2_HIT,
  CORE_LLC_HIT,
  CORE_MEMORY,
  CORE_PAGE_WALK,  // in cycles
  CORE_MISPREDICT, // likewise
  CORE_STREAM,     // the lines by which the hardware prefetcher runs ahead of a stream
  CORE_VECTOR,     // the words in one vector load or store
  CORE_SAMPLING,   // of a long phase, one access in this many is timed
  CORE_PART_COUNT
};

// All but CORE_ACCESS are whole numbers.
struct core_parameters {
  double values[CORE_PART_COUNT];
};

// Limits that the simulation relies on. Every parameter is also greater than zero.
enum { MOST_WINDOW = 512, MOST_MISSES_IN_FLIGHT = 64 };

// A set of parts, with a bit for each.
typedef uint32_t core_set;
#define CORE_BIT(part) ((core_set)1 << (part))

struct core_range {
  double least, most;
};

struct core_part_spec {
  const char *name; // in --cache and in a result
  double reference;
  struct core_range allowed;
  struct core_range plausible; // for a measured value; zeros if the parameter is never measured
};

extern const struct core_part_spec core_parts[CORE_PART_COUNT];

// Where a core's values come from. Those that are neither given nor calibrated are the reference
// core's.
struct core_origin {
  core_set given;      // by the user
  core_set open;       // left to calibration, and still at their reference values
  core_set calibrated; // measured on this machine
  double clock_ghz;    // by which measured times were turned into cycles; 0 if none were
};

struct core_parameters reference_core(void);
// The parameters that --cache host leaves open.
core_set core_parts_measurable(void);

bool core_part_parse(enum core_part part, const char *text, struct core_parameters *core,
                     struct core_origin *origin, struct error *error);
// Fails if a latency falls from one level to the next. Open ones do not count.
bool core_check(const struct core_parameters *core, const struct core_origin *origin,
                struct error *error);

// Gives each open parameter its measured value if that is plausible, and then keeps the open
// latencies between their neighbours. Afterwards none is open.
void core_take_measured(struct core_parameters *core, struct core_origin *origin,
                        const struct core_parameters *measured);

// The names of the parameters in the set.
struct texts core_part_names(core_set set);
// A result's context.core_model.
struct modelled_core core_describe(const struct core_parameters *core,
                                   const struct core_origin *origin);
// Makes the core the recorded one. It fails if they differ in more than what one has calibrated and
// the other leaves open.
bool core_take_recorded(struct core_parameters *core, const struct core_origin *origin,
                        const struct modelled_core *recorded, struct error *error);
