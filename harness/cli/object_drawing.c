#include "harness/cli/object_listing.h"

enum { WORD_COLUMNS = 10, ROW_COLUMNS = LAYOUT_LINE_BYTES / WORD_BYTES * WORD_COLUMNS };

const char drawing_legend[] = "Each row is a cache line of 64 bytes, after its offset. [a--] is a "
                              "live object, [a*==] a hot one, and (a..) garbage.";

struct cell_look {
  char opening, filling, closing;
  const char *mark, *color;
};

static struct cell_look look_of(const struct graph_object *object) {
  if (!(object->flags & OBJECT_LIVE))
    return (struct cell_look){'(', '.', ')', "", "\033[2m"};
  if (object->flags & OBJECT_HOT)
    return (struct cell_look){'[', '=', ']', "*", "\033[1;33m"};
  return (struct cell_look){'[', '-', ']', "", "\033[36m"};
}

static void repeat(char character, size_t count, FILE *stream) {
  while (count-- > 0)
    fputc(character, stream);
}

// Prints the name, cut short with a ~ if it takes more than `room`. Returns its columns.
static size_t print_name(const struct graph *graph, size_t object, size_t room, FILE *stream) {
  char *name = object_name(graph, object);
  const char *text = text_printable(name);
  size_t bytes = strlen(text);
  bool is_cut = text_columns(text, bytes) > room;
  if (is_cut) {
    const char *rest = text;
    bytes = text_take_line(&rest, room - 1);
  }
  size_t columns = text_columns(text, bytes) + is_cut;
  fprintf(stream, "%.*s%s", (int)bytes, text, is_cut ? "~" : "");
  free(name);
  return columns;
}

static size_t end_of(const struct listing *listing, size_t index) {
  const struct listed_object *entry = &listing->entries[index];
  return entry->offset + graph_object_bytes(&listing->graph->objects[entry->object]);
}

// Draws the part of an object that lies in the row, from the column reached. Returns the next.
static size_t draw_cell(const struct listing *listing, size_t index, size_t row_start,
                        size_t column, FILE *stream) {
  const struct listed_object *entry = &listing->entries[index];
  struct cell_look look = look_of(&listing->graph->objects[entry->object]);
  size_t end = end_of(listing, index) - row_start;
  bool opens = entry->offset >= row_start, closes = end <= LAYOUT_LINE_BYTES;
  size_t first_column = opens ? (entry->offset - row_start) / WORD_BYTES * WORD_COLUMNS : 0;
  size_t end_column = closes ? end / WORD_BYTES * WORD_COLUMNS : ROW_COLUMNS;
  size_t room = end_column - first_column - opens - closes;
  bool color = terminal_has_color(stream);

  repeat(' ', first_column - column, stream);
  fputs(color ? look.color : "", stream);
  if (opens) {
    fputc(look.opening, stream);
    room -= strlen(look.mark);
    room -= print_name(listing->graph, entry->object, room, stream);
    fputs(look.mark, stream);
  }
  repeat(look.filling, room, stream);
  repeat(look.closing, closes, stream);
  fputs(color ? "\033[0m" : "", stream);
  return end_column;
}

// Returns the first object that is not yet drawn to its end.
static size_t draw_row(const struct listing *listing, size_t index, size_t row_start,
                       FILE *stream) {
  size_t row_end = row_start + LAYOUT_LINE_BYTES, column = 0;
  fprintf(stream, "%10zu |", row_start);
  for (; index < listing->count && listing->entries[index].offset < row_end; index++) {
    column = draw_cell(listing, index, row_start, column, stream);
    if (end_of(listing, index) > row_end)
      break;
  }
  repeat(' ', ROW_COLUMNS - column, stream);
  fputs("|\n", stream);
  return index;
}

void listing_draw(const struct listing *listing, FILE *stream) {
  enum { FEWEST_SKIPPED_ROWS = 3 };
  for (size_t index = 0, row = 0; index < listing->count; row++) {
    size_t start = listing->entries[index].offset;
    bool within_object = start < row * LAYOUT_LINE_BYTES;
    size_t next_edge_row = (within_object ? end_of(listing, index) - 1 : start) / LAYOUT_LINE_BYTES;
    if (next_edge_row >= row + FEWEST_SKIPPED_ROWS) {
      fprintf(stream, "%10s : %zu lines %s\n", "", next_edge_row - row,
              within_object ? "of the same object" : "without an object");
      row = next_edge_row;
    }
    index = draw_row(listing, index, row * LAYOUT_LINE_BYTES, stream);
  }
}
