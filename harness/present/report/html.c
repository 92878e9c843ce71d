#include "harness/present/report/html.h"

#include <math.h>
#include <string.h>

void html_text(FILE *out, const char *text) {
  for (; *text; text++) {
    unsigned char byte = (unsigned char)*text;
    if (strchr("<>&\"", byte))
      fprintf(out, "&#%d;", byte);
    else if ((byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F)
      fputs("\uFFFD", out);
    else
      fputc(byte, out);
  }
}

void html_element(FILE *out, const char *tag, const char *text) {
  fprintf(out, "<%s>", tag);
  html_text(out, text);
  fprintf(out, "</%s>\n", tag);
}

static void write_groups(FILE *out, const struct table *table) {
  bool has_groups = false;
  for (size_t i = 0; i < table->column_count; i++)
    has_groups |= table->columns[i].group != NULL;
  if (!has_groups)
    return;
  fputs("<tr class=groups>", out);
  for (size_t i = 0; i < table->column_count; i += table_group_span(table, i)) {
    fprintf(out, "<th colspan=%zu>", table_group_span(table, i));
    html_text(out, table->columns[i].group ? table->columns[i].group : "");
    fputs("</th>", out);
  }
  fputs("</tr>\n", out);
}

static void write_cell(FILE *out, const struct table_cell *cell, enum column_kind kind) {
  static const char *const classes[] = {
      [STYLE_GOOD] = " good", [STYLE_BAD] = " bad", [STYLE_FAINT] = " faint", [STYLE_PLAIN] = ""};
  fputs("<td", out);
  if (kind == COLUMN_TEXT || cell->style != STYLE_PLAIN)
    fprintf(out, " class=\"%s%s\"", kind == COLUMN_TEXT ? "text" : "", classes[cell->style]);
  if (isfinite(cell->value))
    fprintf(out, " data-value=%.8g", cell->value);
  fputc('>', out);
  html_text(out, cell->text);
  fputs("</td>", out);
}

void html_table(FILE *out, const struct table *table) {
  if (table->title)
    html_element(out, "h3", table->title);
  fputs("<div class=scrolls><table><thead>\n", out);
  write_groups(out, table);
  fputs("<tr>", out);
  for (size_t i = 0; i < table->column_count; i++) {
    fputs(table->columns[i].kind == COLUMN_TEXT ? "<th class=text>" : "<th>", out);
    html_element(out, "button", table->columns[i].heading);
    fputs("</th>", out);
  }
  fputs("</tr></thead><tbody>\n", out);
  for (size_t row = 0; row < table_rows(table); row++) {
    fputs("<tr>", out);
    for (size_t i = 0; i < table->column_count; i++)
      write_cell(out, table_cell(table, row, i), table->columns[i].kind);
    fputs("</tr>\n", out);
  }
  fputs("</tbody></table></div>\n", out);
  for (size_t i = 0; i < table->note_count; i++)
    html_element(out, "small", table->notes[i]);
}

void html_svg_image(FILE *out, const char *svg, const char *description) {
  fputs("<img alt=\"", out);
  html_text(out, description);
  // Percent-encoding adds less than Base64 would. A URL loses its line breaks, so they are spaces.
  fputs("\" src=\"data:image/svg+xml;charset=utf-8,", out);
  for (; *svg; svg++)
    if (strchr("\"#%&", *svg))
      fprintf(out, "%%%02X", (unsigned)*svg);
    else
      fputc(*svg == '\n' || *svg == '\t' ? ' ' : *svg, out);
  fputs("\">\n", out);
}
