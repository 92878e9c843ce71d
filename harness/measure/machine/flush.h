// Flushing lines from every level of cache. Only x86-64 has these.
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool can_flush_lines(void);
void flush_lines(char *start, size_t bytes);
