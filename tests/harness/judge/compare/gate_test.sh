#!/bin/bash
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../../support/results.sh"

# gate STATUS JQ_CHANGE [FLAG...]: compares a changed result with the original.
gate() {
  make_result old.json two_workloads
  make_result new.json "two_workloads | $2"
  expect_status "$1" gclab compare old.json new.json --fail-above 5% "${@:3}"
}

test_the_gate_fails_just_above_its_limit() {
  gate 0 '.cases[0].phases.collect.model.l1d_misses = 4200'
  gate 1 '.cases[0].phases.collect.model.l1d_misses = 4201'
  expect_row stdout "cheney on lists, 1 MiB collect l1d_misses (model) rose from 4,000 to 4,201"
  gate 1 '.cases[3].phases.traverse_after.model.dtlb_misses = 9' --json
  expect_json stdout '.gate | .passed == false and .figures == 32 and (.failures | length) == 1'
}

test_time_is_gated_only_when_asked_for() {
  gate 0 '.cases[0].phases.collect.time_ns = rounds(400000)'
  gate 1 '.cases[0].phases.collect.time_ns = rounds(400000)' --metric time
  gate 0 '.cases[0].phases.collect.time_ns = rounds(44000)' --metric time
  expect_text stderr "within the noise"
  gate 1 '.cases[0].phases.collect.time_ns = ([44000] | statistic)' --metric time
}

test_the_gate_checks_estimated_cycles_when_asked_to() {
  local estimated='two_workloads | .cases[] |= with_estimates | .cases[3] |= not_modelled'
  local gate=(gclab compare old.json new.json --fail-above 5%)
  make_result old.json "$estimated"
  make_result new.json "$estimated | .cases[0].phases.collect.model.estimated_cycles = 126000"
  expect_status 0 "${gate[@]}" --metric model.estimated_cycles
  expect_row stdout "estimated_cycles is the model's estimate, not a measurement."
  expect_row stdout "of 6 figures"
  make_result new.json "$estimated | .cases[0].phases.collect.model.estimated_cycles = 126001"
  expect_status 1 "${gate[@]}" --metric model.estimated_cycles
  expect_row stdout "collect estimated_cycles (model) rose from 120,000 to 126,001"
  expect_status 0 "${gate[@]}" --metric model.llc_misses
}

test_a_result_without_estimates_is_named() {
  make_result without.json two_workloads
  make_result with.json 'two_workloads | .cases[] |= with_estimates'
  make_result unmodelled.json 'two_workloads | del(.cases[].phases[].model)'
  local flags=(--fail-above 5% --metric model.estimated_cycles)
  expect_status 2 gclab compare without.json with.json "${flags[@]}"
  expect_row stderr "in the first result: --metric: unknown or uncounted metric 'estimated_cycles'"
  expect_status 2 gclab compare with.json without.json "${flags[@]}"
  expect_row stderr "in the second result: --metric: unknown or uncounted metric 'estimated_cycles'"
  expect_status 2 gclab compare unmodelled.json with.json "${flags[@]}"
  expect_row stderr "in the first result: --metric model.estimated_cycles: no case has model figures"
}

test_a_case_that_stops_working_fails_the_gate() {
  for status in failed timeout skipped out-of-memory; do
    gate 1 ".cases[1] |= not_ok(\"$status\"; \"why\")"
    expect_row stdout "was ok, is $status: why"
  done
  gate 1 'del(.cases[1])'
  gate 1 '.cases += [graph("new"; "lists"; 1; 1) | not_ok("failed"; "why")]'
  gate 0 '.cases += [graph("new"; "lists"; 40; 40)]'
  expect_row stdout "new on lists, 1 MiB unmatched: only in the second result"
}

test_the_gate_fails_when_it_cannot_compare() {
  gate 1 '.cases = []'
  expect_text stderr "nothing could be compared"
  gate 1 '.cases[0].phases.collect.model.l2_misses = null'
  expect_row stdout "l2_misses (model) is no longer measured"
  gate 1 '.context.cache_model.l1.ways = 4'
  expect_text stderr "different caches"
  gate 1 'del(.cases[].phases[].model)'
  expect_status 1 gclab compare new.json new.json --fail-above 5%
  expect_text stderr "no model counts"
}

