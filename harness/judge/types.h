// Which types of object a phase waits for, in the cache model.
#pragma once

#include "harness/judge/ratio.h"
#include "harness/result/cases.h"

struct type_cost {
  const char *name;
  const char *field; // through which most of its waiting came, or NULL
  struct misses misses;
  double share; // of the phase's waiting
};

struct type_costs {
  LIST_OF(struct type_cost);
};

// The cycles that the phase waits for memory, or NAN if they are not booked to types.
double waiting_cycles(const struct result_case *entry, enum phase phase);
// All of the phase's by_type but the remainder, with the longest wait first.
struct type_costs type_costs_of(const struct result_case *entry, enum phase phase);
// Whether it touched objects of more than one type, so that naming the first says something.
bool has_several_types(const struct result_case *entry, enum phase phase);

// A case of a file's group whose heap was built just as the file has it, or NULL.
const struct result_case *case_as_given(struct cases group);

struct type_verdict {
  const struct result_case *entry; // NULL if there is nothing to say
  enum phase phase;
  struct type_cost first;
};

// It is about a file's heap as it was given, and about any other under the collector `best`.
struct type_verdict judge_types(struct cases group, const struct result_case *best);
