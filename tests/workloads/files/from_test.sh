#!/usr/bin/env bash
# Walks that start from a name, and the order of the roots.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"

run_once() { expect_status 0 gclab run --repeat 1 --force -o out.json "$@"; }

# Two arrays of the same 300 orders, in different orders. Each order has a line of its own.
write_graph() {
  jq -n '{roots: ["byId", "byDate"], objects: ([
    {id: "byId", fields: [range(300) | "o\(.)"]}, {id: "byDate", fields: [range(300) | "o\(. * 7 % 300)"]},
    {id: "lost", type: "Lost", fields: []}] + [range(300) |
    {id: "o\(.)", type: "Order", fields: [., "l\(.)"]}, {id: "l\(.)", type: "Line", bytes: 16}])}' >g.json
}

test_an_id_a_type_or_a_field_is_walked_alone_under_every_collector() {
  write_graph
  run_once -c all,concurrent:relocate=program -w g.json:from=byDate,g.json:from=Order,g.json:from=Order.1:copies=2,g.json:from=o7:traverse=breadth
  expect_json out.json '[.cases[] | select(.status == "ok")] | group_by(.workload) | map([length, (map(.operations) | unique[])])
    | map(.[1:]) == [[600], [600], [601], [2]] and (map(.[0]) | unique | length == 1 and .[0] > 22)'
}

test_the_start_of_a_walk_changes_no_layout() {
  write_graph
  run_once -c cheney,dfs,mark-sweep -w g.json,g.json:from=Line --counters none
  expect_json out.json '[.cases[].layout | [.after, .aged] | map(.fingerprint)] | .[:3] == .[3:]'
}

test_reversed_roots_change_the_collection_but_not_the_walk() {
  write_graph
  gclab layout -c dfs -w g.json:roots=reversed --json >layout.json
  expect_json layout.json '[.after[:5][].id] == ["byDate", "o0", "l0", "o7", "l7"]'
  run_once -c dfs -w g.json,g.json:roots=reversed,g.json:from=byId,g.json:from=Line --counters none
  expect_json out.json '.cases[0].checksum == .cases[1].checksum'
  # Every order but the first follows another line. A line always follows its order.
  expect_json out.json '[.cases[2, 3].source.root_order_share * 601 | round] == [301, 0]'
}

test_a_wrong_name_gets_the_nearest_right_ones() {
  write_graph
  expect_status 2 gclab run -w g.json:from=bydat
  expect_text stderr "the nearest names are byDate"
  expect_status 2 gclab run -w g.json:from=Order.0
  expect_text stderr "the nearest names are Order.1, Order"
  expect_status 2 gclab run -w g.json:from=Lost
  expect_text stderr "'Lost' is no variable, type, field or id that leads to a live object"
  expect_status 2 gclab run -w g.json:from=
  expect_text stderr "as in from=NAME"
}

test_a_name_with_a_separator_is_offered_as_it_can_be_typed() {
  echo '{"roots": ["a"], "objects": [{"id": "a", "type": "std::map<a,b>", "fields": []}]}' >g.json
  expect_status 2 gclab run -w g.json:from=std
  expect_text stderr "std%3A%3Amap<a%2Cb>"
  run_once -c cheney -w 'g.json:from=std%3A%3Amap<a%2Cb>'
}

test_a_real_collectors_name_points_to_the_page_on_runtimes() {
  expect_status 2 gclab run -c parallel
  expect_row stderr "is dfs; see docs/runtimes.md"
  expect_status 2 gclab run -c SerialGC
  expect_row stderr "is cheney; see docs/runtimes.md"
}

run_tests
