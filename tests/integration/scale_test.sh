#!/usr/bin/env bash
# Sizes that are too slow for `make test`.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

run() { expect_status 0 gclab run --repeat 1 --curves off --cache-state warm -o out.json "$@"; }

test_a_list_of_ten_million_nodes_overflows_no_stack() {
  run -c all -w lists:count=1:garbage=0 --size 240000000 --counters none
  expect_json out.json '.cases | all(.status == "ok" and .heap.live_objects == 10000000)'
}

test_dfs_leaves_under_half_of_cheneys_l1_misses_on_lists_at_64m() {
  run -c cheney,dfs -w lists --size 64M --counters model
  expect_json out.json '[.cases[].phases.traverse_after.model.l1d_misses] | .[1] < .[0] / 2'
}

peak_kib() {
  /usr/bin/time -f %M -o peak "$GCLAB" run -c generational,mark-sweep:sweep=lazy,immix,boehm \
    -w "sum:rounds=$1" --size 64K --heap 1M --repeat 1 --counters none --cache-state warm \
    -o "$1.json" >/dev/null 2>&1
  cat peak
}

test_memory_does_not_grow_with_the_length_of_a_program() {
  local short long
  short=$(peak_kib 4000)
  long=$(peak_kib 40000)
  ((long < short + 3000)) || fail "the peak grew from $short KiB to $long KiB"
}

ring_file() {
  awk -v n="$1" 'BEGIN {
    printf "{\"roots\": [\"0\"], \"objects\": [\n"
    for (i = 0; i < n; i++)
      printf "{\"id\": \"%d\", \"fields\": [\"%d\", null]}%s\n", i, (i + 1) % n, i + 1 < n ? "," : "]}"
  }'
}

test_a_large_graph_file_loads_in_twice_its_size() {
  ring_file 6500000 >graph.json
  /usr/bin/time -f %M -o peak "$GCLAB" run -c cheney -w graph.json --dry-run >/dev/null
  (($(<peak) * 1024 < 2 * $(stat -c %s graph.json))) || fail "the peak was $(<peak) KiB"
}

test_a_valid_file_is_not_blamed_when_memory_runs_out() {
  ring_file 4000000 >graph.json
  ulimit -v 200000
  expect_status 1 gclab run -w graph.json --dry-run
  expect_text stderr "no memory left"
}

run_tests
