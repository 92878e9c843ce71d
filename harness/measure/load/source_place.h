// From an address in loaded code to the file and line that it was compiled from.
#pragma once

#include <stdbool.h>

// Debugging information has this in place of the folder of gclab's headers.
#define HEADERS_ALIAS "/gclab-headers"

// Says that the shared library holds loaded code.
void source_place_add_library(const char *path);
bool source_place_has_libraries(void);

// Such as "mine.c:23". NULL if the instruction is not in loaded code, or addr2line cannot tell.
const char *source_place(const void *instruction);
