#include "harness/measure/trial/breadcrumb.h"

static volatile unsigned *shared;

void breadcrumb_keep_in(unsigned *shared_memory) {
  shared = shared_memory;
}

void breadcrumb_leave(unsigned crumb) {
  if (shared)
    *shared = crumb;
}

void breadcrumb_explain(struct error *error) {
  static const char *const words[CRUMB_COUNT] = {
      [CRUMB_CREATING_HEAP] = "while the heap was being created",
      [PHASE_BUILD] = "while the graph was being built",
      [PHASE_TRAVERSE_BEFORE] = "during the traversal before the collection",
      [PHASE_MARK_HOT] = "while hot objects were being marked",
      [PHASE_TOTAL] = "while the program was running",
      [PHASE_COLLECT] = "during a collection",
      [PHASE_TRAVERSE_AFTER] = "during the traversal after the collection",
      [PHASE_TRAVERSE_REPEATED] = "during a repeated traversal",
      [CRUMB_AGEING] = "while objects were being replaced to age the heap",
      [PHASE_COLLECT_AGED] = "during a collection of the aged heap",
      [PHASE_TRAVERSE_AGED] = "during the traversal of the aged heap",
      [PHASE_TRAVERSE_AGED_REPEATED] = "during a repeated traversal of the aged heap",
      [CRUMB_VERIFYING] = "while the heap was being verified",
  };
  size_t crumb = shared ? *shared : CRUMB_NONE; // a wild child may have left anything
  if (crumb < CRUMB_COUNT && words[crumb])
    error_append(error, ", %s", words[crumb]);
}
