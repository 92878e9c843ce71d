#include "harness/measure/machine/evictor.h"

#include "tests/support/unit.h"

#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGES = 6 };

static char *pages;
static size_t page_bytes;
static char visited[PAGES + 1];

static void note_visit(char *start, size_t bytes) {
  for (size_t i = 0; i < PAGES; i++)
    if ((uintptr_t)(pages + i * page_bytes) - (uintptr_t)start < bytes)
      visited[i] = *(pages + i * page_bytes) == 'x' ? 'x' : '?';
}

// A letter for each page: x for one that was visited and holds its mark.
static const char *visited_but(struct ranges spared) {
  memset(visited, '.', PAGES);
  resident_visit(note_visit, spared);
  return visited;
}

static const char *visited_pages(void) {
  return visited_but((struct ranges){0});
}

static int touch_some_pages(void **state) {
  (void)state;
  page_bytes = (size_t)sysconf(_SC_PAGESIZE);
  pages =
      mmap(NULL, PAGES * page_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED)
    return -1;
  madvise(pages, PAGES * page_bytes, MADV_NOHUGEPAGE);
  pages[0] = pages[2 * page_bytes] = pages[3 * page_bytes] = pages[5 * page_bytes] = 'x';
  return mprotect(pages + 5 * page_bytes, page_bytes, PROT_NONE);
}

TEST(only_touched_and_writable_pages_are_visited) {
  assert_string_equal(visited_pages(), "x.xx..");
}

TEST(a_page_is_spared_only_if_a_range_holds_all_of_it) {
  struct evictor evictor = {0};
  evictor_spare(&evictor, (struct range){pages + 2 * page_bytes - 1, 2 * page_bytes});
  assert_string_equal(visited_but(evictor.spared), "x..x..");
  evictor_spare(&evictor, (struct range){pages + 1, page_bytes});
  assert_string_equal(visited_but(evictor.spared), "x..x..");
  evictor_spare(&evictor, (struct range){pages - page_bytes, 2 * page_bytes});
  assert_string_equal(visited_but(evictor.spared), "...x..");
}

TEST(evicting_changes_no_page_and_brings_none_in) {
  struct evictor evictor = evictor_create();
  evictor_run(&evictor);
  evictor_destroy(&evictor);
  assert_string_equal(visited_pages(), "x.xx..");
}

static struct evictor watched;
static char journey[16];

// Adds an r to the journey if the evictor's last page has been read since the last call.
static void note_reading(void) {
  char *last_page = (char *)watched.memory + watched.bytes - page_bytes;
  unsigned char resident = 0;
  mincore(last_page, page_bytes, &resident);
  if (resident & 1)
    journey[strlen(journey)] = 'r';
  madvise(last_page, page_bytes, MADV_DONTNEED);
}

// This takes the place of the C library's, so the CPUs need not exist.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved names
int sched_setaffinity(pid_t thread, size_t bytes, const cpu_set_t *cpus) {
  (void)thread, (void)bytes;
  note_reading();
  for (size_t cpu = 0; cpu < 10; cpu++)
    if (CPU_ISSET(cpu, cpus))
      journey[strlen(journey)] = (char)('0' + cpu);
  return 0;
}

TEST(without_a_flush_each_cpu_reads_and_the_callers_own_reads_last) {
  watched = (struct evictor){.bytes = 2 * page_bytes, .cpus = {3, {7, 5, 2}}};
  watched.memory = mmap(NULL, watched.bytes, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  evictor_run(&watched);
  note_reading();
  assert_string_equal(journey, "5r2r7r");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_touched_and_writable_pages_are_visited),
      cmocka_unit_test(a_page_is_spared_only_if_a_range_holds_all_of_it),
      cmocka_unit_test(evicting_changes_no_page_and_brings_none_in),
      cmocka_unit_test(without_a_flush_each_cpu_reads_and_the_callers_own_reads_last),
  };
  return cmocka_run_group_tests(tests, touch_some_pages, NULL);
}
