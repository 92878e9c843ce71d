#!/bin/bash
# What is decided about real runs, wherever that does not depend on the clock.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

# judge RUN_ARGUMENT...: leaves the verdicts in the file verdicts.
judge() {
  expect_status 0 gclab run "$@" --repeat 1 --counters none --cache-state warm --force -o r.json
  gclab show r.json --json >verdicts
}

# The collectors that are not ranked in each group's first verdict, with their reasons.
unranked() { jq -r '[.groups[].verdicts[0].unranked[] | "\(.collector):\(.reason)"] | join(" ")' verdicts; }

test_a_built_in_collector_under_another_name_is_judged_alike() {
  local file name reason
  for file in baselines/none:no-collector counting/refcount:never-traces; do
    reason=${file#*:} file=${file%:*} name=${file#*/}
    sed "s/${name}_collector/mine_collector/; s/{\"$name\"/{\"mine\"/; 1i #include <gclab/collector.h>" \
      "$ROOT/collectors/$file.c" >mine.c
    XDG_CACHE_HOME=$PWD judge --load mine.c -c "cheney,$name,mine" -w tree:garbage=0 --size 16K
    expect_equal "$(unranked)" "$name:$reason mine:$reason"
  done
}

test_no_collector_drops_out_as_garbage_grows_to_a_tenth() {
  local lists=lists:order=scattered:count=127:age=0:garbage
  judge -c cheney,dfs-interleaved,immix -w "$lists=0,$lists=0.02,$lists=0.05,$lists=0.1" --size 1M
  expect_equal "$(unranked)" ""
  judge -c cheney,dfs-interleaved,immix -w "$lists=0.25" --size 1M
  expect_equal "$(unranked)" immix:keeps-garbage
}

test_the_heap_that_is_advised_makes_each_collector_collect() {
  local workload
  for workload in bubble-sort sum; do
    judge -c cheney,mark-sweep,immix -w $workload --size 16K
    expect_equal "$(unranked)" "cheney:no-collection mark-sweep:no-collection immix:no-collection"
    judge -c cheney,mark-sweep,immix -w $workload --size 16K --heap "$(grep -oP -- '--heap \K\S+' stdout)"
    expect_json r.json 'all(.cases[]; .program.collections > 0)'
  done
}

test_the_collectors_that_copy_in_one_order_have_one_layout() {
  judge -c cheney,cheney-prefetch -w lists --size 64K
  expect_json verdicts '.groups[0].verdicts[1] | .standing == "alone" and .leaders == ["cheney", "cheney-prefetch"]'
  judge -c cheney,malloc,boehm -w lists --size 64K
  expect_json r.json '[.cases[].layout.after | has("fingerprint")] == [true, false, false]'
}

run_tests
