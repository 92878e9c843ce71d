#include "base/random.h"
#include "base/terminal.h"
#include "base/units.h"
#include "harness/present/tables/table.h"
#include "tests/support/unit.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/ioctl.h>

static const char *printed(struct table *table) {
  struct text_stream *stream = text_stream_begin();
  table_print(table, stream->out);
  return text_stream_end(stream);
}

static void assert_prints(struct table *table, const char *expected) {
  const char *text = printed(table);
  assert_string_equal(text, expected);
}

TEST(text_goes_left_numbers_right_and_groups_span_their_columns) {
  struct table *table = table_create("title");
  table_add_columns(table, COLUMN_TEXT, "name");
  table_add_group(table, "GC", "ns");
  table_add_group(table, "GC", "model L1");
  table_add_text(table, "cheney");
  table_add_number(table, 35, "35.0");
  table_add_number(table, 1, "1");
  table_add_text(table, "dfs");
  table_end_row(table);
  table_add_note(table, "once");
  table_add_note(table, "once");
  assert_prints(table, "title\n"
                       "        ----- GC -----\n"
                       "name      ns  model L1\n"
                       "cheney  35.0         1\n"
                       "dfs\n"
                       "  once\n");
}

TEST(a_group_is_as_wide_as_its_heading) {
  struct table *table = table_create(NULL);
  table_add_columns(table, COLUMN_TEXT, "name");
  table_add_group(table, "traverse, per object", "ns");
  table_add_group(table, "traverse, per object", "x");
  assert_prints(table, "      traverse, per object\n"
                       "name                 ns  x\n");
}

// The names take 8 columns, and each of the 12 numbers 5. That is 80 with one space, and 92 with
// two.
TEST(columns_move_closer_if_that_keeps_a_table_in_one_piece) {
  struct table *table = table_create(NULL);
  table_add_columns(table, COLUMN_TEXT, "workload");
  for (int i = 0; i < 12; i++)
    table_add_columns(table, COLUMN_NUMBER, "ratio");
  assert_prints(
      table, "workload ratio ratio ratio ratio ratio ratio ratio ratio ratio ratio ratio ratio\n");
}

TEST(wide_and_combining_characters_line_up) {
  struct table *table = table_create(NULL);
  table_add_columns(table, COLUMN_TEXT, "a");
  table_add_columns(table, COLUMN_TEXT, "b");
  const char *const cells[] = {"日本", "x", "e\u0301", "y"};
  for (size_t i = 0; i < COUNT_OF(cells); i++)
    table_add_text(table, "%s", cells[i]);
  assert_prints(table, "a     b\n日本  x\ne\u0301     y\n");
}

TEST(control_codes_and_bad_bytes_are_spelled_out) {
  const char *text = text_printable("a\033[2J\n\xff\xc2\x9b é");
  assert_string_equal(text, "a\\x1b[2J\\n\\xff\\xc2\\x9b é");
}

static size_t count_letter(const char *text, char letter) {
  size_t count = 0;
  for (; *text; text++)
    count += *text == letter;
  return count;
}

// Fills the cells after the first column with x's, and counts them.
static struct table *random_table(struct random *random, size_t *letters) {
  struct table *table = table_create(NULL);
  size_t columns = 1 + random_below(random, 30);
  table_add_columns(table, COLUMN_TEXT, "first");
  for (size_t i = 1; i < columns; i++)
    if (random_below(random, 4) == 0)
      table_add_columns(table, COLUMN_TEXT, "words");
    else
      table_add_group(table, i / 4 % 2 ? "a group with a long name" : "b", "some figure");
  for (size_t i = 0; i < 3 * columns; i++) {
    char cell[200] = "";
    size_t length = random_below(random, random_below(random, 5) ? 8 : sizeof cell);
    for (size_t j = 0; j < length; j++)
      cell[j] = (i % columns ? "xxxxxx :" : "yyyyyy :")[random_below(random, 8)];
    *letters += count_letter(cell, 'x');
    table_add_text(table, "%s", cell);
  }
  return table;
}

