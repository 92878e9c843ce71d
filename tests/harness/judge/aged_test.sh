#!/bin/bash
# What is decided, and said, about made-up aged heaps, repeated traversals and walks.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

helpers='def wobbly($phase; $by): .phases[$phase].time_ns.samples |=
    ([., [-3, -2, -1, 0, 1, 2, 3]] | transpose | map(.[0] * (1 + .[1] * $by)));
  def walk($order; $cheney; $dfs):
    (graph("cheney"; "a.hprof:traverse=\($order)"; 4000; $cheney), graph("dfs"; "a.hprof:traverse=\($order)"; 4000; $dfs))
    | .workload_options.traverse = $order | .source = {sha256: "abc"};
  def cached($chased; $streamed):
    .last_level = {chased_bytes: rounds($chased), streamed_bytes: rounds($streamed), probed_bytes: 96000};'

# judge CASES: leaves the summary in stdout, and the rest in the files verdicts and comparison.
judge() {
  make_result r.json "$helpers $1 | result"
  gclab show r.json --json | jq .groups >verdicts
  gclab compare r.json --json | jq .comparisons >comparison
  expect_status 0 gclab show r.json --summary
}

test_the_summary_answers_for_the_aged_heap_and_names_another_first_winner() {
  judge '[(graph("cheney"; "w"; 40000; 8000) | aged(3000; 8000; 4000)),
    (graph("dfs"; "w"; 10000; 16000) | aged(6000; 2000; 2000))]'
  expect_json verdicts '.[0].verdicts | map([.phase, .leaders[]]) == [["collect_aged", "cheney"],
    ["traverse_aged", "dfs"], ["collect", "dfs"], ["traverse_after", "cheney"]]'
  expect_row stdout "w, 1 MiB (aged; traversal: a series of look-ups) cheney collects fastest: 2.0 times as fast as dfs. \
dfs leaves the best layout: the traversal is 4.0 times as fast as after cheney (2.0 in repeated traversals). \
In total time, dfs overtakes cheney after 1 to 2 traversals. \
The first collection has another winner: dfs is 4.0 times as fast as cheney. \
The first collection has another best layout: after cheney, the traversal is 2.0 times as fast as after dfs."
}

test_the_first_collection_is_not_mentioned_if_it_agrees() {
  judge '[(graph("cheney"; "w"; 4000; 8000) | aged(3000; 8000; 4000)),
    (graph("dfs"; "w"; 10000; 2000) | aged(6000; 2000; 2000))]'
  expect_no_text stdout "first collection"
}

test_a_failed_first_case_does_not_hide_that_the_heap_was_aged() {
  judge '[(graph("bad"; "w"; 40; 40) | not_ok("failed"; "it crashed")),
    (graph("cheney"; "w"; 40000; 8000) | aged(3000; 8000; 4000)),
    (graph("dfs"; "w"; 10000; 16000) | aged(6000; 2000; 2000))]'
  expect_json verdicts '.[0].verdicts[0].phase == "collect_aged"'
}

# dfs owes 120,000 ns. It saves 6,000 in a cold traversal and 1,000 in a settled one, so it is level
# after 1 + 114 traversals, or after 120 if the first is already settled.
test_payback_comes_from_the_first_and_the_settled_time() {
  judge '[(graph("cheney"; "w"; 40000; 8000) | repeated(2000)), (graph("dfs"; "w"; 160000; 2000) | repeated(1000))]'
  expect_json comparison '.[0].break_even | .outcome == "after" and .traversals == 115 and
    (.range | map(round)) == [115, 120]'
  expect_row stdout "In total time, dfs overtakes cheney after 120 traversals."
}

test_noise_widens_the_range_around_the_count() {
  judge '[(graph("cheney"; "w"; 40000; 8000) | repeated(2000)),
    (graph("dfs"; "w"; 160000; 2000) | repeated(1000) | wobbly("traverse_repeated"; 0.1))]'
  expect_json comparison '.[0].break_even | .traversals == 115 and .range[0] < 100 and .range[1] > 150'
}

test_a_lead_that_is_gone_on_rereading_never_pays() {
  judge '[(graph("cheney"; "w"; 40000; 8000) | repeated(1000)), (graph("dfs"; "w"; 160000; 2000) | repeated(1000))]'
  expect_json comparison '.[0].break_even.outcome == "never"'
  expect_row stdout "(no clear lead in repeated traversals). \
In total time, the dearer collection of dfs never pays for itself against cheney."
}

test_a_saving_that_noise_may_hide_is_not_called_never() {
  judge '[(graph("cheney"; "w"; 40000; 8000) | repeated(1000)),
    (graph("dfs"; "w"; 160000; 2000) | repeated(1000) | wobbly("traverse_repeated"; 0.1))]'
  expect_json comparison '.[0].break_even | .outcome == "unclear" and .range[0] > 200 and .range[1] == null'
  expect_row stdout "or more traversals to overtake cheney, and may never."
}

