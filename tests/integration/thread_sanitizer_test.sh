#!/usr/bin/env bash
# `gclab check` with several threads, under ThreadSanitizer.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

# One of each way in which threads claim and share: copying in lanes and in Cheney's order, from a
# nursery too; marks in headers, in a bitmap and by extent; the sweep; and evacuation beside the
# program, by either thread.
CONFIGURATIONS=(
  dfs-interleaved:threads=2
  dfs-interleaved:threads=5:lanes=4:chunk=256
  cheney:threads=5
  generational:threads=3:order=dfs-interleaved:nursery=256K
  generational:threads=2:order=cheney:nursery=256K
  mark-sweep:threads=5:mark=header:sweep=eager:alloc=size-class:trace=edge:distance=16
  mark-sweep:threads=2:mark=bitmap:sweep=eager:alloc=size-class:trace=fifo:distance=16
  compressor:threads=2:trace=stack:distance=1
  concurrent:relocate=collector:occupancy=1:headroom=0.25
  concurrent:relocate=program:occupancy=1:headroom=0
)

# The sanitizer cannot start if the kernel puts mappings in too random places, hence setarch.
test_no_two_threads_race() {
  make -s -C "$ROOT" -j"$(nproc)" BUILD="$PWD" CFLAGS='-O1 -g1 -fsanitize=thread -DGCLAB_CHECKED' >/dev/null
  TSAN_OPTIONS=halt_on_error=1:atexit_sleep_ms=0 setarch -R ./gclab check \
    -c "$(IFS=, && echo "${CONFIGURATIONS[*]}")" >stdout 2>stderr || fail "$(cat stdout stderr)"
  expect_equal "$(grep -c '^ok' stdout)" ${#CONFIGURATIONS[@]}
  expect_equal "$(cat stderr)" ""
}

run_tests
