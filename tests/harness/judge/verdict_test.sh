#!/bin/bash
# What the findings say about made-up results. error_rates_test.c checks how often they are right.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

# Leaves only the findings in the file stdout.
findings() {
  make_result result.json "$@"
  gclab show result.json | sed -n '/^Findings/,$p' >stdout
}

test_findings_name_the_winners_and_the_margin() {
  findings two_workloads
  expect_row stdout "fastest collection cheney: 4.00x as fast as dfs (4.00 to 4.00)."
  expect_row stdout "fastest traversal after dfs: 4.00x as fast as cheney"
  expect_row stdout "fewest model L1 misses after dfs: 0.25x of cheney's"
  expect_row stdout "tree, 1 MiB fastest collection cheney and dfs are within 5% of each other."
}

test_one_wild_sample_of_seven_changes_nothing() {
  local collector factor
  for collector in 0 1; do
    for factor in 0.02 50; do
      findings "[graph(\"cheney\"; \"w\"; 350000; 80), graph(\"dfs\"; \"w\"; 30000; 80)]
        | .[$collector].phases.collect.time_ns.samples[3] *= $factor | result"
      expect_row stdout "fastest collection dfs: 11.7x as fast as cheney (11.7 to 11.7)."
    done
  done
}

test_a_tie_gets_a_margin_over_cheney_only() {
  findings '[graph("a", "b"; "x", "y"; 40000; 80), graph("c"; "x"; 80000; 80),
    graph("cheney"; "y"; 80000; 80)] | result'
  expect_row stdout "x, 1 MiB fastest collection a and b are within 5% of each other. fastest"
  expect_row stdout "a and b are within 5% of each other, and a is 2.00x as fast as cheney"
}

test_a_certain_but_small_difference_makes_no_winner() {
  findings '[graph("cheney"; "w"; 41200; 80), graph("dfs"; "w"; 40000; 80)] | result'
  expect_row stdout "fastest collection dfs and cheney are within 5% of each other."
  expect_no_text stdout "as fast as"
}

# The trimmed ratio is 1, and the variance of its logarithm is (4 * 0.2^2 + 2 * 0.1^2) / 20 = 0.009.
# For 2.07 standard errors to be half of log(1.05), there must be 65 times as many rounds: 454.
test_noise_is_not_mistaken_for_a_tie() {
  findings '[graph("a", "b"; "w"; 40000; 80)] | .[1].phases.collect.time_ns.samples |=
    ([., [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]] | transpose | map(.[0] * (.[1] | exp))) | result'
  expect_row stdout "fastest collection too noisy to tell between"
  expect_row stdout "About 500 rounds would settle it."
}

# The variance is that of the test above, and 3.00 standard errors make a factor of 1.329.
test_a_narrow_win_is_not_rounded_to_no_win() {
  findings '[graph("a"; "w"; 40000; 80), graph("b"; "w"; 53280; 80)]
    | .[1].phases.collect.time_ns.samples |=
      ([., [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]] | transpose | map(.[0] * (.[1] | exp))) | result'
  expect_row stdout "a: 1.33x as fast as b (just over 1 to 1.77)."
}

test_a_few_modelled_misses_make_no_winner() {
  findings 'two_workloads | .cases[3].phases.traverse_after.model.l1d_misses = 399'
  expect_row stdout "fewest model L1 misses after dfs and cheney (within 1%)"
}

test_five_rounds_name_no_winner() {
  findings 'two_workloads | .cases[].phases[].time_ns.samples |= .[:5]'
  expect_row stdout "fastest collection too few samples"
  expect_no_text stdout "as fast as"
}

test_collectors_that_do_not_trace_are_never_the_fastest() {
  findings '[graph("NONE", "malloc", "refcount"; "lists"; 40; 8000),
    graph("cheney"; "lists"; 40000; 8000), graph("dfs"; "lists"; 80000; 8000)] | result'
  expect_row stdout "fastest collection cheney: 2.00x as fast as dfs"
}

test_the_controls_take_part_in_no_finding() {
  findings '[graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 80000; 2000),
    graph("first-touch", "shuffle"; "w"; 400; 200)] | result
    | .cases[1, 2].layout.after.fingerprint = "1"'
  expect_row stdout "fastest traversal after dfs: 4.00x as fast as cheney"
  expect_no_text stdout first-touch
  expect_no_text stdout shuffle
}

