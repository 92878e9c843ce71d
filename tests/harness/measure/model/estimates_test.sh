#!/bin/bash
# The estimates of real collectors. core_test.c has the traces that are worked out on paper.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../../support/script.sh"

# estimate FILE ARGUMENT...: in caches so small that 256K is far past them.
estimate() {
  expect_status 0 gclab run --size 256K --repeat 1 --counters model --cache-state warm --curves off \
    --cache l1=8K/8,l2=16K/8,llc=32K/16,dtlb=8/4 -o "$@"
}

test_equal_misses_cost_more_when_each_waits_for_the_one_before() {
  estimate r.json -c cheney,dfs,dfs-interleaved:lanes=16 -w lists:order=scattered:count=32
  expect_json r.json '[.cases[].phases.collect.model] as [$cheney, $dfs, $interleaved]
    | ($dfs.llc_misses / $cheney.llc_misses - 1 | fabs) < 0.05
    and $dfs.serial_misses > 0.7 * .cases[1].heap.live_objects
    and $cheney.serial_misses < 0.02 * $dfs.serial_misses
    and $dfs.estimated_cycles > 3 * $cheney.estimated_cycles
    and $dfs.estimated_cycles > 3 * $interleaved.estimated_cycles'
}

test_a_walk_within_l1_takes_about_as_long_in_every_layout() {
  expect_status 0 gclab run -c cheney,dfs,hierarchical,shuffle -w records --size 16K --repeat 1 \
    --counters model --cache-state warm -o r.json
  expect_json r.json '[.cases[].phases.traverse_after.model.estimated_cycles] | max < 1.25 * min'
}

test_small_pages_cost_page_walks() {
  estimate huge.json -c dfs -w lists:order=scattered
  estimate small.json -c dfs -w lists:order=scattered --huge-pages off
  expect_json huge.json '.cases[0].phases.collect.model | .cycles_by_cause.page_walks < 0.001 * .estimated_cycles'
  expect_json small.json '.cases[0].phases.collect.model | .cycles_by_cause.page_walks > 0.05 * .estimated_cycles'
}

test_a_wider_vector_does_the_same_accesses_in_fewer_cycles() {
  local width
  for width in 1 4; do
    expect_status 0 gclab run -c vector -w tree --size 64K --repeat 1 --counters model \
      --cache-state warm --cache vector=$width -o $width.json
  done
  jq --slurp 'map(.cases[0].phases.collect.model)' 1.json 4.json >both.json
  expect_json both.json '.[0].accesses == .[1].accesses and .[0].estimated_cycles > 1.5 * .[1].estimated_cycles'
}

test_a_program_has_a_total_that_its_phases_and_their_causes_add_up_to() {
  estimate r.json -c generational,mark-sweep:sweep=lazy -w sum:rounds=4
  expect_json r.json 'all(.cases[].phases | map_values(.model);
    .collect.estimated_cycles > 0
    and .total.estimated_cycles == .mutate.estimated_cycles + .collect.estimated_cycles
    and all(.[]; .estimated_cycles == (.cycles_by_cause | add) and .serial_misses <= .llc_misses))'
}

test_an_estimate_is_the_same_in_another_run_with_other_collectors() {
  estimate alone.json -c compressor -w random-graph
  estimate together.json -c lisp2,snapshot,compressor -w random-graph
  expect_equal "$(jq -c '.cases[-1].phases[].model' together.json)" "$(jq -c '.cases[0].phases[].model' alone.json)"
}

# The gate takes the estimates of one version of the model to be comparable. So if this fails, raise
# MODEL_VERSION, and put the new estimates here.
test_the_model_estimates_what_it_did_when_it_got_its_version() {
  local estimates='[.context.core_model.version, .cases[0].phases[].model.estimated_cycles]'
  expect_status 0 gclab run -c cheney -w tree:order=scattered --size 16K --repeat 1 --counters model -o r.json
  expect_equal "$(jq -c "$estimates" r.json)" '[2,5963,34068,54778,8481,3719,16390,8481,3719]'
}

run_tests
