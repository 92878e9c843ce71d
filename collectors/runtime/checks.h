// What the test builds check, beside each ASSERT. A structure's check function is called under
// `if (CHECKED)`.
#pragma once

#include "collectors/runtime/object.h"
#include "gclab/parts/assert.h"

#define CHECKED GCLAB_IS_CHECKED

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
