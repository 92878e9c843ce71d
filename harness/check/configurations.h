// The ways in which a collector can be set up. Each function takes "name" or "name:key=value", and
// varies the options that the text leaves open. It passes over options that conflict or have no
// effect, and instruction sets that this processor lacks.
#pragma once

#include "collectors/runtime/collector.h"

typedef void configuration_visitor(void *context, const char *text,
                                   const struct settings *settings);

// Visits every combination of the choices.
void visit_choices(const char *text, configuration_visitor *visitor, void *context);
// Visits each number at its least, one at a time.
void visit_least_numbers(const char *text, configuration_visitor *visitor, void *context);
// Visits two threads with each option changed, one at a time, and then more threads than this
// machine has processors.
void visit_thread_counts(const char *text, configuration_visitor *visitor, void *context);
