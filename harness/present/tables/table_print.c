// Lays a table out for the terminal.
#include "harness/present/tables/table.h"

enum { USUAL_GAP = 2, NARROWEST_TEXT = 16, WIDEST_NUMBER = 40 };

static const char *const style_codes[] = {
    [STYLE_GOOD] = "\033[1;32m", [STYLE_BAD] = "\033[1;31m", [STYLE_FAINT] = "\033[2m"};

// The columns that are printed together: the first, and those from `start` up to `end`.
struct piece {
  const struct table *table;
  size_t start, end;
  size_t *widths; // by column of the table
  size_t room;    // the columns of the screen
  size_t gap;     // between two columns
  FILE *stream;
  bool has_color;
};

// Text that takes one or more lines in a row.
struct box {
  const char *text;
  size_t width;
  enum column_kind kind;
  const char *code; // or NULL
  const char *rest;
  size_t blank_lines; // above the text
};

static size_t next_column(const struct piece *piece, size_t column) {
  return column == 0 ? piece->start : column + 1;
}

static size_t width_of(const char *text) {
  const char *printable = text_printable(text);
  return text_columns(printable, strlen(printable));
}

static size_t natural_width(const struct table *table, size_t column) {
  const struct table_column *about = &table->columns.items[column];
  size_t width = width_of(about->heading);
  for (size_t row = 0; row < table_rows(table); row++)
    width = size_max(width, width_of(table_cell(table, row, column)->text));
  return size_max(1, about->kind == COLUMN_TEXT ? width : size_min(width, WIDEST_NUMBER));
}

// The column after the last one of this column's group that is in the piece.
static size_t group_end(const struct piece *piece, size_t column) {
  return column ? size_min(column + table_group_span(piece->table, column), piece->end) : 1;
}

static size_t group_width(const struct piece *piece, size_t column) {
  size_t width = piece->widths[column];
  for (size_t i = column + 1; i < group_end(piece, column); i++)
    width += piece->gap + piece->widths[i];
  return width;
}

// Gives each column its natural width, and each group room for its heading on one line. Returns the
// width of the piece.
static size_t spread(struct piece *piece) {
  for (size_t i = 0; i < piece->end; i = next_column(piece, i))
    piece->widths[i] = size_min(natural_width(piece->table, i), piece->room);
  size_t total = 0;
  for (size_t i = 0; i < piece->end; i = i ? group_end(piece, i) : piece->start) {
    size_t heading = size_min(width_of(piece->table->columns.items[i].group ?: ""), WIDEST_NUMBER);
    piece->widths[i] += heading - size_min(heading, group_width(piece, i));
    total += group_width(piece, i) + (i ? piece->gap : 0);
  }
  return total;
}

// Narrows the widest text columns until the piece fits. False if it cannot.
static bool fit(struct piece *piece) {
  for (size_t total = spread(piece); total > piece->room; total--) {
    size_t *widest = NULL;
    for (size_t i = 0; i < piece->end; i = next_column(piece, i))
      if (piece->table->columns.items[i].kind == COLUMN_TEXT &&
          (!widest || piece->widths[i] > *widest))
        widest = &piece->widths[i];
    if (!widest || *widest <= NARROWEST_TEXT)
      return false;
    --*widest;
  }
  return true;
}

// One space between columns can keep a table of numbers in one piece. With a space in a heading,
// though, a reader could not tell where that heading ends.
static size_t choose_gap(struct piece whole) {
  whole.start = 1;
  whole.end = whole.table->columns.count;
  for (size_t i = 1; i < whole.end; i++)
    if (whole.table->columns.items[i].kind == COLUMN_TEXT ||
        strchr(whole.table->columns.items[i].heading, ' '))
      return USUAL_GAP;
  whole.gap = USUAL_GAP;
  bool fits_as_usual = fit(&whole);
  whole.gap = 1;
  return !fits_as_usual && fit(&whole) ? 1 : USUAL_GAP;
}

// Takes as many columns as fit, and whole groups if it can.
static void choose_columns(struct piece *piece) {
  const struct table *table = piece->table;
  size_t count = table->columns.count, chosen = size_min(piece->start + 1, count);
  bool has_whole_group = false;
  for (piece->end = chosen; piece->end <= count && fit(piece); piece->end++) {
    bool ends_group = table_group_span(table, piece->end - 1) == 1;
    if (ends_group || !has_whole_group)
      chosen = piece->end;
    has_whole_group |= ends_group;
  }
  piece->end = chosen;
  fit(piece);
}

