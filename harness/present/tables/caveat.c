#include "harness/present/tables/caveat.h"

#include "harness/judge/concurrency.h"
#include "harness/result/metric.h"

struct table_cell *table_add_with_caveat(struct table *table, const char *text, const char *name,
                                         const struct statistic *statistic) {
  const char *caveat = statistic_caveat(statistic);
  if (caveat)
    table_add_note(table, "%s%s is %s", name, statistic->suspect ? " (?)" : "", caveat);
  return table_add_text(table, "%s%s", text, statistic->suspect ? "?" : "");
}

void add_concurrency_note(struct table *table, const struct result_case *entry) {
  const char *caveat = concurrency_caveat(entry);
  if (caveat)
    table_add_note(table, "%s", caveat);
}
