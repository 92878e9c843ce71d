// How far a graph's cases are from the floors. The floor of a collection is the access floor with
// as many threads, and that of the traversal after it is the walk floor.
#pragma once

#include "harness/judge/ratio.h"

// Absent for any other phase, for a program, and if it was not recorded.
struct statistic case_floor(const struct result_case *entry, enum phase phase);
// "access floor" or "walk floor".
const char *floor_name(enum phase phase);

// Whether any floor of any of the cases has a value.
bool cases_have_floors(struct cases cases);

// The phase's time over its floor, paired round by round. It is missing for the collection of a
// case that does not collect.
struct ratio over_floor(const struct result_case *entry, enum phase phase);

// For each number of threads among the cases, the first that has a value for the access floor. The
// fewest threads come first.
struct cases cases_for_access_floors(struct cases cases);

// A layout's place between the two controls: 0 is the traversal time after `first-touch`, and 1 is
// that after `shuffle`. A layout can lie outside that range, since neither control is a bound.

struct place_scale {
  const struct result_case *first_touch, *shuffle; // NULL if the group has no such case that is ok
  // False unless `shuffle` is clearly the slower. On a heap that fits in L1, for one, every layout
  // costs the same, and a place would be noise divided by noise.
  bool is_usable;
};

struct place_scale place_scale_of(struct cases group);
// NAN if the scale is not usable, or the case has no traversal that shows only its layout.
double layout_place(struct place_scale scale, const struct result_case *entry);

// Questions about the threads that collect, and what they gain.

// Whether it had helpers, but never any work to share with them.
bool case_left_helpers_asleep(const struct result_case *entry);

// Those of one group, ready to be looked up.
struct one_thread_cases {
  struct case_groups by_collector;
  const struct result_case *with_floor; // the first that has an access floor, or NULL
};

struct one_thread_cases one_thread_cases_of(struct cases group);

// The case of the group that is ok and has the same collector and options, but one thread. NULL if
// there is none.
const struct result_case *one_thread_case(const struct one_thread_cases *index,
                                          const struct result_case *entry);

// The time of that case's collection over this one's, paired round by round. A program has no
// speed-up: threads take room in the heap, so its collections come at other moments, and may find
// far more or less to do.
struct ratio speed_up(const struct one_thread_cases *index, const struct result_case *entry);
// The group's access floor with one thread over this case's, paired round by round.
struct ratio floor_speed_up(const struct one_thread_cases *index, const struct result_case *entry);
