// The one error type. A function that can fail takes a `struct error *` last and returns false or
// NULL; the message names the cause and, where there is one, the cure. Only main prints it.
#pragma once

#include <stdbool.h>

struct error {
  char message[1024];
};

__attribute__((format(printf, 2, 3))) void error_set(struct error *error, const char *format, ...);

// `return FAIL(error, ...)` sets the message and returns false.
#define FAIL(...) (error_set(__VA_ARGS__), false)
