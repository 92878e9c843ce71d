#!/usr/bin/env bash
# How the tables, findings, figures and exports show the floors and the threads.
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/plot/figures.sh"

one_thread='[graph("cheney"; "w"; 40000; 8000), graph("none"; "w"; 40; 3000)]
  | map(with_floors(16000; 2000))'
# The access floor is 20, 10 and 12.5 ns with 1, 2 and 4 threads.
several='[(graph("dfs"; "w"; 60000; 2000) | threaded(1; 60000) | with_floors(20000; 1000)),
  (graph("dfs:threads=4"; "w"; 50000; 3000) | threaded(4; 95000) | with_floors(12500; 1000)),
  (graph("dfs:threads=2"; "w"; 40000; 2200) | threaded(2; 78000) | with_floors(10000; 1000)),
  (graph("cheney"; "w"; 120000; 8000) | threaded(1; 120000) | with_floors(20000; 1000))]'

show() {
  make_result r.json "$1 | result"
  expect_status 0 gclab show r.json
  expect_80_columns stdout
}

test_the_floors_take_the_place_of_memcpy() {
  show "$one_thread"
  expect_row stdout "(access floor) 16.0 50% (walk floor) 20.0 50%"
  expect_row stdout "cheney 40.0 50% 2.50x 80.0 50% 4.00x 48 KiB none - - - 30.0 50% 1.50x 48 KiB"
  expect_no_text stdout memcpy
  expect_no_text stdout CPU\ ns
  gclab export r.json --format markdown >tables.md
  expect_text tables.md "| (walk floor) |  |  |  | 20.0 | 50% |"
  gclab plot r.json --kind floors --keep
  expect_equal "$(numbers r-plots/floors-w.data 1 2)" "2.5 NaN"
  expect_equal "$(numbers r-plots/floors-w.data 2 2)" "4 1.5"
}

test_a_floor_that_was_not_measured_has_its_reason() {
  show "$one_thread"' | .[].access_floor_ns = {median: null, reason: "no threads"}'
  expect_row stdout "access floor: not measured: no threads"
  expect_row stdout "cheney 40.0 50% - 80.0 50% 4.00x"
}

test_a_result_without_floors_or_threads_gets_no_table_or_figure_of_them() {
  show '[graph("cheney"; "w"; 40000; 8000), graph("dfs"; "w"; 80000; 4000)]'
  expect_no_text stdout "x floor"
  expect_no_text stdout thread
  gclab plot r.json >files
  expect_no_text files floors-
  expect_no_text files threads-
}

test_threads_are_held_against_their_own_floor_and_their_one_thread_case() {
  show "$several"
  expect_row stdout "(access floor) 20.0 50% (floor, 2 threads) 10.0 50% (floor, 4 threads) 12.5"
  expect_row stdout "dfs 60.0 50% 3.00x 20.0 50% 2.00x"
  expect_row stdout "dfs:threads=2 40.0 50% 4.00x 22.0 50% 2.20x"
  expect_row stdout "dfs 1 60.0 60.0 - -"
  expect_row stdout "dfs:threads=2 2 40.0 78.0 1.50x 2.00x"
  expect_row stdout "more threads than cores: dfs:threads=4 on 2 "
}

test_a_case_with_other_options_is_no_one_thread_case() {
  show "$several"' | .[0].collector_options.order = "last-first"'
  expect_row stdout "dfs:threads=2 2 40.0 78.0 - 2.00x"
  gclab plot r.json >files
  expect_no_text files threads-
}

test_a_programs_threads_have_their_cpu_time_but_no_speed_up() {
  show '[(program("immix"; 9000; 6000) | threaded(1; 6000)),
    (program("immix:threads=2"; 9000; 4000) | threaded(2; 7000))]'
  expect_row stdout "immix:threads=2 2 4.00 7.00 fib,"
  expect_row stdout "The times are wall time, with unequal numbers of threads."
  gclab plot r.json >files
  expect_no_text files threads-
}

