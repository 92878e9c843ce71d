#!/usr/bin/env bash
# Cases match by what they resolve to, in compare, merge and --resume.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../support/runs.sh"

FLAGS=("${BRIEF[@]}" --counters model --curves off --size 4K)

# measure FILE ARGUMENT...
measure() { expect_status 0 gclab run "${FLAGS[@]}" --force -o "$@"; }

# one_object FILE BYTES
one_object() { echo "{\"objects\": [{\"id\": \"a\", \"bytes\": $2}], \"roots\": [\"a\"]}" >"$1"; }

# expect_matches COUNT UNMATCHED
expect_matches() {
  gclab compare old.json new.json --json >compared.json 2>stderr || true
  expect_equal "$(jq -c '[.comparisons, .not_compared] | map(length)' compared.json)" "[$1,$2]"
}

test_options_match_in_any_order_and_spelling() {
  measure old.json -c dfs,hierarchical:block=4K -w tree:garbage=0:order=scattered
  measure new.json -c Hierarchical:block=4096,dfs:order=first_first -w tree:order=scattered:garbage=0.0:arity=2
  expect_matches 2 0
  expect_equal "$(cat stderr)" ""
  expect_status 0 gclab compare old.json new.json --fail-above 0%
  expect_status 0 gclab compare new.json --baseline hierarchical:block=4k --json
  expect_json stdout '.baseline == "Hierarchical:block=4096"'
}

test_another_heap_from_the_same_file_gets_a_warning() {
  one_object one.json 8
  measure old.json -c cheney -w one.json
  jq '.cases[0].checksum = "0000000000000001"' old.json >new.json
  expect_status 0 gclab compare old.json new.json
  expect_text stderr "the heap differs: the checksum of 'one.json'"
}

test_another_value_or_size_is_another_case() {
  measure old.json -c dfs -w tree:garbage=0
  measure new.json -c dfs,dfs:order=last-first -w tree:garbage=0.01,tree
  expect_matches 0 5
  measure new.json -c dfs -w tree:garbage=0.0 --size 8K # beside 4K
  expect_matches 1 1
}

test_two_spellings_in_one_result_each_keep_their_own_match() {
  measure old.json -c dfs,dfs:order=first-first -w lists
  jq '.cases |= reverse' old.json >new.json
  expect_matches 2 0
  expect_json compared.json 'all(.comparisons[].ratios[]; .value == .baseline_value)'
  measure new.json -c dfs:order=first-first -w lists
  expect_matches 1 1
  expect_json compared.json '.not_compared[0].collector == "dfs"'
}

test_what_ran_counts_and_not_what_this_machine_would_choose() {
  measure new.json -c vector:isa=portable -w lists
  jq '.cases[0].collector = "vector"' new.json >old.json
  expect_matches 1 0
  jq '.cases[0].collector_options.isa = "avx512"' old.json >new.json
  expect_matches 1 0
  expect_text stderr 'the collector differs: isa was "portable" and is "avx512"'
}

test_an_option_that_an_older_result_lacks_counts_as_its_default() {
  measure whole.json -c dfs -w tree
  jq 'del(.cases[0] | .collector_options.order, .workload_options.arity)' whole.json >old.json
  measure new.json -c dfs:order=first-first,dfs:order=last-first -w tree:arity=2
  expect_matches 1 1
  expect_json compared.json '.warnings == [] and .comparisons[0].collector == "dfs:order=first-first"'
  cp "$ROOT/tests/fixtures/1.0.0/dumps.json" old.json
  jq '.cases |= map(if .source.format == "v8" then .workload += ":orphans=root" else
    .workload += ":soft=strong:orphans=garbage" end)' old.json >new.json
  expect_matches 6 0
  expect_json compared.json '.warnings == []'
}

test_a_file_matches_by_its_path_or_its_content() {
  mkdir folder
  one_object one.json 8
  cp one.json folder/moved.json
  measure old.json -c cheney -w one.json:copies=2
  for path in ./one.json folder/..//one.json "$PWD/one.json" folder/moved.json; do
    measure new.json -c cheney -w "$path:order=fresh:copies=2"
    expect_matches 1 0
    expect_equal "$(cat stderr)" ""
  done
  one_object folder/one.json 16
  measure new.json -c cheney -w one.json:copies=3,folder/one.json:copies=2
  expect_matches 0 3
}

