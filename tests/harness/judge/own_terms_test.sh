#!/bin/bash
# What is decided, and said, about a made-up dump's types, roots and flags.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

# The traversal before the collection takes 80000 ns, and waits for 160000 cycles.
helpers='def dump($collector; $flag; $roots; $ns):
    graph($collector; "a.hprof:roots=\($roots)"; 4000; $ns) | with_floors(1000; 20000) | with_estimates
    | .workload_options += {from: "A.b", roots: $roots} | .layout.as_given = true
    | if $flag then .runtime_flag = $flag else . end
    | .source = {format: "hprof", sha256: "abc", bytes: 1400, original_bytes: 1000, root_order_share: 0.3,
                 holders: {"A.b": 0.7, "A$B.c": 0.6}}
    | .phases.traverse_before.model += {
        by_type: {"(no object)": {accesses: 9, waiting_cycles: 90000}, Order: {accesses: 5, waiting_cycles: 40000, llc_misses: 50},
                  Line: {accesses: 5, waiting_cycles: 30000}},
        by_field: {Order: {"Node.value": {waiting_cycles: 39000}}, Line: {"Order.line": {waiting_cycles: 100}}}};
  def pair($roots; $cheney; $dfs): dump("cheney"; "-S"; $roots; $cheney), dump("dfs"; "-P"; $roots; $dfs);'

judge() {
  make_result r.json "$helpers $1 | result"
  gclab show r.json --json | jq .groups >verdicts
  expect_status 0 gclab show r.json --summary
}

test_a_dumps_summary_names_the_loss_the_type_the_flag_and_the_structures() {
  judge '[pair("forward"; 8000; 2000)]'
  expect_json verdicts '.[0] | .over_walk_floor == 4 and .with_flags == null
    and .first_type == {collector: "cheney", phase: "traverse_before", type: "Order", field: "Node.value", share: 0.25}'
  expect_row stdout "dfs (-P) leaves the best layout: the traversal is 4.0 times as fast as after cheney (-S)"
  expect_row stdout "As dumped, the traversal takes 4.0 times as long as with the objects in its own order (the walk floor). \
In the model, it waits most for Order (25%), reached through Node.value. gclab's copy of the heap is 1.4 times the original's size."
  expect_row stdout "largest shares of the heap: A.b (70%), 'A\$B.c' (60%)."
  expect_row stdout "may hang on the order of the roots, which places 30% of these objects; try roots=reversed."
}

test_only_a_heap_that_was_built_as_given_tells_the_loss() {
  judge '[pair("forward"; 8000; 2000) | .layout.as_given = false]'
  expect_json verdicts '.[0].over_walk_floor == null'
  judge '[pair("forward"; 8000; 2000) | .source.starts = 500]'
  expect_json verdicts '.[0].over_walk_floor == null'
  expect_row stdout "from 500 objects in random order)"
  judge '[pair("forward"; 8000; 2000) | (.. | .samples? // empty) |= .[:4]]'
  expect_no_text stdout "As dumped"
  judge '[pair("forward"; 8000; 2000) | .source.format = "v8"]'
  expect_row stdout "In the snapshot's order, which is not that of V8's memory, the traversal takes 4.0"
}

test_a_winner_without_a_flag_is_followed_by_the_best_flag() {
  judge '[pair("forward"; 8000; 4000), dump("dfs-interleaved"; null; "forward"; 1000)]'
  expect_json verdicts '.[0] | .verdicts[1].leaders == ["dfs-interleaved"] and .with_flags.leaders == ["dfs"]'
  expect_row stdout "Of HotSpot's orders, dfs (-P) leaves the best layout: the traversal is 2.0 times as fast as after cheney (-S)."
}

test_both_orders_of_the_roots_settle_whether_the_verdict_hangs_on_them() {
  judge '[pair("forward"; 8000; 2000), pair("reversed"; 2000; 4000)]'
  expect_row stdout "The verdict hangs on the order of the roots. After dfs, the traversal is 4.0 times as fast as after cheney \
with roots=forward, but 0.50 times with roots=reversed."
  expect_equal "$(count_rows stdout "The option from") $(count_rows stdout "may hang")" "1 0"
  judge '[pair("forward"; 8000; 2000), pair("reversed"; 8200; 2000)]'
  expect_no_text stdout "order of the roots"
  judge '[pair("forward"; 8000; 2000) | .source.root_order_share = 0.04]'
  expect_no_text stdout "may hang"
}

run_tests
