// Arithmetic and allocation helpers that every layer needs.
#pragma once

#include "gclab/parts/basics.h"

#include <stdarg.h>

#define LIKELY GCLAB_LIKELY
#define UNLIKELY GCLAB_UNLIKELY
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define REVERSE(items, count)                                                                      \
  for (size_t low = 0, end = (count); low + 1 < end; low++, end--) {                               \
    __auto_type kept = (items)[low];                                                               \
    (items)[low] = (items)[end - 1];                                                               \
    (items)[end - 1] = kept;                                                                       \
  }

// Tells the processor that this is a loop which waits for another thread.
#ifdef __x86_64__
#define PAUSE_PROCESSOR() __builtin_ia32_pause()
#else
#define PAUSE_PROCESSOR() __asm__ volatile("" ::: "memory")
#endif

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define GIB ((size_t)1 << 30)

static inline size_t divide_up(size_t value, size_t unit) {
  return (value + unit - 1) / unit;
}

static inline size_t round_up(size_t value, size_t unit) {
  return divide_up(value, unit) * unit;
}

// Ends the process if the system gave NULL, as it does when it has no memory left.
__attribute__((returns_nonnull)) void *memory_insist(void *memory);
// So do these. Release what they return with free.
__attribute__((returns_nonnull, malloc)) void *memory_zeroed(size_t count, size_t item_bytes);
__attribute__((returns_nonnull)) void *memory_resize(void *memory, size_t count, size_t item_bytes);
__attribute__((returns_nonnull, format(printf, 1, 2))) char *text_format(const char *format, ...);
__attribute__((returns_nonnull, format(printf, 1, 0))) char *text_vformat(const char *format,
                                                                          va_list arguments);

// Returns an array with room for at least `needed` items, doubling *capacity as required.
__attribute__((returns_nonnull)) void *memory_grow(void *memory, size_t *capacity, size_t needed,
                                                   size_t item_bytes);
