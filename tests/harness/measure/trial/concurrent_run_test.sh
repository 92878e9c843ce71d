#!/usr/bin/env bash
# What a real run records of a concurrent collector, with a second core and without.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../support/runs.sh"

# shellcheck disable=SC2016 # these are jq's variables
parts_add_up='all(.cases[].phases.collect; .time_ns.median as $time | .parts | map_values(.median) |
  $time == .pause_ns + .wait_ns and .pause_ns > 0 and .thread_cpu_ns > 0 and .work_ns == .cpu_ns and
  .cpu_ns > .thread_cpu_ns and .cpu_ns <= .thread_cpu_ns + .pause_ns)'

# Without headroom a cycle starts only when the heap is full, so the program must wait for it.
run_with_stalls() {
  run_briefly -c concurrent:headroom=0 -w lists,splay --size 512K
  expect_json out.json "$parts_add_up"
  expect_json out.json '.cases[1] | .heap.stalls > 0 and
    .phases.total.time_ns.median == .phases.mutate.time_ns.median + .phases.collect.time_ns.median and
    .program.pause_ns.max * .program.pause_ns.count >= .phases.collect.time_ns.median'
}

test_the_parts_of_a_collection_add_up() { run_with_stalls; }

test_on_one_core_they_still_do_and_the_result_says_that_there_was_no_second() {
  local shell=$BASHPID cpu
  cpu=$(taskset -pc "$shell" | sed -E 's/.*: ([0-9]+).*/\1/')
  taskset -pc "$cpu" "$shell" >/dev/null
  run_with_stalls
  expect_json out.json 'all(.cases[]; [.threads, .concurrent_threads, .cores] == [1, 1, 1])'
  expect_text stdout "concurrent had no second core"
}

# Four lists of 250 cells have 996 fields that hold a reference, and each is healed once.
test_the_traversal_after_heals_every_reference_and_the_one_before_none() {
  run_briefly -c concurrent,concurrent:relocate=program -w lists:count=4 --size 24000
  expect_json out.json 'all(.cases[]; .heap.stalls == 0 and
    (.phases | map_values(.barrier_slow_paths.median // empty)) ==
    {traverse_before: 0, traverse_after: 996, traverse_repeated: 0, traverse_aged: 996,
     traverse_aged_repeated: 0})'
}

test_only_a_concurrent_collector_has_those_keys_and_its_floor_is_that_of_one_thread() {
  run_briefly -c concurrent,cheney,cheney:threads=2 -w lists,splay --size 256K
  expect_json out.json '[.cases[] | [.. | objects | keys[] |
    select(IN("concurrent_threads", "thread_cpu_ns", "barrier_slow_paths"))] | unique | length] ==
    [3, 0, 0, 3, 0, 0]'
  expect_json out.json '.cases | .[0].access_floor_ns == .[1].access_floor_ns and
    .[0].threads == 1 and .[0].cores == .[2].cores and .[3].phases.mutate.barrier_slow_paths.median > 0'
}

test_the_child_of_snapshot_is_a_second_core_as_a_concurrent_thread_is() {
  run_briefly -c mark-sweep,snapshot,concurrent -w splay --size 256K
  expect_json out.json '[.cases[].cores] | .[0] == 1 and .[1] == .[2]'
  expect_text stdout "snapshot collects"
}

test_layout_says_that_the_heap_is_shown_after_a_traversal() {
  gclab layout -c concurrent:relocate=program -w lists >barrier
  gclab layout -c cheney -w lists >plain
  expect_text barrier "after the collection and one traversal"
  expect_no_text plain "after the collection and one traversal"
}

run_tests
