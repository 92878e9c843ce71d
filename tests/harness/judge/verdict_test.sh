#!/bin/bash
# What is decided about made-up results. error_rates_test.c checks how often the leaders are right.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

helpers='def noise: .phases.collect.time_ns.samples |=
    ([., [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]] | transpose | map(.[0] * (.[1] | exp)));
  def layout($print): .layout.after.fingerprint = $print;
  def declaring($traits): .collector_traits = $traits;'

# judge CASES: leaves the verdicts on the first group in the file group.
judge() {
  make_result r.json "$helpers $1 | result"
  gclab show r.json --json | jq '.groups[0]' >group
}

# expect_verdict PHASE JQ_CONDITION: `reasons` maps each collector that is not ranked to its reason.
expect_verdict() {
  expect_json group 'def reasons: .unranked | map({(.collector): .reason}) | add;
    def near($x): . / $x - 1 | fabs < 1e-3;'".verdicts[] | select(.phase == \"$1\") | $2"
}

test_a_verdict_has_the_winner_and_its_margin() {
  judge '[graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 160000; 2000)]'
  expect_json group '.workload == "w" and .size == 1048576 and .heap_setting == null'
  expect_verdict collect '.standing == "won" and .leaders == ["cheney"] and .unranked == [] and
    .margin == {over: "dfs", ratio: 4, ci95: [4, 4], repeated: null} and .cause == null'
  expect_verdict traverse_after '.leaders == ["dfs"] and .margin.ratio == 4'
}

test_one_wild_sample_of_seven_changes_nothing() {
  local collector factor
  for collector in 0 1; do
    for factor in 0.02 50; do
      judge "[graph(\"cheney\"; \"w\"; 350000; 80), graph(\"dfs\"; \"w\"; 30000; 80)]
        | .[$collector].phases.collect.time_ns.samples[3] *= $factor"
      expect_verdict collect '.leaders == ["dfs"] and (.margin.ci95 | all(near(35 / 3)))'
    done
  done
}

test_the_margin_is_over_the_baseline_or_else_the_runner_up() {
  judge '[graph("a", "b"; "w"; 40000; 80), graph("c"; "w"; 80000; 80), graph("d"; "w"; 160000; 80)]'
  expect_verdict collect '.standing == "close" and .leaders == ["a", "b"] and .margin.over == "c"'
  judge '[graph("a"; "w"; 40000; 80), graph("c"; "w"; 80000; 80),
    (graph("d"; "w"; 160000; 80) | declaring(["baseline"]))]'
  expect_verdict collect '.margin.over == "d" and .margin.ratio == 4'
}

test_a_certain_but_small_difference_makes_no_winner() {
  judge '[graph("cheney"; "w"; 41200; 80), graph("dfs"; "w"; 40000; 80)]'
  expect_verdict collect '.standing == "close" and .leaders == ["dfs", "cheney"] and .margin == null'
}

# The trimmed ratio is 1, and the variance of its logarithm is (4 * 0.2^2 + 2 * 0.1^2) / 20 = 0.009.
# For 2.07 standard errors to be half of log(1.05), there must be 65 times as many rounds: 454.
test_noise_is_not_mistaken_for_a_tie() {
  judge '[graph("a"; "w"; 40000; 80), (graph("b"; "w"; 40000; 80) | noise)]'
  expect_verdict collect '.standing == "noisy" and .rounds_needed == 500'
}

# The variance is that of the test above, and 3.00 standard errors make a factor of 1.329.
test_a_win_needs_an_interval_that_leaves_out_one() {
  judge '[graph("a"; "w"; 40000; 80), (graph("b"; "w"; 53280; 80) | noise)]'
  expect_verdict collect '.leaders == ["a"] and (.margin.ci95[0] | . > 1 and . < 1.005)'
  judge '[graph("a"; "w"; 40000; 80), (graph("b"; "w"; 53000; 80) | noise)]'
  expect_verdict collect '.standing == "noisy"'
}

test_five_rounds_name_no_leader() {
  judge '[graph("a"; "w"; 400; 80), graph("b"; "w"; 8000; 80) | .phases[].time_ns.samples |= .[:5]]'
  expect_verdict collect '.standing == "too-few-rounds" and .leaders == []'
}

