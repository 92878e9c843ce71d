#!/usr/bin/env bash
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/../plot/figures.sh"

# attributes NAME: its values in the index, on one line.
attributes() { grep -oP " $1=\"\K[a-z0-9.-]+(?=\")" r-plots/index.html | xargs; }

two_graphs() { make_figures_result r.json '[full_graph("cheney", "dfs"; "v", "w"; 1; 40000)] | result'; }

test_the_index_shows_the_few_figures_that_matter_and_links_to_each_file_once() {
  two_graphs
  expect_status 0 gclab plot r.json
  expect_equal "$(cat stderr)" "Open this first: r-plots/index.html"
  expect_equal "$(attributes src)" "summary-graphs.svg tradeoff-v.svg cycles-v.svg tradeoff-w.svg cycles-w.svg"
  expect_equal "$(attributes href | xargs -n1 | sort)" "$(xargs -n1 basename <stdout | sort)"
}

test_figures_of_an_earlier_command_stay_listed() {
  two_graphs
  gclab plot r.json --kind heap-map
  touch r-plots/holiday.png
  gclab plot r.json --kind tradeoff --format pdf
  expect_equal "$(attributes href)" "tradeoff-v.pdf tradeoff-w.pdf heap-map-v.svg heap-map-w.svg"
  expect_no_text r-plots/index.html "<img"
}

test_a_users_own_index_is_never_replaced() {
  two_graphs
  mkdir r-plots
  echo mine >r-plots/index.html
  expect_status 0 gclab plot r.json --kind times
  expect_text stderr "is not gclab's"
  expect_equal "$(cat r-plots/index.html)" mine
}

test_hostile_names_stay_text() {
  make_figures_result r.json '[full_graph("cheney", "dfs"; "\"><blink>"; 1; 40000)] | result'
  gclab plot r.json --kind times,tradeoff
  expect_no_text r-plots/index.html "<blink"
  expect_text r-plots/index.html "&#60;blink"
}

run_tests
