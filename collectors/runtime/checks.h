// What the test builds check, at no cost to the build that measures.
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
// then reports any access to poisoned memory. Without the sanitizer these do nothing.
#if defined(__SANITIZE_ADDRESS__)
#define GCLAB_POISONS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define GCLAB_POISONS
#endif
#endif

#ifdef GCLAB_POISONS
#include <sanitizer/asan_interface.h>
enum { POISONS = 1 };
#define POISON(start, bytes) __asan_poison_memory_region(start, bytes)
#define UNPOISON(start, bytes) __asan_unpoison_memory_region(start, bytes)
#else
enum { POISONS = 0 };
#define POISON(start, bytes) ((void)(start), (void)(bytes))
#define UNPOISON(start, bytes) ((void)(start), (void)(bytes))
#endif
