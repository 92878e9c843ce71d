#!/bin/bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

# validate KIND FILE...: by Debian's python3-jsonschema, which checks the schema itself too.
validate() {
  local instances=() file
  for file in "${@:2}"; do instances+=(--instance "$file"); done
  /usr/bin/python3 -W ignore -m jsonschema "${instances[@]}" "$ROOT/docs/schemas/$1.schema.json"
}

test_real_results_match_the_schema() {
  local small=(--size 64K --repeat 2)
  gclab run -c all -w lists,hash-table,sum,splay -w "$ROOT/tests/fixtures/graph-v1.json" \
    "${small[@]}" --counters both --events perf::PAGE-FAULTS --heap-factor 1.1,4 -o all.json &>log ||
    fail "$(cat log)"
  gclab run -c cheney -w sum "${small[@]}" --min-heap --counters none -o minimum.json &>log
  for shard in 1 2; do
    gclab run -c cheney,dfs -w tree,sum "${small[@]}" --shard "$shard/2" -o "$shard.json" &>log
  done
  gclab merge 1.json 2.json -o merged.json
  expect_json all.json 'any(.cases[]; .status == "out-of-memory")'
  validate result all.json minimum.json 1.json merged.json "$ROOT/tests/fixtures/result-v1.json"
  for file in all.json minimum.json; do expect_status 0 gclab show "$file"; done
}

test_the_built_in_suites_match_the_schema() {
  validate suite "$ROOT"/harness/suites/*.json "$ROOT/tests/fixtures/suite-v1.json"
}

test_the_example_graphs_match_the_schema() {
  validate graph "$ROOT"/docs/examples/*.json "$ROOT/tests/fixtures/graph-v1.json"
}

# both_refuse KIND JQ_CHANGE COMMAND...: the schema and gclab agree that the change is a mistake.
both_refuse() {
  jq "$2" "$ROOT/tests/fixtures/$1-v1.json" >bad.json
  expect_status 1 validate "$1" bad.json
  expect_status 2 gclab "${@:3}" bad.json
}

test_what_the_schemas_refuse_gclab_refuses() {
  both_refuse result '.cases[0].phases.collect.time_ns.median = "1"' show
  both_refuse result '.context.sede = 1' show
  both_refuse suite '.repeat = 0' run --dry-run
  both_refuse suite '.workloads[1].colectors = "dfs"' run --dry-run
  both_refuse graph '.objects[0].bytes = 8' run --dry-run -w
  both_refuse graph '.version = 2' run --dry-run -w
}

run_tests
