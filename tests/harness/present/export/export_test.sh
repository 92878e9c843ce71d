#!/bin/bash
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../../support/results.sh"

# export_as FORMAT JQ_PROGRAM [JQ_OPTION...]
export_as() {
  make_result result.json "${@:2}"
  expect_status 0 gclab export result.json --format "$1"
}

test_csv_has_a_row_for_each_figure_with_its_source() {
  export_as csv 'two_workloads | .cases[1] |= with_hardware(2)'
  expect_text stdout ",dfs,lists,1048576,,ok,collect,measured,time_ns,160000,80000,240000,1000,object,,,,7"
  expect_text stdout ",dfs,lists,1048576,,ok,traverse_after,model,l1d_misses,200,,,100,look-up,,,,"
  expect_text stdout ",dfs,lists,1048576,,ok,traverse_after,hardware,l1d_misses,400,200,600,100,look-up,E,,,7"
  expect_equal "$(awk -F, '{print NF}' stdout | sort -u)" 18
}

test_csv_leaves_what_was_not_measured_empty_with_the_reason() {
  export_as csv 'two_workloads | .cases[0] |= not_ok("failed"; "crashed")
    | .cases[1].phases.collect.model = {l1d_misses: null, reason: "opaque"}'
  expect_text stdout ",cheney,lists,1048576,,failed,,,,,,,,,,,crashed,"
  expect_text stdout ",collect,model,l1d_misses,,,,1000,object,,,opaque,"
}

test_a_terminal_gets_control_characters_spelled_out_and_a_file_gets_them_as_they_are() {
  export_as csv 'two_workloads | .context.label = "a\u001b[2Jb"'
  expect_text stdout $'a\e[2Jb'
  SHELL=/bin/sh script -qec "'$GCLAB' export result.json --format csv" /dev/null >screen </dev/null
  expect_text screen 'a\x1b[2Jb'
  expect_no_text screen $'\e'
}

test_csv_quotes_text_and_defuses_formulas() {
  export_as csv '[graph("a"; "x,\"y\""; 40; 40)] | result | .context.label = "=1+1"'
  expect_text stdout "\"'=1+1\",a,\"x,\"\"y\"\"\",1048576"
}

test_markdown_keeps_text_out_of_the_markup() {
  export_as markdown '[graph("a|b\n<i>*_`"; "w"; 40000; 8000)] | result'
  expect_text stdout '| a\|b\\n&lt;i&gt;\*\_\` | 40.0 | 50% | 80.0 |'
}

test_latex_keeps_text_out_of_the_markup() {
  export_as latex '[graph("[a]\\input{x}_%&#$^~--"; "w"; 40000; 8000)] | result'
  expect_text stdout '{[}a{]}\textbackslash{}input\{x\}\_\%\&\#\$\textasciicircum{}\textasciitilde{}-{}- & 40.0 & 50\% &'
  expect_text stdout '\cmidrule(lr){2-3}'
}

test_gbench_has_a_repetition_for_each_round_and_leaves_out_failed_cases() {
  export_as gbench 'two_workloads | .cases[0] |= not_ok("failed"; "crashed")'
  expect_json stdout '[.benchmarks[] | select(.run_name == "dfs/tree/1048576/collect") | .real_time]
    == [40000, 20000, 60000, 30000, 50000, 36000, 44000, 40000]'
  expect_json stdout '.benchmarks[0].model_l1d_misses == 8000'
  expect_json stdout '.benchmarks | all(.name | startswith("cheney/lists") | not)'
  expect_json stdout '.context.gclab_cases_left_out == ["cheney on lists, 1 MiB: failed: crashed"]'
}

test_every_format_carries_the_estimates_as_the_models() {
  local result='[graph("dfs"; "w"; 40000; 8000) | with_estimates] | result'
  export_as csv "$result"
  expect_text stdout ",collect,model,estimated_cycles,120000,,,1000,object,"
  expect_text stdout ",collect,model,cycles_by_cause.serial_misses,60000,"
  expect_text stdout ",collect,model,conflict_misses.l2,0,"
  export_as gbench "$result"
  expect_json stdout '.benchmarks[] | select(.name == "dfs/w/1048576/collect_median")
    | .model_estimated_cycles == 120000 and .model_serial_misses == 500
      and .["model_cycles_by_cause.page_walks"] == 10000 and .["model_conflict_misses.llc"] == 0'
  for format in markdown latex; do
    export_as $format "$result"
    expect_text stdout "estimates, of its own core"
    expect_text stdout " 120 "
  done
}

test_a_files_ending_chooses_the_format_but_a_result_is_never_replaced() {
  export_as markdown two_workloads
  gclab export result.json -o "new folder/table.md"
  cmp stdout "new folder/table.md"
  expect_status 2 gclab export result.json -o result.json
  expect_json result.json '.format == "gclab-result"'
  expect_status 2 gclab export result.json --format xls
  expect_status 2 gclab export result.json
}

run_tests