static size_t count_lines(const char *text, size_t width) {
  size_t lines = 0;
  for (; *text; lines++)
    text_take_line(&text, width);
  return lines;
}

static void print_line(const struct piece *piece, struct box *boxes, size_t count) {
  size_t spaces = 0; // held back, so that no line ends in spaces
  for (struct box *box = boxes; box < boxes + count; box++) {
    const char *line = box->rest;
    size_t bytes = box->blank_lines ? 0 : text_take_line(&box->rest, box->width);
    box->blank_lines -= box->blank_lines > 0;
    size_t padding = box->width - size_min(box->width, text_columns(line, bytes));
    spaces += box->kind == COLUMN_NUMBER ? padding : 0;
    if (bytes > 0) {
      bool is_styled = piece->has_color && box->code;
      fprintf(piece->stream, "%*s%s%.*s%s", (int)spaces, "", is_styled ? box->code : "", (int)bytes,
              line, is_styled ? RESET_CODE : "");
      spaces = 0;
    }
    spaces += piece->gap + (box->kind == COLUMN_TEXT ? padding : 0);
  }
  fputc('\n', piece->stream);
}

// Prints one row. If some boxes take more lines than others, headings are
// aligned at the bottom and cells at the top.
static void print_boxes(const struct piece *piece, struct box *boxes, size_t count,
                        bool are_headings) {
  size_t lines = are_headings ? 0 : 1;
  for (size_t i = 0; i < count; i++)
    lines = size_max(lines, count_lines(boxes[i].text, boxes[i].width));
  for (size_t i = 0; i < count; i++) {
    boxes[i].rest = boxes[i].text;
    boxes[i].blank_lines = are_headings ? lines - count_lines(boxes[i].text, boxes[i].width) : 0;
  }
  while (lines-- > 0)
    print_line(piece, boxes, count);
}

// "-- collect --", as wide as the columns that it spans.
static const char *group_heading(const char *group, size_t width) {
  const char *text = text_printable(group ? group : "");
  size_t used = width_of(text) + 2;
  if (!group || used + 2 > width)
    return text;
  char dashes[MOST_COLUMNS];
  memset(dashes, '-', sizeof dashes);
  int left = (int)(width - used) / 2, right = (int)(width - used) - left;
  return pool_format("%.*s %s %.*s", left, dashes, text, right, dashes);
}

static void print_headings(const struct piece *piece, struct box *boxes) {
  const struct table_column *columns = piece->table->columns.items;
  size_t count = 0;
  for (size_t i = 0; i < piece->end; i = i ? group_end(piece, i) : piece->start) {
    size_t width = group_width(piece, i);
    boxes[count++] = (struct box){group_heading(columns[i].group, width), width, COLUMN_NUMBER};
  }
  print_boxes(piece, boxes, count, true);
  count = 0;
  for (size_t i = 0; i < piece->end; i = next_column(piece, i))
    boxes[count++] = (struct box){text_printable(columns[i].heading), piece->widths[i],
                                  columns[i].kind, BOLD_CODE};
  print_boxes(piece, boxes, count, true);
}

static void print_piece(const struct piece *piece) {
  const struct table *table = piece->table;
  struct box *boxes = pool_take(table->columns.count, sizeof *boxes);
  print_headings(piece, boxes);
  for (size_t row = 0; row < table_rows(table); row++) {
    size_t count = 0;
    for (size_t i = 0; i < piece->end; i = next_column(piece, i)) {
      const struct table_cell *cell = table_cell(table, row, i);
      boxes[count++] = (struct box){text_printable(cell->text), piece->widths[i],
                                    table->columns.items[i].kind, style_codes[cell->style]};
    }
    print_boxes(piece, boxes, count, false);
  }
}

void table_print(const struct table *table, FILE *stream) {
  struct piece piece = {.table = table,
                        .widths = pool_take(table->columns.count, sizeof(size_t)),
                        .room = terminal_screen(stream).columns,
                        .stream = stream,
                        .has_color = terminal_has_color(stream)};
  piece.gap = choose_gap(piece);
  if (table->title) {
    struct box title = {text_printable(table->title), piece.room, COLUMN_TEXT, BOLD_CODE};
    print_boxes(&piece, &title, 1, true);
  }
  while (piece.end < table->columns.count) {
    if (piece.end > 0)
      fputc('\n', stream);
    piece.start = size_max(piece.end, 1);
    choose_columns(&piece);
    print_piece(&piece);
  }
  FOR_EACH (note, table->notes)
    print_wrapped(stream, 2, 4, note);
}

void table_print_spaced(const struct table *table) {
  putchar('\n');
  table_print(table, stdout);
}