test_traits_exclude_and_names_do_not() {
  judge '[(graph("a"; "w"; 40; 80) | declaring(["keeps-garbage", "never-traces"])),
    (graph("b"; "w"; 40; 8000) | declaring(["frees-by-hand", "never-traces"])),
    (graph("c"; "w"; 40; 8000) | declaring(["keeps-cycles", "never-traces"])),
    (graph("d"; "w"; 40; 40) | declaring(["layout-control"])),
    (graph("none"; "w"; 4000; 8000), graph("refcount"; "w"; 8000; 8000) | declaring([]))]'
  expect_verdict collect '.leaders == ["none"] and .margin.over == "refcount" and
    reasons == {a: "no-collector", b: "no-collector", c: "never-traces", d: "control"}'
  expect_verdict traverse_after '.leaders == ["a"] and reasons == {d: "control"}'
}

test_a_result_without_traits_gets_those_of_the_built_in_collectors() {
  judge '[graph("NONE", "malloc", "refcount", "first-touch", "shuffle"; "w"; 40; 8000),
    graph("dfs"; "w"; 400; 8000), graph("lisp2"; "w"; 800; 8000), graph("cheney"; "w"; 1600; 8000)]'
  expect_verdict collect '.leaders == ["dfs"] and .margin.over == "cheney" and reasons == {
    NONE: "no-collector", malloc: "no-collector", refcount: "never-traces",
    "first-touch": "control", shuffle: "control"}'
}

# The heap has 32,000 bytes, so 4,000 of them may be kept.
test_what_is_not_freed_is_weighed_against_the_heap() {
  local pair='[graph("a"; "w"; 10000; 80), graph("b"; "w"; 40000; 80)]' change
  for change in '.reclaimed_share = 0.51' '.leaked_bytes = 3900' '.live_bytes = 28800 | .reclaimed_share = 0'; do
    judge "$pair | .[0].heap |= ($change)"
    expect_verdict collect '.leaders == ["a"] and .unranked == []'
  done
  for change in '.reclaimed_share = 0.49' '.leaked_bytes = 4100' '.live_bytes = 27900 | .reclaimed_share = 0'; do
    judge "$pair | .[0].heap |= ($change)"
    expect_verdict collect '.standing == "alone" and .leaders == ["b"] and reasons == {a: "keeps-garbage"}'
    expect_verdict traverse_after '.unranked == []'
  done
}

# Of 8,000 bytes of garbage, immix still uses 7,600.
test_so_is_what_immix_kept_in_a_result_without_the_share() {
  judge '[graph("immix"; "w"; 10000; 80), graph("cheney"; "w"; 40000; 80) | .heap.used_bytes = 31600]'
  expect_verdict collect 'reasons == {immix: "keeps-garbage"}'
}

test_a_small_leak_and_unequal_means_are_caveats_and_exclude_nobody() {
  judge '[(graph("a"; "w"; 40000; 80) | .heap.leaked_bytes = 24), graph("b"; "w"; 80000; 80),
    (graph("c"; "w"; 10000; 80) | threaded(2; 20000) | .preempted.kept = 1)]'
  expect_verdict collect '.leaders == ["c"] and .unranked == []'
  expect_json group '[.caveats[] | .collector, .reason] == ["a", "leaks", "c", "more-threads", "c", "preempted"]'
  expect_json group '.with_one_thread | .leaders == ["a"] and .margin.over == "b"'
}

test_cases_without_figures_are_unranked_by_their_status() {
  judge '[graph("a"; "w"; 400; 80), (("out-of-memory", "failed", "timeout", "skipped") as $status
    | graph($status; "w"; 4; 8) | not_ok($status; "why"))]'
  expect_verdict collect '.leaders == ["a"] and (.unranked | length == 4 and all(.collector == .reason))'
}

# Three times the live data is 12 KiB, and a quarter of what is allocated is 25 KiB.
test_a_program_that_never_collected_ranks_nobody() {
  local cases='[program("a"; 1000; 0), program("b"; 4000; 0), program("refcount"; 500; 0) | .program.collections = 0]'
  judge "$cases"
  expect_json group '[.verdicts[] | .leaders[]] == [] and .heap_to_collect_bytes == 25600 and
    ([.verdicts[].unranked[].reason] | length == 6 and unique == ["no-collection"])'
  judge "$cases | .[].heap.allocated_bytes = 8192"
  expect_json group '.heap_to_collect_bytes == null'
  judge "$cases | .[1].program.collections = 1"
  expect_verdict total '.leaders == ["refcount"] and .unranked == []'
  expect_json group '.caveats == [{collector: "a", reason: "never-collected"}]'
}

test_the_smallest_heap_is_that_of_a_collector() {
  judge '[(program("a", "b"; 1000; 10) | .program.minimum_heap_bytes = 8192),
    (program("c"; 1000; 10) | .program.minimum_heap_bytes = 9000),
    (program("malloc"; 1000; 10) | .program.minimum_heap_bytes = 4096)]'
  expect_json group '.smallest_heap == ["a", "b"]'
}

