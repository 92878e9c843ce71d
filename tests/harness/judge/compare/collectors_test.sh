#!/bin/bash
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../../support/results.sh"

compare() {
  make_result result.json "$1"
  expect_status 0 gclab compare result.json "${@:2}"
}

test_ratios_are_paired_so_that_drift_cancels() {
  compare two_workloads --json
  expect_json stdout '.comparisons[0].ratios | map([.phase, .ratio, .ci95, .verdict])
    == [["collect", 4, [4, 4], "higher"], ["traverse_after", 0.25, [0.25, 0.25], "lower"]]'
  expect_json stdout '.comparisons[1].ratios | all(.verdict == "unclear")'
}

test_one_wild_sample_in_each_workload_changes_no_verdict() {
  compare 'two_workloads | .cases[1].phases[].time_ns.samples[2] /= 50
    | .cases[2].phases[].time_ns.samples[4] *= 50'
  expect_row stdout "dfs 4.00x 4.00-4.00 slower 0.25x 0.25-0.25 faster after 20"
  expect_row stdout "dfs 2.00x 2.00-2.00 slower 0.50x 0.50-0.50 faster 2"
}

# Copies of one set of samples would otherwise pass for pairs that have no noise at all.
test_collectors_that_share_their_samples_count_as_one_for_the_intervals() {
  local noisy='two_workloads | .cases |= .[:2]
    | .cases[1].phases.traverse_after.time_ns.samples |= [.[0] * 1.3, .[1] * 0.8, .[2] * 1.1, .[3] * 0.9] + .[4:]'
  local interval='.comparisons[] | select(.collector == "dfs") | .ratios[1].ci95'
  compare "$noisy" --json
  jq -e "$interval | select(.[0] < .[1])" stdout >alone
  compare "$noisy"' | .cases[1].phases.traverse_after.shared = true
    | .cases += [range(4) as $i | .cases[1] | .collector = "twin\($i)"]' --json
  jq "$interval" stdout | diff - alone
  expect_status 0 gclab compare result.json --json --baseline dfs
  expect_json stdout '[.comparisons[] | select(.collector == "twin0") | .ratios[].verdict] == ["unclear", "equal"]'
}

test_identical_layouts_get_no_verdict_on_their_traversals() {
  compare 'two_workloads | .cases[].layout.after.fingerprint = "1"'
  expect_row stdout "dfs 4.00x 4.00-4.00 slower 0.25x 0.25-0.25 same layout never"
  expect_row stdout "0.50x 0.50-0.50 same layout 2"
  expect_status 0 gclab compare result.json --json
  expect_json stdout '[.comparisons[0].ratios[].verdict] == ["higher", "equal"]'
}

test_with_one_layout_the_quicker_collection_is_ahead_at_once() {
  compare 'two_workloads | .cases[].layout.after.fingerprint = "1"' --baseline dfs
  expect_row stdout "same layout at once"
}

test_the_collection_of_a_control_is_compared_with_no_other() {
  local result='[graph("first-touch"; "w"; 400; 2000), graph("cheney"; "w"; 40000; 8000),
    graph("dfs"; "w"; 80000; 4000)] | . + map(.workload = "v") | result'
  compare "$result"
  expect_row stdout "first-touch - - - 0.25x"
  expect_row stdout "faster after 10"
  compare "$result" --baseline first-touch --json
  expect_json stdout '.comparisons | all([.ratios[].verdict] == ["missing", "higher"] and .break_even == null)'
}

test_the_mean_says_who_frees_little() {
  compare 'two_workloads | .cases[1].heap.reclaimed_share = 0.03'
  expect_row stdout "Collection not ranked: dfs (over an eighth of the heap is left as garbage). tree"
  expect_row stdout "On one workload or more: Collection not ranked: dfs"
}

test_a_difference_too_small_to_matter_is_called_that() {
  compare '[graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 40800; 2000)] | result'
  expect_row stdout "dfs 1.02x 1.02-1.02 within 5%"
}

test_cases_from_different_runs_are_not_paired() {
  compare 'two_workloads | .context.parts = [.context, .context] | .cases[1].part = 1
    | .cases[1].phases[].time_ns.samples |= reverse' --json
  expect_json stdout '.comparisons[0].ratios[0] | (.ratio - 4 | fabs) < 1e-9 and .ci95[0] < 3
    and .verdict == "higher"'
}

