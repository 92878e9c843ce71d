#!/usr/bin/env bash
# What the flags of gclab run do, and where its result goes.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

SMALL=(-c "cheney,dfs" -w lists --size 4K)

test_the_result_records_every_setting() {
  expect_status 0 gclab run "${SMALL[@]}" --repeat 3 --seed 42 --counters model --curves off \
    --cache l1=4K/2,l2=64K/4,llc=1M/8 --cache-state warm --huge-pages off --label 'naïve "x"' -o out.json
  expect_json out.json '.context | .seed == 42 and .label == "naïve \"x\"" and .complete and
    .command[1:3] == ["run", "-c"] and .cache_model.l1 == {bytes: 4096, ways: 2} and .settings ==
    {repeat: 3, counters: "model", events: [], cache_state: "warm", huge_pages: false, curves: false}'
  expect_json out.json '[.cases[].phases.collect | (.time_ns.samples | length), .model.curve] ==
    [3, null, 3, null]'
  expect_equal "$(tail -1 stdout)" "Result: out.json"
}

test_the_defaults_are_those_that_help_gives() {
  expect_status 0 gclab run -c dfs -w lists --size 4K -o out.json
  expect_json out.json '.context | .seed == 1 and .cache_model.name == "reference" and .settings ==
    {repeat: 7, counters: "auto", events: [], cache_state: "cold", huge_pages: true, curves: true}'
  expect_json out.json '.context.counters.model'
  expect_equal "$(grep -c 'from the cache model' stderr)" "$(jq '[.context.counters.reason | values] | length' out.json)"
}

test_without_counters_misses_are_null_with_a_reason() {
  run_briefly "${SMALL[@]}"
  expect_json out.json '.cases[0].phases.collect | .model.l1d_misses == null and .model.reason and
    .hardware.l1d_misses.median == null and .hardware.l1d_misses.reason'
}

test_an_extra_event_is_counted_or_has_a_reason() {
  expect_status 0 gclab run "${BRIEF[@]}" "${SMALL[@]}" --events perf::TASK-CLOCK -o out.json
  expect_json out.json '.cases[0].phases.build.hardware["perf::TASK-CLOCK"] | .median > 0 or .reason'
}

test_each_heap_setting_makes_a_case_and_too_small_a_heap_is_no_failure() {
  run_briefly -c cheney -w sum:rounds=2 --size 16K --heap 20K --heap-factor 4,8x --min-heap
  expect_json out.json '[.cases[] | .heap_setting, .status] ==
    ["20K", "out-of-memory", "4x", "ok", "8x", "ok", "minimum", "ok"]'
  expect_json out.json '[.cases[0].heap.limit_bytes, .cases[1].heap.factor] == [20480, 4]'
}

test_model_counts_repeat_whichever_collectors_run_beside() {
  local flags=("${BRIEF[@]}" -w "hash-table:order=scattered,sessions" --size 32K --heap-factor 4 --counters model)
  expect_status 0 gclab run "${flags[@]}" -c dfs,mark-sweep -o pair.json
  expect_status 0 gclab run "${flags[@]}" -c dfs,mark-sweep -o again.json
  expect_status 0 gclab run "${flags[@]}" -c all -o all.json
  expect_status 0 gclab run "${flags[@]}" -c dfs,mark-sweep --seed 2 -o reseeded.json
  jq '.cases |= map(select(.collector == "dfs" or .collector == "mark-sweep"))' all.json >among.json
  for name in pair again among reseeded; do model_counts $name.json >$name; done
  cmp pair again
  cmp pair among
  if cmp -s pair reseeded; then fail "the seed changed nothing"; fi
}

test_runs_that_start_together_get_dated_names_of_their_own() {
  for seed in 1 2 3 4; do
    gclab run "${BRIEF[@]}" "${SMALL[@]}" --counters none --seed $seed &>/dev/null &
  done
  wait
  expect_equal "$(jq -sc 'map(.context.seed) | sort' results/20??-??-??-??????.json)" "[1,2,3,4]"
}

test_an_existing_result_is_replaced_only_with_force() {
  echo precious >out.json
  refuses "'out.json' exists" run "${SMALL[@]}" -o out.json
  refuses "cannot resume" run "${SMALL[@]}" -o out.json --resume
  expect_equal "$(cat out.json)" precious
  run_briefly "${SMALL[@]}"
  expect_json out.json '.cases | length == 2'
}

test_an_unwritable_output_is_found_before_measuring() {
  touch file
  mkdir folder
  for path in file/out.json folder "$(printf '%0300d' 0).json"; do
    refuses "cannot write '$path'" run -o "$path"
    expect_no_text stderr "[1/"
  done
}

