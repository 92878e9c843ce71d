#!/usr/bin/env bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

estimates() { "$ROOT/scripts/validate/estimates" "$@"; }

# write_result FILE '[[COLLECTOR, NS, CYCLES, OTHER_KEYS], ...]': all phases of a case are alike. The
# last-level misses are all equal.
write_result() {
  jq '{context: {seed: 7}, cases: map(
    {time_ns: {median: .[1]},
     model: {estimated_cycles: .[2], llc_misses: 5}} as $phase
    | {status: "ok", kind: "graph", collector: .[0], collector_name: .[0], workload: "w", size: 1,
       phases: {mutate: $phase, collect: $phase, traverse_after: $phase}} + .[3])}' <<<"$2" >"$1"
}

# expect_row CELL...: a row starts with these cells. The backquotes around names are left out.
expect_row() {
  tr -d '`' <stdout >rows
  expect_text rows "$(printf '| %s ' "$@")|"
}

# The times of b are too close to those of a and c. That leaves four pairs:
#   pair  times  estimates  order  ratio
#   c/a   1.5    2          right  right
#   d/a   4      1.75       right  wrong
#   d/b   3.33   3.5        right  right
#   d/c   2.67   0.875      wrong  wrong
# The ranks 2 1 4 3 against 1 2 3 4 give 1 - 6 * 4 / (4 * 15) = 0.6.
FOUR='["a", 100, 200], ["b", 120, 100], ["c", 150, 400], ["d", 400, 350]'

test_pairs_are_scored_by_order_and_by_ratio() {
  write_result r.json "[$FOUR]"
  expect_status 0 estimates r.json
  expect_row r.json w 1 7 4 75% 50% 0.6 4 75% 50% 0.6
}

test_the_last_level_misses_are_scored_on_the_same_pairs_and_a_tie_is_wrong() {
  write_result r.json "[$FOUR]"
  expect_status 0 estimates r.json
  # Equal figures have the ratio 1, which is just within a factor of 1.5 for c/a.
  expect_row llc_misses r.json 4 0% 25% -
}

test_the_worst_case_is_furthest_from_the_median_rate() {
  # The cycles for each ns are 2, 2, 2, 5 and 0.5, so e is out by 4 times and d by 2.5.
  write_result r.json '[["a", 1e6, 2e6], ["b", 2e6, 4e6], ["c", 3e6, 6e6], ["d", 1e6, 5e6], ["e", 8e6, 4e6]]'
  expect_status 0 estimates r.json
  expect_row collect e r.json w 1 8 0.5 0.25
  expect_equal "$(grep '^| collect' rows | cut -d' ' -f4 | head -2 | paste -s -d' ')" 'e d'
}

test_a_phase_with_next_to_nothing_to_do_is_left_out() {
  write_result r.json "[$FOUR, [\"idle\", 1, 1]]"
  expect_status 0 estimates r.json
  expect_row r.json w 1 7 4 75% 50% 0.6
}

test_none_and_the_controls_count_only_for_their_traversals() {
  write_result r.json '[["a", 1, 1], ["b", 2, 2], ["none", 4, 4], ["first-touch", 8, 8],
    ["shuffle:seed=2", 16, 16, {"collector_name": "shuffle"}]]'
  expect_status 0 estimates r.json
  expect_row r.json w 1 7 1 100% 100% - 10 100% 100% 1
}

test_cases_without_an_estimate_or_a_time_are_left_out() {
  write_result r.json "[$FOUR,"' ["boehm", 9000, null], ["e", 0, 0], ["f", 1, 9, {"status": "failed"}]]'
  expect_status 0 estimates r.json
  expect_row r.json w 1 7 4 75% 50% 0.6
}

test_pairs_stay_within_a_workload_a_size_and_a_file_and_are_then_pooled() {
  write_result 1.json "[$FOUR,"'
    ["a", 1, 3, {"size": 2}], ["b", 2, 2, {"size": 2}], ["c", 4, 1, {"size": 2}]]'
  write_result 2.json '[["a", 1, 1], ["b", 2, 2], ["c", 4, 4], ["d", 99, 1, {"workload": "v"}]]'
  expect_status 0 estimates 1.json 2.json
  # 3 and 2 of 4, with 0 of 3. The median of 0.6 and -1 is -0.2.
  expect_row estimated_cycles 1.json 7 42.8% 28.5% -0.2
  expect_row estimated_cycles 2.json 3 100% 100% 1
  expect_row estimated_cycles all 10 60% 50% 0.6
}

test_programs_are_scored_for_each_heap_setting_and_apart_from_graphs() {
  local tight='{"kind": "program", "workload": "p", "heap_setting": "2x"}'
  write_result r.json "[$FOUR, [\"a\", 1, 1, $tight], [\"b\", 2, 2, $tight], [\"none\", 4, 4, $tight],
    [\"a\", 9, 1, ${tight/2x/4x}]]"
  expect_status 0 estimates r.json
  expect_row file workload bytes seed 'mutate pairs' order ratio Spearman 'collect pairs'
  expect_row r.json 'p, heap 2x' 1 7 3 100% 100% 1 1 100% 100% -
  expect_row estimated_cycles r.json 4 75% 50% 0.6
}

test_a_file_without_estimates_is_refused() {
  write_result good.json "[$FOUR]"
  write_result old.json '[["a", 1, null]]'
  expect_status 2 estimates good.json old.json
  expect_text stderr 'old.json has no case with estimated cycles'
  expect_status 2 estimates missing.json
  expect_text stderr 'cannot read missing.json'
}

run_tests
