// What all the other headers need.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define GCLAB_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define GCLAB_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

static inline size_t size_min(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b) {
  return a > b ? a : b;
}
