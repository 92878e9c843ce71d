#!/usr/bin/env bash
# The example files of the first version of the headers pass the conformance suite.
# shellcheck source=tests/support/loading.sh
source "$(dirname "$0")/../../support/loading.sh"

test_the_examples_conform() {
  local examples=$ROOT/tests/fixtures/api-1
  expect_status 0 gclab check --load "$examples/copiers.c" --load "$examples/workloads.c"
  expect_equal "$(grep -c '^ok' stdout)" 4
  expect_status 0 gclab check --load "$examples/markers.c" -c sweeper:trace=edge,slider:trace=stack,census:trace=fifo
  expect_equal "$(grep -c '^ok' stdout)" 3
}

run_tests
