#!/usr/bin/env bash
# Judges the files that guest-init wrote. The guest's clock advances by 1 ns for each instruction,
# so in a phase without kernel work, the time is an independent count of the instructions.
# shellcheck disable=SC2016
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

OUT=$(realpath "$BUILD/pmu/out")

# A timer interrupt only ever adds to a sample, so the least one is the cleanest.
DEFINITIONS='
  def case($collector): .cases[] | select(.collector | startswith($collector));
  def count($metric): .hardware[$metric].samples | min;
  def near($other; $share): (. - $other | fabs) <= $share * $other;
  def agrees_with_clock($metric): (.time_ns.samples | min) as $ns | count($metric) | near($ns; 0.02);'

# expect NAME JQ_CONDITION
expect() { expect_json "$OUT/$1.json" "$DEFINITIONS $2"; }

test_both_routes_count_each_phase_as_the_clock_does() {
  local route
  for route in papi:papi direct:perf_event; do
    expect "plain-${route%:*}" "case(\"cheney\").phases | length == 4 and all(
      agrees_with_clock(\"instructions\") and agrees_with_clock(\"cycles\") and
      .hardware.instructions.via == \"${route#*:}\")"
  done
}

test_a_programs_counts_are_split_as_its_time_is() {
  local route
  for route in papi direct; do
    expect "program-$route" 'case("cheney").phases | length == 3 and
      all(.time_ns.median as $ns | count("instructions") | near($ns; 0.05))'
  done
}

test_events_that_count_nothing_are_null_with_the_reason() {
  expect plain-papi 'case("cheney").phases.collect.hardware |
    [.l1d_misses, .l2_misses, .llc_misses, .dtlb_misses] |
    all(.median == null and (.reason | contains("counted nothing")))'
}

test_cycles_and_instructions_pass_the_self_test() {
  grep -Eq '^cycles .* 2 to 12 +3\.0. +ok' "$OUT/doctor.log" || fail "$(cat "$OUT/doctor.log")"
  grep -Eq '^instructions .* 1\.0. +ok' "$OUT/doctor.log" || fail "$(cat "$OUT/doctor.log")"
  expect plain-papi '[.. | .suspect? // empty] == []'
}

# PAPI's two events take a pass, and the six others fill the six general counters in a second.
test_events_that_do_not_fit_are_split_into_passes() {
  local run
  for run in passes:2 watchdog:3; do
    expect "${run%:*}" ".context.counters.passes == ${run#*:}"
    expect "${run%:*}" 'case("cheney").phases.collect |
      [agrees_with_clock(.hardware | keys[] | select(test("^r[0-9]+$")))] |
      length == 6 and all'
  done
}

test_an_ordinary_user_counts_unless_the_kernel_forbids_it() {
  expect user 'case("cheney").phases | all(agrees_with_clock("instructions"))'
  expect_text "$OUT/forbidden.log" "perf_event_paranoid is 3"
  [[ ! -e $OUT/forbidden.json ]] || fail "a result was written without the counters asked for"
}

# mark-sweep with a bitmap does the same marking and sweeping in one process.
test_the_count_of_snapshot_includes_its_child() {
  local alone run
  alone=$(jq "$DEFINITIONS"'case("mark-sweep").phases.collect | count("instructions")' "$OUT/plain-direct.json")
  for run in plain-papi plain-direct busy-papi busy-direct user; do
    expect "$run" "case(\"snapshot\").phases.collect | count(\"instructions\") | near($alone; 0.1)"
  done
}

test_a_child_that_finds_no_free_counter_gives_null_and_keeps_its_times() {
  local route
  for route in papi direct; do
    expect "crowded-$route" 'case("snapshot") | .status == "ok" and (.phases.collect |
      .time_ns.median > 0 and (.hardware.instructions |
        .median == null and (.reason | contains("could not be counted in full"))))'
    expect "crowded-$route" 'case("cheney").phases | all(agrees_with_clock("instructions"))'
  done
}

run_tests
