#include "harness/measure/plan/choice.h"

#include "base/program.h"
#include "base/record.h"
#include "harness/result/cases.h"

static const char *quoted(const char *text) {
  return text_printable(record_to_text(&text_shape, &text, JSON_STYLE_SPACED));
}

void source_describe(const struct workload_choice *choice) {
  const struct file_source *source = &choice->source;
  if (!IS_PRESENT(*source))
    return;
  fprintf(stderr, "Read %s%s%s", source->member ? quoted(source->member) : "",
          source->member ? " in " : "", quoted(source->name));
  fprintf(stderr, " (%s): %s objects, %s edges, %s, %s unreachable%s", source->format,
          format_whole(source->objects.value), format_whole(source->edges.value),
          format_bytes(source->bytes.value), format_percent(source->unreachable_share.value),
          source->orphan_roots.value > 0 ? " but kept alive" : "");
  FOR_EACH_POINTER (dropped, source->dropped)
    fprintf(stderr, "; dropped %s: %s", dropped->name, format_whole(dropped->number.value));
  FOR_EACH_POINTER (holder, source->holders)
    fprintf(stderr, "; from=%s reaches %s", text_printable(shell_word(holder->name)),
            format_whole_percent(holder->number.value));
  fputc('\n', stderr);
}

struct diagnosis {
  const char *cause;
  bool may_be_live; // so that orphans=root is worth advising
};

static struct diagnosis diagnose_orphans(const struct file_source *source) {
  static const struct diagnosis shown[ORPHAN_CAUSES] = {
      [HELD_SOFTLY] = {"Soft references hold most of them, which soft=strong would follow"},
      [HELD_WEAKLY] = {"Weak, phantom or finalizer references hold most of them"},
      [FILLERS] = {"Most of them look like the fillers that the JVM leaves in gaps: int[] arrays "
                   "and empty objects that nothing refers to"}};
  if (source->unreachable_cause)
    return shown[source->unreachable_cause];
  if (strcmp(source->format, "v8") == 0)
    return (struct diagnosis){"A snapshot follows a collection, so its writer has probably left "
                              "out roots or edges, as Julia does",
                              true};
  if (property_find(&source->dropped, DROPPED_STACKS))
    return (struct diagnosis){"The missing stacks of the virtual threads may hold them", true};
  return (struct diagnosis){"The dump does not show why; they are garbage if it was taken without "
                            "a collection (jcmd -all, or jmap without live)",
                            true};
}

static void warn_of_orphans(const struct workload_choice *choice) {
  const struct file_source *source = &choice->source;
  struct diagnosis diagnosis = diagnose_orphans(source);
  const char *treatment = setting(&choice->settings, "orphans") == ORPHANS_ROOT
                              ? "live (orphans=root); add :orphans=garbage to collect them"
                          : diagnosis.may_be_live ? "garbage; add :orphans=root to keep them alive"
                                                  : "garbage";
  print_warning("%.200s: %s of the %s objects, and %s of the bytes, are unreachable from the "
                "dump's roots. %s. They are measured as %s.",
                choice->text, format_whole(source->unreachable_objects.value),
                format_whole(source->objects.value),
                format_percent(source->unreachable_share.value), diagnosis.cause, treatment);
}

void source_warn(const struct workload_choice *choice) {
  const char *missing_stacks = source_missing_stacks(&choice->source);
  if (missing_stacks)
    print_warning("%.200s: %s.", choice->text, missing_stacks);
  if (source_has_many_orphans(&choice->source))
    warn_of_orphans(choice);
}
