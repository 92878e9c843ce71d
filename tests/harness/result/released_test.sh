#!/usr/bin/env bash
# Results that released versions wrote, in a folder for each under tests/fixtures/. They stand for
# what users have on their disks, so never update them: every later release must open them whole.
# hardware.json was counted under the shim, and its counts mean nothing.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

RELEASES=("$ROOT"/tests/fixtures/[0-9]*)
RESULTS=("$ROOT"/tests/fixtures/[0-9]*/*.json)

# expect_every_collector FILE RESULT
expect_every_collector() {
  local collector
  while read -r collector; do expect_text "$1" "$collector"; done \
    < <(jq -r '.cases[].collector' "$2")
}

test_show_prints_every_case_without_a_warning() {
  for result in "${RESULTS[@]}"; do
    expect_status 0 gclab show "$result"
    expect_every_collector stdout "$result"
    expect_equal "$(cat stderr)" ""
  done
}

test_compare_matches_every_case_with_itself_and_with_the_baseline() {
  for result in "${RESULTS[@]}"; do
    expect_status 0 gclab compare "$result" "$result" --json
    expect_json stdout ".warnings == [] and (.comparisons | length) ==
      $(jq '[.cases[] | select(.status == "ok")] | length' "$result")"
    expect_status 0 gclab compare "$result" --json
    expect_json stdout '.baseline == "cheney" and (.comparisons | length) > 0'
  done
}

test_export_keeps_every_time() {
  for result in "${RESULTS[@]}"; do
    for format in markdown latex gbench csv; do
      expect_status 0 gclab export "$result" --format $format
      expect_text stdout cheney
    done
    expect_equal "$(awk -F, '$9 == "time_ns" {print $10}' stdout)" \
      "$(jq '.cases[].phases[].time_ns.median' "$result")"
  done
}

test_plot_and_report_draw_figures() {
  for result in "${RESULTS[@]}"; do
    expect_status 0 gclab plot "$result" --kind times -o plots
    expect_text "$(head -1 stdout)" cheney
    expect_status 0 gclab report "$result" -o report.html
    expect_text report.html "<img"
    expect_every_collector report.html "$result"
  done
}

test_merge_keeps_every_case_as_it_was() {
  for result in "${RESULTS[@]}"; do
    gclab merge "$result" --force -o again.json 2>stderr || expect_text stderr "missing"
    expect_equal "$(jq -S '.cases | map(del(.part))' again.json)" \
      "$(jq -S '.cases | map(del(.part))' "$result")"
  done
}

test_shards_merge_as_their_own_release_merged_them() {
  for release in "${RELEASES[@]}"; do
    expect_status 0 gclab merge "$release"/shard-[12].json --force -o merged.json
    expect_equal "$(jq -S . merged.json)" "$(jq -S . "$release/merged.json")"
  done
}

run_tests
