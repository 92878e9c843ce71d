#!/usr/bin/env bash
# Two runs at once, on an imaginary machine with two cores that no other test can claim.
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/../counters/shim.sh"
# shellcheck source=tests/support/runs.sh
source "$ROOT/tests/support/runs.sh"

export MEMORY_KIB=400000
RUN=(run "${BRIEF[@]}" --counters none -c cheney --size 4K)

# Starts a run that never ends, and sets `first` to its process.
start_first() {
  zen5
  mock /sys/devices/system/cpu/cpu0/topology/thread_siblings_list "${1:-0}"
  mock /sys/devices/system/cpu/cpu1/topology/thread_siblings_list "${1:-1}"
  shimmed exec "$GCLAB" "${RUN[@]}" -w bubble-sort:sorts=1000000000 -o first.json &>log &
  first=$!
  trap 'kill "$first" 2>/dev/null || true' EXIT
  eventually grep -q "] bubble-sort" log
}

# expect_to_wait FLAG...: a second run starts only when the first has ended.
expect_to_wait() {
  shimmed "$GCLAB" "${RUN[@]}" -w lists -o second.json "$@" &>second.log &
  local second=$!
  eventually grep -q "Waiting for another gclab" second.log
  [[ ! -e second.json ]] || fail "it did not wait"
  kill "$first"
  wait "$second"
  expect_json second.json '.context | .complete and .cpu.pinned_cpu == 1 and .shared_machine == null'
}

test_the_second_run_takes_another_core_and_says_that_it_shared_the_machine() {
  start_first
  expect_status 0 shimmed "$GCLAB" "${RUN[@]}" -w lists -o second.json
  expect_equal "$(jq -c '.context | [.cpu.pinned_cpu, .shared_machine]' first.json second.json | xargs)" \
    "[1,null] [0,true]"
  expect_text stdout "nother gclab"
}

test_it_waits_if_the_other_cpu_is_the_same_core() {
  start_first 0-1
  expect_to_wait
}

test_it_waits_if_its_threads_need_both_cores() {
  start_first
  expect_to_wait -c cheney:threads=2
}

test_two_runs_cannot_claim_one_file() {
  start_first
  ln -s first.json link.json
  for flags in "--force -o first.json" "--resume -o $PWD/first.json" "--force -o link.json"; do
    # shellcheck disable=SC2086
    expect_status 2 shimmed "$GCLAB" "${RUN[@]}" -w lists $flags
    expect_text stderr "another gclab is writing"
  done
}

run_tests