test_identical_layouts_have_no_contest_among_themselves() {
  findings '[graph("vector"; "w"; 400; 2000), graph("cheney"; "w"; 400; 8000)] | result
    | .cases[].layout.after.fingerprint = "1"'
  expect_row stdout "traversal after there is no contest, because the layouts are identical."
  expect_row stdout "identical layouts cheney and vector."
}

test_the_luckiest_of_one_layout_does_not_stand_for_it() {
  findings '[graph("cheney"; "w"; 400; 8000), graph("dfs"; "w"; 400; 4000),
    graph("lucky"; "w"; 400; 1000)] | result
    | .cases[0].layout.after.fingerprint = "1" | .cases[1, 2].layout.after.fingerprint = "2"'
  expect_row stdout "fastest traversal after dfs and lucky (one layout): 2.00x as fast as cheney"
}

test_without_fingerprints_every_figure_of_the_layouts_must_agree() {
  local change pair='[graph("a", "b"; "w"; 400; 800) | .layout.after = {same_line_share: 0.5,
    same_page_share: 0.75, line_use_share: 1, distances: [[32, 9]], map: {order: "0az"}}]'
  findings "$pair | result"
  expect_row stdout "identical layouts a and b."
  for change in '.layout.after.map.order = "0za"' '.layout.after.same_page_share = 0.7501' \
    '.layout.after.distances[0][1] = 8' '.phases.traverse_after.model.l1d_misses = 90' \
    '.collector = "boehm"' '.layout.after.fingerprint = "1"'; do
    findings "$pair | .[1] |= ($change) | result"
    expect_no_text stdout identical
  done
}

test_a_real_run_finds_the_collectors_that_copy_in_one_order() {
  gclab run -c cheney,cheney-prefetch,dfs,malloc,boehm -w lists --size 64K --repeat 1 \
    --counters none --cache-state warm -o result.json >stdout 2>stderr
  expect_row stdout "identical layouts cheney and cheney-prefetch."
  expect_json result.json '[.cases[].layout.after | has("fingerprint")]
    == [true, true, true, false, false]'
}

test_a_finding_about_a_traversal_names_its_walk() {
  findings '[graph("cheney"; "w"; 400; 8000), graph("dfs"; "w"; 400; 2000)] | result
    | .cases[].workload_options.traverse = "mirror"'
  expect_row stdout "(4.00 to 4.00). The walk is depth first, last field first."
  expect_row stdout "of cheney's. The walk is depth first, last field first."
  findings '[graph("a", "b"; "w:traverse=breadth:x=1", "w"; 400; 800) | .operation = "object"]
    | result'
  expect_row stdout "The walk is breadth first."
  expect_row stdout "The walk is not recorded."
}

test_a_single_collector_is_compared_with_the_layout_that_it_found() {
  findings '[(graph("dfs"; "x"; 400; 20000) | .phases.traverse_after.time_ns.samples[0] *= 50),
    graph("dfs"; "y"; 400; 79000),
    (graph("immix"; "z"; 400; 20000) | .layout[("before", "after")].fingerprint = "1")] | result'
  expect_row stdout "traversal after dfs it is 4.00x as fast as before (4.00 to 4.00)."
  expect_row stdout "traversal after dfs its time is within 5% of what it was."
  expect_row stdout "traversal immix leaves the layout as it was."
}

test_a_winner_that_frees_little_is_not_named_without_that() {
  local cases='[(graph("immix"; "w"; 10000; 80) | .heap.reclaimed_share = 0.03),
    (graph("cheney"; "w"; 40000; 80), graph("dfs"; "w"; 20000; 80) | .heap.reclaimed_share = 1)]'
  findings "$cases | result"
  expect_row stdout "immix: 4.00x as fast as cheney (4.00 to 4.00). But immix frees only 3.0% of"
  expect_row stdout "fastest that frees garbage dfs: 2.00x as fast as cheney"
  findings "$cases | .[:2] | result"
  expect_row stdout "fastest that frees garbage cheney is the only one that frees most of it."
  findings "$cases | .[0].heap.reclaimed_share = 0.9 | result"
  expect_no_text stdout frees
  findings "$cases | map(.heap.allocated_bytes = .heap.live_bytes + 100) | result"
  expect_no_text stdout frees
}

# Of 8,000 bytes of garbage, immix still uses 7,600.
test_that_is_said_of_immix_in_a_result_without_the_share_too() {
  findings '[graph("immix"; "w"; 10000; 80), graph("cheney"; "w"; 40000; 80)
    | .heap += {allocated_bytes: 32000, used_bytes: 31600}] | result'
  expect_row stdout "But immix frees only 5.0% of"
  expect_row stdout "cheney is the only one that frees most of it."
}

run_tests
