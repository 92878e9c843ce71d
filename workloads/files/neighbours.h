// Files that users take for heap dumps which gclab reads: profiles, and other runtimes' dumps.
#pragma once

#include "workloads/files/input.h"

// If the input starts like one of those, says what it is and how to get the right file. It consumes
// nothing. This is a guess, so use it only to explain why a file could not be read. `text` is
// from input_printable_start.
bool neighbour_recognise(struct input *input, const char *text, struct error *explanation);
