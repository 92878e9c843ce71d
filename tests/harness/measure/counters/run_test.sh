#!/usr/bin/env bash
# Known answers through `gclab run`. The imaginary machines weigh the six metrics 1 to 6, and
# shim/landmarks.c explains the counts.
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/shim.sh"

export MEMORY_KIB=400000

# run STATUS FLAG...
run() {
  expect_status "$1" shimmed "$GCLAB" run "${@:2}" --repeat 2 --cache-state warm --force -o out.json
}

# landmarks PHASE: the landmarks in its counts; one answer if all metrics and samples agree.
landmarks() {
  jq -r --arg phase "$1" '[.cases[0].phases[$phase].hardware[].samples] | to_entries |
    map(.value[] / (.key + 1) / 1e6 | floor) | unique |
    map("\(. / 1e6 | floor) outside, \(. / 1e3 % 1e3) reads, \(. % 1e3) clocks") |
    join("; ")' out.json
}

# The harness calls getrusage just before and just after a phase, and reads the clock at its ends.
# Its work on caches and its verifier lie further out. Starting the counters reads them once.
test_every_pass_brackets_each_phase_of_a_graph_and_nothing_else() {
  local pmu phase
  for pmu in skl ""; do
    skylake $pmu
    SHIM_LANDMARKS=1 SHIM_COUNTERS=4 run 0 -c cheney -w lists --size 64K --counters hardware
    expect_json out.json '.context.counters | .hardware and (.model | not) and .passes == 2'
    for phase in build traverse_before traverse_after; do
      expect_equal "$(landmarks $phase)" "0 outside, 1 reads, 2 clocks"
    done
    # The first pass also times the pause within the phase.
    expect_equal "$(landmarks collect)" "0 outside, 1 reads, 2 clocks; 0 outside, 1 reads, 4 clocks"
  done
}

test_a_programs_counts_are_split_at_each_pause() {
  local pmu pauses
  for pmu in skl ""; do
    skylake $pmu
    SHIM_LANDMARKS=1 SHIM_COUNTERS=4 run 0 -c cheney -w fib:n=18 --heap 64K --counters hardware
    pauses=$(jq '.cases[0].program.collections' out.json)
    ((pauses > 1)) || fail "only $pauses collections"
    expect_equal "$(landmarks collect)" "0 outside, $pauses reads, 0 clocks"
    expect_equal "$(landmarks mutate)" "0 outside, $((pauses + 1)) reads, 2 clocks"
    expect_equal "$(landmarks total)" "0 outside, $((2 * pauses + 1)) reads, 2 clocks"
  done
}

test_the_child_of_snapshot_counts_towards_collect_and_no_other_phase() {
  local pmu
  for pmu in skl ""; do
    skylake $pmu
    SHIM_CHILD_FAULTS=3000 SHIM_COUNTERS=4 run 0 -c snapshot -w lists --size 64K --counters hardware
    expect_json out.json '.cases[0].phases |
      map_values([.hardware[].samples] | to_entries |
        map(.value[] / (.key + 1) / 3000 | floor) | unique) ==
      {build: [0], traverse_before: [0], collect: [1], traverse_after: [0], traverse_repeated: [0],
       collect_aged: [1], traverse_aged: [0], traverse_aged_repeated: [0]}'
  done
}

test_the_children_of_snapshot_count_towards_collect_and_never_towards_mutate() {
  zen5
  SHIM_CHILD_FAULTS=3000 run 0 -c snapshot,cheney -w sum:rounds=3 --size 256K --counters hardware
  expect_json out.json '[.cases[].phases | [.total, .collect, .mutate] |
    map(.hardware.l1d_misses.median >= 3000)] == [[true, true, false], [false, false, false]]'
}

