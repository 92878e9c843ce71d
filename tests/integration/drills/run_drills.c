// Runs each drill of the self-test once under Callgrind, which writes a file of counts for each.
// Prints the drills' numbers of steps. The caches are taken to be 32 and 512 KiB.
#include "harness/measure/counters/microbenchmarks.h"

#include <stdio.h>
#include <valgrind/callgrind.h>

int main(void) {
  struct drills drills = drills_create(32 * KIB, 512 * KIB, 256 * MIB);
  for (enum drill drill = 0; drill < DRILL_COUNT; drill++) {
    drill_prepare(&drills, drill);
    CALLGRIND_ZERO_STATS;
    drill_run(&drills, drill);
    CALLGRIND_DUMP_STATS;
    printf("%zu\n", drill_steps(&drills, drill));
  }
  drills_destroy(&drills);
  return 0;
}
