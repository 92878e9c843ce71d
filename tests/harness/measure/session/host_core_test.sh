#!/usr/bin/env bash
# --cache host from end to end. Nothing here depends on the times that calibration finds.
# shellcheck disable=SC2016
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../support/runs.sh"

# The real machine may report caches that --cache host refuses.
export HWLOC_XMLFILE=$ROOT/tests/fixtures/one-core-topology.xml HWLOC_PLUGINS_PATH=
RUN=(run "${BRIEF[@]}" -c dfs -w "lists:order=scattered,tree" --size 64K --counters model)

# parts_of RESULT: its core, as parts of --cache.
parts_of() { jq -r '.context.core_model.parameters | to_entries | map("\(.key)=\(.value)") | join(",")' "$1"; }

test_a_calibrated_run_can_be_repeated_and_resumed() {
  expect_status 0 gclab "${RUN[@]}" --cache host -o first.json
  expect_text stdout "Estimates are for a host core"
  expect_json first.json '.context.core_model | .name == "host" and .clock_ghz >= 0 and
    any(.calibrated[]; . == "vector") and all(.calibrated[]; . != "access")'

  expect_status 0 gclab "${RUN[@]}" --cache "host,$(parts_of first.json)" -o again.json
  expect_json again.json '.context | .cache_model.name == "host" and
    (.core_model | keys == ["name", "parameters", "version"] and .name == "custom")'
  expect_equal "$(model_counts again.json)" "$(model_counts first.json)"
  expect_status 0 gclab compare first.json again.json --fail-above 0
  expect_no_text stderr "differs"

  # No calibration gives this memory latency, so the resumed case shows whose core it had.
  jq '.cases = [] | .context.complete = false | .context.core_model |=
    (.parameters.memory = 7777 | .calibrated += ["memory"])' first.json >resumed.json
  expect_status 0 gclab "${RUN[@]}" --cache "host,$(parts_of resumed.json)" -o slow.json
  expect_status 0 gclab "${RUN[@]}" --cache host -o resumed.json --resume
  expect_json resumed.json '.context | .complete and .core_model.parameters.memory == 7777'
  expect_equal "$(model_counts resumed.json)" "$(model_counts slow.json)"
}

test_resume_refuses_another_core() {
  expect_status 0 gclab "${RUN[@]}" --cache zen3,window=96 -o out.json
  refuses "other settings: the core's window is 96 in one and 97 in the other" \
    "${RUN[@]}" --cache zen3,window=97 -o out.json --resume
  expect_status 0 gclab "${RUN[@]}" --cache zen3,window=96 -o out.json --resume
}

test_a_run_without_the_model_has_no_core() {
  run_briefly -c dfs -w lists --size 4K --cache host
  expect_json out.json '.context | has("core_model") | not'
  expect_status 0 gclab run "${BRIEF[@]}" --counters none -c dfs -w lists --size 4K --cache host \
    -o out.json --resume
}

test_the_reference_core_is_recorded_but_not_remarked_on() {
  expect_status 0 gclab "${RUN[@]}" -o out.json
  expect_json out.json '.context.core_model | .name == "reference" and .parameters.window > 0'
  expect_no_text stdout "Estimates are for a"
}

run_tests
