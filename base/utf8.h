// JSON holds only UTF-8, but a file name or a command line may hold any bytes.
#pragma once

// A new string, to be freed, in which each byte that is not UTF-8 has become U+FFFD.
__attribute__((returns_nonnull)) char *utf8_repaired(const char *bytes);
