// From an address in loaded code to the file and line that it was compiled from.
#pragma once

// Debugging information has this in place of the folder of gclab's headers.
#define HEADERS_ALIAS "/gclab-headers"

// Such as "mine.c:23". NULL if the instruction is not in loaded code, or addr2line cannot tell.
// Call it only after a file has been loaded.
const char *source_place(const void *instruction);
