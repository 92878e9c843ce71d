#!/usr/bin/env bash
# What is shown of a group that has too many collectors for every pair to be worked on.
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/plot/figures.sh"

# The higher its number, the faster it collects and the slower is its traversal. Cheney is the worst.
# shellcheck disable=SC2016 # $i is jq's
many='[(range(100) as $i | graph("c\($i)"; "w"; 400000 - 3600 * $i; 1000 + 400 * $i)),
  graph("cheney"; "w"; 800000; 80000)] | result'

test_a_figure_shows_the_baseline_and_the_best_of_each_phase() {
  make_result r.json "$many"
  gclab plot r.json --kind times --keep
  expect_equal "$(numbers r-plots/times-w.data 1 1 | wc -w)" 64
  for name in cheney c0 c30 c69 c99; do expect_text r-plots/times-w.data "\"$name\""; done
  expect_no_text r-plots/times-w.data '"c50"'
  expect_text r-plots/times-w.data "over 64 collectors"
  gclab plot r.json --kind times --keep -c c50,c51
  expect_text r-plots/times-w.data '"c50"'
  expect_no_text r-plots/times-w.data "over 64 collectors"
}

test_the_report_offers_a_few_baselines_and_has_a_row_for_every_collector() {
  make_result r.json "$many"
  without_gnuplot report r.json 2>stderr
  expect_equal "$(sed -n 's/^<option value="\([^"]*\)".*/\1/p' r.html | xargs)" "c0 c1 c2 c96 c97 c98 c99 cheney"
  expect_equal "$(grep -c '^<div data-baseline' r.html)" 8
  expect_text r.html "gclab compare --baseline"
  expect_equal "$(grep -c '^<tr><t[hd][^>]*>c50<' r.html)" 10
}

test_very_many_equals_are_close_unless_one_is_noisy() {
  # shellcheck disable=SC2016 # $i is jq's
  local equals='[range(100) as $i | graph("c\($i)"; "w"; 40000; 4000)]'
  make_result close.json "$equals | result"
  make_result noisy.json "$equals | .[77].phases.collect.time_ns.samples |=
    (to_entries | map(.value * [0.7, 1.5, 1.02][.key % 3])) | result"
  expect_equal "$(gclab show close.json --json | jq -r '[.. | .standing? // empty][0]')" close
  expect_equal "$(gclab show noisy.json --json | jq -r '[.. | .standing? // empty][0]')" noisy
}

run_tests
