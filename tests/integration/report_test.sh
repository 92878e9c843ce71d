#!/usr/bin/env bash
# The report and its figures, in headless Chromium. The variable CHROMIUM may name another binary.
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/../harness/present/plot/figures.sh"

browse() {
  timeout 300 node "$ROOT/tests/integration/browser.js" "$@" >seen.json
  cat seen.json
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
  browse r.html collector
  expect_no_trouble
  expect_json seen.json '.orders[0] - ["(access floor)", "(walk floor)"] == ["boehm", "cheney", "dfs", "malloc", "mark-sweep"]'
}

test_a_column_sorts_by_value_with_missing_values_last() {
  make_result r.json '[graph("cheney"; "w"; 90000; 8000), graph("dfs"; "w"; 1200000; 8000),
    (graph("boehm"; "w"; 40000; 8000) | .phases[].model = {l1d_misses: null, reason: "opaque"}),
    graph("immix"; "w"; 8000; 8000)] | result'
  gclab report r.json --kind times
  browse r.html "model L1"
  expect_no_trouble
  expect_json seen.json '.orders[0][:4] == ["immix", "cheney", "dfs", "boehm"]'
  expect_json seen.json '.orders[1][:4] == ["dfs", "cheney", "immix", "boehm"]'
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
