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

test_the_result_says_how_often_the_helpers_woke() {
  expect_status 0 gclab run -c dfs-interleaved,dfs-interleaved:threads=2,cheney:threads=2 \
    -w lists:count=1,tree --size 256K --repeat 1 --counters none -o out.json
  expect_json out.json '[.cases[].heap.helper_wakings] == [null, 0, 0, null, 1, 1]'
}

# Nine scenarios with one thread; ten each with two threads and with more than there are processors.
test_check_adds_threads_unless_their_number_is_given() {
  expect_status 0 gclab check -c cheney
  expect_text stdout "29 passed"
  expect_status 0 gclab check -c cheney:threads=1
  expect_equal "$(tail -1 stdout)" "9 passed, 0 failed, with seed 1"
}

run_tests
