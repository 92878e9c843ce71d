#!/usr/bin/env bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

# write_result '[[CYCLES, NS, OPERATIONS], ...]'
write_result() {
  jq '{cases: map({status: "ok", kind: "graph", collector: "c", workload: "w", size: 1,
    operations: (.[2] // 1), phases: {traverse_after: {
      model: {exposed_latency_cycles: .[0]}, time_ns: {median: .[1]}}}})}' <<<"$1" >result.json
}

expect_correlation() {
  write_result "$1"
  expect_status 0 "$ROOT/scripts/validate/rank-correlation" result.json
  expect_equal "$(head -1 stdout | cut -d: -f2)" " $2"
}

test_one_swap_among_five_gives_nine_tenths() {
  # 1 - 6 * 2 / (5 * 24). The case without a model count is left out.
  expect_correlation '[[1, 1], [2, 30], [3, 20], [4, 400], [5, 5000], [null, 2]]' 0.9
}

test_ties_share_their_rank() {
  # Ranks 1.5 1.5 3 against 1 2 3: 1.5 / sqrt(1.5 * 2).
  expect_correlation '[[1, 1], [1, 2], [2, 3]]' 0.87
}

test_figures_are_for_each_operation_so_that_size_alone_explains_nothing() {
  expect_correlation '[[3, 1, 1], [200, 200, 100], [10000, 30000, 10000]]' -1
}

test_too_few_cases_are_refused() {
  write_result '[[1, 1]]'
  expect_status 2 "$ROOT/scripts/validate/rank-correlation" result.json
  expect_text stderr 'at least three'
}

run_tests
