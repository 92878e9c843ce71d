#!/bin/bash
# How the summary words each kind of verdict, and that it fits the screen.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../../support/results.sh"

helpers='def noisy($phase; $samples): .phases[$phase].time_ns = ($samples | statistic);
  def layout($print): .layout.after.fingerprint = "00000000000000\($print)";
  def cover($exposed; $prefetched; $sequential):
    .model.by_cover = ({$exposed, $prefetched, $sequential} | map_values({llc_misses: .}));
  def core: .context.core_model = {name: "custom", parameters: {l2_hit: 14, llc_hit: 50, memory: 300}};'

# summary CASES
summary() {
  make_result r.json "$helpers $1 | result | core"
  expect_status 0 gclab show r.json --summary
}

# dfs takes 120,000 ns longer to collect, and saves 6,000 ns in each traversal.
test_it_names_the_winners_their_margins_and_the_traversals_that_repay_a_dearer_collection() {
  summary '[graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 160000; 2000)]'
  expect_row stdout "w, 1 MiB (traversal: a series of look-ups) \
cheney collects fastest: 4.0 times as fast as dfs. \
dfs leaves the best layout: the traversal is 4.0 times as fast as after cheney. \
In total time, dfs overtakes cheney after 20 traversals, if each traversal takes as long as the first."
  expect_row stdout "for reasons, run with --counters both"
}

# dfs takes four times as long to collect, and the model gives it four times the misses.
test_the_hardwares_counts_come_before_the_models_reason_and_may_contradict_it() {
  local counted='[graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 160000; 8000)]
    | map(with_hardware(2) | with_estimates)'
  summary "$counted"
  expect_row stdout "4.0 times as fast as dfs. In the collection, the hardware counted 2.00 LLC \
misses per object for cheney, and 8.00 for dfs. In the model, dfs"
  expect_row stdout "Times are measured, and so are misses;"
  expect_no_text stdout contradicts
  counted+=' | .[1].phases.collect.hardware = .[0].phases.collect.hardware'
  summary "$counted"
  expect_row stdout "for cheney, and 2.00 for dfs. That contradicts the model, which has 1.00 and 4.00."
  expect_equal "$(count_rows stdout "In the model")" 0
  summary "$counted | .[].phases[].hardware[].suspect = \"why\""
  expect_row stdout "with a suspect event. That contradicts the model, which has 1.00 and 4.00. In the model"
}

# cheney makes up 24,000 ns at 4,000 a traversal. dfs must then make up 64,000 against it, at 4,000 too.
test_each_collector_that_takes_the_lead_in_turn_is_named() {
  summary '[graph("quick"; "w"; 16000; 12000), graph("cheney"; "w"; 40000; 8000),
    graph("dfs"; "w"; 104000; 4000), graph("never"; "w"; 100000; 6000)]'
  expect_row stdout "cheney overtakes quick after 6 traversals; dfs overtakes cheney after 16 traversals"
}

test_a_collection_may_be_repaid_by_the_first_traversal() {
  summary '[graph("cheney"; "w"; 4000; 80000), graph("dfs"; "w"; 8000; 2000)]'
  expect_row stdout "In total time, dfs overtakes cheney in the first traversal"
}

test_collectors_with_one_layout_lead_together_and_the_cheaper_one_is_recommended() {
  summary '[(graph("cheney"; "w"; 40000; 2000), graph("quick"; "w"; 10000; 2400) | layout("aa")),
    graph("dfs"; "w"; 80000; 8000)]'
  expect_row stdout "cheney and quick leave the best layout: the traversal is 4.0 times as fast as after dfs."
  expect_row stdout "quick is best from the first traversal on"
}

test_noise_makes_no_winner() {
  local noise='noisy("collect"; [9000, 30000, 12000, 50000, 8000, 45000, 20000])'
  summary "[graph(\"a\"; \"w\"; 20000; 8000), (graph(\"b\"; \"w\"; 80; 8000) | $noise)]"
  expect_row stdout "The collection times are too noisy to rank"
  expect_row stdout "The traversal times are about equal."
  expect_no_text stdout "total time"
  summary "[graph(\"a\"; \"w\"; 16000; 8000), (graph(\"b\"; \"w\"; 80; 8000) | $noise),
    graph(\"cheney\"; \"w\"; 1600000; 8000)]"
  expect_row stdout "a or b collects fastest; a is "
}

test_more_rounds_are_advised_only_if_somebody_might_wait_for_them() {
  summary '[graph("a"; "w"; 20000; 8000),
    (graph("b"; "w"; 80; 8000) | noisy("collect"; [18000, 11500, 28500, 18000, 21250, 19800, 22000]))]'
  expect_row stdout "The collection times are too noisy to rank; --repeat"
  summary '[graph("a"; "w"; 20000; 8000),
    (graph("b"; "w"; 80; 8000) | noisy("collect"; [9000, 30000, 12000, 50000, 8000, 45000, 20000]))]'
  expect_row stdout "The collection times are too noisy to rank. "
}

