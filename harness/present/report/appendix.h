// The report's last sections: how the result was measured, where, and how to measure it again.
#pragma once

#include "harness/result/result.h"

#include <stdio.h>

void appendix_write_method(FILE *out, const struct result *result);
// For a merged result, these two write something for each part.
void appendix_write_machines(FILE *out, const struct result *result);
void appendix_write_commands(FILE *out, const struct result *result);
