// The conformance suite: what every collector must do, whatever its algorithm.
#pragma once

#include "collectors/runtime/collector.h"

#include <stdio.h>

struct check_totals {
  size_t configurations, passed, failed;
};

// Runs every scenario, each in a process of its own, and prints each failure with its seed.
void check_configuration(const struct collector *collector, const struct settings *settings,
                         const char *text, uint64_t seed, FILE *output,
                         struct check_totals *totals);

// Checks "name" or "name:key=value" with every combination of the choices that it leaves open, and
// with each open number at its least. Prints a line for it. False if the text is not a collector.
bool check_collector(const char *text, uint64_t seed, FILE *output, struct check_totals *totals,
                     struct error *error);
