#!/usr/bin/env bash
# Untimed work runs side by side, and timed work alone, on an imaginary machine with two cores that
# no other test can claim.
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/../counters/shim.sh"
# shellcheck source=tests/support/runs.sh
source "$ROOT/tests/support/runs.sh"

# Each collection of more than 32 KiB adds "begin PID" and "end PID" to the file log, 50 ms apart.
run_with_spy() {
  zen5
  mock /sys/devices/system/cpu/cpu0/topology/thread_siblings_list 0
  mock /sys/devices/system/cpu/cpu1/topology/thread_siblings_list 1
  cat >spy.c <<'END'
#include <gclab/spaces.h>
#include <stdio.h>
#include <unistd.h>

static void tell(const char *what) {
  FILE *log = fopen("log", "a");
  fprintf(log, "%s %d\n", what, (int)getpid());
  fclose(log);
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  word *start = evacuation->cursor;
  for (size_t i = 0; i < root_count; i++)
    forward_slot(evacuation, roots + i);
  for (word *scan = start; scan < evacuation->cursor; scan += header_words(*scan))
    visit_fields(scan, load(scan), forward_slot, evacuation);
  if (evacuation->cursor - start > 4096) {
    tell("begin");
    usleep(50000);
    tell("end");
  }
}

static const struct copier copier = {.state_bytes = sizeof(struct evacuation), .evacuate = evacuate};
const struct collector one_collector = {.about = {"one", "a spy"}, SEMISPACE_COLLECTOR(copier)};
const struct collector two_collector = {.about = {"two", "a spy"}, SEMISPACE_COLLECTOR(copier)};
END
  expect_status 0 shimmed "$GCLAB" run "${BRIEF[@]}" --counters none --load spy.c -c one,two -o out.json "$@"
}

# Prints the processes whose collections overlapped another's, with the collections' numbers.
overlaps() {
  awk '$1 == "begin" { number[$2]++; open[$2]; if (length(open) > 1) for (id in open) print id, number[id] }
    $1 == "end" { delete open[$2] }' log
}

# A process's first two collections can be a survey or the warm-ups. All later ones are timed.
test_surveys_overlap_and_timed_collections_never_do() {
  if (($(nproc) < 2)); then return; fi
  MEMORY_KIB=400000 run_with_spy -w lists:age=0,tree:age=0,records:age=0 --size 64K
  [[ $(overlaps) ]] || fail "nothing ran side by side"
  expect_equal "$(overlaps | awk '$2 > 2')" ""
}

test_with_memory_for_one_heap_nothing_overlaps() {
  MEMORY_KIB=19500 run_with_spy -w lists,tree --size 256K
  expect_text log end
  expect_equal "$(overlaps)" ""
}

run_tests
