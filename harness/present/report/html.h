// Pieces of HTML. Whatever text they are given stays text.
#pragma once

#include "harness/present/tables/table.h"

// Safe between tags, and in a double-quoted attribute.
const char *html_text(const char *text);
void html_element(FILE *out, const char *tag, const char *text);
void html_list(FILE *out, const char *attributes, struct texts items);

// Starts a page that may load nothing from elsewhere but, with `shows_files`, the images beside it.
void html_start_page(FILE *out, const char *title, bool shows_files);

// Starts a part of the page that is folded away until it is clicked. End it with html_end_fold.
void html_start_fold(FILE *out, const char *heading);
void html_end_fold(FILE *out);

// With its title and notes. The page's script makes it sortable.
void html_table(FILE *out, const struct table *table);

// As an image, an SVG can run nothing, and its ids cannot clash with another's. On a narrow screen,
// and on paper, `narrow_svg` takes its place. If that is NULL, a narrow screen scrolls sideways.
void html_svg_image(FILE *out, const char *svg, const char *narrow_svg, const char *description);
