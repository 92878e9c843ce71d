#!/usr/bin/env bash
# A short run of every collector, so that `make test` reaches the assertions and the poison of each
# in the sanitized build. The conformance tests are too long for that.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

test_every_collector_keeps_its_invariants_on_a_graph_and_in_a_program() {
  expect_status 0 gclab run -c all -w random-graph:order=scattered,sessions --size 256K --heap-factor 4 \
    --repeat 1 --counters none --cache-state warm -o out.json
  expect_json out.json '.cases | all(.status == "ok" or .collector == "none")'
  expect_json out.json '[.cases[] | select(.program.collections == 0).collector] == ["refcount", "malloc"]'
}

run_tests
