// Whether two heaps have every live object in the same place.
#pragma once

#include "harness/result/result.h"

// Of the heaps that two cases of a group traversed in this phase; false for any other phase.
bool layouts_are_identical(const struct result_case *a, const struct result_case *b,
                           enum phase phase);

// Whether the collection left every live object where it was.
bool layout_is_unchanged(const struct result_case *entry);
