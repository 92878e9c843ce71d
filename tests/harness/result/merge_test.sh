#!/bin/bash
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

# Two shards, from two machines.
make_parts() {
  make_result whole.json two_workloads
  jq '.cases |= .[:2] | .context.shard = {index: 1, count: 2}
    | .context.command += ["--shard", "1/2", "--seed=1"]' whole.json >one.json
  jq '.cases |= .[2:] | .context.shard = {index: 2, count: 2}
    | .context.system.host = "beta" | .context.cpu.name = "Other CPU"' whole.json >two.json
}

test_parts_join_in_the_plans_order_and_keep_their_machines() {
  make_parts
  expect_status 0 gclab merge two.json one.json -o merged.json
  expect_equal "$(jq -S '.cases | map(del(.part))' merged.json)" "$(jq -S .cases whole.json)"
  expect_json merged.json \
    '[.context.parts[.cases[].part].system.host] == ["alpha", "alpha", "beta", "beta"]'
  expect_json merged.json '.context | .complete and .shard == null and .cpu == {}'
  expect_status 0 gclab show merged.json
  expect_text stdout "beta (Other CPU)"
}

test_missing_cases_are_named_and_can_be_merged_in_later() {
  make_parts
  expect_status 1 gclab merge one.json -o half.json
  expect_text stderr "missing: dfs on tree, 1 MiB"
  expect_json half.json '.context | .complete == false and .command == ["gclab", "run", "--seed=1"]'
  expect_status 0 gclab merge two.json half.json -o merged.json
  expect_json merged.json '[.cases[].part] == [1, 1, 0, 0] and (.context.parts | length) == 2'
}

test_repeated_cases_are_named_and_refused() {
  make_parts
  expect_status 2 gclab merge one.json two.json whole.json -o merged.json
  expect_text stderr "repeated: dfs on tree, 1 MiB is in both two.json and whole.json"
  [[ ! -e merged.json ]]
}

test_other_settings_are_refused_by_name() {
  make_parts
  jq '.context.settings.repeat = 9' two.json >other.json
  expect_status 2 gclab merge one.json other.json -o merged.json
  expect_text stderr "settings.repeat is 7 in one and 9 in the other"
  jq '.context.plan[1].collector = "vector"' two.json >other.json
  expect_status 2 gclab merge one.json other.json -o merged.json
  expect_text stderr "'vector on lists, 1 MiB' in the other"
}

# merge_cores FIRST_CHANGE SECOND_CHANGE: merges the two shards after a jq change to each.
merge_cores() {
  make_parts
  make_result first.json "\$part[0] | $1" --slurpfile part one.json
  make_result second.json "\$part[0] | $2" --slurpfile part two.json
  expect_status 0 gclab merge first.json second.json -o merged.json --force
}

test_parts_with_different_cores_each_keep_their_own() {
  merge_cores 'with_core(56)' 'with_core(24)'
  expect_row stderr "the modelled core differs between the parts"
  expect_text stderr "access=1.5,window=56"
  expect_json merged.json '.context | (has("core_model") | not) and
    [.parts[].core_model.parameters.window] == [56, 24]'
  expect_status 0 gclab show merged.json
  expect_row stdout "The parts have different modelled cores"
  expect_status 0 gclab report merged.json --kind times
  expect_text merged.html "core_model of part 2"
}

test_parts_with_the_same_parameters_have_one_core() {
  merge_cores 'with_core(56)' 'with_core(56) | .context.core_model.clock_ghz = 2.9'
  expect_no_text stderr "core"
  expect_json merged.json '.context.core_model | .parameters.window == 56 and .clock_ghz == null'
  merge_cores 'with_core(56)' .
  expect_no_text stderr "core"
  expect_json merged.json '.context | has("core_model") | not'
}

test_a_file_is_replaced_only_with_force() {
  make_parts
  echo precious >merged.json
  expect_status 2 gclab merge one.json two.json -o merged.json
  expect_equal "$(cat merged.json)" precious
  expect_status 0 gclab merge one.json two.json -o merged.json --force
  expect_json merged.json '.cases | length == 4'
}

test_the_overhead_is_against_the_least_mutator_time_of_all_parts() {
  make_result whole.json '[program("a"; 10000; 5000), (program("a"; 6000; 3000) | .heap_setting = "5x")]
    | result'
  jq '.cases |= .[:1]' whole.json >one.json
  jq '.cases |= .[1:]' whole.json >two.json
  expect_status 0 gclab merge one.json two.json -o merged.json
  expect_json merged.json '[.cases[].program.lower_bound_overhead] == [2.5, 1.5]'
}

run_tests
