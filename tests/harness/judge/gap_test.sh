#!/bin/bash
# Why two times are found to differ, in made-up results.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

# `fast` collects each of 1000 objects in 40 ns and 100 cycles, with 4 L1, 2 L2 and 1 LLC misses.
# `slow` takes 160 ns. It starts with the same model, which each test then changes.
pair='def cover($exposed; $prefetched; $sequential):
    .model.by_cover = ({$exposed, $prefetched, $sequential} | map_values({llc_misses: .}));
  def fast(change): graph("fast"; "w"; 40000; 8000)
    | .phases.collect |= (estimated(20000; 10000; 60000; 10000; 20) | change);
  def fast: fast(.);
  def slow(change): fast | .collector = "slow"
    | .phases.collect |= (.time_ns = rounds(160000) | change);'

# judge CASES [CHANGE_TO_RESULT]: leaves the verdict on the collection in the file verdict.
judge() {
  make_result r.json "$pair $1 | result | .context.core_model = \$core | ${2:-.}" \
    --argjson core '{"name": "custom", "parameters": {"l2_hit": 14, "llc_hit": 50, "memory": 300}}'
  gclab show r.json --json | jq '.groups[0].verdicts[0]' >verdict
}

# expect_cause CAUSE CHANGE_TO_SLOW [CHANGE_TO_FAST]: the change must make 400 cycles an object.
expect_cause() {
  judge "[fast(${3:-.}), slow($2)]"
  expect_equal "$(jq -r '[.cause, .gap.second_cause // empty, .gap.estimated] | join(" ")' verdict)" "$1 4"
}

# expect_words TEXT: what the slow case does, with its figures.
expect_words() { expect_equal "$(jq -r .gap.in_words verdict)" "$1"; }

serial='estimated(20000; 370000; 0; 10000; 900)'
overlapped='estimated(20000; 10000; 360000; 10000; 20)'

test_the_same_misses_may_be_waited_for_one_at_a_time() {
  expect_cause serial-misses "$serial"
  expect_words "waits for more misses one at a time (90% of its LLC misses, against 2%)"
}

test_more_misses_are_named_at_the_deepest_level_that_accounts_for_the_wait() {
  expect_cause more-misses "$overlapped | .model += {l2_misses: 6000, llc_misses: 3000}"
  expect_words "has more LLC misses (3.00 per object, against 1.00)"
  expect_cause more-misses "$overlapped | .model += {l1d_misses: 20000, l2_misses: 20000, llc_misses: 1300}"
  expect_words "has more L2 misses (20.0 per object, against 2.00)"
}

test_conflict_misses_are_named_if_they_are_most_of_the_extra_ones() {
  local many="$overlapped | .model += {l1d_misses: 20000, l2_misses: 20000}"
  expect_cause conflict-misses "$many | .model.conflict_misses.l2 = 9100"
  expect_cause more-misses "$many | .model.conflict_misses.l2 = 8900"
}

test_exposed_misses_are_blamed_on_what_hides_those_of_the_faster_case() {
  expect_cause no-prefetching "$overlapped | cover(800; 0; 200)" 'cover(0; 800; 200)'
  expect_words "does not prefetch (80% of its LLC misses are hidden by no prefetch, against 0%)"
  expect_cause less-prefetching "$overlapped | cover(800; 100; 100)" 'cover(0; 900; 100)'
  expect_cause disorder "$overlapped | cover(800; 0; 200)" 'cover(0; 0; 1000)'
  expect_cause overlapped-waiting "$overlapped | cover(200; 0; 800)" 'cover(0; 200; 800)'
}

# In full, 4 more L2 misses would take 200 of the 300 extra cycles. But all the misses would then take
# 550, and only 370 are waited for.
test_misses_that_are_partly_hidden_are_blamed_only_for_the_rest() {
  expect_cause overlapped-waiting \
    "$overlapped | .model += {l1d_misses: 6000, l2_misses: 6000} | .model.conflict_misses.l2 = 4000"
}

test_the_cost_of_a_miss_is_that_of_the_modelled_core() {
  expect_cause overlapped-waiting "$overlapped | .model.l1d_misses = 16000"
  judge "[fast, slow($overlapped | .model.l1d_misses = 16000)]" '.context.core_model.parameters.l2_hit = 40'
  expect_words "has more L1 misses (16.0 per object, against 4.00)"
}

