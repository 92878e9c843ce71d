#!/usr/bin/env bash
# What libgc would do behind the harness's back: grow its tables, and obey the environment.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

# From libgc's first 4,096 entries, the mark stack has to double several times for each of these.
test_the_mark_stack_has_stopped_growing_by_the_first_round() {
  expect_status 0 gclab run -c boehm -w scattered-list,tree:roots=all,sum:rounds=6 --size 4M \
    --repeat 2 --cache-state warm --counters none -o out.json
  expect_json out.json '.cases | length == 3 and all(.heap.work_list_bytes > 500000)'
  [[ $BUILD != */sanitize ]] || return 0 # whose shadow memory faults
  expect_json out.json '[.cases[].phases[].page_faults.samples[]?] | length == 34 and max <= 8'
}

# libgc gives the stacks that it outgrows to its heap, which would then exceed the limit.
test_the_mark_stack_counts_against_a_programs_limit() {
  run_briefly -c boehm -w sum:rounds=12 --size 2M --heap-factor 3
  expect_json out.json '.cases[0].heap |
    .work_list_bytes > 500000 and .footprint_bytes <= .limit_bytes'
}

# Each group has a new process, so here libgc is never asked for a single small object.
test_part_used_blocks_are_swept_when_only_free_lists_are_taken() {
  run_briefly -c boehm:alloc=inline -w lists,hash-table --size 256K
  expect_json out.json '.cases | length == 2 and all(.heap.reclaimed_share > 0.99)'
}

test_numbers_of_markers_share_a_run_in_any_order() {
  run_briefly -c boehm:markers=3,boehm,cheney,boehm:markers=2,boehm:markers=3:alloc=call \
    -w lists,gcbench --size 256K --heap 1800K
  expect_json out.json '[.cases[] | select(.status == "ok").threads] == [3, 1, 1, 2, 3, 3, 1, 1, 2, 3]'
  expect_json out.json '.cases[:5] | map([.checksum, .memcpy_ns]) | unique |
    length == 1 and .[0][1].median > 0'
}

test_each_number_of_markers_has_its_own_minimum_heap() {
  run_briefly -c boehm:markers=2,boehm -w sum:rounds=20 --size 8K --min-heap
  expect_json out.json '.cases | map(.threads) == [2, 1] and all(.program.minimum_heap_bytes > 300000)'
}

test_threads_on_one_cpu_have_one_core() {
  local shell=$BASHPID cpu
  cpu=$(awk '/^Cpus_allowed_list/ {print $2 + 0}' /proc/self/status)
  taskset -pc "$cpu" "$shell" >/dev/null
  run_briefly -c boehm:markers=3,mark-sweep:threads=4 -w tree --size 256K
  expect_json out.json '[.cases[] | .threads, .cores] == [3, 1, 4, 1]'
}

# libgc takes its tables 64 KiB at a time, and needs a little more at some addresses than at others.
# This heap is not near such a step, so its footprint is the same wherever the system puts it.
boehm_figures() {
  env "$@" "$GCLAB" run "${BRIEF[@]}" -c boehm -w lists,gcbench --size 256K --heap 1800K \
    --counters none --force -o out.json >/dev/null 2>stderr
  jq -c '[.cases[] | .status, .heap, .program.collections]' out.json
}

test_no_variable_of_libgc_changes_a_figure() {
  local variable expected
  expected=$(boehm_figures)
  expect_json out.json '.cases[0].heap.leaked_bytes == 0 and .cases[1].program.collections > 1'
  for variable in GC_DONT_GC=1 GC_ENABLE_INCREMENTAL=1 GC_INITIAL_HEAP_SIZE=1G \
    GC_MAXIMUM_HEAP_SIZE=100K GC_ALL_INTERIOR_POINTERS=1 GC_FIND_LEAK=1 GC_MARKERS=4 \
    GC_UNMAP_THRESHOLD=1 GC_PRINT_STATS=1; do
    expect_equal "$variable $(boehm_figures GC_FIRST=1 "$variable" GC_LAST=1)" "$variable $expected"
    expect_no_text stderr "collection"
  done
}

test_variables_that_can_change_a_baseline_are_recorded_shown_and_compared() {
  local flags=(run "${BRIEF[@]}" -c malloc -w lists --size 4K --counters none)
  env -i "$GCLAB" "${flags[@]}" -o plain.json >stdout 2>stderr
  expect_json plain.json '.context.environment == {}'
  env -i GLIBC_TUNABLES=glibc.malloc.tcache_count=0 MALLOC_PERTURB_=7 LD_PRELOAD= GC_DONT_GC=1 \
    SECRET=1 "$GCLAB" "${flags[@]}" -o tuned.json >stdout 2>stderr
  expect_json tuned.json '.context.environment ==
    {GLIBC_TUNABLES: "glibc.malloc.tcache_count=0", MALLOC_PERTURB_: "7", LD_PRELOAD: ""}'
  expect_text stdout "MALLOC_PERTURB_ was set"
  expect_status 0 gclab compare plain.json tuned.json
  expect_text stderr 'the environment differs: MALLOC_PERTURB_ was "not set" and is "7"'
  refuses "environment differs" "${flags[@]}" -o tuned.json --resume
}

run_tests
