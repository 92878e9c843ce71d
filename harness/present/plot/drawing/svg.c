// gnuplot opens a group at each change of pen, mostly to draw nothing, and spells out defaults.
// It writes one element a line, so this needs no parser.
#include "harness/present/plot/drawing/figure_file.h"

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

// How many bytes at the start of this markup can go without changing the picture.
static size_t redundant_bytes(const char *markup) {
  static const char *const defaults[] = {" stroke-linecap=\"butt\"", " stroke-linejoin=\"miter\"",
                                         " stroke-width=\"1.00\"", " text-anchor=\"start\"", "\t"};
  for (size_t i = 0; i < COUNT_OF(defaults); i++)
    if (starts_with(markup, defaults[i]))
      return strlen(defaults[i]);
  if (starts_with(markup, "<title>")) // a browser would show "gnuplot_plot_1" under the pointer
    return strstr(markup, "</title>") ? (size_t)(strstr(markup, "</title>") - markup) + 8 : 0;
  if (starts_with(markup, " id=\"gnuplot_plot_"))
    return 6 + strcspn(markup + 5, "\"");
  return markup[0] == ' ' && markup[1] == ' ';
}

// If the last tag of the output opens a group, returns where that tag starts. Otherwise NULL.
static char *before_open_group(char *start, char *end) {
  while (end > start && end[-1] == '\n')
    end--;
  char *tag = memrchr(start, '<', (size_t)(end - start));
  return tag && starts_with(tag, "<g ") ? tag : NULL;
}

size_t svg_tidy(char *svg) {
  char *end = svg;
  bool in_text = false; // where a user's words are
  for (const char *next = svg; *next;) {
    in_text = *next == '<' ? starts_with(next, "<text") : in_text;
    size_t redundant = in_text ? 0 : redundant_bytes(next);
    char *group = starts_with(next, "</g>\n") ? before_open_group(svg, end) : NULL;
    if (group) {
      end = group;
      next += strlen("</g>\n");
    } else if (redundant) {
      next += redundant;
    } else {
      *end++ = *next++;
    }
  }
  *end = '\0';
  return (size_t)(end - svg);
}
