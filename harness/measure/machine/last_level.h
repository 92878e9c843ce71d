// How much of the last-level cache this process gets at the moment. A virtual machine shares that
// cache with others, so the amount changes, and the size that the processor reports says little.
#pragma once

#include "harness/measure/machine/evictor.h"

// Those others push out any line that is left alone for long, so a quick reader keeps more of the
// cache than a slow one. Each size is found to within a factor of 1.4.
struct last_level_share {
  size_t streamed_bytes; // by reading from one end to the other, again and again
  size_t chased_bytes;   // by a pointer chase that begins by missing at every line
};

// Both functions only read the memory, which must have been faulted in.

// The time of a load that misses every cache.
double last_level_miss_ns(const struct evictor *evictor, char *memory, size_t bytes);
// Memory counts as cached while a load from it takes under half that time.
struct last_level_share last_level_probe(const char *memory, size_t most_bytes, double miss_ns);
