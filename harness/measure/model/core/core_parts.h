// The core's parameters as parts of --cache, such as window=96. One table lists them, and reading,
// checking, calibrating and recording them all follow from it.
#pragma once

#include "base/error.h"
#include "harness/measure/model/core/core_parameters.h"
#include "harness/result/result.h"

// A set of parameters, with a bit for each member of struct core_parameters.
typedef uint32_t core_set;
#define CORE_BIT_AT(offset) ((core_set)1 << (offset) / sizeof(size_t))
#define CORE_BIT(member) CORE_BIT_AT(offsetof(struct core_parameters, member))

enum { CORE_PART_COUNT = sizeof(struct core_parameters) / sizeof(size_t) };

struct core_range {
  double least, most;
};

struct core_part {
  const char *name; // in --cache and in a result
  size_t offset;    // of its member
  bool is_real;     // the member is a double, and not a size_t
  struct core_range allowed;
  struct core_range plausible; // for a measured value; zeros if the parameter is never measured
};

extern const struct core_part core_parts[CORE_PART_COUNT];

// Where a core's values come from. Those that are neither given nor calibrated are the reference
// core's.
struct core_origin {
  core_set given;      // by the user
  core_set open;       // left to calibration, and still at their reference values
  core_set calibrated; // measured on this machine
  double clock_ghz;    // by which measured times were turned into cycles; 0 if none were
};

double core_part_value(const struct core_part *part, const struct core_parameters *core);
// The parameters that --cache host leaves open.
core_set core_parts_measurable(void);

bool core_part_parse(const struct core_part *part, const char *text, struct core_parameters *core,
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
