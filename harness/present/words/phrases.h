// Pieces of the sentences in the findings and the summary. All come from the pool.
#pragma once

#include "harness/result/result.h"

// The cases' collectors: "a, b and c", or "a, b, c and 4 more" if they are many.
const char *names_of(struct cases cases);
// The same without a limit.
const char *all_names_of(struct cases cases);
// "a, b or c"
const char *any_name_of(struct cases cases);

// The collector's name, but "none (no collection)" for `none`. Otherwise "none leaves the best
// layout" would say the opposite of what it means.
const char *plain_name(const struct result_case *entry);
// Copies that have those names.
struct cases with_plain_names(struct cases cases);

// The order of a graph's traversal, such as "depth first", or NULL if the result does not record
// it. Another walk may have another winner, so no finding about a layout is given without this.
const char *walk_phrase(const struct result_case *entry);