test_lone_misses_above_the_last_level_are_not_called_last_level_misses() {
  expect_cause serial-waiting 'estimated(20000; 370000; 0; 10000; 150)'
}

test_computing_and_page_walks_are_causes_too() {
  expect_cause computing 'estimated(320000; 10000; 60000; 10000; 20)'
  expect_cause "page-walks computing" 'estimated(140000; 10000; 60000; 190000; 20)'
  expect_words "waits more for page walks (190 cycles per object, against 10.0) and computes more \
(140 cycles per object, against 20.0)"
}

# The measured gap is 3, so the estimate must lie from 2.5 to 7 times fast's 100 cycles.
test_no_cause_is_given_unless_the_model_agrees_with_the_clock() {
  local cycles
  for cycles in 50 240 260 690 710; do
    judge "[fast, slow(estimated(${cycles}000; 0; 0; 0; 0))]"
    expect_json verdict ".gap.estimated == $cycles / 100 and (.cause != null) == ($cycles | . > 250 and . < 700)"
  done
}

test_the_model_is_not_asked_without_a_clear_gap_or_about_what_it_cannot_see() {
  local change
  for change in '.time_ns = rounds(48000)' 'del(.model.estimated_cycles)' 'del(.model.cycles_by_cause)' \
    '.parts.child_cpu_ns = rounds(5000)'; do
    judge "[fast, slow($serial | $change)]"
    expect_json verdict '.cause == null and .gap.estimated == null'
  done
  judge "[fast, slow($serial) | .phases.collect.time_ns.samples |= .[:5]]"
  expect_json verdict '.gap.estimated == null'
  judge "[fast, (slow($serial) | threaded(2; 400))]"
  expect_json verdict '.leaders == ["fast"] and .gap.estimated == null'
}

test_estimates_for_different_cores_are_not_compared() {
  judge "[fast, slow($serial) | .part = 0] | .[1].part = 1" \
    '.context.parts = [.context, (.context | .core_model.parameters.memory = 500)]'
  expect_json verdict '.leaders == ["fast"] and .gap.estimated == null'
}

test_hardware_counts_that_contradict_the_model_overrule_it_unless_they_are_suspect() {
  local counted="[fast, slow($overlapped | .model += {l2_misses: 6000, llc_misses: 3000}) | with_hardware(2)]"
  judge "$counted"
  expect_json verdict '.cause == "more-misses" and .gap.hardware ==
    {metric: "llc_misses", slow: 6, fast: 2, suspect: false, contradicts_model: false}'
  counted+=' | .[1].phases.collect.hardware = .[0].phases.collect.hardware'
  judge "$counted"
  expect_json verdict '.cause == null and .gap.hardware.contradicts_model'
  judge "$counted | .[].phases[].hardware[].suspect = \"why\""
  expect_json verdict '.cause == "more-misses" and .gap.hardware.suspect'
}

test_compare_explains_the_widest_gap_among_those_that_are_ranked_and_modelled() {
  judge "[(fast(.time_ns = rounds(400))
      | (.collector = (\"none\", \"shuffle\", \"refcount\")), (.collector = \"immix\" | .heap.reclaimed_share = 0)),
    (slow(.time_ns = rounds(900000)) | .collector = \"boehm\" | not_modelled),
    (slow(.time_ns = rounds(80000)) | .collector = \"middling\"), slow($serial), fast]"
  expect_row <(gclab compare r.json) "In the collection, slow takes 4.00x as long as fast; the model \
estimates 4.00x, because slow waits for more misses one at a time (90%"
  judge "[fast, slow(estimated(50000; 0; 0; 0; 0))]"
  expect_row <(gclab compare r.json) "the model estimates 0.50x, which is too far off to explain it."
}

test_traversals_and_programs_are_explained_in_their_own_units() {
  judge '[graph("a"; "w"; 400; 8000), graph("b"; "w"; 400; 2000), program("a"; 1000; 1000),
    program("b"; 1000; 5000) | .phases[] |= estimated(.time_ns.median * 3; 0; 0; 0; 0)]'
  gclab compare r.json >stdout
  expect_row stdout "In the traversal, a takes 4.00x as long as b; the model estimates 4.00x, \
because a computes more (240 cycles per look-up, against 60.0)."
  expect_row stdout "In all, b takes 3.00x as long as a; the model estimates 3.00x, \
because b computes more (18.0 cycles per call, against 6.00)."
}

run_tests
