// Adding to the message of a `struct error`.
#pragma once

#include "gclab/parts/error.h"

// Puts "CONTEXT: " in front of the message.
__attribute__((format(printf, 2, 3))) void error_prefix(struct error *error, const char *format,
                                                        ...);

// Adds to the end of the message.
__attribute__((format(printf, 2, 3))) void error_append(struct error *error, const char *format,
                                                        ...);

// As FAIL, but it adds context to the message that is there.
#define FAIL_IN(...) (error_prefix(__VA_ARGS__), false)
// As FAIL, but it has this value in place of false.
#define FAIL_WITH(value, ...) (error_set(__VA_ARGS__), value)
