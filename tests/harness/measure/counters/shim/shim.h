// A preloaded library that gives gclab, PAPI and libpfm4 an imaginary machine. Variables of the
// environment describe it; each file lists its own.
#pragma once

#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

// The function that ours stands in front of.
#define REAL(function)                                                                             \
  ({                                                                                               \
    static __typeof__(function) *real;                                                             \
    real ? real : (real = (__typeof__(real))dlsym(RTLD_NEXT, #function));                          \
  })

static inline long setting(const char *name, long otherwise) {
  const char *text = getenv(name);
  return text ? strtol(text, NULL, 0) : otherwise;
}

// The one CPU that this thread may use, or -1.
int pinned_cpu(void);

// What the landmarks that this process has passed add to every count.
extern uint64_t landmark_total;
void pass_read_landmark(void);
