#include "harness/present/report/html.h"

const char *html_text(const char *text) {
  struct text_stream *stream = text_stream_begin();
  FILE *out = stream->out;
  for (; *text; text++) {
    unsigned char byte = (unsigned char)*text;
    if (strchr("<>&\"", byte))
      fprintf(out, "&#%d;", byte);
    else if ((byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F)
      fputs("\uFFFD", out);
    else
      fputc(byte, out);
  }
  return text_stream_end(stream);
}

void html_element(FILE *out, const char *tag, const char *text) {
  fprintf(out, "<%s>%s</%s>\n", tag, html_text(text), tag);
}

void html_start_page(FILE *out, const char *title, bool shows_files) {
  fprintf(out,
          "<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
          "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:%s; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
          "<link rel=icon href=\"data:,\">\n",
          shows_files ? " 'self' file:" : "");
  html_element(out, "title", title);
  fprintf(out, "<style>\n%s</style>\n</head>\n<body>\n",
          embedded_text("harness/present/report/assets/report.css"));
  html_element(out, "h1", title);
}

void html_start_fold(FILE *out, const char *heading) {
  fputs("<details>\n", out);
  html_element(out, "summary", heading);
}

void html_end_fold(FILE *out) {
  fputs("</details>\n", out);
}

static void write_groups(FILE *out, const struct table *table) {
  if (!table->has_groups)
    return;
  fputs("<tr class=groups>", out);
  for (size_t i = 0; i < table->columns.count; i += table_group_span(table, i))
    fprintf(out, "<th colspan=%zu>%s</th>", table_group_span(table, i),
            html_text(text_or_empty(table->columns.items[i].group)));
  fputs("</tr>\n", out);
}

// The bar starts in the middle, at 1, and is on a logarithmic scale that ends at a sixteenth
// and 16.
static void write_bar(FILE *out, double ratio) {
  double end = fmin(100, fmax(0, 50 + 12.5 * log2(ratio)));
  fprintf(out, "<span class=bar style=\"--from:%.0f%%;--to:%.0f%%\"></span>", fmin(end, 50),
          fmax(end, 50));
}

static void write_cell(FILE *out, const struct table_cell *cell,
                       const struct table_column *column) {
  enum column_kind kind = column->kind;
  static const char *const classes[] = {
      [STYLE_GOOD] = " good", [STYLE_BAD] = " bad", [STYLE_FAINT] = " faint", [STYLE_PLAIN] = ""};
  fputs("<td", out);
  if (kind == COLUMN_TEXT || cell->style != STYLE_PLAIN)
    fprintf(out, " class=\"%s%s\"", kind == COLUMN_TEXT ? "text" : "", classes[cell->style]);
  if (isfinite(cell->value))
    fprintf(out, " data-value=%.8g", cell->value);
  fprintf(out, ">%s", html_text(cell->text));
  if (column->holds_ratios && cell->value > 0 && isfinite(cell->value))
    write_bar(out, cell->value);
  fputs("</td>", out);
}

void html_list(FILE *out, const char *attributes, struct texts items) {
  fprintf(out, "<ul%s>\n", attributes);
  FOR_EACH (item, items)
    html_element(out, "li", item);
  fputs("</ul>\n", out);
}

void html_table(FILE *out, const struct table *table) {
  if (table->title)
    html_element(out, "h4", table->title);
  fputs("<div class=scrolls><table><thead>\n", out);
  write_groups(out, table);
  fputs("<tr>", out);
  for (size_t i = 0; i < table->columns.count; i++) {
    fputs(table->columns.items[i].kind == COLUMN_TEXT ? "<th class=text>" : "<th>", out);
    html_element(out, "button", table->columns.items[i].heading);
    fputs("</th>", out);
  }
  fputs("</tr></thead><tbody>\n", out);
  for (size_t row = 0; row < table_rows(table); row++) {
    fputs("<tr>", out);
    for (size_t i = 0; i < table->columns.count; i++)
      write_cell(out, table_cell(table, row, i), &table->columns.items[i]);
    fputs("</tr>\n", out);
  }
  fputs("</tbody></table></div>\n", out);
  FOR_EACH (note, table->notes)
    html_element(out, "small", note);
}

// Percent-encoding adds less than Base64 would. A URL loses its line breaks, so they become spaces.
static void write_svg_url(FILE *out, const char *attribute, const char *svg, const char *escaped) {
  fprintf(out, " %s=\"data:image/svg+xml;charset=utf-8,", attribute);
  for (; *svg; svg++) {
    char byte = (char)(*svg == '\n' || *svg == '\t' ? ' ' : *svg);
    fprintf(out, strchr(escaped, byte) ? "%%%02X" : "%c", byte);
  }
  fputc('"', out);
}

void html_svg_image(FILE *out, const char *svg, const char *narrow_svg, const char *description) {
  fputs(narrow_svg ? "<picture><source media=\"print, (max-width: 560px)\"" : "<div class=scrolls>",
        out);
  if (narrow_svg) {
    write_svg_url(out, "srcset", narrow_svg, "\"#%& "); // here a space would end the URL
    fputc('>', out);
  }
  fprintf(out, "<img alt=\"%s\"", html_text(description));
  write_svg_url(out, "src", svg, "\"#%&");
  fputs(narrow_svg ? "></picture>\n" : "></div>\n", out);
}
