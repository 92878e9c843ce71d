#!/usr/bin/env bash
# The aged heap and the repeated traversals, as a run measures them.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../support/runs.sh"

modelled() { expect_status 0 gclab run --repeat 1 --counters model --force -o out.json "$@"; }

test_age_0_leaves_out_the_aged_phases_and_ageing_changes_no_other_count() {
  modelled -c cheney,dfs-interleaved,mark-sweep,lisp2,hot-cold:hot=profile --size 128K \
    -w hash-table:age=0,hash-table,hash-table:age=3:churn=0.5
  expect_json out.json '[.cases[0, 5].phases | keys_unsorted[3:]] == [["traverse_after", "traverse_repeated"],
    ["traverse_after", "traverse_repeated", "collect_aged", "traverse_aged", "traverse_aged_repeated"]]'
  expect_json out.json '[.cases[] | [.checksum, .layout.after, .heap.footprint_bytes, .heap.reclaimed_share,
      (.phases | del(.collect_aged, .traverse_aged, .traverse_aged_repeated) | map_values(.model))]]
    | .[:5] == .[5:10] and .[:5] == .[10:]'
}

test_every_collector_keeps_the_graph_however_much_is_replaced() {
  run_briefly -c all,cheney:threads=2,concurrent:relocate=program,generational:nursery=4K --size 48K \
    -w random-graph:churn=1:age=3:garbage=0,hash-table:churn=0.3:traverse=breadth-shuffled,tree:roots=all
  expect_json out.json '.cases | length > 70 and all(.phases.traverse_aged.time_ns.median > 0)'
}

test_a_heap_that_is_never_freed_has_room_for_all_that_is_replaced() {
  run_briefly -c none,cheney -w lists:churn=1:age=12:garbage=0 --size 2M
  expect_json out.json '.cases | all(.status == "ok")'
}

# 2,048 cells of 24 bytes fill 768 lines.
test_a_collector_that_does_not_move_loses_locality_and_a_copier_does_not() {
  modelled -c dfs,mark-sweep -w lists:count=1:garbage=0:churn=0,lists:count=1:garbage=0:churn=0.3 \
    --size 48K --cache l1=4K/4
  expect_json out.json '[.cases[].layout | .aged.fingerprint == .after.fingerprint] == [true, true, true, false]'
  expect_json out.json '[.cases[].phases.traverse_aged.model.l1d_misses]
    | all(.[:3][]; . >= 768 and . < 790) and .[3] > 2000'
}

# A collector that keeps the order of allocation leaves the last step's objects at the end.
test_the_share_is_exact_and_all_collectors_have_the_same_objects_replaced() {
  modelled -c none,compressor,threaded -w lists:count=1:garbage=0:age=1:churn=0.25 --size 24000
  expect_json out.json '.cases[0].layout.aged.map | (.cell_bytes * (.order | length) / 30000 - 1 | fabs) < 0.002'
  expect_json out.json '[.cases[1, 2].layout.aged.fingerprint] | .[0] == .[1]'
  mv out.json first.json
  modelled -c compressor -w lists:count=1:garbage=0:age=1:churn=0.25 --size 24000 --seed 2
  [[ $(jq '.cases[0].layout.aged.fingerprint' out.json) != $(jq '.cases[1].layout.aged.fingerprint' first.json) ]]
}

test_the_second_collection_of_a_scattered_heap_misses_less_unless_all_is_new() {
  modelled -c dfs -w lists:order=scattered:garbage=0:churn=0,lists:order=scattered:garbage=0:churn=1 \
    --size 256K --cache l1=4K/4
  expect_json out.json '[.cases[].phases | .collect_aged.model.l1d_misses / .collect.model.l1d_misses]
    | .[0] < 0.55 and .[1] > 0.95'
}

# gclab skips the early steps for its own copiers, and never for a user's.
test_the_last_steps_alone_give_the_counts_that_all_the_steps_do() {
  sed 's/cheney_collector/copy_collector/; s/"cheney"/"copy"/' "$ROOT/collectors/copying/cheney.c" >copy.c
  modelled --load copy.c -c cheney,copy -w random-graph:age=3,random-graph:age=4 --size 64K --cache l1=3K/2
  expect_json out.json '[.cases[] | [.layout, (.phases | map_values(.model))]] | .[0] == .[1] and .[2] == .[3]'
}

test_a_repeated_traversal_keeps_the_caches_and_so_does_a_warm_collection() {
  modelled -c cheney -w tree --size 64K
  expect_json out.json '.cases[0].phases | map_values(.model) | .traverse_after.llc_misses > 1000 and
    .collect_aged.llc_misses > 2000 and .traverse_aged_repeated.llc_misses == 0 and
    .traverse_repeated.llc_misses == 0 and .traverse_repeated.accesses == .traverse_after.accesses'
  modelled -c cheney -w tree --size 64K --cache-state warm
  expect_json out.json '.cases[0].phases.collect_aged.model.llc_misses < 200'
}

test_each_collection_has_its_own_helpers_accesses() {
  modelled -c mark-sweep:threads=2,concurrent -w tree:garbage=0:churn=0 --size 256K
  expect_json out.json '.cases | all(.phases | .collect_aged.parts.cpu_ns.median > 0 and
    (.collect_aged.model.accesses / .collect.model.accesses | . > 0.8 and . < 1.25))'
}

test_a_collector_that_frees_no_replaced_object_is_not_ranked_on_the_aged_heap() {
  expect_status 0 gclab run -c cheney,dfs,immix -w lists:garbage=0 --size 512K --counters none -o out.json
  # Four steps add 40% of the live bytes, of which immix frees next to nothing.
  expect_json out.json '[.cases[].heap.aged_kept_share] | .[0] < 0.001 and .[2] > 0.26 and .[2] <= 0.4 / 1.4'
  gclab show out.json --json >verdicts
  expect_json verdicts '.groups[0].verdicts | map({(.phase): [.unranked[].collector]}) | add
    == {collect_aged: ["immix"], traverse_aged: [], collect: [], traverse_after: []}'
}

test_every_row_of_the_tables_has_its_own_cells() {
  run_briefly -c none,cheney,first-touch,dfs -w tree --size 64K
  expect_equal "$(awk '/^tree.*(live objects|aged heap)/ { rows = 7 } rows-- > 0 && /^(none|cheney|first|dfs)/ { print NF }' stdout | xargs)" \
    "10 10 9 10 7 7 7 7"
}

test_a_collector_that_breaks_only_an_aged_heap_fails() {
  sed 's/cheney_collector/mine_collector/; s/"cheney"/"mine"/' "$ROOT/collectors/copying/cheney.c" |
    sed 's/^void copy_breadth_first(.*{$/&\n  if (shared->from > shared->cursor) store(as_object(load(roots)) + 1, 7);/' >mine.c
  run_briefly --load mine.c -c mine -w lists:age=0 --size 16K
  expect_status 1 gclab run --load mine.c -c mine -w lists --size 16K --counters none -o aged.json
  expect_json aged.json '.cases[0].reason | startswith("after a collection of the aged heap: the heap is wrong")'
}

test_the_last_level_is_probed_after_each_round_unless_the_heap_is_tiny() {
  expect_status 0 gclab run -c cheney -w lists --size 64K,1M --repeat 3 --counters none -o out.json
  expect_json out.json '.cases[0].last_level == null and (.cases[1].last_level | .probed_bytes as $most
    | [.chased_bytes.samples, .streamed_bytes.samples] | transpose
    | length == 3 and all(.[0] <= .[1] and .[1] <= $most) and $most > 4000000)'
}

run_tests
