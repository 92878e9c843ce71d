#!/usr/bin/env bash
# Runs that are interrupted, killed or starved, and resumed.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../support/runs.sh"

# The second of its three workloads never ends, so a test finds the run there whenever it looks.
ENDLESS=bubble-sort:sorts=1000000000
STUCK=(run "${BRIEF[@]}" --counters none -c "cheney,dfs" -w "lists,$ENDLESS,tree" --size 4K -o out/r.json)
THREE=(run "${BRIEF[@]}" --counters none -c "cheney,dfs" -w "lists,records,tree")

# Starts STUCK, and sets run and child to the two processes.
start_stuck() {
  rm -f log
  env --default-signal "$GCLAB" "${STUCK[@]}" "$@" >log 2>&1 &
  run=$!
  trap 'kill -KILL "$run" 2>/dev/null || true' EXIT
  eventually grep -q "] $ENDLESS" log
  eventually pgrep -P "$run"
  child=$(pgrep -P "$run")
}

expect_end() {
  local status=0
  wait "$run" 2>/dev/null || status=$?
  trap - EXIT
  expect_equal "$status" "$1"
}

is_gone() { [[ $(ps -o state= -p "$1") != [RSDT] ]]; }

# survives SIGNAL STATUS
survives() {
  start_stuck
  kill "-$1" "$run"
  expect_end "$2"
  eventually is_gone "$child"
  expect_equal "$(ls -A out)" r.json
  expect_json out/r.json '.context.complete == false and
    [.cases[] | .workload, .status] == ["lists", "ok", "lists", "ok"]'
}

test_ctrl_c_keeps_finished_cases_and_says_how_to_go_on() {
  survives INT 130
  expect_text log "in out/r.json; the same command with --resume"
}

test_sigterm_keeps_finished_cases() { survives TERM 143; }

test_a_closed_terminal_keeps_finished_cases() { survives HUP 129; }

test_kill_9_keeps_finished_cases_and_resume_does_the_rest() {
  survives KILL 137
  jq .cases out/r.json >before
  start_stuck --resume
  kill -KILL "$child"
  expect_end 1
  expect_no_text log "] lists"
  jq '.cases[:2]' out/r.json | cmp - before
  expect_json out/r.json '.context.complete and (.cases | length) == 6'
}

# The file is rewritten ever more seldom, and the journal holds the cases that it lacks.
test_kill_9_in_a_long_sweep_loses_no_case() {
  local sweep=(run "${BRIEF[@]}" --counters model -c cheney -w "tree,$ENDLESS" -o out/r.json)
  sweep+=(--size "$(seq -s, 4096 4155)")
  "$GCLAB" "${sweep[@]}" >log 2>&1 &
  run=$!
  eventually grep -q "] $ENDLESS" log
  kill -KILL "$run"
  expect_end 137
  (($(jq '.cases | length' out/r.json) < 60)) || return 0 # it was rewritten last of all, by chance
  printf '60 {"collector":"chen' >>out/r.json.journal
  expect_status 1 gclab merge out/r.json -o merged.json
  expect_json merged.json '[.cases[].size] == [range(4096; 4156)]'

  jq '.context.started = "another run"' out/r.json >other.json
  cp out/r.json.journal other.json.journal
  expect_status 1 gclab merge other.json -o merged.json --force
  expect_json merged.json '.cases | length < 60'

  expect_status 1 gclab "${sweep[@]}" --resume --timeout 0.2
  expect_no_text stderr "] tree"
  expect_equal "$(ls -A out)" r.json
  expect_json out/r.json '[.cases[:60][].size] == [range(4096; 4156)] and .context.complete'
}

test_a_file_with_the_journals_name_is_left_alone() {
  echo "my notes" >r.json.journal
  expect_status 0 gclab run "${BRIEF[@]}" -c cheney -w tree --size "$(seq -s, 4096 4155)" -o r.json
  expect_equal "$(cat r.json.journal)" "my notes"
  expect_json r.json '.cases | length == 60'
}

test_a_killed_child_fails_its_cases_and_the_run_goes_on() {
  start_stuck
  kill -KILL "$child"
  expect_end 1
  expect_text log "2 of 6 cases failed"
  expect_json out/r.json '[.cases[].status] == ["ok", "ok", "failed", "failed", "ok", "ok"] and
    (.cases[2].reason | test("killed"))'
}

test_a_stopped_child_times_out_and_the_run_goes_on() {
  start_stuck --timeout 2
  kill -STOP "$child" || true # it may have timed out already
  expect_end 1
  is_gone "$child"
  expect_json out/r.json '[.cases[].status] == ["ok", "ok", "timeout", "timeout", "ok", "ok"] and
    (.cases[2].reason | test("over 2 s.*; --timeout"))'
}

test_a_full_disk_keeps_the_last_whole_file_and_resume_does_the_rest() {
  gclab "${THREE[@]}" --size 4K -o whole.json &>/dev/null
  local room_for_two_workloads=$(($(wc -c <whole.json) * 5 / 6))
  expect_status 1 prlimit --fsize=$room_for_two_workloads "$GCLAB" "${THREE[@]}" --size 4K -o out/r.json
  expect_text stderr "cannot write 'out/r.json': File too large"
  expect_equal "$(ls -A out)" r.json
  expect_json out/r.json '.context.complete == false and (.cases | length) == 4'
  expect_status 0 gclab "${THREE[@]}" --size 4K -o out/r.json --resume
  expect_equal "$(cat stderr)" "[1/1] tree, 4 KiB, 0% done"
  expect_json out/r.json '.context.complete and (.cases | length) == 6'
}

test_resume_refuses_other_settings_and_leaves_the_file() {
  gclab "${THREE[@]}" --size 4K -o r.json --resume &>/dev/null
  cp r.json before
  for flag in --seed=2 --cache=skylake --curves=off --collector=none --size=8K --shard=1/2; do
    refuses "cannot resume 'r.json': it comes from other settings" "${THREE[@]}" --size 4K -o r.json --resume $flag
  done
  cmp r.json before
  expect_status 0 gclab "${THREE[@]}" --size 4K -o r.json --resume
  expect_equal "$(cat stderr)" ""
  cmp r.json before
  for edit in 'del(.environment)' 'del(.counters)' '.shard = {}'; do
    jq ".context |= ($edit)" before >r.json
    refuses "it comes from other settings" "${THREE[@]}" --size 4K -o r.json --resume
  done
}

test_resume_refuses_a_workload_file_that_has_changed() {
  echo '{"objects": [{"id": "a", "fields": [1]}], "roots": ["a"]}' >graph.json
  run_briefly -w graph.json
  sed -i 's/1/2/' graph.json
  refuses "'graph.json' has changed" run "${BRIEF[@]}" --counters none -w graph.json -o out.json --resume
}

test_resume_without_a_name_finds_the_dated_result_with_its_settings() {
  gclab "${THREE[@]}" --size 4K --resume 2>/dev/null | tail -1 >first
  gclab "${THREE[@]}" --size 8K &>/dev/null
  expect_status 0 gclab "${THREE[@]}" --size 4K --resume
  expect_equal "$(tail -1 stdout)" "$(cat first)"
  refuses "other settings" "${THREE[@]}" --size 16K --resume
}

run_tests
