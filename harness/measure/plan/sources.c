#include "harness/measure/plan/sources.h"

#include "base/terminal.h"
#include "base/units.h"
#include "harness/result/result.h"

#include <stdlib.h>
#include <string.h>

static void print_quoted(const json_t *text) {
  char *quoted = json_dumps(text, JSON_ENCODE_ANY), *printable = text_printable(quoted);
  fputs(printable, stderr);
  free(printable);
  free(quoted);
}

void source_describe(const struct workload_choice *choice) {
  const json_t *source = choice->source;
  if (!source)
    return;
  fputs("Read ", stderr);
  if (value_at(source, "member")) {
    print_quoted(value_at(source, "member"));
    fputs(" in ", stderr);
  }
  print_quoted(value_at(source, "name"));
  fprintf(stderr, " (%s): %s objects, %s edges, %s, %s unreachable%s", text_at(source, "format"),
          format_whole(number_at(source, "objects")).text,
          format_whole(number_at(source, "edges")).text,
          format_bytes(number_at(source, "bytes")).text,
          format_percent(number_at(source, "unreachable_share")).text,
          number_at(source, "orphan_roots") > 0 ? " but kept alive" : "");
  const char *what = NULL;
  json_t *count = NULL;
  json_object_foreach(value_at(source, "dropped"), what, count) {
    fprintf(stderr, "; dropped %s: %s", what, format_whole(json_number_value(count)).text);
  }
  fputc('\n', stderr);
}

static const char *likely_cause(const struct workload_choice *choice) {
  if (strcmp(text_at(choice->source, "format"), "v8") == 0)
    return "A snapshot follows a collection, so its writer has probably left out roots or edges, "
           "as Julia does";
  if (setting(&choice->settings, "soft") == SOFT_WEAK)
    return "Soft references probably hold them, which soft=strong would follow";
  return "They are garbage if the dump was taken without a collection (jcmd -all, or jmap without "
         "live); if not, the JVM holds them in ways that it does not write";
}

void source_warn_of_orphans(const struct workload_choice *choice) {
  const json_t *source = choice->source;
  double objects = number_at(source, "objects"), orphans = number_at(source, "unreachable_objects");
  double byte_share = number_at(source, "unreachable_share");
  if (!source_has_many_orphans(source))
    return;
  print_warning(
      "%.200s: %s of the %s objects, and %s of the bytes, are unreachable from the "
      "dump's roots. %s. %s.",
      choice->text, format_whole(orphans).text, format_whole(objects).text,
      format_percent(byte_share).text, likely_cause(choice),
      setting(&choice->settings, "orphans") == ORPHANS_ROOT
          ? "They are measured as live (orphans=root); add :orphans=garbage to collect them"
          : "They are measured as garbage; add :orphans=root to keep them alive");
}
