#!/usr/bin/env bash
# The figure of collection against traversal: its points, their names and the Pareto front.
# shellcheck disable=SC2016
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/figures.sh"

data=r-plots/tradeoff-w.data

# draw CASES [FLAG...]: leaves the figure's words in the file text.
draw() {
  make_result r.json "$1 | result"
  gclab plot r.json --kind tradeoff --keep "${@:2}"
  svg_text r-plots/tradeoff-w.svg >text
}

test_the_front_holds_the_unbeaten_collectors_that_collect_everything() {
  draw '[graph("dfs"; "w"; 8000; 1000), graph("lisp2"; "w"; 6000; 6000),
    graph("cheney"; "w"; 2000; 5000), graph("immix"; "w"; 9600; 1000), graph("none"; "w"; 40; 400),
    (graph("refcount"; "w"; 40; 400) | .heap.leaked_bytes = 24)]'
  expect_row text "from the left: cheney, dfs."
  expect_row text "Collection not ranked (the heap is never traced): refcount."
  expect_row text "Not shown (no garbage collection): none."
  # The copiers, lisp2, immix, refcount, and then the two ends of the front's line.
  expect_equal "$(numbers $data 1 2)" "8 2 6 9.6 0.04 2 8"
  expect_equal "$(numbers $data 1 8)" "1 1 0 0 0 0 0"
}

test_points_have_their_names_and_the_key_has_only_the_families() {
  draw '[graph("cheney"; "w"; 2000; 5000), graph("dfs"; "w"; 8000; 1000), graph("lisp2"; "w"; 6000; 6000),
    graph("mine"; "w"; 20000; 9000)]'
  expect_equal "$(grep -cx -e cheney -e dfs -e lisp2 -e mine text)" 4
  expect_equal "$(grep -oP 'name\d+ = "\K[^"]*' $data | paste -sd,)" "copying,compacting,other,Pareto front"
}

# By its median, dfs has the faster traversal, but its rounds lie on both sides of cheney's.
test_a_median_that_is_better_only_by_noise_is_not_on_the_front() {
  draw '[graph("cheney"; "w"; 2000; 5000), (graph("dfs"; "w"; 8000; 80)
    | .phases.traverse_after.time_ns = ([4000, 5000, 3000, 7000, 3500, 9000, 2500] | statistic))]'
  expect_row text "from the left: cheney."
}

test_collectors_that_cannot_be_told_apart_are_both_on_the_front_but_not_joined() {
  draw '[graph("cheney"; "w"; 4000; 5000), (graph("dfs"; "w"; 80; 80)
    | .phases.collect.time_ns = ([5000, 5000, 3000, 7000, 3500, 9000, 2500] | statistic)
    | .phases.traverse_after.time_ns = ([4000, 5000, 3000, 7000, 3500, 9000, 2500] | statistic))]'
  expect_equal "$(numbers $data 1 8)" "1 1 0"
}

test_too_few_rounds_give_no_front() {
  draw '[graph("cheney"; "w"; 2000; 5000), graph("dfs"; "w"; 8000; 1000) | .phases[].time_ns.samples |= .[:3]]'
  expect_row text "too few rounds for a Pareto front"
  expect_equal "$(numbers $data 1 8)" "0 0 NaN"
}

test_points_that_coincide_are_merged() {
  draw '[graph("cheney"; "w"; 2000; 5000), graph("vector"; "w"; 2040; 5120), graph("dfs"; "w"; 8000; 1000),
    graph("lisp2"; "w"; 8000; 1000), graph("threaded"; "w"; 8000; 1200)]'
  expect_equal "$(numbers $data 1 2 | cut -d' ' -f-3)" "2.02 8 8"
  expect_row text "cheney, vector"
  expect_row text "dfs, lisp2"
  expect_row text "several families"
}

test_identical_layouts_share_one_traversal_time() {
  draw '[graph("vector"; "w"; 2000; 4000), graph("cheney"; "w"; 8000; 5000)
    | .layout.after.fingerprint = "00000000000000aa"]'
  expect_equal "$(numbers $data 1 3)" "50 50 50"
  expect_row text "from the left: vector."
}

test_a_figure_may_show_only_some_collectors() {
  local cases='[graph("cheney"; "w"; 2000; 5000), graph("dfs:order=a", "dfs:order=b"; "w"; 8000; 1000),
    graph("lisp2"; "w"; 6000; 6000)]'
  draw "$cases" -c Cheney -c dfs
  expect_no_text text lisp2
  expect_row text "dfs:order=a, dfs:order=b"
  expect_row text "The run had more collectors; only those shown are ranked."
  expect_status 2 gclab plot r.json -c cheney,immix
  expect_text stderr "no collector 'immix'; it has cheney, dfs:order=a"
}

run_tests
