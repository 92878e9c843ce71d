#!/bin/bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

# These files stand for what users have on their disks. Never update them: every release must open them.
FIXTURES=$ROOT/tests/fixtures

test_a_version_1_result_opens() {
  expect_status 0 gclab show "$FIXTURES/result-v1.json"
  expect_text stdout "lists:count=4, 16 KiB"
  expect_text stdout "sum, 16 KiB, heap 4x"
  expect_status 0 gclab compare "$FIXTURES/result-v1.json" "$FIXTURES/result-v1.json" --fail-above 0%
  for format in csv markdown latex gbench; do
    expect_status 0 gclab export "$FIXTURES/result-v1.json" --format "$format"
    expect_text stdout hot-cold
  done
}

test_a_version_1_suite_runs_and_its_result_opens() {
  expect_status 0 gclab run "$FIXTURES/suite-v1.json" -o result.json
  expect_json result.json '[.cases[].status] == ["ok", "ok", "ok"] and .context.seed == 3'
  mv stdout printed_by_run
  expect_status 0 gclab show result.json
  expect_text printed_by_run "$(grep -m1 '^hot-cold' stdout)"
}

test_a_version_1_graph_opens() {
  expect_status 0 gclab run -c cheney -w "$FIXTURES/graph-v1.json" --repeat 1 -o result.json
  expect_json result.json '.cases[0] | .heap.live_objects == 3 and .source.objects == 4'
  expect_status 0 gclab show result.json
}

run_tests
