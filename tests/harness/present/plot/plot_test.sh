#!/usr/bin/env bash
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/figures.sh"

test_every_script_draws_its_kind() {
  make_figures_result r.json 'every_kind(["cheney", "malloc"]; "tree")'
  expect_status 0 gclab plot r.json --width column
  xmllint --noout r-plots/*.svg
  local script
  for script in "$ROOT"/scripts/plots/*.gp; do
    script=$(basename "$script" .gp)
    [[ $script == page || $script == draw-* ]] || expect_text stdout "r-plots/$script-"
  done
}

test_bars_are_divided_by_objects_and_operations() {
  make_result r.json two_workloads
  gclab plot r.json --kind times --keep
  expect_equal "$(numbers r-plots/times-lists.data 1 2)" "40 160"
  expect_equal "$(numbers r-plots/times-lists.data 1 4)" "20 80"
  expect_equal "$(numbers r-plots/times-lists.data 1 5)" "60 240"
  expect_equal "$(numbers r-plots/times-lists.data 2 2)" "80 20"
  svg_text r-plots/times-lists.svg >text
  expect_row text "ns per object (measured)"
  expect_row text "ns per look-up (measured)"
}

test_hardware_and_model_have_figures_of_their_own() {
  make_result r.json '[graph("dfs"; "lists"; 40000; 8000) | with_hardware(3)
    | .phases.collect.hardware.llc_misses.stand_in = "fills from DRAM"] | result'
  gclab plot r.json --kind misses --keep
  expect_equal "$(numbers r-plots/misses-model-collect-lists.data 1 2)" 4
  expect_equal "$(numbers r-plots/misses-hardware-collect-lists.data 1 2)" 12
  svg_text r-plots/misses-hardware-collect-lists.svg >text
  expect_row text "LLC misses per object (hardware stand-in)"
  expect_row text "fills from DRAM"
  expect_no_text text model
}

test_a_missing_value_is_named_and_is_not_zero() {
  make_result r.json '[graph("cheney"; "lists"; 40000; 8000),
    (graph("dfs"; "lists"; 1; 1) | not_ok("timeout"; "slow")),
    (graph("boehm"; "lists"; 40000; 8000) | .phases[].model = {l1d_misses: null, reason: "opaque"})]
    | result'
  gclab plot r.json --kind misses,tradeoff --keep
  expect_equal "$(numbers r-plots/misses-model-collect-lists.data 1 2)" "4 NaN NaN"
  expect_equal "$(numbers r-plots/misses-model-collect-lists.data 4 2)" "0 NaN NaN"
  svg_text r-plots/misses-model-collect-lists.svg >text
  expect_text text "timed out"
  expect_text text "not measured"
  svg_text r-plots/tradeoff-lists.svg >text
  expect_row text "Not shown (timed out): dfs."
}

test_estimated_cycles_are_stacked_by_cause_beside_the_measured_time() {
  make_result r.json '[graph("cheney", "boehm", "shuffle"; "w"; 40000; 8000) | with_estimates]
    | .[1] |= not_modelled | . + [program("dfs"; 8000; 4000) | with_estimates] | result'
  gclab plot r.json --kind cycles --keep
  # The ends of cheney's four pieces, and then the text beside each bar.
  expect_equal "$(numbers r-plots/cycles-w.data 1 5)" "40 100 110 120 NaN NaN NaN"
  expect_equal "$(numbers r-plots/cycles-w.data 1 2)" "0 40 100 110 120 NaN NaN"
  expect_equal "$(numbers r-plots/cycles-w.data 2 5)" "40 60 40 60 NaN"
  expect_equal "$(numbers r-plots/cycles-w.data 3 5 | cut -d' ' -f-4)" "80 200 220 240"
  expect_equal "$(numbers r-plots/cycles-fib.data 3 5)" "8 20 22 24 NaN"
  svg_text r-plots/cycles-w.svg >text
  expect_row text "estimated cycles per look-up (model)"
  expect_row text "ns per object (measured)"
  expect_row text "not modelled"
  expect_row text "a control"
  make_result r.json two_workloads
  expect_status 2 gclab plot r.json --kind cycles
  expect_text stderr "estimated cycles"
}

test_a_line_breaks_where_the_heap_was_too_small() {
  make_figures_result r.json '[full_program("dfs"; 9; 4, 2, 3; 12000)
    | if .heap.factor == 3 then not_ok("out-of-memory"; "full") + {heap} else . end] | result'
  gclab plot r.json --kind heap-sizes --keep
  expect_equal "$(numbers r-plots/heap-sizes-*.data 1 2)" "2 3 4"
  expect_equal "$(numbers r-plots/heap-sizes-*.data 1 3)" "18 NaN 15"
}

test_against_heap_size_a_cache_is_marked_as_a_multiple_of_the_live_data() {
  make_figures_result r.json '[full_program("dfs"; 9; 4, 16; 12000) | .heap.live_bytes = 4096] | result'
  gclab plot r.json --kind heap-sizes --keep
  expect_text r-plots/heap-sizes-*.data "eval mark(8.000000e+00)"
}

test_the_overview_divides_by_each_columns_best() {
  make_result r.json two_workloads
  gclab plot r.json --kind overview --keep
  expect_equal "$(numbers r-plots/overview-measured-time-collect.data 1 8)" "1 4 1 1"
  expect_equal "$(numbers r-plots/overview-measured-time-traverse-after.data 1 8)" "4 1 1 1"
}

test_the_summary_figure_has_a_heat_map_for_each_time_that_the_summary_is_about() {
  make_result r.json 'two_workloads | .cases += [program("cheney"; 4000; 2000), program("dfs"; 1000; 2000)
    | ., .workload = "sum"]'
  gclab plot r.json --kind summary --keep
  expect_equal "$(numbers r-plots/summary-graphs.data 1 8)" "1 4 1 1"
  expect_equal "$(numbers r-plots/summary-graphs.data 2 8)" "4 1 1 1"
  expect_equal "$(numbers r-plots/summary-programs.data 1 8)" "2 1 2 1"
  expect_equal "$(numbers r-plots/summary-programs.data 2 8)" "4 1 4 1"
}

test_malloc_is_not_the_best_collector_of_a_program() {
  make_result r.json '[program("malloc"; 2000; 0), program("cheney"; 3200; 800) | ., .workload = "sum"] | result'
  gclab plot r.json --kind summary --keep
  expect_equal "$(numbers r-plots/summary-programs.data 1 8)" "0.5 1 0.5 1"
}

test_a_program_that_was_never_collected_is_not_the_best_at_collecting() {
  make_result r.json '[program("refcount"; 4000; 0), program("cheney"; 4000; 800),
    program("dfs"; 4000; 2400) | ., .workload = "sum"] | result'
  gclab plot r.json --kind overview --keep
  expect_equal "$(numbers r-plots/overview-measured-time-collect.data 1 9)" '– 1.0 3.0 – 1.0 3.0'
}

test_the_papers_values_stand_beside_ours() {
  make_figures_result r.json '[full_graph("cheney"; "lists"; 1; 40000),
    (full_graph("vector:length=64"; "lists", "fib-tree"; 1; 20000)
     | .collector_options.length = 64 | .workload_options.share = 0.2)]
    | result | .context.papers = ["appel-bendiksen"]'
  gclab plot r.json --kind appel-bendiksen --keep
  # 2000 field words in 40 and 20 microseconds; 30 words wasted of 3000.
  expect_equal "$(numbers r-plots/*table-1-lists.data 1 2)" "50 100"
  expect_equal "$(numbers r-plots/*table-1-lists.data 2 2)" "0.374 1.167"
  expect_equal "$(numbers r-plots/*table-2-fib-tree.data 1 2)" "1 0 1.1 1.4"
}

test_a_heap_map_has_a_number_for_each_cell() {
  make_figures_result r.json '[full_graph("dfs"; "w"; 1; 40000)] | result'
  gclab plot r.json --kind heap-map --keep
  expect_text r-plots/heap-map-w.data "35 -2 0 -1"
  expect_text r-plots/heap-map-w.svg "4 KiB"
}

test_one_size_is_featured_unless_all_are_asked_for() {
  make_figures_result r.json '[full_graph("dfs"; "w"; 1024, 4096, 2048; 40000)] | result'
  expect_equal "$(gclab plot r.json --kind times)" r-plots/times-w.svg
  expect_text r-plots/times-w.svg "w, 4 KiB"
  expect_equal "$(gclab plot r.json --kind times --every-setting | wc -l)" 3
}

test_hostile_labels_stay_text() {
  make_figures_result r.json '[full_graph(hostile, "dfs"; hostile, "../../" + hostile; 1; 40000)
    | .operation = hostile | .layout.after.map.order = hostile] | result
    | .context.label = hostile | .context.cpu.name = hostile'
  gclab plot r.json --kind times,tradeoff,overview,heap-map --keep
  gclab plot r.json --kind tradeoff --format png
  (cd r-plots && gnuplot -d times-*-2.gp)
  xmllint --noout r-plots/*.svg
  expect_equal "$(find . -name hacked)" ""
  expect_equal "$(find r-plots -name 'times*.svg' | wc -l)" 2
  # Less spaces, line breaks and word joiners, and with XML's own escapes.
  svg_text r-plots/overview-measured-time-collect.svg | tr -d ' \n' | sed 's/\xe2\x81\xa0//g' >text
  expect_text text "Run:''a\"1\`touchhacked\`@x_y^{z}5%s&lt;b&gt;&amp;amp;&amp;#xZ]]&gt;\\né漢ENDsystem'touchhacked'\\."
}

test_hostile_file_names_stay_names() {
  # shellcheck disable=SC2016
  local name='|touch hacked; `touch hacked` $(touch hacked) é"'
  make_result "<$name.json" two_workloads
  gclab plot "<$name.json" --kind times -o "$name" --keep
  (cd "$name" && rm times-lists.svg && gnuplot -d times-lists.gp && xmllint --noout times-lists.svg)
  expect_equal "$(find . -name hacked)" ""
}

test_kept_files_redraw_the_same_picture_with_plain_gnuplot() {
  make_figures_result r.json '[full_graph("cheney", "dfs"; "w"; 1; 40000)] | result'
  gclab plot r.json --kind times,heap-map --format png --keep
  cp -r r-plots first
  rm r-plots/*.png
  (cd r-plots && gnuplot -d times-w.gp && gnuplot -d heap-map-w.gp) 2>stderr
  diff -r first r-plots
  expect_equal "$(cat stderr)" ""
  GNUPLOT_LIB=$ROOT/scripts/plots gnuplot -d -e 'format = "pdf"' first/times-w.data times.gp
  expect_equal "$(head -c 5 times-w.pdf)" %PDF-
}

test_png_and_pdf_have_the_width_asked_for() {
  make_result r.json '[graph("dfs"; "w"; 40000; 8000)] | result'
  gclab plot r.json --kind times --format png --width column
  gclab plot r.json --kind times --format PDF
  expect_equal "$(od -An -tu4 --endian=big -j16 -N4 r-plots/times-w.png | xargs)" 720
  expect_equal "$(head -c 5 r-plots/times-w.pdf)" %PDF-
}

test_the_users_own_settings_for_gnuplot_are_not_read() {
  make_result r.json '[graph("dfs"; "w"; 40000; 8000)] | result'
  echo 'exit error "read"' >.gnuplot
  HOME=$PWD GNUTERM=no-such-terminal expect_status 0 gclab plot r.json --kind times
}

test_a_missing_gnuplot_says_what_to_install() {
  make_result r.json two_workloads
  expect_status 2 without_gnuplot plot r.json
  expect_text stderr "apt-get install gnuplot-nox"
  [[ ! -e r-plots ]] || fail "a folder was made"
}

test_a_failing_gnuplot_leaves_no_picture() {
  make_result r.json two_workloads
  mkdir empty
  printf '#!/bin/sh\necho half; echo "unknown terminal" >&2; exit 1\n' >empty/gnuplot
  chmod +x empty/gnuplot
  expect_status 2 without_gnuplot plot r.json
  expect_text stderr "unknown terminal"
  [[ ! -e r-plots ]] || fail "a folder was made"
}

test_bad_requests_name_their_cause() {
  make_result r.json two_workloads
  expect_status 2 gclab plot r.json --kind tmes
  expect_text stderr "'times'"
  expect_status 2 gclab plot r.json --format gif
  expect_text stderr "gif"
  expect_status 2 gclab plot r.json --kind curves
  expect_text stderr "--curves"
  expect_status 2 gclab plot r.json --kind times -o r.json
  expect_text stderr "is not a folder"
  make_result r.json '[graph("dfs"; "w"; 1; 1) | not_ok("failed"; "crashed")] | result'
  expect_status 2 gclab plot r.json
  expect_text stderr "nothing to plot"
}

run_tests
