#include "harness/measure/trial/breadcrumb.h"

#include "base/child.h"

static volatile enum breadcrumb *shared;

void breadcrumb_reset(void) {
  if (!shared)
    shared = memory_shared_with_children(sizeof *shared);
  *shared = CRUMB_NONE;
}

void breadcrumb_leave(enum breadcrumb crumb) {
  if (shared)
    *shared = crumb;
}

void breadcrumb_explain(struct error *error) {
  static const char *const words[CRUMB_COUNT] = {
      [CRUMB_CREATING_HEAP] = "while the heap was being created",
      [CRUMB_BUILDING] = "while the graph was being built",
      [CRUMB_TRAVERSING_BEFORE] = "during the traversal before the collection",
      [CRUMB_MARKING_HOT] = "while hot objects were being marked",
      [CRUMB_RUNNING_PROGRAM] = "while the program was running",
      [CRUMB_COLLECTING] = "during a collection",
      [CRUMB_TRAVERSING_AFTER] = "during the traversal after the collection",
      [CRUMB_VERIFYING] = "while the heap was being verified",
  };
  size_t crumb = shared ? *shared : CRUMB_NONE; // a wild child may have left anything
  if (crumb < CRUMB_COUNT && words[crumb])
    error_append(error, ", %s", words[crumb]);
}
