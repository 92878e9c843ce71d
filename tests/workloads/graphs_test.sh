#!/usr/bin/env bash
# What graph workloads must show through `gclab run`. Every figure here is counted, none timed.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

run() { expect_status 0 gclab run --repeat 1 --curves off -o out.json --force "$@"; }
after='.phases.traverse_after.model'

test_every_collector_verifies_on_every_graph_with_one_checksum() {
  local graphs
  graphs=$(gclab list workloads --json | jq -r 'map(select(.kind == "graph").name) | join(",")')
  run -c all -w "$graphs" --size 64K --counters model --cache-state warm
  expect_json out.json '.cases | length >= 21 * 8 and all(.status == "ok") and
    (group_by(.workload) | all(map([.checksum, .heap.live_objects]) | unique | length == 1))'
  expect_json out.json '.cases | all(.heap | .live_bytes <= .used_bytes and
    .used_bytes <= .held_bytes and .held_bytes <= .footprint_bytes)'
  expect_json out.json '[.cases[] | select(.phases.collect.model | .l1d_misses == null and .reason)
    .collector] | unique == ["boehm", "malloc"]'
}

# A cell is 24 bytes, so neighbours cost 24/64 of a miss each; apart, a quarter straddle two lines.
test_dfs_gathers_the_lists_that_cheney_interleaves() {
  run -c cheney,dfs -w lists:count=1024 --size 1536K --counters model
  expect_json out.json "[.cases[] | $after.l1d_misses / .operations] |
    .[0] > 1.2 and .[0] < 1.3 and .[1] > 0.37 and .[1] < 0.38"
}

test_no_layout_is_best_for_every_traversal() {
  run -c cheney,dfs -w lists:count=1024:traverse=breadth --size 1536K --counters model
  expect_json out.json "[.cases[] | $after.l1d_misses] | .[0] < .[1]"
}

test_hot_cold_leaves_fewer_l2_misses_than_dfs_on_the_hash_table() {
  run -c dfs,hot-cold,hot-cold:hot=profile -w hash-table --size 8M --counters model
  expect_json out.json "[.cases[] | $after.l2_misses] | .[1] < .[0] and .[2] < .[0]"
  expect_json out.json '[.cases[].phases.mark_hot.model.accesses] | .[0] == null and .[2] > .[1]'
}

test_a_collection_takes_next_to_no_page_faults() {
  run -c all -w records:order=scattered --size 1M --counters none --cache-state warm
  [[ $BUILD != */sanitize ]] || return 0 # whose shadow memory faults
  expect_json out.json '.cases | map(select(.collector != "snapshot")) |
    all(.phases.collect.page_faults.median <= 4)'
}

test_accesses_for_each_object_do_not_grow_with_the_heap() {
  run -c all -w random-graph --size 200K,2000K --counters model --cache-state warm
  expect_json out.json '.cases | map(select(.phases.collect.model.accesses > 0)) |
    group_by(.collector) | length >= 18 and
    all(map(.phases.collect.model.accesses / .heap.live_objects) | .[1] < 1.1 * .[0])'
}

test_lazy_sweeping_is_shown_apart_and_counted_in_the_collection() {
  run -c mark-sweep,mark-sweep:sweep=lazy,boehm,snapshot -w tree --size 1M --counters none
  expect_json out.json '[.cases[].phases.collect.parts.sweep_ns.median > 0] ==
    [false, true, true, true]'
  expect_json out.json '.cases | all(.phases.collect | .time_ns.median ==
    ([.parts | .pause_ns, .sweep_ns, .wait_ns | .median // 0] | add))'
  expect_json out.json '.cases[3].phases.collect.parts | .child_cpu_ns.median > 0 and
    .work_ns.median == .pause_ns.median + .sweep_ns.median + .child_cpu_ns.median'
}

test_no_stray_pointer_keeps_garbage_alive_under_boehm() {
  run -c boehm -w lists:garbage=0.9,random-graph,scattered-list --size 256K --counters none
  expect_json out.json '[.cases[].heap.leaked_bytes] == [0, 0, 0]'
}

test_footprints_count_headers_and_side_tables() {
  run -c none,cheney,lisp2,threaded,compressor -w lists:garbage=0 --size 1536K --counters none
  expect_json out.json '[.cases[].heap | (.footprint_bytes - .work_list_bytes) / 65536] ==
    [24, 48, 32, 24, 24.75]'
}

test_only_a_graph_with_garbage_has_a_reclaimed_share() {
  run -c cheney -w lists,lists:garbage=0,fib:n=10 --size 64K --counters none
  expect_json out.json '[.cases[].heap | has("reclaimed_share")] == [true, false, false]'
}

test_a_quadratic_allocator_is_skipped_with_the_reason() {
  run -c mark-sweep:alloc=scan -w lists --size 16K,4M --counters none
  expect_json out.json '[.cases[].status] == ["ok", "skipped"] and
    (.cases[1].reason | contains("quadratic"))'
}

run_tests
