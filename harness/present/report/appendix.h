// The report's last sections: how the result was measured, where, and how to measure it again.
#pragma once

#include <jansson.h>
#include <stdio.h>

void record_method(FILE *out, const json_t *result);
// These two cover each part of a merged result.
void record_machines(FILE *out, const json_t *result);
void record_commands(FILE *out, const json_t *result);