test_the_mean_over_workloads_is_geometric() {
  compare two_workloads
  expect_row stdout "dfs 2.00x 2.00-2.00 slower 0.50x 0.50-0.50 faster 2"
}

test_a_mean_counts_only_the_workloads_that_both_ran() {
  compare 'two_workloads | .cases[2] |= not_ok("failed"; "crashed")' --json
  expect_json stdout '.geometric_means[0].ratios[0] | .workloads == 1 and (.ratio - 4 | fabs) < 1e-9'
  expect_json stdout '.not_compared[0] | .workload == "tree" and (.reason | contains("failed"))'
}

test_break_even_is_the_extra_cost_over_the_saving() {
  # dfs costs 120 us more and saves 6 us a traversal; marking adds another 60 us.
  compare '[graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 160000; 2000),
    (graph("hot"; "w"; 160000; 2000) | .phases.mark_hot = phase(60000; 0)),
    graph("best"; "w"; 20000; 2000), graph("worst"; "w"; 80000; 10000),
    graph("hasty"; "w"; 20000; 10000), graph("alike"; "w"; 80000; 8000)] | result' --json
  expect_json stdout '[.comparisons[].break_even | [.outcome, .traversals]] == [["after", 20],
    ["after", 30], ["at-once", 0], ["never", null], ["until", 10], ["never", null]]'
}

test_too_few_samples_name_no_winner() {
  compare 'two_workloads | .cases[].phases[].time_ns.samples |= .[:5]'
  expect_row stdout "dfs 4.00x - too few"
  expect_no_text stdout faster
  expect_no_text stdout slower
}

test_the_baseline_is_found_however_it_is_spelled() {
  compare 'two_workloads | .cases[1, 3].collector = "hot-cold:hot=marked"' --baseline HOT_COLD
  expect_row stdout "cheney 0.25x"
  expect_status 2 gclab compare result.json --baseline cheny
  expect_text stderr "'cheney'"
}

test_a_metric_keeps_to_one_source() {
  compare 'two_workloads | .cases[0] |= with_hardware(1) | .cases[1] |= with_hardware(3)' \
    --metric l2_misses --phase collect --json
  expect_json stdout '[.comparisons[].ratios[] | [.source, .ratio]]
    == [["hardware", 12], ["hardware", null]]'
  expect_status 0 gclab compare result.json --metric model.l2_misses --phase collect --json
  expect_json stdout '[.comparisons[].ratios[] | [.source, .ratio]] == [["model", 4], ["model", 1]]'
}

test_what_cannot_be_compared_is_an_error() {
  make_result result.json two_workloads
  expect_status 2 gclab compare result.json --metric l1_misses
  expect_text stderr "'l1d_misses'"
  expect_status 2 gclab compare result.json --metric hardware.cycles
  expect_status 2 gclab compare result.json --phase mutate
  expect_status 2 gclab compare result.json --fail-above 5%
  make_result result.json 'two_workloads | .cases |= .[:1]'
  expect_status 2 gclab compare result.json
  expect_text stderr "fewer than two collectors"
}

test_each_figure_of_the_modelled_core_is_a_metric() {
  make_result r.json '[graph("cheney", "dfs"; "w"; 40000; 8000) | .phases.collect |=
    (estimated(1; 2; 3; 4; 5) | .model.conflict_misses = {l1d: 6, l2: 7, llc: 8})] | result'
  local pair
  for pair in cycles_by_cause.{computing=1,serial_misses=2,overlapped_misses=3,page_walks=4} \
    model.serial_misses=5 conflict_misses.{l1d=6,l2=7,llc=8} estimated_cycles=10; do
    expect_status 0 gclab compare r.json --phase collect --metric "${pair%=*}" --json
    expect_json stdout ".comparisons[0].ratios[0] | .source == \"model\" and .value == ${pair#*=}"
  done
  expect_status 0 gclab compare r.json --metric serial_misses
  expect_row stdout "serial_misses is the model's estimate"
  expect_status 0 gclab compare r.json --metric conflict_misses.l2
  expect_no_text stdout estimate
}

run_tests
