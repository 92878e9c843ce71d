#!/usr/bin/env bash
# `gclab check` on all but mark-sweep, whose many combinations have a test of their own beside this.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

test_every_collector_conforms_with_every_choice() {
  local names
  names=$(gclab list collectors --json | jq -r 'map(.name) - ["mark-sweep"] | join(",")')
  gclab check -c "$names" >stdout || fail "$(cat stdout)"
  expect_no_text stdout skipped
  expect_text stdout "ok      two-finger"
}

test_options_that_are_given_stay_fixed() {
  expect_status 0 gclab check -c dfs:order=last-first --seed 5
  expect_text stdout "(1 configuration)"
  expect_text stdout "0 failed, with seed 5"
}

test_a_wrong_name_is_refused_before_any_check_runs() {
  expect_status 2 gclab check -c cheney -c dsf
  expect_text stderr "did you mean 'dfs'"
  expect_equal "$(cat stdout)" ""
}

run_tests
