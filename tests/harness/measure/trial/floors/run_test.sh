#!/bin/bash
# The floors of real runs. No test depends on how long anything takes.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../../support/runs.sh"

test_each_number_of_threads_has_its_own_access_floor() {
  run_briefly -c cheney,dfs,mark-sweep:threads=3 -w random-graph,hash-table --size 256K
  expect_json out.json '.cases | length == 6 and all(.access_floor_ns, .walk_floor_ns, .memcpy_ns
    | .samples | length == 1 and min > 0)'
  expect_json out.json '.cases[:3] | .[0].access_floor_ns == .[1].access_floor_ns
    and .[0].access_floor_ns != .[2].access_floor_ns and .[0].walk_floor_ns == .[2].walk_floor_ns'
  expect_text stdout "(floor, 3 threads)"
}

test_a_collector_in_a_process_of_its_own_has_floors_too() {
  run_briefly -c boehm:markers=2 -w tree --size 64K
  expect_json out.json '.cases[0] | .access_floor_ns.median > 0 and .walk_floor_ns.median > 0'
}

test_the_walk_floor_is_the_traversal_of_a_collector_that_leaves_its_layout() {
  expect_status 0 gclab run --repeat 1 --counters none -c cheney,dfs -w tree --size 64K -o out.json
  expect_json out.json '.cases[0].walk_floor_ns == .cases[1].phases.traverse_after.time_ns'
}

test_a_graph_of_one_empty_object_has_floors_and_a_program_has_none() {
  echo '{"format": "gclab-graph", "version": 1, "roots": ["a"], "objects": [{"id": "a", "fields": []}]}' >one.json
  run_briefly -c cheney -w one.json,sum --size 64K
  expect_json out.json '.cases | map([.access_floor_ns, .walk_floor_ns | .median != null])
    == [[true, true], [false, false]]'
}

test_threads_that_move_objects_in_any_order_get_no_fingerprint() {
  run_briefly -c cheney,cheney:threads=2,lisp2:threads=2 -w tree --size 64K
  expect_json out.json '.cases | map(.layout.after.fingerprint != null) == [true, false, true]'
}

run_tests
