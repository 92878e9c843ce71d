#!/usr/bin/env bash
# How a collector that works beside the program is shown and ranked. Here it is called "aside", since
# nothing may depend on its name.
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/plot/figures.sh"

GRAPH_CAVEAT="collection to its load barrier, and the traversal after pays for that work"
PROGRAM_CAVEAT="aside collects on a second core while the program runs. Its wall times leave that work out"

# It has the shortest collection, and in the second graph the shortest traversal too.
graphs='[graph("first-touch"; "w"; 40; 2000), graph("shuffle"; "w"; 40; 12000),
  graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 80000; 4000),
  (graph("aside"; "w"; 20000; 32000) | concurrent(2; 1000; 19000; 18000; "traverse_after"; 250))]
  | . + map(.workload = "v" | if .collector == "aside" then .phases.traverse_after += phase(1000; 4) else . end)
  | map(with_floors(10000; 2000)) | result'

# programs CORES
programs() {
  make_result r.json "[program(\"cheney\"; 60000; 60000), program(\"dfs\"; 80000; 80000),
    (program(\"aside\"; 29000; 1000) | concurrent($1; 400; 600; 45000; \"mutate\"; 1500)
      | .phases.collect.parts.wait_ns.samples[:3] = [0, 0, 0])]
    | map(with_estimates | .program.mmu = [[10000, 0.5], [30000, 0.7]])
    | . + map(.workload = \"sum\") | result"
}

# says_everywhere TEXT
says_everywhere() {
  local format file
  gclab show r.json >shown
  gclab compare r.json >compared
  gclab compare r.json --baseline aside >against
  gclab compare r.json --json >json
  gclab compare r.json --baseline aside --json >against.json
  gclab report r.json --kind tian -o html >/dev/null
  for format in csv markdown latex gbench; do gclab export r.json --format $format -o $format; done
  gclab plot r.json --keep >/dev/null
  for file in r-plots/*.svg; do svg_text "$file" >"$file.text"; done
  for file in shown compared against json against.json html csv markdown latex gbench r-plots/*.text; do
    expect_row "$file" "$1"
  done
  expect_80_columns shown
}

test_every_view_of_a_graph_says_that_the_traversal_pays_for_the_barrier() {
  make_result r.json "$graphs"
  says_everywhere "$GRAPH_CAVEAT"
  expect_row shown "aside 2 1.00 19.0 18.0 2.50"
  expect_row r-plots/floors-w.svg.text "adds none to the access floor's threads"
  expect_text csv "aside,w,1048576,,ok,traverse_after,measured,barrier_slow_paths,250,"
  expect_text csv "aside,w,1048576,,ok,,measured,concurrent_threads,1,"
  expect_json gbench '[.benchmarks[] | select(.name | test("^aside/w/.*_median")) |
    [.thread_cpu_ns, .barrier_slow_paths, has("time_caveat")]] ==
    [[null, null, false], [18000, null, true], [null, 250, true]]'
}

test_neither_of_a_graphs_times_is_ranked_or_taken_for_its_layouts() {
  make_result r.json "$graphs"
  expect_status 0 gclab show r.json
  expect_equal "$(count_rows stdout "cheney collects fastest: 2.0 times as fast as dfs")" 2
  expect_equal "$(count_rows stdout "dfs leaves the best layout: the traversal is 2.0 times as fast as after cheney")" 2
  expect_row stdout "Not ranked: aside (a load barrier does part of the collection)."
  expect_row stdout "shuffle (100%): cheney 60%, dfs 20% w, 1 MiB"
  expect_no_text stdout "speed-up"
  gclab compare r.json --json >json
  expect_json json '[.comparisons[] | select(has("break_even")) | .collector] == ["dfs", "dfs"]'
  gclab plot r.json --kind overview,tradeoff,places --keep
  expect_equal "$(numbers r-plots/overview-measured-time-collect.data 1 9)" "1.0 2.0 0.5† 1.0 2.0 0.5†"
  expect_equal "$(numbers r-plots/overview-measured-time-traverse-after.data 1 9 | cut -d' ' -f8-)" \
    "2.0 1.0 0.2†"
  svg_text r-plots/tradeoff-v.svg >text
  expect_row text "from the left: cheney, dfs."
  expect_text r-plots/places-w.data "no place"
}

test_a_collection_that_leaves_no_barrier_work_is_ranked() {
  make_result r.json '[graph("cheney"; "w"; 40000; 8000),
    (graph("aside"; "w"; 20000; 8000) | concurrent(2; 1000; 19000; 18000; "traverse_after"; 0))] | result'
  expect_status 0 gclab show r.json
  expect_row stdout "aside collects fastest: 2.0 times as fast as cheney"
  expect_row stdout "The times are wall time, with unequal numbers of threads."
  expect_no_text stdout "not ranked"
}

test_every_view_of_a_program_says_that_a_second_core_did_the_work() {
  programs 2
  says_everywhere "$PROGRAM_CAVEAT"
  expect_row <(COLUMNS=120 gclab show r.json) "aside 2 0.40 0.60 45.0 4 of 7 3.00 ms 1.50"
}

test_it_may_win_a_programs_total_but_only_with_the_caveat_and_never_the_collection() {
  programs 2
  expect_status 0 gclab show r.json
  expect_row stdout "aside runs the program fastest: 4.0 times as fast as cheney."
  expect_row <(gclab show r.json --summary) "$PROGRAM_CAVEAT"
  expect_row stdout "With one thread, cheney runs the program fastest: 1.3 times as fast as dfs"
  expect_row <(gclab compare r.json) "In all, dfs takes 1.33x as long as cheney"
  gclab plot r.json --kind overview,tradeoff --keep
  expect_equal "$(numbers r-plots/overview-measured-time-collect.data 1 9 | cut -d' ' -f-3)" "1.0 1.3 <0.1†"
  expect_equal "$(numbers r-plots/overview-measured-time-total.data 1 9 | cut -d' ' -f-3)" "4.0 5.3 1.0†"
  svg_text r-plots/tradeoff-fib.svg >text
  expect_row text "from the left: cheney."
}

test_without_a_second_core_it_says_so_instead() {
  programs 1
  expect_status 0 gclab show r.json
  expect_row stdout "aside had no second core for its thread"
  expect_no_text stdout "on a second core"
}

test_a_merge_keeps_the_figures() {
  programs 2
  jq '.cases |= .[:3] | .context.shard = {index: 1, count: 2}' r.json >one.json
  jq '.cases |= .[3:] | .context.shard = {index: 2, count: 2}' r.json >two.json
  expect_status 0 gclab merge one.json two.json -o both.json
  expect_json both.json '.cases[5] | [.concurrent_threads, .phases.collect.parts.thread_cpu_ns.median,
    .phases.mutate.barrier_slow_paths.median] == [1, 45000, 1500]'
}

run_tests
