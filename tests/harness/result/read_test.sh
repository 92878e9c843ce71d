#!/bin/bash
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

# refused JQ_CHANGE MESSAGE
refused() {
  make_result bad.json "two_workloads | $1"
  expect_status 2 gclab show bad.json
  expect_text stderr "bad.json: $2"
}

test_a_malformed_result_gets_file_place_and_cause() {
  refused '.cases[1].size = "big"' "cases[1].size: expected a whole number, found a string"
  refused '.cases[2].phases.collect.time_ns.samples[4] = null' \
    "cases[2].phases.collect.time_ns.samples[4]: expected a number, found null"
  refused '.cases[0].phases.collect.time_ns.ci95 = [1]' \
    "cases[0].phases.collect.time_ns.ci95: expected at least 2 items"
  refused '.cases[0].heap.live_bytes = -1' "cases[0].heap.live_bytes: expected 0 or more"
  refused '.cases[0].status = "fine"' 'cases[0].status: expected one of ["ok",'
  refused '.cases[0].status = "failed"' "cases[0]: a case that is not ok needs a 'reason'"
  refused '.cases[0].part = 3' "cases[0].part: context.parts has no entry 3"
  refused 'del(.cases[3].workload)' "cases[3]: the key 'workload' is missing"
  refused 'del(.cases)' "at the top: the key 'cases' is missing"
  refused '.cases' "not a result"
}

test_the_published_schema_is_that_of_the_fields() {
  "$BUILD/write-schema" | diff - "$ROOT/docs/schemas/result.schema.json" || fail "run 'make schema'"
}

test_a_newer_format_asks_for_an_upgrade() {
  refused '.version = 2 | .cases = {}' "version: the file has the newer format version 2"
}

test_an_unknown_key_is_refused_with_the_nearest_one() {
  refused '.cases[1].opertions = 1' "cases[1]: unknown key 'opertions'"
  expect_text stderr "'operations'"
  refused '.context.sede = 1' "context: unknown key 'sede'"
}

test_keys_from_a_later_release_are_named_and_ignored() {
  make_result old.json 'two_workloads | .context.build.version = "1000.0.0"'
  jq '.cases[].energy = 5 | .cases[0].phases.later = 1' old.json >new.json
  expect_status 0 gclab show new.json
  expect_text stderr "unknown key, from the newer gclab 1000.0.0; ignored (5 in all)"
  expect_equal "$(cat stdout)" "$(gclab show old.json)"
}

test_a_result_reads_the_same_as_windows_saves_it() {
  make_result plain.json two_workloads
  sed 's/$/\r/' plain.json | iconv -t UTF-16 >"é wide.json"
  expect_equal "$(gclab show "é wide.json")" "$(gclab show plain.json)"
}

test_whole_numbers_may_be_written_with_a_point() {
  make_result plain.json two_workloads
  sed -E 's/^( *"[a-z_0-9]+": [0-9]+)(,?)$/\1.0\2/' plain.json >points.json
  expect_text points.json '"seed": 1.0'
  expect_equal "$(gclab show points.json)" "$(gclab show plain.json)"
  refused '.cases[0].size = 1.5' "cases[0].size: expected a whole number"
}

test_every_command_takes_a_result_with_only_the_required_keys() {
  make_result bare.json '{format: "gclab-result", version: 1, context: {},
    cases: [{collector: ("a", "b"), workload: "w", size: 0, status: "ok", phases: {}}]}'
  expect_status 0 gclab show bare.json
  expect_row stdout "a - - - - -"
  expect_status 0 gclab compare bare.json
  expect_text stdout missing
  expect_status 1 gclab compare bare.json bare.json --fail-above 5%
  expect_status 0 gclab merge bare.json -o merged.json
  for format in csv markdown latex gbench; do
    expect_status 0 gclab export merged.json --format "$format"
  done
}

run_tests
