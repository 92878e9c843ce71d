// The small text files under /proc and /sys. Each function takes the path as a printf format.
#pragma once

#include "base/base.h"

// Printable ASCII, and empty if the file or the key is missing.
struct system_text {
  char text[1024];
};

// The value on the first line of the form "KEY: value".
__attribute__((format(printf, 2, 3))) struct system_text system_value(const char *key,
                                                                      const char *path, ...);
// The first line, whatever its form.
#define system_line(...) system_value(NULL, __VA_ARGS__)

// The value of a key in /proc/cpuinfo, which has a paragraph for each CPU.
struct system_text system_cpu_value(int cpu, const char *key);

// The decimal or 0x number that starts the text, or `otherwise`.
int64_t system_number(struct system_text text, int64_t otherwise);

// Whether a list such as "0-3,8" holds the CPU.
bool system_list_has(struct system_text list, int cpu);