test_identical_layouts_have_no_contest_among_themselves() {
  judge '[graph("vector"; "w"; 400; 2000), graph("cheney"; "w"; 400; 8000) | layout("1")]'
  expect_verdict traverse_after '.standing == "alone" and .leaders == ["cheney", "vector"]'
}

test_the_luckiest_of_one_layout_does_not_stand_for_it() {
  judge '[(graph("cheney"; "w"; 400; 8000) | layout("1")),
    (graph("dfs"; "w"; 400; 4000), graph("lucky"; "w"; 400; 1000) | layout("2"))]'
  expect_verdict traverse_after '.leaders == ["dfs", "lucky"] and .margin.ratio == 2'
}

test_without_fingerprints_every_figure_of_the_layouts_must_agree() {
  local change pair='[graph("a", "b"; "w"; 400; 800) | .layout.after = {same_line_share: 0.5,
    same_page_share: 0.75, line_use_share: 1, distances: [[32, 9]], map: {order: "0az"}}]'
  judge "$pair"
  expect_verdict traverse_after '.standing == "alone"'
  for change in '.layout.after.map.order = "0za"' '.layout.after.same_page_share = 0.7501' \
    '.layout.after.distances[0][1] = 8' '.phases.traverse_after.model.l1d_misses = 90' \
    '.collector = "boehm"' 'layout("1")'; do
    judge "$pair | .[1] |= ($change)"
    expect_verdict traverse_after '.standing == "close"'
  done
}

test_a_single_layout_is_compared_with_the_one_that_was_found() {
  judge '[graph("dfs"; "w"; 400; 20000) | .phases.traverse_after.time_ns.samples[0] *= 50]'
  expect_json group '.layout_gain == 4'
  judge '[graph("immix"; "w"; 400; 20000) | .layout[("before", "after")].fingerprint = "1"]'
  expect_json group '.layout_gain == 1'
}

# expect_payback FIRST_LEADER [COLLECTOR TRAVERSALS]...
expect_payback() {
  expect_equal "$(jq -r '.payback | [.first_leader, (.takeovers[] | .collector, .traversals)] | join(" ")' group)" "$*"
}

# The middle one takes 18,000 ns with one traversal and the quickest 40,000. So dfs must make up
# 90,000 ns against the middle one, at 6,000 a traversal.
test_each_payback_is_against_whoever_is_ahead_by_then() {
  judge '[graph("quickest"; "w"; 4000; 36000), graph("middle"; "w"; 10000; 8000),
    graph("dfs"; "w"; 100000; 2000)]'
  expect_json group '.payback.takeovers | map([.against, .collector, (.traversals | ceil)])
    == [["quickest", "middle", 1], ["middle", "dfs", 15]]'
}

# cheney makes up 24,000 ns at 4,000 a traversal. dfs must then make up 64,000 against it, at 4,000 too.
test_each_collector_that_takes_the_lead_in_turn_is_named() {
  judge '[graph("quick"; "w"; 16000; 12000), graph("cheney"; "w"; 40000; 8000),
    graph("dfs"; "w"; 104000; 4000), graph("never"; "w"; 100000; 6000)]'
  expect_payback quick cheney 6 dfs 16
}

test_of_two_that_overtake_in_the_same_traversal_the_cheaper_leads_first() {
  judge '[graph("quick"; "w"; 4000; 80000), graph("dfs"; "w"; 40000; 2000), graph("middle"; "w"; 8000; 4000)]'
  expect_json group '.payback.takeovers | map([.collector, (.traversals | ceil)]) == [["middle", 1], ["dfs", 16]]'
}

test_marking_what_is_hot_is_part_of_what_must_be_repaid() {
  judge '[graph("cheney"; "w"; 40000; 8000),
    (graph("hot-cold"; "w"; 20000; 2000) | .phases.mark_hot = phase(80000; 0))]'
  expect_payback cheney hot-cold 10
}

test_of_one_layout_the_cheaper_collector_stays_ahead() {
  judge '[(graph("cheney"; "w"; 40000; 2000), graph("quick"; "w"; 10000; 2400) | layout("1")),
    graph("dfs"; "w"; 80000; 8000)]'
  expect_json group '.payback | .first_leader == "quick" and .takeovers == []'
}

test_a_collection_that_is_not_ranked_has_no_part_in_the_payback() {
  judge '[(graph("immix"; "w"; 400; 2000) | .heap.reclaimed_share = 0.03),
    graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 80000; 8000)]'
  expect_payback cheney
}

run_tests
