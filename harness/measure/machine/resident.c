#include "harness/measure/machine/evictor.h"

#include <sys/mman.h>

#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23 // since Linux 5.14; before that, the faults happen and are recorded
#endif

#define LARGEST_MAPPING (1024 * GIB) // anything larger is a sanitizer's reservation

static void visit_mapping(char *start, size_t bytes, range_visitor *visit) {
  enum { PAGES = 4096 };
  size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
  unsigned char resident[PAGES];
  for (size_t done = 0; done < bytes; done += PAGES * page_bytes) {
    size_t count = size_min(PAGES, (bytes - done) / page_bytes);
    if (mincore(start + done, count * page_bytes, resident) != 0)
      return;
    for (size_t first = 0, end = 0; first < count; first = ++end) {
      while (end < count && resident[end] & 1)
        end++;
      if (end > first)
        visit(start + done + first * page_bytes, (end - first) * page_bytes);
    }
  }
}

static void visit_unspared(uintptr_t start, uintptr_t end, range_visitor *visit,
                           struct ranges spared) {
  size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
  FOR_EACH (range, spared) {
    uintptr_t first = round_up((uintptr_t)range.start, page_bytes);
    uintptr_t last = ((uintptr_t)range.start + range.bytes) / page_bytes * page_bytes;
    if (first >= last || last <= start || first >= end)
      continue;
    if (start < first)
      visit_mapping((char *)start, first - start, visit);
    start = size_min(last, end);
  }
  visit_mapping((char *)start, end - start, visit);
}

void resident_visit(range_visitor *visit, struct ranges spared) {
  FILE *maps = fopen(MAPPINGS_FILE, "re");
  if (!maps)
    return;
  char line[8192];
  while (fgets(line, sizeof line, maps)) {
    char *rest = NULL;
    uintptr_t start = strtoull(line, &rest, 16);
    uintptr_t end = strtoull(rest + 1, &rest, 16);
    if (strncmp(rest, " rw-p", 5) == 0 && end - start <= LARGEST_MAPPING)
      visit_unspared(start, end, visit, spared);
  }
  fclose(maps);
}

static void make_writable(char *start, size_t bytes) {
  madvise(start, bytes, MADV_POPULATE_WRITE);
}

void refault_after_fork(void) {
  resident_visit(make_writable, (struct ranges){0});
}
