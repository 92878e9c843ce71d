// Shows a comparison on the terminal.
#pragma once

#include "harness/result/compare/compare.h"

// Prints tables on standard output. The warnings are left to the caller.
void comparison_print(const struct comparison *comparison);
