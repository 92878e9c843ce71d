// ASSERT is evaluated only under -DGCLAB_CHECKED, but every build compiles its condition. A
// condition reads memory with `*`, never with `load`, so that the cache model counts the same
// accesses in all builds.
#pragma once

#include "gclab/parts/basics.h"

#ifdef GCLAB_CHECKED
enum { GCLAB_IS_CHECKED = 1 };
#else
enum { GCLAB_IS_CHECKED = 0 };
#endif

#define ASSERT(condition)                                                                          \
  (GCLAB_IS_CHECKED && GCLAB_UNLIKELY(!(condition))                                                \
       ? gclab_assertion_failed(#condition, __FILE__, __LINE__)                                    \
       : (void)0)

// Prints the condition and its place, and aborts.
__attribute__((cold)) _Noreturn void gclab_assertion_failed(const char *condition, const char *file,
                                                            int line);
