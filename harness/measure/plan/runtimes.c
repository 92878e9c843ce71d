// Which of gclab's collectors leave the order of a real one. docs/runtimes.md has the evidence.
#include "harness/measure/plan/choice.h"

#define SLIDING_FLAG "-XX:+UseZGC, or a full collection"

static const struct likeness {
  const char *collector;
  const char *hotspot_flag;
  const char *real_names[6]; // that a user might try after -c; ends with NULL
} likenesses[] = {
    {"cheney", "-XX:+UseSerialGC", {"serial"}},
    {"dfs", "-XX:+UseParallelGC", {"parallel"}},
    {"dfs:order=pieces", "-XX:+UseG1GC", {"g1"}},
    {"compressor", SLIDING_FLAG, {"z", "zgc", "shenandoah"}},
    {"mark-sweep", NULL, {"go"}},
    {"lisp2", SLIDING_FLAG},
    {"threaded", SLIDING_FLAG},
};

const char *const *dump_collectors(const char *format) {
  static const char *const java[] = {"cheney", "dfs", "dfs:order=pieces", "compressor", NULL};
  static const char *const others[] = {"cheney", "dfs", "compressor", "mark-sweep", NULL};
  return texts_are_equal(format, "hprof") ? java : others;
}

// Another option might change the order.
const char *hotspot_flag(const struct collector_choice *choice) {
  for (size_t i = 0; i < COUNT_OF(likenesses); i++)
    if (name_equals(choice->text, likenesses[i].collector))
      return likenesses[i].hotspot_flag;
  return NULL;
}

// "G1", "g1gc" and "-XX:+UseG1GC" are all "g1".
static bool is_spelling_of(const char *text, const char *name) {
  return name_equals(text, name) || name_equals(text, pool_format("%sgc", name)) ||
         name_equals(text, pool_format("-XX:+Use%sGC", name));
}

const char *about_real_collector(const char *text) {
  if (name_equals(text, "v8"))
    return "gclab runs only its own collectors; docs/runtimes.md compares them with V8's";
  for (const struct likeness *like = likenesses; like < likenesses + COUNT_OF(likenesses); like++)
    for (const char *const *name = like->real_names; *name; name++)
      if (is_spelling_of(text, *name))
        return pool_format("'%s' is a real runtime's collector, and gclab runs only its own. The "
                           "nearest in the order that it leaves is %s; see docs/runtimes.md",
                           text, like->collector);
  return NULL;
}
