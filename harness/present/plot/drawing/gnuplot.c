#include "harness/present/plot/drawing/figure_file.h"

#include "base/program.h"

#include <sys/wait.h>

static const char *last_line(char *text) {
  for (char *end = strchr(text, '\0'); end > text && end[-1] == '\n';)
    *--end = '\0';
  return strrchr(text, '\n') ? strrchr(text, '\n') + 1 : text;
}

char *gnuplot_run(const char *script, size_t *bytes, struct error *error) {
  // -d leaves out the start-up file. It stops at the first error only if the script is a file.
  struct texts command = {0};
  texts_add_words(&command, "gnuplot -d /dev/stdin");
  unsetenv("GNUTERM"); // gnuplot stops if it lacks that terminal, though each script sets its own
  struct program_end end = program_execute(command, script, true);
  if (end.refusal == ENOENT)
    error_set(error, "figures need gnuplot, which is not on the PATH; install it (on Debian and "
                     "Ubuntu: apt-get install gnuplot-nox)");
  else if (end.refusal)
    error_set(error, "cannot start gnuplot: %s", strerror(end.refusal));
  else if (WIFSIGNALED(end.status))
    error_set(error, "gnuplot was ended by a signal: %s", strsignal(WTERMSIG(end.status)));
  else if (end.status != 0)
    error_set(error, "gnuplot failed (gclab needs 5.4 or later, with cairo): %s",
              last_line(end.errors));
  *bytes = end.output_bytes;
  return end.status == 0 ? end.output : NULL;
}
