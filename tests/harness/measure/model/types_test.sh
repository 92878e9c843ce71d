#!/usr/bin/env bash
# The model's counts by type and by field.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../../support/results.sh"

modelled() { expect_status 0 gclab run --repeat 1 --counters model --force -o out.json "$@"; }

# A list of 500 cells, each with a pair that has a text of 5 words, and garbage between them.
write_graph() {
  jq -n --arg text "${1:-text}" '{roots: ["c0"], objects: [range(500) |
    {id: "t\(.)", type: $text, bytes: 40}, {id: "g\(.)", type: "dead", fields: [1, 2, 3]},
    {id: "p\(.)", type: "pair", fields: [7, "t\(.)", 8]},
    {id: "c\(.)", type: "cell", fields: ["p\(.)", (if . < 499 then "c\(. + 1)" else null end)]}]}' >g.json
}

test_the_types_add_up_to_each_phases_totals() {
  modelled -c all,cheney:threads=2,mark-sweep:sweep=lazy -w hash-table:order=scattered,sessions --size 96K \
    --cache l1=2K/2,l2=8K/4,llc=32K/4
  jq '[.cases[].phases | del(.build, .mark_hot)[].model | select(.accesses > 0)]' out.json >models
  expect_json models 'length > 200 and all(. as $all | ("accesses", "l1d_misses", "l2_misses", "llc_misses", "dtlb_misses") as $key
    | ([.by_type[][$key]] | add) == $all[$key])'
  expect_json models 'all(([.by_type[].waiting_cycles] | add) == .estimated_cycles - .cycles_by_cause.computing)'
}

# A walk reads each word of each object once, wherever a collector has put it.
test_objects_keep_their_types_under_every_collector() {
  write_graph
  modelled -c all,cheney:threads=2,dfs-interleaved:threads=2 -w g.json:scatter=0.5:churn=0.3
  jq '[.cases[] | select(.collector != "concurrent") | .phases | .traverse_before, .traverse_after, .traverse_aged
    | .model.by_type // empty | del(.["(no object)"]) | map_values(.accesses)]' out.json >counts
  expect_json counts 'length > 60 and unique == [{cell: 1500, pair: 2000, text: 3000}]'
}

# Cheney reads each word, writes it to the copy, and leaves a forwarding word. Then it scans the copy.
test_a_collection_books_both_an_object_and_its_copy() {
  write_graph
  modelled -c cheney,vector-tuned,dfs-interleaved,mark-sweep -w g.json:age=0
  expect_json out.json '.cases[0].phases.collect.model.by_type | .text.accesses == 500 * (6 + 6 + 1 + 1) and .dead == null'
  expect_json out.json '.cases[3].phases.collect.model.by_type.dead.accesses > 0'
  # Each line of to-space is missed once, even if a prefetch comes before the copy.
  expect_json out.json '.cases[:3] | all(.phases.collect.model
    | .by_type["(no object)"].l1d_misses < .l1d_misses - .by_region.from_space.l1d_misses - 0.9 * 500 * 13 / 8)'
}

test_a_miss_is_booked_to_the_field_that_led_to_it_in_this_phase() {
  write_graph
  modelled -c cheney -w g.json:order=scattered:age=0,g.json:order=scattered:age=0:from=pair
  expect_json out.json '.cases[0].phases.traverse_before.model.by_field | map_values(keys)
    == {cell: ["cell.1"], pair: ["cell.0"], text: ["pair.1"]}'
  expect_json out.json '.cases[1].phases.traverse_after.model.by_field | map_values(keys) == {text: ["pair.1"]}'
}

test_all_of_a_large_object_is_reached_through_its_field() {
  echo '{"roots": ["a"], "objects": [{"id": "a", "type": "holder", "fields": ["b"]}, {"id": "b", "type": "buffer", "bytes": 1000000}]}' >g.json
  modelled -c cheney -w g.json:age=0
  expect_json out.json '.cases[0].phases.traverse_before.model | .by_field.buffer["holder.0"].l1d_misses == .by_type.buffer.l1d_misses'
}

test_every_built_in_workload_has_types_and_an_untyped_file_has_none() {
  modelled -c cheney -w all,"$ROOT/docs/examples/tian-1-full-tree.json" --size 32K
  expect_json out.json '.cases[:-1] | all(.phases | (.traverse_after // .mutate).model.by_type | length > 1 and .["(untyped)"] == null)'
  expect_json out.json '[.cases[-1].phases[].model | .by_type, .by_field] | unique == [null]'
}

test_many_types_are_cut_to_the_leading_ones() {
  jq -n '{roots: [range(100) | tostring], objects: [range(100) | {id: tostring, type: "t\(.)", bytes: (64 * .)}]}' >g.json
  modelled -c cheney -w g.json:age=0
  expect_json out.json '.cases[0].phases.traverse_before.model | .accesses == ([.by_type[].accesses] | add)
    and (.by_type | length < 27 and .["(other types)"].accesses > 0 and (del(.["(other types)"]) | map(.waiting_cycles) | first > last))'
}

test_a_types_name_stays_text() {
  write_graph $'<b>"a_1"\\$x `touch hacked`\e[1m'
  modelled -c cheney,dfs -w g.json:order=scattered --report
  expect_text stdout '<b>"a_1"'
  expect_no_text stdout $'\e'
  expect_text out.html '&#60;b&#62;'
  expect_no_text out.html '<b>"a_1'
  expect_text out-plots/types-*.svg '&lt;b'
  gclab export out.json --format csv >out.csv
  expect_no_text out.csv $'\e'
  [[ ! -e hacked ]] || fail "a type's name was run"
}

test_a_loaded_program_names_its_own_types() {
  XDG_CACHE_HOME=$PWD/cache modelled --load "$ROOT/tests/fixtures/api-2/typed.c" -c cheney,threaded -w chain --size 64K
  expect_json out.json '.cases | all(.phases.mutate.model | (.by_type | keys) == ["(no object)", "(untyped)", "link"]
    and (.by_field.link | keys) == ["link.next"])'
}

run_tests