test_a_wide_interval_is_given_in_place_of_the_margin() {
  summary '[graph("a"; "w"; 1000; 80),
    (graph("b"; "w"; 80; 80) | noisy("collect"; [19000, 60000, 22000, 90000, 18000, 85000, 40000]))]'
  local ends
  ends=$(gclab compare r.json --json | jq -r '.comparisons[0].ratios[0].ci95 | "\(.[0] * 10 | round / 10) to \(.[1] | round)"')
  expect_row stdout "a collects fastest: $ends times as fast as b."
}

test_many_leaders_that_noise_hides_are_only_counted() {
  summary '[(range(5) as $i | graph("c\($i)"; "w"; 80; 80)
      | noisy("collect"; [9, 30, 12, 50, 8, 45, 20] | .[$i:] + .[:$i] | map(. * 1000))),
    graph("cheney"; "w"; 4000000; 80)]'
  expect_row stdout "5 collectors are too close to call for the fastest collection;"
}

test_too_few_rounds_are_named_once() {
  summary '[graph("a"; "w"; 4000; 8000), graph("b"; "w"; 8000; 2000) | .phases[].time_ns.samples |= .[:3]]'
  expect_equal "$(grep -c 'too few rounds' stdout)" 1
  expect_no_text stdout fastest
}

test_a_collector_that_does_less_wins_nothing_by_it() {
  summary '[(graph("immix"; "w"; 400; 2000) | .heap.reclaimed_share = 0.03),
    graph("refcount", "none", "shuffle"; "w"; 400; 16000),
    graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 80000; 8000)]'
  expect_row stdout "cheney collects fastest: 2.0 times as fast as dfs."
  expect_row stdout "Not ranked: shuffle (a control). Collection not ranked: none (no garbage collection). \
Collection not ranked: refcount (the heap is never traced). \
Collection not ranked: immix (over an eighth of the heap is left as garbage)."
  expect_row stdout "immix leaves the best layout"
  expect_no_text stdout "total time"
}

test_a_leak_is_named_beside_the_ranking() {
  summary '[(graph("boehm"; "w"; 4000; 8000) | .heap.leaked_bytes = 24),
    (graph("cheney"; "w"; 40000; 8000) | .heap.leaked_bytes = 0)]'
  expect_row stdout "boehm collects fastest"
  expect_row stdout ". boehm left some garbage behind."
  summary '[(program("refcount"; 1000; 500) | .heap.leaked_bytes = 24), program("cheney"; 10000; 5000)]'
  expect_row stdout ". refcount left some garbage behind."
}

test_a_layout_that_may_be_the_worse_is_not_called_the_best_for_ever() {
  summary '[graph("cheney"; "w"; 400000; 800000), graph("dfs"; "w"; 400000; 2000),
    (graph("quick"; "w"; 4000; 80) | noisy("traverse_after"; [900, 3000, 1200, 5000, 800, 4500, 6000]))]'
  expect_row stdout "In total time, quick is best at first, and nobody clearly overtakes it"
}

test_the_table_of_leaders_keeps_plain_names_and_marks_caveats() {
  LINES=18 summary '[range(4) as $i | graph("none"; "w\($i)"; 40; 2000), graph("dfs"; "w\($i)"; 4000; 8000)]
    + [graph("dfs"; "w4", "w5"; 40; 40)] + [graph("lisp2"; "w5"; 40; 40) | not_ok("failed"; "crash")]'
  expect_row stdout "w0, 1 MiB* - none (no collection)"
  expect_row stdout "w4, 1 MiB - - w5, 1 MiB* - -"
}

test_the_control_none_is_not_mistaken_for_nobody() {
  summary '[graph("none"; "w"; 40; 2000), graph("cheney"; "w"; 40000; 8000)]'
  expect_row stdout "cheney takes 40.0 ns per object to collect. none (no collection) leaves the best layout"
}

test_a_verdict_on_a_layout_names_its_walk() {
  summary '[graph("a", "b"; "w"; 400; 800) | .workload_options.traverse = "mirror" | layout("aa")]'
  expect_row stdout "(traversal: depth first, last field first) The collection times are about equal. a and b leave the same layout."
}

test_a_single_collector_is_compared_with_the_heap_that_it_found() {
  summary '[graph("dfs"; "better"; 40000; 8000), graph("dfs"; "worse"; 40000; 160000)]'
  expect_row stdout "After dfs, the traversal is 10 times as fast as before."
  expect_row stdout "Before dfs, the traversal was 2.0 times as fast as after it."
}