test_a_hardware_count_is_never_divided_by_a_modelled_one() {
  gate 2 '.cases[] |= with_hardware(1) | del(.cases[].phases[].model)' --metric l1d_misses
  expect_text stderr "the first result has model counts and the second hardware counts"
  gate 0 '.cases[] |= with_hardware(9)' --metric l1d_misses --json
  expect_json stdout '[.comparisons[].ratios[] | .source == "model" and .ratio == 1] | all'
}

test_other_conditions_are_warned_of_once() {
  gate 0 .
  expect_equal "$(cat stderr)" ""
  make_result new.json 'two_workloads | .context |= (.cpu.name = "Other" | .build.flags = "-O0"
    | .cache_model.l2.bytes = 1 | .counters.hardware = true)'
  expect_status 0 gclab compare old.json new.json
  expect_equal "$(grep -o 'the [a-z ]* differs' stderr | xargs)" \
    "the machine differs the build differs the counter source differs the cache geometry differs"
}

# gate_cores STATUS OLD_CHANGE NEW_CHANGE [FLAG...]: both results have the model's estimates.
gate_cores() {
  local estimated='two_workloads | .context.settings.huge_pages = true | .cases[].phases[].model +=
    {estimated_cycles: 900, serial_misses: 2, cycles_by_cause: {computing: 300}}'
  make_result old.json "$estimated | $2"
  make_result new.json "$estimated | $3"
  expect_status "$1" gclab compare old.json new.json --fail-above 5% "${@:4}"
}

test_the_default_gate_checks_estimates_wherever_they_compare_and_says_when_they_do_not() {
  local slower='with_core(56) | .cases[0].phases.collect.model.estimated_cycles = 946' old
  gate_cores 1 'with_core(56)' "$slower"
  expect_row stdout "collect estimated_cycles (model) rose from 900 to 946"
  gate_cores 1 'with_core(56)' "$slower | .context.core_model.version = 1"
  for old in 'with_core(24)' 'with_core(56) | .context.settings.huge_pages = false' . \
    'with_core(56) | .context.core_model.version = 2'; do
    gate_cores 0 "$old" "$slower"
    expect_equal "$(count_rows stderr "the gate checks the misses but not estimated_cycles")" 1
    gate_cores 1 "$old" "$slower | .cases[0].phases.collect.model.l1d_misses *= 2"
  done
  expect_row stderr "from versions 2 and 1 of the model"
}

test_an_estimate_is_gated_only_for_the_same_core_and_pages() {
  for metric in estimated_cycles serial_misses cycles_by_cause.computing; do
    gate_cores 1 'with_core(56)' 'with_core(24)' --metric model.$metric
    expect_row stderr "run with --cache reference,access=1.5,window=56"
  done
  local flags=(--metric model.estimated_cycles)
  gate_cores 0 'with_core(56)' 'with_core(56) | .context.core_model.name = "custom"' "${flags[@]}"
  gate_cores 1 'with_core(56)' 'with_core(56) | .context.settings.huge_pages = false' "${flags[@]}"
  expect_row stderr "run with --huge-pages on"
  gate_cores 1 . 'with_core(56)' "${flags[@]}"
  expect_row stderr "does not record the core"
}

test_a_merged_result_is_gated_by_the_core_of_each_part() {
  local merged='.context.parts = [with_core(56, 24).context] | .cases[:2][].part = 0
    | .cases[2:][].part = 1'
  gate_cores 0 "$merged" "$merged" --metric model.estimated_cycles
  gate_cores 1 "$merged" 'with_core(56)' --metric model.estimated_cycles
  expect_row stderr "--cache reference,access=1.5,window=24"
}

test_a_limit_needs_its_percent_sign() {
  make_result old.json two_workloads
  for limit in 0.05 five% -1% 5%%; do
    expect_status 2 gclab compare old.json old.json --fail-above "$limit"
  done
  for limit in 0 2.5% "5 %"; do
    expect_status 0 gclab compare old.json old.json --fail-above "$limit"
  done
}

run_tests
