// The ways in which a collector can be set up. Each function takes "name" or "name:key=value", and
// varies the options that the text leaves open. It passes over options that conflict or have no
// effect, and instruction sets that this processor lacks. The texts that it gives are of that form
// too.
#pragma once

#include "base/values.h"
#include "collectors/runtime/collector.h"

// Every combination of the choices.
struct texts configurations_of_choices(const char *text);
// Those; each number at its least, one at a time; two threads with each option changed, one at a
// time; and more threads than this machine has processors.
struct texts configurations_to_check(const char *text);