test_a_child_that_could_not_be_counted_gives_null_with_the_reason_and_keeps_its_times() {
  local pmu
  for pmu in skl ""; do
    skylake $pmu
    SHIM_COUNTERS=4 SHIM_CHILD_FREE=3 run 0 -c snapshot,cheney -w lists,sum:rounds=3 --size 256K \
      --counters hardware
    expect_json out.json '[.cases[].phases.collect | .time_ns.median > 0 and
      .hardware.instructions.median != null] == [true, true, true, true]'
    expect_json out.json '[.cases[].phases.collect.hardware.l1d_misses |
      .median == null and (.reason | contains("could not be counted in full"))] ==
      [true, false, true, false]'
    expect_text stdout "hw L1: not counted: the child process"
  done
}

# A marker's counters start before the leader's and stop after them. So each marker adds the calls
# of getrusage around the phase, of which the leader has none.
test_each_marker_of_libgc_is_counted_in_every_round_and_only_in_collect() {
  skylake skl
  SHIM_LANDMARKS=1 run 0 -c boehm:markers=3,boehm,boehm:markers=2 -w lists,fib:n=22 --size 64K \
    --counters hardware
  expect_json out.json '[.cases[].phases | map_values(.hardware.l1d_misses.samples |
      map(. / 1e12 | floor) | unique | if length == 1 then .[0] else "unequal" end)] |
    all(del(.collect, .collect_aged, .total)[] == 0) and all(.collect == (.total // .collect_aged)) and
    (map(.collect) | .[2] > 0 and .[5] > 0 and . == [2 * .[2], 0, .[2], 2 * .[5], 0, .[5]])'
  expect_json out.json '[.cases[:3][].phases.collect.hardware.l1d_misses.via] ==
    ["perf_event", "papi", "perf_event"]'
}

# As with a marker, only the other thread's counts hold the calls of getrusage.
test_a_concurrent_thread_is_counted_in_collect_and_never_as_the_programs() {
  skylake skl
  SHIM_LANDMARKS=1 run 0 -c concurrent,cheney -w lists,splay --size 256K --counters hardware
  expect_json out.json '[.cases[].phases | map_values(select(.hardware.l1d_misses.samples |
    any(. >= 1e12))) | keys] == [["collect", "collect_aged"], [], ["collect", "total"], []]'
  expect_json out.json '.cases[2].phases | map_values(.hardware.l1d_misses.samples[0]) |
    .total == .mutate + .collect'
}

test_a_thread_that_could_not_be_counted_gives_null_with_the_reason_and_keeps_its_times() {
  zen5
  SHIM_CHILD_FREE=3 run 0 -c boehm:markers=2,cheney -w lists --size 64K --counters hardware
  expect_json out.json '[.cases[].phases.collect | .parts.cpu_ns.median > 0, (.hardware.l1d_misses |
    .median == null and (.reason | contains("the threads could not be counted in full")))] ==
    [true, true, true, false]'
}

test_a_helper_on_another_kind_of_core_costs_only_the_phases_that_it_worked_in() {
  x86 GenuineIntel 6 0xb7
  mock /sys/devices/cpu_core/cpus 1
  core_pmu cpu_core 4 1
  core_pmu cpu_atom 10 0
  SHIM_EVENTS='*=1' SHIM_CHILD_FREE=0 run 0 -c cheney:threads=2 -w lists,sum:rounds=3 --size 256K
  expect_json out.json '[.cases[].phases | map_values(.hardware.l1d_misses | select(.median == null) |
    .reason | contains("CPU 0 is a core of another kind"))] ==
    [{collect: true, collect_aged: true}, {collect: true, total: true}]'
}

