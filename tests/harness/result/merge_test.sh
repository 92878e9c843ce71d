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
