// Runs each microbenchmark of the self-test once under Callgrind, which writes a file of counts for
// each. Prints the microbenchmarks' numbers of steps. The caches are taken to be 32 and 512 KiB.
#include "harness/measure/counters/microbenchmarks.h"

#include <stdio.h>
#include <valgrind/callgrind.h>

int main(void) {
  struct microbenchmarks microbenchmarks = microbenchmarks_create(32 * KIB, 512 * KIB, 256 * MIB);
  for (enum microbenchmark microbenchmark = 0; microbenchmark < MICROBENCHMARK_COUNT;
       microbenchmark++) {
    microbenchmark_prepare(&microbenchmarks, microbenchmark);
    CALLGRIND_ZERO_STATS;
    microbenchmark_run(&microbenchmarks, microbenchmark);
    CALLGRIND_DUMP_STATS;
    printf("%zu\n", microbenchmark_steps(&microbenchmarks, microbenchmark));
  }
  microbenchmarks_destroy(&microbenchmarks);
  return 0;
}