test_folders_are_made_and_a_link_stays_a_link() {
  gclab run "${BRIEF[@]}" "${SMALL[@]}" -o "new földer/deeper/r.json" &>/dev/null
  ln -s "new földer/deeper/r.json" out.json
  run_briefly "${SMALL[@]}" --seed 9
  [[ -L out.json ]]
  expect_json "new földer/deeper/r.json" '.context.seed == 9'
}

test_a_result_on_standard_output_comes_once_and_alone() {
  gclab run "${BRIEF[@]}" "${SMALL[@]}" -o - >file.json 2>stderr
  gclab run "${BRIEF[@]}" "${SMALL[@]}" -o /dev/stdout 2>stderr | cat >pipe.json
  expect_equal "$(jq -c '.cases | length' file.json pipe.json)" $'2\n2'
}

test_report_writes_beside_the_result_and_never_over_it() {
  run_briefly "${SMALL[@]}" --report
  expect_text stdout "Report: out.html"
  expect_text out.html "<svg"
  expect_text out-plots/times*.svg "<svg"
  refuses "-o must be a file" run --report -o out.html --force
  refuses "-o must be a file" run --report -o -
}

test_a_size_that_cannot_fit_is_refused_before_any_other_is_measured() {
  refuses "lists, 100 TiB needs an estimated" run -w lists --size 4K,100T
  expect_no_text stderr "[1/"
  refuses "needs an estimated" run -w sum --heap 100T
  expect_status 2 gclab run -w lists --size 100T --dry-run
  [[ ! -e results ]]
}

test_shards_share_out_whole_workloads() {
  local flags=(-c "cheney,dfs" -w "lists,tree,records" --size "4K,8K")
  expect_equal "$(planned "${flags[@]}" --shard 2/2)" "$(planned "${flags[@]}" | grep tree)"
  expect_equal "$(planned "${flags[@]}" --shard 1/2)" "$(planned "${flags[@]}" | grep -v tree)"
  run_briefly "${flags[@]}" --shard 2/2
  expect_json out.json '.context.shard == {index: 2, count: 2} and .context.complete and
    (.context.plan | length) == 12 and (.cases | map(.workload)) == ["tree", "tree", "tree", "tree"]'
  run_briefly "${flags[@]}" --shard 4/4
  expect_text stderr "this shard is empty"
  expect_json out.json '.cases == [] and .context.complete'
}

# gcbench's trees can only double.
test_a_workload_that_cannot_make_the_size_is_labelled_with_its_true_one() {
  run_briefly -c cheney -w gcbench,lists --size 448K
  expect_text stdout "gcbench, 256 KiB (--size 448K)"
  expect_text stdout "lists, 448 KiB"
  expect_json out.json '[.cases[] | .size, .true_size] == [458752, 262144, 458752, null]'
  expect_json out.json '.cases[0].heap.live_bytes / 262144 | . > 0.99 and . < 1.01'
}

# Each thread asks for a stack as large as the limit, and eight of those do not fit.
test_a_thread_that_cannot_start_fails_its_case() {
  if is_sanitized; then return; fi # which cannot start under such limits
  ulimit -s 1000000 -v 4000000
  expect_status 1 gclab run "${BRIEF[@]}" --counters none -c cheney:threads=8 -w tree --size 4K -o out.json
  expect_json out.json '.cases[0] | .status == "failed" and (.reason | contains("a thread could not be started"))'
}

test_progress_is_plain_lines_off_a_terminal() {
  run_briefly -c dfs -w lists,tree --size 4K
  expect_equal "$(sed 's/, about.*//' stderr)" $'[1/2] lists, 4 KiB, 0% done\n[2/2] tree, 4 KiB, 50% done'
  expect_no_text stdout $'\e'
}

test_progress_on_a_terminal_is_one_line_that_fits_and_is_cleared() {
  local workload=tree:order=scattered:garbage=0.5:traverse=breadth:arity=3:roots=all
  TERM=xterm SHELL=/bin/sh script -qec "stty cols 60; '$GCLAB' run ${BRIEF[*]} --counters none \
    -c dfs -w $workload,lists --size 4K -o out.json >/dev/null" /dev/null >screen </dev/null
  forget_waiting screen
  expect_text screen $'\r\e[K[1/2] tree:'
  expect_text screen $'\r\e[K[2/2] lists, 4 KiB, '
  expect_equal "$(wc -l <screen)" 0
  expect_equal "$(tr '\r' '\n' <screen | awk 'length > 63')" ""
  expect_equal "$(tail -c 4 screen)" $'\r\e[K'
}

run_tests
