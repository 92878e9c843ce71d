#!/usr/bin/env bash
# Work that is the same for several collectors is measured once, and all else for each.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../support/runs.sh"

RUN=(run -w tree:order=scattered --size 64K --counters model --force)

# alike PHASE: prints the sets of collectors that have the same samples.
alike() {
  jq -r --arg phase "$1" '.cases | group_by(.phases[$phase].time_ns.samples)
    | map(map(.collector) | sort | join("=")) | sort | join(" ")' out.json
}

test_one_layout_has_one_set_of_samples_and_each_collection_has_its_own() {
  expect_status 0 gclab "${RUN[@]}" -c none,cheney,vector,dfs,hot-cold,mark-sweep -o out.json
  expect_equal "$(alike traverse_after)" "cheney=vector dfs=hot-cold mark-sweep none"
  expect_equal "$(alike traverse_before)" "cheney=dfs=hot-cold=none=vector mark-sweep"
  expect_equal "$(alike build)" "cheney=dfs=hot-cold=none=vector mark-sweep"
  expect_equal "$(alike traverse_aged_repeated)" "cheney=vector dfs=hot-cold mark-sweep none"
  expect_equal "$(alike collect_aged)" "cheney dfs hot-cold mark-sweep none vector"
  expect_equal "$(alike collect)" "cheney dfs hot-cold mark-sweep none vector"
  expect_json out.json '.cases[1].phases.traverse_before.time_ns == .cases[0].phases.traverse_after.time_ns
    and [.cases[].phases.traverse_before.shared] == [true, true, true, true, true, true]
    and [.cases[].phases.build.shared] == [true, true, true, true, true, null]'
  gclab export out.json --format csv | grep '^,dfs,.*,time_ns,.*samples are shared' | cut -d, -f7 >phases
  expect_equal "$(xargs <phases)" \
    "build traverse_before traverse_after traverse_repeated traverse_aged traverse_aged_repeated"
}

test_nothing_is_shared_with_warm_caches_or_with_a_users_collector() {
  expect_status 0 gclab "${RUN[@]}" -c cheney,vector --cache-state warm -o out.json
  expect_equal "$(alike traverse_before) $(alike traverse_after)" "cheney vector cheney vector"
  gclab new collector mine >/dev/null
  expect_status 0 gclab "${RUN[@]}" --load mine.c -c cheney,dfs,mine -o out.json
  expect_equal "$(alike traverse_before)" "cheney=dfs mine"
}

# The odd geometry makes the counts depend on where in the arena a layout lies.
test_a_case_has_the_same_figures_alone_as_among_others() {
  local collectors=(none cheney vector dfs hot-cold lisp2 dfs-interleaved)
  local flags=(--cache "l1=3K/2,l2=12K/2,llc=36K/3" --repeat 1)
  local figures='[.cases[] | [.collector, .layout, .heap, (.phases | map_values(.model))]]'
  gclab "${RUN[@]}" "${flags[@]}" -c "$(IFS=, && echo "${collectors[*]}")" -o out.json &>/dev/null
  for collector in "${collectors[@]}"; do
    gclab "${RUN[@]}" "${flags[@]}" -c "$collector" -o "alone-$collector.json" &>/dev/null
    jq -S "${figures}[]" "alone-$collector.json"
  done >alone
  jq -S "${figures}[]" out.json | diff - alone
}

run_tests