# reason PHASE SLOW FAST WORDS: the clock has 4 to 1, and each change must keep the model near that.
expect_reason() {
  summary "[(graph(\"fast\"; \"w\"; 40000; 40000) | .phases.$1 |= (estimated(20000; 10000; 60000; 10000; 20) | $3)),
    (graph(\"slow\"; \"w\"; 40000; 40000) | .phases.$1 |= (.time_ns = rounds(160000) | $2))]"
  expect_row stdout "$4"
}

test_the_reason_is_the_models_in_plain_words() {
  local overlapped='estimated(20000; 10000; 360000; 10000; 20)'
  expect_reason collect 'estimated(20000; 370000; 0; 10000; 900)' . \
    "as fast as slow, which waits for more misses one at a time."
  expect_reason collect "$overlapped | cover(800; 0; 200)" 'cover(0; 800; 200)' \
    "as fast as slow, which does not prefetch."
  expect_reason traverse_after "$overlapped | cover(800; 0; 200)" 'cover(0; 0; 1000)' \
    "as fast as after slow, where the program jumps about in memory more."
  expect_reason collect "$overlapped | cover(200; 0; 800)" 'cover(0; 200; 800)' \
    "as fast as slow, which waits longer for its misses."
  expect_reason collect 'estimated(320000; 10000; 60000; 10000; 20)' . "slow, which computes more."
  expect_reason collect 'estimated(110000; 0; 0; 0; 0)' . "as fast as slow; the model cannot say why."
  expect_row stdout "reasons come from the cache model"
}

test_programs_and_cases_without_figures() {
  summary '[program("cheney"; 10000; 5000), program("immix"; 5000; 25000), program("malloc"; 1000; 0),
    (program("dfs"; 1; 1) | not_ok("out-of-memory"; "full")), (program("lisp2"; 1; 1) | not_ok("failed"; "crash"))]'
  expect_row stdout "cheney runs the program fastest: 2.0 times as fast as immix. \
immix slows the program's own work least: that work is 2.0 times as fast as under cheney. \
dfs ran out of memory. lisp2 failed. Not ranked: malloc (no garbage collection)."
  summary '[program("a", "b"; 1000; 0) | .program.collections = 0]'
  expect_row stdout "3x No collection took place, so the collectors are not ranked. \
The program allocates only 100 KiB; --heap 25K would cause some."
  summary '[program("a"; 1000; 0) | .program.minimum_heap_bytes = 8192]'
  expect_row stdout "Under a, the program takes 1.00 ns per call. The smallest heap is that of a: 8 KiB."
}

test_unequal_means_are_named() {
  summary '[(graph("a"; "w"; 40000; 80) | threaded(1; 40000)), (graph("b"; "w"; 20000; 80) | threaded(2; 40000)),
    program("cheney"; 60000; 60000), (program("aside"; 29000; 1000) | concurrent(2; 400; 600; 45000; "mutate"; 1500))]'
  expect_row stdout "The times are wall time, with unequal numbers of threads. fib"
  expect_row stdout "aside collects on a second core"
  summary '[graph("a"; "w"; 40000; 80), graph("c"; "w"; 80000; 80), (graph("b"; "w"; 20000; 80) | threaded(2; 40000))]'
  expect_row stdout "With one thread, a collects fastest: 2.0 times as fast as c."
  summary '[program("cheney"; 29000; 1000), (program("aside"; 29000; 1000) | concurrent(2; 400; 600; 45000; "mutate"; 1500))]'
  expect_row stdout "The total times are about equal."
  expect_row stdout "aside collects on a second core"
}

# workloads COUNT
workloads() {
  summary "[range($1) as \$i | graph(\"cheney\"; \"w\\(\$i)\"; 40000; 8000), graph(\"dfs\"; \"w\\(\$i)\"; 160000; 2000)]"
}

test_a_short_screen_is_told_of_a_busy_machine_once() {
  summary '[("v", "w") as $name | graph("cheney"; $name; 40000; 8000), graph("dfs"; $name; 160000; 2000)
    | .preempted.kept = 1]'
  expect_equal "$(count_rows stdout "The machine was busy")" 2
  LINES=12 gclab show r.json --summary >short
  expect_equal "$(count_rows short "The machine was busy, so some times of cheney and dfs are")" 1
}

test_the_end_fits_the_screen_whatever_the_number_of_workloads() {
  workloads 3
  (($(wc -l <stdout) <= 21)) || fail "too long: $(cat stdout)"
  expect_80_columns stdout
  LINES=18 gclab show r.json --summary >short
  expect_text short "as fast as dfs. dfs leaves"
  workloads 6
  expect_row stdout "The leaders workload fastest best layout w0, 1 MiB cheney dfs"
  LINES=60 gclab show r.json --summary >tall
  expect_no_text tall "The leaders"
  workloads 40
  expect_equal "$(grep -c 'collects fastest' stdout)" 40
  expect_equal "$(sed -n '/^The leaders/,$p' stdout | wc -l)" 21
  expect_row stdout "The summary above has 23 more."
}

test_a_run_ends_with_the_summary_and_the_file_to_open() {
  local run=(run -c "cheney,dfs" -w lists --size 16K --repeat 1)
  expect_status 0 gclab "${run[@]}" -o "a b.json"
  expect_text stdout "live objects"
  expect_equal "$(tail -2 stdout)" "For the figures, give the result to 'gclab report'.
Result: a b.json"
  expect_status 0 gclab "${run[@]}" --summary --report -o r.json
  expect_no_text stdout "live objects"
  expect_text stdout "Result: r.json"
  expect_equal "$(tail -1 stdout)" "Report: r.html"
  [[ -s r.html && -s r-plots/index.html ]]
}

run_tests