test_a_file_that_changed_under_its_name_matches_with_a_warning() {
  one_object one.json 8
  measure old.json -c cheney -w one.json
  one_object one.json 16
  for path in one.json ./one.json "$PWD/one.json"; do
    measure new.json -c cheney -w "$path"
    expect_matches 1 0
    expect_text stderr "the input file differs: the SHA-256 of '$path'"
  done
}

test_a_changed_file_matches_by_its_place_and_never_by_the_end_of_its_path() {
  mkdir folder
  one_object one.json 8
  one_object folder/one.json 16
  measure old.json -c cheney -w one.json
  measure new.json -c cheney -w "$PWD/folder/one.json"
  expect_matches 0 2
  measure 1.json -c cheney -w tree,one.json --shard 1/2
  measure 2.json -c cheney -w "tree,$PWD/folder/one.json" --shard 2/2
  refuses "case 2 of the plan" merge 1.json 2.json -o merged.json
  echo '{"workloads": "one.json"}' >folder/suite.json
  one_object folder/one.json 24
  measure old.json folder/suite.json -c cheney
  expect_matches 1 0
  expect_text stderr "the input file differs"
}

test_shards_of_1_0_0_merge_although_their_plans_do_not_say_what_is_a_file() {
  one_object one.json 8
  measure 1.json -c cheney -w tree,one.json --shard 1/2
  one_object one.json 16
  measure 2.json -c cheney -w tree,one.json --shard 2/2
  for part in 1 2; do jq 'del(.context.plan[].source)' $part.json >old-$part.json; done
  expect_status 0 gclab merge old-1.json old-2.json -o merged.json
  expect_text stderr "the input file differs: 'one.json'"
  expect_json merged.json '.context.complete and .context.plan[1].size == 24'
}

test_an_environment_that_was_not_recorded_is_not_called_different() {
  MALLOC_ARENA_MAX=1 measure new.json -c cheney -w tree
  jq 'del(.context.environment)' new.json >old.json
  expect_matches 1 0
  expect_equal "$(cat stderr)" ""
}

test_shards_that_were_spelled_differently_merge_under_one_spelling() {
  one_object one.json 8
  measure 1.json -c cheney,dfs -w tree:garbage=0:arity=3,one.json --shard 1/2
  one_object one.json 16
  measure 2.json -c cheney,dfs:order=first-first -w tree:arity=3:garbage=0,./one.json --shard 2/2
  expect_status 0 gclab merge 1.json 2.json -o merged.json
  expect_equal "$(grep -c "the input file differs: 'one.json'" stderr)" 1
  expect_json merged.json '.context.complete and [.cases[2:][] | .collector, .workload, .size] ==
    ["cheney", "one.json", 24, "dfs", "one.json", 24]'
  expect_json merged.json '.context.plan[2].size == 24 and .context.plan[2].source.sha256 == .cases[2].source.sha256'
  measure 2.json -c cheney,dfs:order=first-first -w tree:arity=3:garbage=0,./one.json --shard 1/2
  refuses "repeated: dfs on tree:garbage=0:arity=3" merge 1.json 2.json -o twice.json
  measure 2.json -c cheney,dfs -w tree:garbage=0:arity=4,one.json --shard 2/2
  refuses "case 1 of the plan" merge 1.json 2.json -o other.json
}

test_a_run_is_resumed_in_another_spelling_and_keeps_the_first() {
  one_object one.json 8
  measure whole.json -c cheney,dfs -w tree:garbage=0:arity=3,one.json
  jq '.cases |= .[:3] | .context.complete = false' whole.json >r.json
  refuses "case 3 of the plan" run "${FLAGS[@]}" -o r.json --resume -c cheney,dfs \
    -w tree:garbage=0:arity=3,one.json:orphans=root
  expect_status 0 gclab run "${FLAGS[@]}" -o r.json --resume -c cheney,dfs:order=first-first \
    -w tree:arity=3:garbage=0,./one.json
  expect_equal "$(jq -c '.cases[:3]' r.json)" "$(jq -c '.cases[:3]' whole.json)"
  expect_json r.json '.context.complete and [.cases[3:][] | .collector, .workload] == ["dfs", "one.json"]'
}

run_tests
