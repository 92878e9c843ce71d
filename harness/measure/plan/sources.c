#include "harness/measure/plan/sources.h"

#include "base/record.h"
#include "base/terminal.h"
#include "base/units.h"
#include "harness/result/cases.h"

#include <stdlib.h>
#include <string.h>

static void print_quoted(const char *text) {
  char *printable = text_printable(record_to_text(&text_shape, &text, JSON_STYLE_SPACED));
  fputs(printable, stderr);
  free(printable);
}

void source_describe(const struct workload_choice *choice) {
  const struct file_source *source = &choice->source;
  if (!IS_PRESENT(*source))
    return;
  fputs("Read ", stderr);
  if (source->member) {
    print_quoted(source->member);
    fputs(" in ", stderr);
  }
  print_quoted(source->name);
  fprintf(stderr, " (%s): %s objects, %s edges, %s, %s unreachable%s", source->format,
          format_whole(source->objects.value).text, format_whole(source->edges.value).text,
          format_bytes(source->bytes.value).text,
          format_percent(source->unreachable_share.value).text,
          source->orphan_roots.value > 0 ? " but kept alive" : "");
  for (size_t i = 0; i < source->dropped.count; i++) {
    const struct property *dropped = &source->dropped.items[i];
    fprintf(stderr, "; dropped %s: %s", dropped->name, format_whole(dropped->number.value).text);
  }
  fputc('\n', stderr);
}

static const char *likely_cause(const struct workload_choice *choice) {
  if (strcmp(choice->source.format, "v8") == 0)
    return "A snapshot follows a collection, so its writer has probably left out roots or edges, "
           "as Julia does";
  if (setting(&choice->settings, "soft") == SOFT_WEAK)
    return "Soft references probably hold them, which soft=strong would follow";
  return "They are garbage if the dump was taken without a collection (jcmd -all, or jmap without "
         "live); if not, the JVM holds them in ways that it does not write";
}

void source_warn_of_orphans(const struct workload_choice *choice) {
  const struct file_source *source = &choice->source;
  if (!source_has_many_orphans(source))
    return;
  print_warning(
      "%.200s: %s of the %s objects, and %s of the bytes, are unreachable from the "
      "dump's roots. %s. %s.",
      choice->text, format_whole(source->unreachable_objects.value).text,
      format_whole(source->objects.value).text,
      format_percent(source->unreachable_share.value).text, likely_cause(choice),
      setting(&choice->settings, "orphans") == ORPHANS_ROOT
          ? "They are measured as live (orphans=root); add :orphans=garbage to collect them"
          : "They are measured as garbage; add :orphans=root to keep them alive");
}