test_a_saving_that_only_cold_caches_give_is_said_to_be_that() {
  judge '[(graph("cheney"; "w"; 4000; 80000) | repeated(1000)), (graph("dfs"; "w"; 8000; 2000) | repeated(1000))]'
  expect_row stdout "In total time, dfs overtakes cheney only if the first traversal finds the caches cold."
}

test_a_lead_that_ends_is_rounded_down() {
  judge '[graph("cheney"; "w"; 40000; 8000), graph("hasty"; "w"; 36000; 18000)]'
  expect_status 0 gclab compare r.json
  expect_row stdout "until 0"
}

test_a_result_from_before_ageing_matches_age_0() {
  make_result old.json '[graph("cheney"; "tree"; 40000; 8000)] | result'
  make_result new.json '[graph("cheney"; "tree:age=0"; 40000; 8000) | .workload_options.age = 0] | result'
  expect_status 0 gclab compare old.json new.json --fail-above 5%
}

test_each_collection_has_its_own_comparison_and_break_even() {
  judge '[(graph("cheney"; "w"; 40000; 8000) | repeated(8000) | aged(3000; 8000; 8000)),
    (graph("dfs"; "w"; 160000; 2000) | repeated(2000) | aged(15000; 2000; 2000))]'
  expect_json comparison '.[0] | (.ratios | map([.phase, .ratio])) == [["collect", 4], ["traverse_after", 0.25],
    ["collect_aged", 5], ["traverse_aged", 0.25]] and [.break_even, .aged_break_even | .traversals] == [20, 2]'
  expect_status 0 gclab compare r.json
  expect_row stdout "dfs 5.00x 5.00-5.00 slower 0.25x 0.25-0.25 faster after 2"
  expect_80_columns stdout
}

test_the_gate_checks_the_aged_phases_only_if_the_first_result_has_them() {
  local fresh='graph("cheney"; "w"; 40000; 8000)'
  make_result fresh.json "[$fresh] | result"
  make_result aged.json "[$fresh | aged(3000; 8000; 8000)] | result"
  make_result worse.json "[$fresh | aged(4000; 8000; 8000)] | result"
  expect_status 0 gclab compare fresh.json worse.json --fail-above 5%
  expect_status 1 gclab compare aged.json worse.json --fail-above 5%
  expect_row stdout "collect_aged l1d_misses (model) rose"
  expect_status 1 gclab compare aged.json fresh.json --fail-above 5%
}

test_walks_that_disagree_get_one_sentence_with_the_range() {
  judge '[walk("depth"; 8000; 2000), walk("shuffled"; 6000; 5000), walk("breadth-shuffled"; 4000; 8000)]'
  expect_json verdicts 'map(.walks != null) == [false, false, true]'
  expect_row stdout "This heap's walks disagree, so the program's own order decides: after dfs, a walk is from \
0.50 (breadth-shuffled) to 4.0 (depth) times as fast as after cheney."
}

test_a_change_of_winner_is_named_before_a_lead_that_only_shrinks() {
  judge '[walk("depth"; 2200; 2000), (walk("depth"; 80000; 40) | select(.collector == "cheney") | .collector = "slow"),
    walk("breadth"; 2000; 3000), (walk("breadth"; 4000; 40) | select(.collector == "cheney") | .collector = "slow")]'
  expect_json verdicts '.[1].walks | [.collector, .over] == ["dfs", "cheney"]'
}

test_walks_that_agree_or_are_of_other_heaps_get_none() {
  judge '[walk("depth"; 8000; 2000), walk("shuffled"; 9000; 2200), (walk("breadth"; 2000; 8000) | .source.sha256 = "d"),
    (walk("mirror"; 2000; 8000) | .workload_options.copies = 2)]'
  expect_no_text stdout "disagree"
  expect_equal "$(count_rows stdout "Only one walk was tried")" 2
}

# The heap has 24,000 live bytes.
test_a_heap_is_at_the_edge_between_what_a_chase_and_a_stream_keep() {
  judge '[(["below", 20000, 96000], ["edge", 8000, 20000], ["past", 4000, 15000]) as [$name, $chased, $streamed]
    | graph("cheney", "dfs"; $name; 4000; 8000) | cached($chased; $streamed)]'
  expect_json verdicts 'map(any(.caveats[]; .reason == "cache-edge")) == [false, true, false]'
  expect_equal "$(count_rows stdout "so its ratios may not repeat")" 1
}

test_the_ageing_figure_says_where_the_lead_changes_hands() {
  make_result r.json '[([0, 9000, 3000], [0.5, 9000, 9000], [1, 9000, 30000]) as [$churn, $cheney, $dfs]
    | (graph("cheney"; "w:churn=\($churn)"; 40; 40) | aged($cheney; 8000; 40)),
      (graph("dfs"; "w:churn=\($churn)"; 40; 40) | aged($dfs; 2000; 40)) | .workload_options.churn = $churn] | result'
  expect_status 0 gclab plot r.json --kind ageing
  xmllint --xpath 'string(/)' r-plots/ageing-*.svg >words
  expect_row words "collection: dfs from 0%, cheney from 100%."
}

run_tests
