// Pieces of HTML. Whatever text they are given stays text.
#pragma once

#include "harness/present/tables/table.h"

// Safe between tags, and in a double-quoted attribute.
void html_text(FILE *out, const char *text);
void html_element(FILE *out, const char *tag, const char *text);

// With its title and notes. The page's script makes it sortable.
void html_table(FILE *out, const struct table *table);

// As an image, the SVG can run nothing, and its ids cannot clash with another's.
void html_svg_image(FILE *out, const char *svg, const char *description);
