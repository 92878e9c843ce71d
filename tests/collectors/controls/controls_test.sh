#!/usr/bin/env bash
# The two controls must leave the layouts that they promise. Every figure here is counted, none timed.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

run() { expect_status 0 gclab run --repeat 1 --curves off --counters model -o out.json --force "$@"; }

test_first_touch_lays_objects_out_as_each_walk_first_reaches_them() {
  local walk
  # The tree numbers its nodes in postorder, so the top is 6, and its children are 2 and 5.
  for walk in depth:6201534 mirror:6543210 breadth:6250134; do
    expect_status 0 gclab layout -c first-touch -w "tree:garbage=0:traverse=${walk%:*}" --size 168 --json
    expect_json stdout "[.after[].id] | join(\"\") == \"${walk#*:}\""
  done
}

# A pair is 24 bytes, so neighbours cost 24/64 of a miss each; apart, a quarter straddle two lines.
test_the_controls_cost_the_least_and_the_most_misses_under_every_walk() {
  run -c first-touch,shuffle --size 1536K -w tree:traverse=depth,tree:traverse=mirror,tree:traverse=shuffled
  expect_json out.json '[.cases[] | .phases.traverse_after.model.l1d_misses / .operations] |
    ([.[0, 2, 4]] | all(. > 0.37 and . < 0.38)) and ([.[1, 3, 5]] | all(. > 1.22 and . < 1.26))'
}

test_the_seed_chooses_the_shuffle() {
  run -c shuffle,shuffle:seed=1,shuffle:seed=2 -w tree --size 64K
  expect_json out.json '[.cases[].layout.after] | .[0] == .[1] and .[0] != .[2]'
}

test_a_program_has_no_traversal_to_control() {
  run -c first-touch,shuffle,cheney -w fib:n=10
  expect_json out.json '[.cases[].status] == ["skipped", "skipped", "ok"] and
    (.cases[0].reason | contains("traversal of a graph"))'
}

run_tests
