// Comparisons, as the JSON that `gclab compare --json` prints (docs/comparing.md).
#pragma once

#include "base/error.h"

#include <jansson.h>

struct comparison_request {
  const char *baseline, *metric, *phase; // as typed; NULL for the default
  double limit_share;                    // the rise that fails the gate; NAN for no gate
};

// Each collector of one result against a baseline.
json_t *compare_collectors(const json_t *result, const struct comparison_request *request,
                           struct error *error);

// Each case of `new_result` against the same case of `old_result`.
json_t *compare_results(const json_t *old_result, const json_t *new_result,
                        const struct comparison_request *request, struct error *error);

// Prints either kind as tables on standard output, without its warnings.
void comparison_print(const json_t *comparison);
