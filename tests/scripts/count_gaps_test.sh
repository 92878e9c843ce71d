#!/usr/bin/env bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

# gaps LINE...: the backquotes around names are left out.
gaps() { printf '%s\n' 'size 1M' "$@" | awk -f "$ROOT/scripts/validate/count-gaps.awk" | tr -d '`'; }

test_a_collector_has_one_row_with_its_widest_gap() {
  expect_status 0 gaps 'model a w collect 10100 10000 7' 'model a:x=y w collect 10000 9800 7' \
    'callgrind '{a,a:x=y}' w collect '{l1,l2}' 10000'
  expect_text stdout '| a | 4 | -2.00% | w at 1M, collect, L2, with x=y |'
}

test_a_gap_above_three_percent_fails_in_either_direction() {
  for misses in 9690 10310; do
    expect_status 1 gaps "model a w collect 10000 10000 $misses" 'callgrind a w collect '{l1,l2,llc}' 10000'
    expect_text stdout "FAILED: a on w at 1M, collect, last level: the model has $misses misses"
  done
}

test_the_misses_of_a_parent_and_its_child_are_added() {
  expect_status 0 gaps 'model a w collect 10000 10000 7' 'callgrind a w collect '{l1,l2}' '{4000,6000}
  expect_text stdout 'The widest gap is 0.00%'
}

test_a_gap_in_a_short_phase_is_a_share_of_five_thousand() {
  expect_status 0 gaps 'model a w collect 0 0 0' 'callgrind a w collect '{l1,l2}' 10'
  expect_text stdout '| -0.20% |'
}

test_a_missing_count_fails() {
  expect_status 1 gaps 'model a w collect 10 10 10' 'callgrind a w collect l1 10'
  expect_text stdout 'Callgrind has no L2 count for a w 1M collect'
  expect_status 1 gaps
  expect_text stdout 'Nothing was compared'
}

test_what_is_left_out_is_named_once_with_its_reason() {
  expect_status 0 gaps 'model a w collect 1 1 1' 'callgrind a w collect '{l1,l2}' 1' 'exempt '{b,c,b}' it is shy'
  expect_text stdout 'Cases of b, c are left out: it is shy.'
}

run_tests
