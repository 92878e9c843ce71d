#!/usr/bin/env bash
# The orders of Tian's four examples are worked out from the report's text. Every variable is a
# root, and the stack is scanned from its top, so the newest comes first. Cheney copies the roots in
# that order; depth first finishes one root before it takes the next.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

# expect_order EXAMPLE COLLECTOR before|after ID...
expect_order() {
  gclab layout -c "$2" -w "$ROOT"/docs/examples/tian-"$1"-*.json --json >layout.json
  expect_equal "$(jq -r "[.$3[].id] | join(\" \")" layout.json)" "${*:4}"
}

test_full_tree_goes_by_layers_under_cheney_and_by_subtrees_under_dfs() {
  expect_order 1 cheney before n1 n2 n4 n5 n8 n9 n11 n12 n3 n6 n10 n13 n7 n14 n15 y
  expect_order 1 cheney after n15 n14 n7 n13 n10 n6 n3 n12 n11 n9 n8 n5 n4 n2 n1
  expect_order 1 dfs after n15 n7 n6 n4 n5 n3 n1 n2 n14 n10 n8 n9 n13 n11 n12
  expect_order 1 dfs:order=last-first after n15 n14 n13 n12 n11 n10 n9 n8 n7 n3 n2 n1 n6 n5 n4
  expect_order 1 hot-cold after n15 n7 n6 n4 n5 n3 n1 n2 n14 n10 n8 n9 n13 n11 n12
}

test_inserted_node_joins_its_parent_only_under_dfs() {
  expect_order 2 cheney after n15 n14 n7 n13 n10 n6 n3 n12 n11 n9 n8 n5 n4 n2 n1 v1 n16
  expect_order 2 dfs after n15 n7 n6 n4 n5 n3 n1 n2 n14 n10 n8 n9 n13 n11 n12 n16 v1
  expect_order 2 dfs:order=last-first after \
    n15 n14 n13 n12 n16 n11 n10 n9 n8 n7 n3 n2 n1 n6 n5 n4 v1
  expect_order 2 hot-cold after n15 n7 n6 n4 n5 n3 n1 n2 n14 n10 n8 n9 n13 n11 n12 n16 v1
}

test_scattered_list_is_gathered_only_by_dfs() {
  expect_order 3 cheney after b5 s1 b4 v1 b3 c1 b2 b1
  expect_order 3 dfs after b5 b4 b3 b2 b1 s1 v1 c1
  expect_order 3 dfs:order=last-first after b5 b4 b3 b2 b1 s1 v1 c1
  expect_order 3 hot-cold after b5 b4 b3 b2 b1 s1 v1 c1
}

test_hot_chain_stays_by_its_table_under_hot_cold() {
  expect_order 4 cheney after h1 n10 n9 n8 n7 n6 n5 n4 n3 n2 n1
  expect_order 4 dfs after h1 n3 n2 n1 n5 n4 n6 n8 n7 n10 n9
  expect_order 4 dfs:order=last-first after h1 n10 n9 n8 n7 n6 n5 n4 n3 n2 n1
  expect_order 4 hot-cold after h1 n3 n2 n1 n5 n4 n6 n8 n7 n10 n9
  expect_order 4 hot-cold:order=last-first after h1 n3 n2 n1 n10 n9 n8 n7 n6 n5 n4
}

write_small_graph() {
  echo '{"objects": [{"id": "g", "fields": [1]}, {"id": "s", "bytes": 23},
    {"id": "a", "fields": ["s", 7], "hot": true}], "roots": ["a"]}' >small.json
}

test_json_gives_offsets_and_sizes_and_only_survivors_after() {
  write_small_graph
  gclab layout -c cheney -w small.json --json >layout.json
  expect_json layout.json '. == {
    before: [{id: "g", offset: 0, bytes: 16}, {id: "s", offset: 16, bytes: 32},
             {id: "a", offset: 48, bytes: 24}],
    after: [{id: "a", offset: 0, bytes: 24}, {id: "s", offset: 24, bytes: 32}]}'
  gclab layout -c none -w small.json --json >layout.json
  expect_json layout.json '.after == .before[1:]'
}

test_the_drawing_breaks_an_object_at_the_end_of_a_line() {
  write_small_graph
  gclab layout -c cheney -w small.json >drawing
  expect_text drawing \
    ' 0 |(g.................)[s-------------------------------------][a*=================|'
  expect_text drawing '64 |=========]          '
}

test_a_large_object_takes_few_rows() {
  echo '{"objects": [{"id": "big", "bytes": 64000}], "roots": ["big"]}' >big.json
  gclab layout -c dfs -w big.json >drawing
  expect_text drawing ': 999 lines of the same object'
}

test_ids_stay_text() {
  local id='\u001b[2J\n%s\"日本語のとても長い名前'
  echo "{\"objects\": [{\"id\": \"$id\", \"fields\": [1, 2]}], \"roots\": [\"$id\"]}" >odd.json
  gclab layout -c dfs -w odd.json >drawing
  expect_no_text drawing $'\033'
  expect_text drawing '|[\x1b[2J\n%s"日本語のとても~-]     '
  gclab layout -c dfs -w odd.json --json >layout.json
  expect_json layout.json ".after[0].id == \"$id\""
}

test_generated_objects_are_named_by_number_and_the_seed_shuffles_them() {
  gclab layout -c dfs -w lists:order=scattered:garbage=0 --size 48K --json >first.json
  expect_json first.json '[.after[].id] | sort == ([range(length) | tostring] | sort)'
  expect_json first.json '[.after[].bytes] | add | . > 44000 and . < 54000'
  gclab layout -c dfs -w lists:order=scattered:garbage=0 --size 48K --json --seed 2 >second.json
  expect_json first.json ".before != $(jq -c '.before[:50]' second.json) + .before[50:]"
}

test_a_large_heap_gets_a_map_in_which_dfs_follows_the_traversal() {
  gclab layout -c dfs -w lists --size 1M >drawing
  sed -n '/^After/,$s/^ *[0-9]* |\(.*\)|$/\1/p' drawing | tr -d ' \n' | fold -w1 | uniq >steps
  expect_equal "$(tr -d '\n' <steps)" 0123456789abcdefghijklmnopqrstuvwxyz
}

test_bad_input_is_refused_with_its_cause() {
  expect_status 2 gclab layout -c chenny -w tree
  expect_text stderr "did you mean 'cheney'"
  expect_status 2 gclab layout -c dfs
  expect_text stderr '-w'
  expect_status 2 gclab layout -c dfs -w tree --size lots
  expect_text stderr '--size'
}

run_tests