TEST(any_table_fits_the_screen_and_loses_no_text) {
  struct random random = {1};
  for (int trial = 0; trial < 300; trial++) {
    size_t letters = 0, columns = 80 + 20 * random_below(&random, 3);
    setenv("COLUMNS", format_whole((double)columns), 1);
    const char *text = printed(random_table(&random, &letters));
    assert_int_equal(count_letter(text, 'x'), letters);
    for (const char *line = text; *line; line = strchr(line, '\n') + 1)
      assert_in_range(strcspn(line, "\n"), 0, columns);
  }
  unsetenv("COLUMNS");
}

TEST(the_screen_is_the_terminals_unless_the_variables_say_otherwise) {
  FILE *terminal = fdopen(posix_openpt(O_RDWR | O_NOCTTY), "w"), *file = tmpfile();
  assert_int_equal(ioctl(fileno(terminal), TIOCSWINSZ, &(struct winsize){50, 110}), 0);
  unsetenv("COLUMNS");
  unsetenv("LINES");
  assert_int_equal(terminal_screen(terminal).columns, 110);
  assert_int_equal(terminal_screen(terminal).rows, 50);
  assert_int_equal(terminal_screen(file).columns, 80);
  assert_int_equal(terminal_screen(file).rows, 24);
  setenv("COLUMNS", "3", 1);
  setenv("LINES", "many", 1);
  assert_int_equal(terminal_screen(terminal).columns, 40);
  assert_int_equal(terminal_screen(terminal).rows, 50);
  unsetenv("COLUMNS");
  fclose(terminal);
  fclose(file);
}

TEST(colour_needs_a_terminal_and_honours_no_color) {
  FILE *terminal = fdopen(posix_openpt(O_RDWR | O_NOCTTY), "w"), *file = tmpfile();
  assert_non_null(terminal);
  setenv("TERM", "xterm", 1);
  unsetenv("NO_COLOR");
  assert_true(terminal_has_color(terminal));
  assert_false(terminal_has_color(file));
  setenv("NO_COLOR", "1", 1);
  assert_false(terminal_has_color(terminal));
  fclose(terminal);
  fclose(file);
}

TEST(units_round_into_the_next_unit_and_never_show_a_small_value_as_zero) {
  assert_string_equal(format_duration(999.4), "999 ns");
  assert_string_equal(format_duration(999.6), "1.00 us");
  assert_string_equal(format_duration(2.5e9), "2.50 s");
  assert_string_equal(format_bytes(64 * 1048576.0), "64 MiB");
  assert_string_equal(format_bytes(1536), "1.50 KiB");
  assert_string_equal(format_number(9.996), "10.0");
  assert_string_equal(format_number(12345), "12.3k");
  assert_string_equal(format_number(0.0001), "<.001");
  assert_string_equal(format_whole(1002003), "1,002,003");
  assert_string_equal(format_percent(0.012), "1.2%");
  assert_string_equal(format_percent(0.00001), "<0.1%");
  assert_string_equal(format_multiple(0.25), "0.25x");
  assert_string_equal(format_bytes(NAN), "-");
  assert_string_equal(format_whole(NAN), "-");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(text_goes_left_numbers_right_and_groups_span_their_columns),
      cmocka_unit_test(a_group_is_as_wide_as_its_heading),
      cmocka_unit_test(the_screen_is_the_terminals_unless_the_variables_say_otherwise),
      cmocka_unit_test(columns_move_closer_if_that_keeps_a_table_in_one_piece),
      cmocka_unit_test(wide_and_combining_characters_line_up),
      cmocka_unit_test(control_codes_and_bad_bytes_are_spelled_out),
      cmocka_unit_test(any_table_fits_the_screen_and_loses_no_text),
      cmocka_unit_test(colour_needs_a_terminal_and_honours_no_color),
      cmocka_unit_test(units_round_into_the_next_unit_and_never_show_a_small_value_as_zero),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
