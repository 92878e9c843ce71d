#!/usr/bin/env bash
# shellcheck disable=SC2016
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/../plot/figures.sh"

# html_string FILE XPATH: its text, as an HTML parser reads it. That one predates HTML5's tags.
html_string() { xmllint --html --xpath "string($2)" "$1" 2>/dev/null; }

test_the_report_is_one_file_that_opens_with_the_summary_and_one_figure() {
  make_result r.json two_workloads
  expect_equal "$(gclab report r.json)" r.html
  expect_equal "$(echo *)" "r.html r.json"
  expect_equal "$(grep -oP '(?<=<h2 id=)[\w-]+' r.html | xargs)" \
    "summary workload-1 workload-2 across method machine repeat"
  expect_equal "$(html_string r.html '(//li)[1]')" "cheney collects fastest: 4.0 times as fast as dfs."
  expect_equal "$(html_string r.html 'count(//h2[@id="workload-1"]/preceding::img)')" 1
}

test_a_workload_shows_two_figures_and_folds_the_others_away_without_losing_any() {
  make_figures_result r.json '[full_graph("cheney", "dfs"; "v", "w"; 1; 40000)] | result'
  gclab report r.json
  local open='(//section)[2]//img[not(ancestor::details)]'
  expect_equal "$(html_string r.html "count($open)")" 2
  expect_equal "$(html_string r.html "($open)[1]/@alt")" "Collection against traversal: w, 1 B"
  expect_equal "$(html_string r.html "($open)[2]/@alt")" "Estimated cycles by cause, and measured time: w, 1 B"
  expect_equal "$(grep -c '<img ' r.html)" "$(gclab plot r.json | wc -l)"
  expect_no_text r.html "<details open"
}

test_without_gnuplot_only_the_figures_are_lacking() {
  make_result r.json two_workloads
  expect_status 0 without_gnuplot report r.json
  expect_text stderr "gnuplot-nox"
  expect_text r.html "gnuplot-nox"
  expect_text r.html "<table>"
  expect_no_text r.html "<img"
}

test_a_run_without_gnuplot_keeps_its_result_and_report() {
  expect_status 0 without_gnuplot run -c cheney,dfs -w lists --size 16K --repeat 1 --report -o r.json
  expect_no_text stdout "Plots:"
  expect_text stderr "gnuplot-nox"
  expect_json r.json '.cases | length == 2'
  expect_text r.html "<table>"
}

test_failed_cases_are_listed_with_their_reasons() {
  make_result r.json '[graph("dfs"; "w"; 1; 1) | not_ok("failed"; "a wrong heap")] | result'
  gclab report r.json
  expect_equal "$(html_string r.html '//h2[@id="problems"]/following::td[4]')" "a wrong heap"
}

test_hostile_text_stays_text() {
  make_result r.json '"</title></pre>\"><blink>&lt;" as $text
    | [graph($text, "dfs"; $text; 40000; 8000), (graph("immix"; $text; 1; 1) | not_ok("failed"; $text))]
    | result | .context |= (.label = $text | .command += [$text] | .cpu.name = $text)'
  gclab report r.json --kind times
  expect_no_text r.html "<blink"
  expect_equal "$(html_string r.html //h1)" 'gclab report: </title></pre>"><blink>&lt;'
}

test_a_shell_reads_the_command_back_word_for_word() {
  local words=(gclab run --label 'it'\''s $HOME; `a` "b" <c> *' '' -w 'a b.json')
  make_result r.json "two_workloads | .context.command = \$words" \
    --argjson words "$(printf '%s\n' "${words[@]}" | jq -R . | jq -s .)"
  without_gnuplot report r.json 2>stderr
  expect_equal "$(eval "printf '[%s]' $(html_string r.html //pre)")" "$(printf '[%s]' "${words[@]}")"
}

test_a_merged_result_shows_each_parts_machine_and_command() {
  make_result r.json 'two_workloads | (.context | del(.plan)) as $context
    | .context.parts = [$context, ($context | .cpu.name = "Other CPU" | .command += ["--shard", "2/2"])]
    | .cases[] |= (.part = if .workload == "tree" then 1 else 0 end)'
  gclab report r.json --kind times
  expect_equal "$(html_string r.html '//h2[@id="machine"]/following::dl[2]/dd[1]')" "name Other CPU"
  expect_equal "$(html_string r.html '//pre[2]')" "gclab run --shard 2/2"
  grep -q '<img alt="Time: tree.*Processor: Other CPU' r.html || fail "the figure names another machine"
}

test_the_result_is_never_replaced_by_its_report() {
  make_result r.json two_workloads
  expect_status 2 gclab report r.json -o ./r.json
  expect_text stderr "would replace the result"
  expect_json r.json '.version == 1'
}

run_tests