test_helpers_that_never_woke_are_named() {
  show "$several | .[1].heap.helper_wakings = 0 | .[2].heap.helper_wakings = 1"
  expect_row stdout "there was too little to share: dfs:threads=4 w, 1 MiB"
}

test_the_summary_and_comparisons_say_when_the_threads_are_unequal() {
  show "$several"
  expect_row stdout "dfs:threads=2 collects fastest: 3.0 times as fast as cheney. With one thread, dfs collects fastest: 2.0 times"
  expect_row stdout "unequal numbers of threads"
  expect_status 0 gclab compare r.json
  expect_row stdout "unequal numbers of threads"
}

test_the_model_explains_no_gap_that_threads_make() {
  show "$several | map(with_estimates)"
  expect_row stdout "3.0 times as fast as cheney. With"
  expect_row <(gclab compare r.json) "In the collection, cheney takes 2.00x as long as dfs;"
}

test_the_markers_of_an_old_result_count_as_threads() {
  show '[graph("boehm"; "w"; 60000; 2000), graph("boehm:markers=2"; "w"; 40000; 2000)]
    | map(.collector_name = "boehm") | .[1].collector_options.markers = 2'
  expect_row stdout "boehm:markers=2 2 40.0 - 1.50x"
}

test_the_figure_of_threads_has_a_line_for_each_collector_and_floor() {
  make_result r.json "$several"' | .[0].collector = "dfs:threads=1" | result'
  gclab plot r.json --kind threads --keep
  local data=r-plots/threads-w.data
  expect_equal "$(numbers $data 1 2)" "1 2 4 1 2 4 NaN"
  expect_equal "$(numbers $data 1 3)" "1 1.5 1.2 1 2 1.6 NaN"
  expect_equal "$(numbers $data 1 8)" "0 0 1 0 0 1 NaN"
  expect_equal "$(numbers $data 2 3)" "60 40 50 20 10 12.5 NaN"
  expect_equal "$(numbers $data 3 3)" "1 1.1 1.5 NaN NaN"
  expect_equal "$(numbers $data 4 3)" "20 22 30 NaN 10 10 10"
  svg_text r-plots/threads-w.svg >text
  expect_row text "dfs access floor walk floor"
  expect_row text "A ring marks more threads than cores (2)."
}

test_threads_that_leave_the_same_layout_do_not_slow_the_traversal_down() {
  make_result r.json "$several"' | .[0, 1].layout.after.fingerprint = "0123456789abcdef" | result'
  gclab plot r.json --kind threads --keep
  expect_equal "$(numbers r-plots/threads-w.data 3 3)" "1 1.1 1 NaN NaN"
}

test_exports_and_merging_keep_the_floors_and_the_threads() {
  make_result r.json "$several | result"
  gclab export r.json --format csv | grep dfs:threads=4 | cut -d, -f9,10 >rows
  local row
  for row in access_floor_ns,12500 walk_floor_ns,1000 cpu_ns,95000 threads,4 cores,2; do
    grep -qx $row rows || fail "no row $row"
  done
  gclab export r.json --format gbench >gbench.json
  expect_json gbench.json '.benchmarks[] | select(.name == "dfs:threads=4/w/1048576/collect_median")
    | .cpu_ns == 95000'
  gclab merge r.json -o merged.json
  expect_equal "$(jq -S '.cases | map(del(.part))' merged.json)" "$(jq -S .cases r.json)"
}

test_a_case_from_before_the_option_matches_one_thread_only() {
  local case='graph("mark-sweep"; "lists"; 40000; 8000) | .collector_name = "mark-sweep"'
  make_result old.json "[$case | .collector_options = {mark: \"bitmap\"}
    | .collector = \"mark-sweep:mark=bitmap\"] | result"
  make_result new.json "[(2, 1) as \$n | $case | .collector_options = {mark: \"bitmap\", threads: \$n}
    | .collector = \"mark-sweep:mark=bitmap:threads=\(\$n)\"] | result"
  expect_status 0 gclab compare old.json new.json --json
  expect_json stdout '[.comparisons[].collector] == ["mark-sweep:mark=bitmap:threads=1"]'
}

run_tests
