#pragma once

#include <stddef.h>

// Shortens an SVG from gnuplot in place, without changing the picture. Returns the new length.
size_t svg_tidy(char *svg);
