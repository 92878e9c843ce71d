#include "workloads/workload.h"

#include "base/pool.h"

#include <stdlib.h>
#include <string.h>

// A line here, and a file that defines NAME_workload, is all that a new workload needs.
#define EACH_WORKLOAD(X)                                                                           \
  X(tree)                                                                                          \
  X(scattered_list)                                                                                \
  X(hash_table)                                                                                    \
  X(fib_tree)                                                                                      \
  X(lists)                                                                                         \
  X(search_tree)                                                                                   \
  X(records)                                                                                       \
  X(random_graph)                                                                                  \
  X(fib)                                                                                           \
  X(sum)                                                                                           \
  X(bubble_sort)                                                                                   \
  X(gcbench)                                                                                       \
  X(sessions)                                                                                      \
  X(splay)                                                                                         \
  X(graph_search)

#define DECLARE(name) extern const struct workload name##_workload;
#define LIST(name) &name##_workload,

EACH_WORKLOAD(DECLARE)
const struct workload *const built_in_workloads[] = {EACH_WORKLOAD(LIST) NULL};
const struct workload *const *workload_table = built_in_workloads;

static size_t workload_count(void) {
  size_t count = 0;
  while (workload_table[count])
    count++;
  return count;
}

void workload_table_add(const struct workload *workload) {
  size_t count = workload_count();
  const struct workload **longer = pool_take(count + 2, sizeof(void *));
  memcpy(longer, workload_table, count * sizeof(void *));
  longer[count] = workload;
  workload_table = longer;
}

const struct workload *workload_parse(const char *text, struct settings *settings,
                                      struct error *error) {
  const struct component **components = memory_zeroed(workload_count() + 1, sizeof(void *));
  for (size_t i = 0; workload_table[i]; i++)
    components[i] = &workload_table[i]->about;
  size_t index = 0;
  bool found = component_parse(text, components, "workload", &index, settings, error);
  free(components);
  if (!found)
    return NULL;
  const struct workload *workload = workload_table[index];
  bool valid = !workload->generate || order_options_resolve(settings, error) ||
               FAIL_IN(error, "%s", workload->about.name);
  return valid ? workload : NULL;
}
