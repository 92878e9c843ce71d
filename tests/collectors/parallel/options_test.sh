#!/usr/bin/env bash
# Which collectors take threads, and what `gclab check` tries with them.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

test_a_tracer_or_copier_that_has_one_thread_refuses_more() {
  expect_status 2 gclab run -c mark-sweep:trace=linear:threads=2 -w lists
  expect_text stderr "trace=linear runs on one thread"
  expect_status 2 gclab run -c lisp2:trace=vector:threads=2 -w lists
  expect_text stderr "trace=vector runs on one thread"
  expect_status 2 gclab run -c generational:order=dfs:threads=2 -w lists
  expect_text stderr "order=dfs runs on one thread"
}

# Nine scenarios with one thread; ten each with two threads and with more than there are processors.
test_check_adds_threads_unless_their_number_is_given() {
  expect_status 0 gclab check -c cheney
  expect_text stdout "29 passed"
  expect_status 0 gclab check -c cheney:threads=1
  expect_equal "$(tail -1 stdout)" "9 passed, 0 failed, with seed 1"
}

run_tests
