#!/usr/bin/env bash
# How the tables and figures show the controls, the garbage that was freed, and a sweep of scatter.
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/figures.sh"

with_controls='[graph("first-touch"; "w"; 40; 2000), graph("shuffle"; "w"; 40; 12000),
  graph("cheney"; "w"; 40000; 4520), graph("dfs"; "w"; 80000; 1800), graph("none"; "w"; 40; 14000)]'

test_a_place_is_the_share_of_the_way_from_first_touch_to_shuffle() {
  make_result r.json "$with_controls | result"
  expect_status 0 gclab show r.json
  expect_row stdout "cheney 25%, dfs -2%, none 120%"
  gclab plot r.json --kind places --keep
  expect_equal "$(numbers r-plots/places-w.data 1 9)" "0% 100% 25% -2% 120%"
  expect_text r-plots/places-w.data "mark(2.000000e+01); eval mark(1.200000e+02)"
}

test_controls_that_are_close_give_no_places() {
  make_result r.json '[graph("first-touch"; "w"; 40; 2000), graph("shuffle"; "w"; 40; 2200),
    graph("cheney"; "w"; 40000; 2120)] | result'
  expect_status 0 gclab show r.json
  expect_row stdout "no places between first-touch and shuffle"
  gclab plot r.json >files
  expect_no_text files places
}

test_too_few_rounds_give_no_places() {
  make_result r.json "$with_controls | .[].phases[].time_ns.samples |= .[:3] | result"
  expect_status 0 gclab show r.json
  expect_row stdout "no places between first-touch and shuffle"
}

test_the_collection_of_a_control_is_not_shown_and_its_layout_is_not_the_best() {
  make_result r.json "$with_controls | .[0].phases.traverse_after = phase(900; 8) |
    . + map(.workload = \"v\") | result"
  expect_status 0 gclab show r.json
  expect_row stdout "shuffle - - 120 50%"
  expect_row stdout "none - - 140 50%"
  expect_row <(gclab compare r.json) "none - - - 3.10x"
  gclab plot r.json --kind times,overview,tradeoff --keep
  expect_equal "$(numbers r-plots/times-w.data 1 2)" "NaN NaN 40 80 NaN"
  expect_equal "$(numbers r-plots/overview-measured-time-traverse-after.data 1 9 | cut -d' ' -f-5)" \
    "0.5* 6.7* 2.5 1.0 7.8"
  svg_text r-plots/tradeoff-w.svg >text
  expect_row text "Not shown (a control): first-touch, shuffle."
}

test_a_collector_that_frees_little_is_shown_but_never_ranked_first() {
  make_result r.json '[(graph("immix"; "w"; 4000; 4000) | .heap.reclaimed_share = 0.03),
    (graph("cheney"; "w"; 8000; 8000) | .heap.reclaimed_share = 1)] | . + map(.workload = "v") | result'
  expect_status 0 gclab show r.json
  expect_row stdout "immix 4.00 50% 24%"
  expect_row stdout "cheney 8.00 50% 0%"
  gclab plot r.json --kind times,overview,tradeoff --keep
  expect_equal "$(numbers r-plots/overview-measured-time-collect.data 1 9)" "0.5* 1.0 0.5* 1.0"
  svg_text r-plots/tradeoff-w.svg >text
  expect_row text "from the left: cheney."
  expect_row text "Collection not ranked (over an eighth of the heap is left as garbage): immix."
  svg_text r-plots/times-w.svg >text
  expect_row text "Collection not ranked (over an eighth of the heap is left as garbage): immix."
}

test_neither_a_second_of_one_layout_nor_refcount_is_on_the_front() {
  make_result r.json '[(graph("cheney"; "w"; 8000; 8000), graph("vector"; "w"; 16000; 6000)
    | .layout.after.fingerprint = "00000000000000aa"), graph("dfs"; "w"; 24000; 2000),
    graph("refcount"; "w"; 4000; 4000)] | . + map(.workload = "v") | result'
  gclab plot r.json --kind tradeoff,overview --keep
  svg_text r-plots/tradeoff-w.svg >text
  expect_row text "from the left: cheney, dfs."
  expect_equal "$(numbers r-plots/overview-measured-time-collect.data 1 9 | cut -d' ' -f-4)" "1.0 2.0 3.0 0.5*"
  expect_equal "$(numbers r-plots/overview-measured-time-traverse-after.data 1 9 | cut -d' ' -f-4)" \
    "4.0 4.0 1.0 2.0"
}

# dfs costs 24,000 ns more than none, and saves 0, 2,000 and 12,000 ns in each traversal.
test_the_scatter_figure_shows_when_a_collection_has_paid_for_itself() {
  make_figures_result r.json '[scattered("none"; 1; 40; 14000), scattered("none"; 0; 40; 2000),
    scattered("none"; 0.1; 40; 4000), scattered("dfs"; 1, 0, 0.1; 24040; 2000)]
    | map(select(.workload_options.scatter == 1).workload = "lists:count=7:order=scattered") | result'
  expect_equal "$(gclab plot r.json --kind scatter --keep | grep svg)" r-plots/scatter-lists-count-7-1-mib.svg
  expect_equal "$(numbers r-plots/scatter-*.data 2 2)" "0 10 100 0 10 100"
  expect_equal "$(numbers r-plots/scatter-*.data 2 3)" "20 20 20 20 40 140"
  expect_equal "$(numbers r-plots/scatter-*.data 3 3)" "NaN 12 2 NaN"
}

run_tests
