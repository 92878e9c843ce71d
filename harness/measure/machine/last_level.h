// How much of the last-level cache this process gets at the moment. A virtual machine shares that
// cache with others, so the amount changes, and the size that the processor reports says little.
#pragma once

#include "harness/measure/machine/evictor.h"

// Both functions only read the memory, which must have been faulted in.

// The time of a load that misses every cache.
double last_level_miss_ns(const struct evictor *evictor, char *memory, size_t bytes);
// The largest part of the memory that can be read through, and then be loaded from at random in
// under half that time. It is found to within a factor of 1.4.
size_t last_level_probe(const char *memory, size_t most_bytes, double miss_ns);
