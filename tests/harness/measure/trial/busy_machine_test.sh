#!/usr/bin/env bash
# A run that shares its processor with a busy process, and counts on an imaginary machine.
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/../counters/shim.sh"

export MEMORY_KIB=2000000

# Confines the test to one processor, and starts a busy process there.
start_rival() {
  local shell=$BASHPID cpu
  cpu=$(awk '/^Cpus_allowed_list/ {print $2 + 0}' /proc/self/status)
  taskset -pc "$cpu" "$shell" >/dev/null
  timeout 120 sh -c 'while :; do :; done' &
  rival=$!
  trap 'kill "$rival"' EXIT
}

# Each reading of the clock adds a million to the count. A traversal has two, so a sample that held
# the counts of a discarded turn too would have four.
test_preempted_turns_are_measured_again_and_their_counts_are_dropped() {
  skylake skl
  start_rival
  SHIM_LANDMARKS=1 expect_status 0 shimmed "$GCLAB" run -c cheney -w lists:order=scattered \
    --size 4M --repeat 3 --counters hardware --cache-state warm -o out.json
  expect_json out.json '.cases[0].preempted | .budget == 1 and .measured_again == 1'
  expect_json out.json '.cases[0].phases.traverse_after.hardware.l1d_misses.samples
    | map(. / 1e6 | floor % 1000) == [2, 2, 2]'
  expect_text stdout "preempted turns that were measured again: 1"
}

run_tests_if_kernel_counts
