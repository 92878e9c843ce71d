// The modelled core keeps its time in whole ticks, so that it is the same on every machine.
#pragma once

#include "base/basics.h"

typedef int64_t ticks;
enum { TICKS_IN_A_CYCLE = 1000 };

static inline ticks ticks_of(double cycles) {
  return (ticks)(cycles * TICKS_IN_A_CYCLE + 0.5);
}

ALWAYS_INLINE ticks later_of(ticks a, ticks b) {
  return a > b ? a : b;
}

ALWAYS_INLINE ticks earlier_of(ticks a, ticks b) {
  return a < b ? a : b;
}

// The core remembers recent addresses in small tables, where a newcomer replaces whatever has its
// place. Fibonacci hashing spreads regular strides evenly over the places.
enum { RECENT_BITS = 10, RECENT_PLACES = 1 << RECENT_BITS };

ALWAYS_INLINE size_t recent_place(uint32_t key) {
  return key * 0x9e3779b1U >> (32 - RECENT_BITS);
}
