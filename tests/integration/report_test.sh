#!/usr/bin/env bash
# The report and its figures, in headless Chromium. The variable CHROMIUM may name another binary.
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/../harness/present/plot/figures.sh"

browse() {
  timeout 300 node "$ROOT/tests/integration/browser.js" "$@" >seen.json
  jq "del(.views[].text)" -c seen.json
}

expect_no_trouble() { expect_json seen.json '.errors + .requests + .faults == [] and .figures > 0'; }

# A page of the SVG files in a folder, as the report would hold them.
page_of() {
  local svg
  for svg in "$1"/*.svg; do
    jq -Rrs --arg name "$svg" '"<img alt=\"\($name)\" src=\"data:image/svg+xml,\(@uri)\">"' "$svg"
  done
}

test_a_real_runs_report_opens_cleanly() {
  gclab run -c cheney,dfs,mark-sweep,boehm,malloc -w lists,hash-table,splay --size 64K,256K \
    --heap-factor 3,5 --repeat 3 -o r.json
  gclab report r.json
  browse r.html click:collector
  expect_no_trouble
  expect_json seen.json '.views[1].tables[1] | map(.[0]) == ["boehm", "dfs", "malloc", "mark-sweep"]'
}

three_collectors() {
  make_result r.json 'two_workloads | .cases += [graph("immix"; "lists"; 20000; 16000)]'
  gclab report r.json
}

test_the_reader_chooses_the_baseline_and_hides_collectors() {
  three_collectors
  browse r.html choose:immix "click:Collectors in the tables" click:cheney click:Tables
  expect_no_trouble
  expect_json seen.json '.views[0].tables[0] | map(.[:2]) == [["dfs", "4.00x"], ["immix", "0.50x"]]'
  expect_json seen.json '.views[1].tables[0] | map(.[:2]) == [["cheney", "2.00x"], ["dfs", "8.00x"]]'
  # immix did not run on the tree, so that table keeps its baseline and says so.
  expect_json seen.json '.views[1].text | test("multiples of immix.*multiples of cheney"; "p")'
  expect_json seen.json '[.views[4].tables[][][0]] | index("cheney") == null and index("immix") != null'
  expect_json seen.json '.views[4].text | test("gclab plot RESULT.json -c dfs,immix")'
}

test_without_scripts_and_on_paper_only_the_controls_are_lacking() {
  three_collectors
  local way
  for way in no-scripts print; do
    browse r.html $way
    expect_no_trouble
    expect_json seen.json '.views | .[0].tables == .[1].tables and map(.scales | length) == [5, 5]'
    expect_json seen.json '.views | map(.text | test("collects fastest"), test("Baseline")) == [true, true, true, false]'
  done
}

test_on_a_phone_nothing_sticks_out_and_no_figure_is_shrunk_much() {
  three_collectors
  browse r.html phone unfold
  expect_no_trouble
  expect_json seen.json '.views[1] | .overflow == 0 and (.scales | min) >= 0.95'
  expect_json seen.json '.views[2] | .overflow == 0 and (.scales | min) >= 0.8'
}

test_the_index_of_a_folder_shows_its_figures() {
  make_result r.json two_workloads
  gclab plot r.json
  browse r-plots/index.html
  expect_json seen.json '.errors + .faults == [] and .figures == 5 and (.requests | all(startswith("file:")))'
}

test_a_column_sorts_by_value_with_missing_values_last() {
  make_result r.json '[graph("cheney"; "w"; 90000; 8000), graph("dfs"; "w"; 1200000; 8000),
    (graph("boehm"; "w"; 40000; 8000) | .phases[].model = {l1d_misses: null, reason: "opaque"}),
    graph("immix"; "w"; 8000; 8000)] | result'
  gclab report r.json --kind times
  browse r.html click:Tables "click:model L1" "click:model L1"
  expect_no_trouble
  expect_json seen.json '.views[2].tables[2] | map(.[0]) == ["immix", "cheney", "dfs", "boehm"]'
  expect_json seen.json '.views[3].tables[2] | map(.[0]) == ["dfs", "cheney", "immix", "boehm"]'
}

test_no_text_overlaps_with_25_collectors_at_either_width() {
  make_figures_result r.json 'every_kind(["cheney-prefetch", hostile, "malloc",
    "mark-sweep:mark=bitmap:trace=edge:sweep=lazy:alloc=size-class", "vector:length=\(range(21))"];
    "/home/someone/dumps/2026-01-01/" + hostile)
    | .cases[].phases[].hardware = ({l1d_misses: 900, l2_misses: 800, llc_misses: 700}
      | map_values(rounds(.) + {event: "PAPI_L1_DCM", via: "papi", stand_in: "fills from DRAM"}))'
  gclab report r.json
  browse r.html
  expect_no_trouble
  gclab plot r.json --width column
  page_of r-plots >column.html
  browse column.html
  expect_no_trouble
}

test_the_browser_notices_each_kind_of_trouble() {
  mkdir plots
  echo '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="40">
    <text y="20">one</text><text y="22">a long second label</text></svg>' >plots/bad.svg
  { page_of plots && echo '<script src="other.js"></script><script>nothing()</script>'; } >bad.html
  browse bad.html
  expect_json seen.json '(.errors | any(test("Uncaught"))) and (.requests[0] | endswith("other.js"))'
  expect_json seen.json '.faults | any(test("clipped")) and any(test("overlaps"))'
}

run_tests
