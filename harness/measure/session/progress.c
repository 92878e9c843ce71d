#include "harness/measure/session/supervisor.h"

#define REDRAW_NS 250000000

struct progress progress_create(size_t group_count, double total_work) {
  const char *terminal = getenv("TERM");
  return (struct progress){.on_terminal = isatty(STDERR_FILENO) &&
                                          !(terminal && strcmp(terminal, "dumb") == 0),
                           .group_count = group_count,
                           .total_work = total_work,
                           .start_ns = clock_ns()};
}

// A line that wrapped could not be redrawn, so on a terminal the title gives way.
static int title_bytes(const struct progress *progress) {
  enum { OTHER_COLUMNS = 45, SHORTEST_TITLE = 8 };
  const char *title = progress->title;
  if (!progress->on_terminal)
    return (int)strlen(title);
  size_t columns = size_max(terminal_screen(stderr).columns, OTHER_COLUMNS + SHORTEST_TITLE);
  return (int)text_take_line(&title, columns - OTHER_COLUMNS);
}

static void print_line(const struct progress *progress, double share) {
  double done = (progress->finished_work + share * progress->group_work) / progress->total_work;
  double elapsed_s = (double)(clock_ns() - progress->start_ns) / 1e9;
  fprintf(stderr, "[%zu/%zu] %.*s, %.0f%% done", progress->group_number, progress->group_count,
          title_bytes(progress), progress->title, 100 * done);
  if (done <= 0 || elapsed_s < 2)
    return;
  double left_s = elapsed_s * (1 - done) / done;
  fprintf(stderr, ", about %.0f %s left", left_s < 120 ? left_s : left_s / 60,
          left_s < 120 ? "s" : "min");
}

void progress_begin_group(struct progress *progress, const char *title, double work) {
  progress->finished_work += progress->group_work;
  progress->group_work = work;
  progress->group_number++;
  progress->drawn_ns = 0;
  progress->title = text_printable(title);
  if (progress->on_terminal)
    return;
  print_line(progress, 0);
  fputc('\n', stderr);
}

void progress_update(struct progress *progress, double share) {
  if (!progress->on_terminal || clock_ns() - progress->drawn_ns < REDRAW_NS)
    return;
  progress->drawn_ns = clock_ns();
  progress_clear(progress);
  print_line(progress, share);
}

void progress_clear(const struct progress *progress) {
  if (progress->on_terminal)
    fputs("\r\033[K", stderr);
}
