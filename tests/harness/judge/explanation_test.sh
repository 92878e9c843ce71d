#!/bin/bash
# What the findings say of why two times differ, in made-up results.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

# `fast` collects each of 1000 objects in 40 ns and 100 cycles, with 4 L1, 2 L2 and 1 LLC misses.
# `slow` takes 160 ns. It starts with the same model, which each test then changes.
pair='def fast: graph("fast"; "w"; 40000; 8000)
    | .phases.collect |= estimated(20000; 10000; 60000; 10000; 20);
  def slow(change): fast | .collector = "slow"
    | .phases.collect |= (.time_ns = rounds(160000) | change);'

# findings CASES [CHANGE_TO_RESULT]: leaves only the findings in the file stdout.
findings() {
  make_result result.json "$pair $1 | result | .context.core_model = \$core | ${2:-.}" \
    --argjson core '{"name": "custom", "parameters": {"l2_hit": 14, "llc_hit": 50, "memory": 300}}'
  gclab show result.json | sed -n '/^Findings/,$p' >stdout
}

# expect_reason CHANGE_TO_SLOW WORDS: the change must make 400 cycles an object.
expect_reason() {
  findings "[fast, slow($1)]"
  expect_row stdout "why collections differ slow takes 4.00x as long as fast; the model estimates 4.00x, because slow $2."
}

serial='estimated(20000; 370000; 0; 10000; 900)'
overlapped='estimated(20000; 10000; 360000; 10000; 20)'

test_the_same_misses_may_be_waited_for_one_at_a_time() {
  expect_reason "$serial" \
    "has the same number of LLC misses but waits for 90% of them one at a time, against 2% for fast"
}

test_a_collection_that_forks_is_not_explained() {
  findings "[fast, slow($serial), (slow($serial | .time_ns = rounds(900000)
    | .parts.child_cpu_ns = rounds(5000)) | .collector = \"forking\")]"
  expect_row stdout "why collections differ slow takes 4.00x as long as fast"
}

test_the_number_of_misses_is_only_called_the_same_if_it_is() {
  local waits="of them one at a time, against 2% for fast"
  expect_reason "$serial | .model.llc_misses = 1059" "has about as many LLC misses but waits for 85% $waits"
  expect_reason "$serial | .model.llc_misses = 900" "has fewer LLC misses but waits for 100% $waits"
  expect_reason "$serial | .model.llc_misses = 1800" "has 1.80x as many LLC misses and waits for 50% $waits"
}

test_more_misses_are_named_at_the_deepest_level_that_accounts_for_the_wait() {
  expect_reason "$overlapped | .model += {l2_misses: 6000, llc_misses: 3000}" "has 3.00x as many LLC misses"
  expect_reason "$overlapped | .model += {l1d_misses: 20000, l2_misses: 20000, llc_misses: 1300}" \
    "has 10.0x as many L2 misses"
}

test_conflict_misses_are_named_if_they_are_most_of_the_extra_ones() {
  local many="$overlapped | .model += {l1d_misses: 20000, l2_misses: 20000}"
  expect_reason "$many | .model.conflict_misses.l2 = 9100" \
    "has 10.0x as many L2 misses (most of the extra ones are conflict misses)"
  expect_reason "$many | .model.conflict_misses.l2 = 8900" "has 10.0x as many L2 misses"
}

# In full, 4 more L2 misses would take 200 of the 300 extra cycles. But all the misses would then take
# 550, and only 370 are waited for.
test_misses_that_are_partly_hidden_are_blamed_only_for_the_rest() {
  expect_reason "$overlapped | .model += {l1d_misses: 6000, l2_misses: 6000} | .model.conflict_misses.l2 = 4000" \
    "spends 360 cycles per object waiting for misses that overlap, against 60.0 for fast"
}

test_a_few_more_misses_are_not_blamed_for_a_long_wait() {
  expect_reason "$overlapped | .model.l1d_misses = 16000" \
    "spends 360 cycles per object waiting for misses that overlap, against 60.0 for fast"
}

test_the_cost_of_a_miss_is_that_of_the_modelled_core() {
  findings "[fast, slow($overlapped | .model.l1d_misses = 16000)]" \
    '.context.core_model.parameters.l2_hit = 40'
  expect_row stdout "because slow has 4.00x as many L1 misses."
}

test_estimates_for_different_cores_are_not_compared() {
  findings "[fast, slow($serial) | .part = 0] | .[1].part = 1" \
    '.context.parts = [.context, (.context | .core_model.parameters.memory = 500)]'
  expect_row stdout "fastest collection fast"
  expect_no_text stdout why
}

test_lone_misses_above_the_last_level_are_not_called_last_level_misses() {
  expect_reason 'estimated(20000; 370000; 0; 10000; 150)' "has the same number of L1 misses but \
spends 370 cycles per object waiting for misses one at a time, against 10.0 for fast"
}

test_computing_and_page_walks_are_causes_too() {
  expect_reason 'estimated(320000; 10000; 60000; 10000; 20)' \
    "spends 320 cycles per object computing, against 20.0 for fast"
  expect_reason 'estimated(140000; 10000; 60000; 190000; 20)' "spends 190 cycles per object on page \
walks, against 10.0 for fast, and it spends 140 cycles per object computing, against 20.0 for fast"
}

# The measured gap is 3, so the estimate must lie from 2.5 to 7 times fast's 100 cycles.
test_no_reason_is_given_unless_the_model_agrees_with_the_clock() {
  local cycles
  for cycles in 50 240 710; do
    findings "[fast, slow(estimated(${cycles}000; 0; 0; 0; 0))]"
    expect_row stdout "which is too far off to explain it."
    expect_no_text stdout because
  done
  for cycles in 260 690; do
    findings "[fast, slow(estimated(${cycles}000; 0; 0; 0; 0))]"
    expect_row stdout because
  done
}

test_nothing_is_said_without_a_clear_gap_or_without_estimates() {
  local change
  for change in '.time_ns = rounds(48000)' 'del(.model.estimated_cycles)' \
    'del(.model.cycles_by_cause)'; do
    findings "[fast, slow($serial | $change)]"
    expect_no_text stdout why
  done
  findings "[fast, slow($serial) | .phases.collect.time_ns.samples |= .[:5]]"
  expect_no_text stdout why
}

test_the_contrast_leaves_out_what_is_not_ranked_or_not_modelled() {
  findings "[(fast | .phases.collect.time_ns = rounds(400)
      | (.collector = (\"none\", \"shuffle\", \"refcount\")), (.collector = \"immix\" | .heap.reclaimed_share = 0)),
    (slow(.time_ns = rounds(900000)) | .collector = \"boehm\" | not_modelled),
    (slow(.time_ns = rounds(80000)) | .collector = \"middling\"), slow($serial), fast]"
  expect_row stdout "slow takes 4.00x as long as fast; the model estimates 4.00x"
}

test_traversals_and_programs_are_explained_in_their_own_units() {
  findings '[graph("a"; "w"; 400; 8000), graph("b"; "w"; 400; 2000), program("a"; 1000; 1000),
    program("b"; 1000; 5000) | .phases[] |= estimated(.time_ns.median * 3; 0; 0; 0; 0)]'
  expect_row stdout "why traversals differ a takes 4.00x as long as b; the model estimates 4.00x, \
because a spends 240 cycles per look-up computing, against 60.0 for b."
  expect_row stdout "why totals differ b takes 3.00x as long as a; the model estimates 3.00x, \
because b spends 18.0 cycles per call computing, against 6.00 for a."
}

run_tests
