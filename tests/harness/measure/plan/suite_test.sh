#!/usr/bin/env bash
# Suite files, good and bad.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../../support/runs.sh"

GRAPH='{"objects": [{"id": "a", "fields": ["b", 7]}, {"id": "b", "fields": [1, 2]}], "roots": ["a"]}'

write_suite() {
  cat >suite.json <<'END'
{"format": "gclab-suite", "version": 1, "name": "mine", "label": "café",
 "collectors": ["cheney", "dfs"], "sizes": ["4K", 8192], "heap_factors": [4.5],
 "workloads": ["lists", {"workload": "sum", "size": "16K", "collectors": "immix", "heap": "1M"}],
 "repeat": 2, "seed": 5, "counters": "model", "cache": "skylake", "cache_state": "warm",
 "huge_pages": false, "curves": false, "timeout": 300}
END
}

# refuses_suite TEXT JSON
refuses_suite() {
  echo "$2" >bad.json
  refuses "$1" run bad.json
  expect_text stderr "gclab: bad.json"
}

test_every_built_in_suite_loads_by_name_and_as_a_file() {
  for file in "$ROOT"/harness/suites/*.json; do
    planned "$(basename "$file" .json)" >by-name
    expect_text by-name " on "
    planned "$file" | cmp - by-name
  done
  expect_equal "$(planned)" "$(planned quick)"
  [[ ! -e results ]]
}

test_a_suite_sets_everything_and_a_workload_may_set_its_own() {
  write_suite
  expect_status 0 gclab run suite.json -o out.json
  expect_json out.json '[.cases[] | [.collector, .workload, .size, .heap_setting]] ==
    [["cheney", "lists", 4096, null], ["dfs", "lists", 4096, null], ["cheney", "lists", 8192, null],
     ["dfs", "lists", 8192, null], ["immix", "sum", 16384, "1M"]]'
  expect_json out.json '.context | [.suite, .label, .seed, .cache_model.name] ==
    ["mine", "café", 5, "skylake"] and .settings ==
    {repeat: 2, counters: "model", events: [], cache_state: "warm", huge_pages: false, curves: false}'
}

test_a_whole_number_may_have_a_point() {
  echo '{"version": 1.0, "collectors": "dfs", "workloads": ["lists"], "sizes": [4096.0]}' >suite.json
  expect_equal "$(planned suite.json)" "dfs on lists, 4 KiB"
}

test_flags_override_the_suite_and_its_workloads() {
  write_suite
  expect_equal "$(planned suite.json -c none --size 1M --heap-factor 2)" \
    $'none on lists, 1 MiB\nnone on sum, 1 MiB, heap 2x'
  expect_equal "$(planned suite.json -w splay -c dfs --size 1M)" "dfs on splay, 1 MiB, heap 4.5x"
}

test_what_a_suite_leaves_out_comes_from_the_suite_defaults() {
  echo '{}' >empty.json
  planned defaults >expected
  planned empty.json | cmp - expected
}

# A script that was written for 1.0.0 and names only workloads, or only collectors, relies on these.
test_the_defaults_have_every_collector_and_workload_that_the_first_release_ran() {
  expect_equal "$(planned -w lists | sed 's/ on lists, 1 MiB//' | xargs)" \
    "none cheney dfs hot-cold vector dfs-interleaved"
  planned -c dfs >cases
  for workload in tree:order=scattered scattered-list hash-table fib-tree lists:order=scattered; do
    expect_text cases "dfs on $workload, 1 MiB"
  done
}

test_encodings_and_line_ends_change_nothing() {
  write_suite
  mkdir "mes données"
  printf '\xef\xbb\xbf' | cat - suite.json >"mes données/bom.json"
  iconv -f UTF-8 -t UTF-16 suite.json >"mes données/utf-16.json"
  sed 's/$/\r/' suite.json >"mes données/crlf.json"
  for file in "mes données"/*; do
    expect_equal "$(planned "$file")" "$(planned suite.json)"
    run_briefly "$file" -w lists
    expect_json out.json '.context.label == "café"'
  done
}

test_a_graphs_path_is_relative_to_the_suite() {
  mkdir -p "mes données/graphs" graphs
  echo "$GRAPH" >"mes données/graphs/a, é.json"
  echo "not this one" >"graphs/a, é.json"
  echo '{"collectors": "dfs", "workloads": "graphs/a, é.json:copies=3"}' >"mes données/suite.json"
  run_briefly "mes données/suite.json"
  expect_json out.json '[.cases[] | .heap.live_objects, .size] == [6, 144]'
  run_briefly -c dfs -w "mes données/graphs/a, é.json"
  expect_json out.json '[.cases[].heap.live_objects] == [2]'
}

test_files_that_a_result_could_not_tell_apart_are_refused() {
  echo "$GRAPH" | tee a_b.json >a-b.json
  refuses "cannot tell 'a-b.json' from 'a_b.json'" run -w a_b.json,a-b.json
}

test_bad_syntax_gets_its_line_and_cause() {
  refuses_suite "comma" $'{\n"repeat": 2,\n}'
  grep -qE 'bad.json(:|, line |: line )[23]' stderr
  refuses_suite "seed" $'{"seed": 1,\n"seed": 2}'
  grep -qE 'bad.json(:|, line |: line )2' stderr
  refuses "missing.json: cannot open it" run missing.json
}

test_a_bad_key_or_value_gets_its_place_and_cause() {
  refuses_suite "unknown key 'colectors'; did you mean 'collectors'?" '{"colectors": []}'
  refuses_suite "workloads[1]: unknown key 'repeat'" '{"workloads": ["tree", {"workload": "lists", "repeat": 2}]}'
  refuses_suite "repeat: expected a number" '{"repeat": "many"}'
  refuses_suite "curves: expected true or false" '{"curves": 1}'
  refuses_suite "collectors[1]: expected text" '{"collectors": ["dfs", 3]}'
  refuses_suite "workloads[0]: expected a workload" '{"workloads": [{"size": "1M"}]}'
  refuses_suite "workloads[0]: sizes: '1Q' is not a size" '{"workloads": [{"workload": "lists", "sizes": "1Q"}]}'
  refuses_suite "collectors: unknown collector 'dsf'" '{"collectors": "dsf"}'
  refuses_suite "workloads[0]: gone.json: cannot open" '{"workloads": "gone.json"}'
  refuses_suite "papers: unknown paper" '{"papers": "mine"}'
  refuses_suite "not both" '{"size": "1M", "sizes": ["2M"]}'
  for key in collectors workloads sizes; do
    refuses_suite "$key: the list is empty" "{\"$key\": []}"
  done
}

test_other_formats_and_versions_are_refused() {
  refuses_suite "version: 2 is newer" '{"version": 2, "new_key": 1}'
  refuses_suite "not a suite file" '{"format": "gclab-result"}'
  refuses_suite "a suite is a JSON object" '["dfs"]'
}

test_a_run_of_too_many_cases_is_refused_at_once() {
  jq -n '{format: "gclab-suite", version: 1, sizes: [range(4096; 5096)],
    collectors: [range(1; 1001) | "vector:length=\(.)"], workloads: [range(1; 1001) | "lists:count=\(.)"]}' >huge.json
  refuses "more than 50000 cases" run huge.json
  jq '.workloads |= .[:1] | .collectors |= .[:50]' huge.json >largest.json
  expect_equal "$(planned largest.json | wc -l)" 50000
}

run_tests
