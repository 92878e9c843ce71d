#!/usr/bin/env bash
# The self-test takes its microbenchmarks' misses as known. Callgrind's simulated caches count them here.
# Callgrind ignores prefetches and flushes, so its last level is smaller than the ring in memory.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

# simulate L1 LAST_LEVEL: each is BYTES,WAYS,LINE_BYTES.
simulate() {
  make -s -C "$ROOT" BUILD="$BUILD" "$BUILD/run-microbenchmarks"
  valgrind -q --tool=callgrind --cache-sim=yes --D1="$1" --LL="$2" --callgrind-out-file=counts \
    "$BUILD/run-microbenchmarks" >steps 2>stderr
}

# per_step EVENT MICROBENCHMARK...: in the order of enum microbenchmark, counting from 1.
per_step() {
  local microbenchmark
  for microbenchmark in "${@:2}"; do
    awk -v event="$1" -v steps="$(sed -n "${microbenchmark}p" steps)" '
      $1 == "events:" { for (i = 2; i <= NF; i++) if ($i == event) column = i }
      $1 == "summary:" { printf "%.1f\n", $column / steps }' "counts.$microbenchmark"
  done | xargs
}

# The microbenchmark with prefetches also reads a list of addresses, eight to a line.
test_each_step_misses_the_levels_that_it_should() {
  simulate 32768,8,64 262144,8,64
  expect_equal "$(per_step D1mr 1 2 3 4)" "0.0 1.0 1.0 1.1"
  expect_equal "$(per_step DLmr 1 2 3 4)" "0.0 0.0 1.0 1.1"
  expect_equal "$(per_step Ir 6)" "1.0"
}

# A cache with lines of 4 KiB is a TLB, here of 4,096 entries.
test_each_step_over_pages_misses_a_large_tlb() {
  simulate 16777216,4096,4096 33554432,16,4096
  expect_equal "$(per_step D1mr 1 5)" "0.0 1.0"
}

run_tests