# The imaginary machines count page faults, which no loop of the self-test causes.
test_an_event_that_fails_the_self_test_is_counted_and_marked_wherever_it_appears() {
  local why="counted 0 for each load from memory, not 0.75 to 4"
  zen5
  run 0 -c cheney,dfs -w lists,tree --size 64K --counters hardware
  expect_text stderr "llc_misses is suspect: in the self-test it $why"
  expect_json out.json 'all(.cases[].phases[].hardware.llc_misses; .median != null and .suspect)'
  jq '.cases[].phases[].hardware[] |= . + {median: 7, samples: [7, 7], ci95: [7, 7]}' out.json >r.json
  gclab show r.json >shown
  gclab compare r.json --metric llc_misses >one
  gclab compare r.json r.json --metric llc_misses >two
  gclab compare r.json --metric llc_misses --json >json
  gclab report r.json --kind tian -o html >/dev/null
  for format in csv markdown latex gbench; do gclab export r.json --format $format -o $format; done
  gclab plot r.json --kind misses,overview -o plots >/dev/null
  for file in shown one two json html csv markdown latex gbench plots/*hardware*; do
    sed 's/<[^>]*>//g' "$file" | tr -s ' \n' ' ' >joined
    grep -qF "$why" joined || fail "$file does not say that the count is suspect"
  done
  expect_text shown "0.003?"
}

test_each_figure_carries_its_event_and_both_adds_the_model() {
  zen3 amd64_fam19h_zen3
  SHIM_EVENTS="4:864=0 4:c3=7 $SHIM_EVENTS" run 0 -c cheney -w lists --size 64K --counters both \
    --events PAPI_BR_MSP
  expect_json out.json '.cases[0].phases.collect | .model.l1d_misses > 0 and (.hardware |
    (.l1d_misses | .event == "PAPI_L1_DCM" and .via == "papi" and (has("stand_in") | not)) and
    (.l2_misses | .median == null and (.reason | contains("counted nothing"))) and
    (.llc_misses.stand_in | contains("DRAM")) and (.PAPI_BR_MSP.samples | length == 2))'
}

test_auto_uses_the_hardware_and_the_model_together() {
  zen5
  run 0 -c cheney -w lists --size 64K --cache l1=16K/4
  expect_json out.json '.context | .cache_model.l1.bytes == 16384 and
    (.counters | .hardware and .model and .reason == null and .read_cost_ns > 0)'
  expect_json out.json '.cases[0].phases.collect | .model.l1d_misses > 0 and .hardware.cycles.median != null'
  expect_no_text stderr "--cache"
  run 0 -c cheney -w lists --size 64K --cache l1=16K/4 --counters hardware
  expect_text stderr "--cache has no effect"
}

test_a_pmu_without_cache_events_leaves_the_misses_to_the_model_and_says_why() {
  zen5
  export SHIM_EVENTS='4:76=5 4:c0=6'
  run 0 -c cheney -w lists --size 64K
  expect_text stderr "PMU counts no cache event"
  expect_json out.json '.cases[0].phases.collect | .model.l1d_misses > 0 and
    (.hardware | .cycles.median != null and (.l1d_misses | .median == null and has("reason")))'
  run 2 -c cheney -w lists --size 64K --counters hardware
  expect_text stderr "PMU counts no cache event"
}

test_hardware_does_not_succeed_if_every_miss_count_was_lost() {
  zen5
  SHIM_CHILD_FREE=0 run 1 -c snapshot -w lists --size 64K --counters hardware
  expect_text stderr "no misses could be counted"
}

test_without_counters_hardware_fails_before_measuring_with_cause_and_cure() {
  skylake skl
  mock /proc/sys/kernel/perf_event_paranoid 4
  SHIM_ERRNO=13 run 2 -c cheney -w lists --size 64K --counters hardware
  expect_text stderr "perf_event_paranoid is 4"
  expect_text stderr "sudo sysctl kernel.perf_event_paranoid=2"
  [[ ! -e out.json && ! -s stdout ]] || fail "it went on"
}

test_without_counters_auto_and_both_go_on_with_the_model_and_say_so_once() {
  local mode
  skylake skl
  for mode in auto both; do
    SHIM_EVENTS='*=0' run 0 -c cheney -w lists --size 64K --counters $mode
    expect_equal "$(grep -c 'cache model.*read zero' stderr)" 1
    expect_json out.json '(.context.counters | .model and (.hardware | not)) and
      (.cases[0].phases.collect | .model.l1d_misses > 0 and
        all(.hardware[]; .median == null and (.reason | contains("read zero"))))'
  done
}

test_counters_lost_during_a_run_fail_the_case() {
  zen5
  SHIM_GOOD_READS=5 run 1 -c cheney -w lists --size 64K --counters hardware
  expect_json out.json '.cases[0] | .status == "failed" and (.reason | contains("took them away"))'
}

run_tests_if_kernel_counts
