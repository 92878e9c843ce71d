// What the test builds check.
//
// ASSERT is evaluated only under -DGCLAB_CHECKED, but every build compiles its condition. A
// condition reads memory with `*`, never with `load`, so that the cache model counts the same
// accesses in all builds. A structure's check function is called under `if (CHECKED)`.
#pragma once

#include "collectors/runtime/object.h"

#ifdef GCLAB_CHECKED
enum { CHECKED = 1 };
#else
enum { CHECKED = 0 };
#endif

#define ASSERT(condition)                                                                          \
  (CHECKED && UNLIKELY(!(condition)) ? assertion_failed(#condition, __FILE__, __LINE__) : (void)0)

// Prints the condition and its place, and aborts.
__attribute__((cold)) _Noreturn void assertion_failed(const char *condition, const char *file,
                                                      int line);

// To AddressSanitizer the arena is one valid mapping, so it must be told which parts are free. It
// then reports any access to poisoned memory. Its functions are declared weak, so they are NULL in
// a process without it. That lets `check --sanitize` use the ordinary build.
__attribute__((weak)) void sanitizer_poison(const volatile void *start,
                                            size_t bytes) __asm__("__asan_poison_memory_region");
__attribute__((weak)) void
sanitizer_unpoison(const volatile void *start,
                   size_t bytes) __asm__("__asan_unpoison_memory_region");

#define POISONS (sanitizer_poison != NULL)
#define POISON(start, bytes) (UNLIKELY(POISONS) ? sanitizer_poison(start, bytes) : (void)0)
#define UNPOISON(start, bytes) (UNLIKELY(POISONS) ? sanitizer_unpoison(start, bytes) : (void)0)
