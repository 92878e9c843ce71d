#!/usr/bin/env bash
# Types, names and orders in real dumps from Node and the JDK.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../support/results.sh"
HERE=$ROOT/tests/integration/dumps

run_once() { expect_status 0 gclab run --repeat 1 --force -o result.json "$@"; }

# expect_first_type TYPE FIELD
expect_first_type() {
  gclab show result.json --json >verdicts.json
  expect_equal "$(jq -r '.groups[0].first_type | "\(.type) \(.field)"' verdicts.json)" "$1 $2"
  expect_row stdout "waits most for $1 ("
}

test_a_scattered_type_among_ordered_ones_is_named_first_in_java() {
  javac -d classes "$HERE/Planted.java"
  java -XX:+UseSerialGC -Xmn200m -cp classes Planted app.hprof
  run_once -c cheney -w app.hprof:age=0,app.hprof:age=0:from=Planted.cells,app.hprof:age=0:from=java.lang.Record
  expect_first_type 'Planted$Stray' 'Planted$Cell.stray'
  expect_json result.json '.cases[1].operations == 400000 and .cases[2].source.starts >= 400000 and (.cases[0].source.holders | keys_unsorted[0]) == "Planted.cells"'
  expect_no_text result.json hunter
}

test_a_scattered_type_among_ordered_ones_is_named_first_in_node() {
  node --expose-gc "$HERE/planted.js" app.heapsnapshot
  for name in cells secrets globalThis.cells.next.stray Stray secrets.callbacks; do walks+=(-w "app.heapsnapshot:age=0:from=$name"); done
  run_once -c cheney "${walks[@]}"
  expect_first_type Stray Cell.stray
  expect_json result.json '[.cases[0, 2, 3, 4].operations] | [., [400000, 1, 102000, 3 * 2000]] | transpose | all(.[0] - .[1] | . >= 0 and . < 50)'
  expect_no_text result.json hunter
}

# marks FILE COLLECTOR before|after: the items, in the order in which they lie.
marks() {
  gclab layout -c "$2" -w "$1" --json 2>/dev/null | jq -c "[.$3[] | select(.type == \"float[]\").bytes]"
}

# agreement OPTIONS COLLECTOR: in percent, how many of the real neighbours are neighbours after it.
agreement() {
  jq -n --argjson real "$(marks after.hprof none before)" --argjson ours "$(marks "before.hprof$1" "$2" after)" '
    def pairs: [range(1; length) as $i | .[$i - 1:$i + 1]];
    ($real | pairs) | (length - (. - ($ours | pairs) | length)) * 100 / length | floor'
}

# expect_order COLLECTOR young|full JVM_OPTION...
expect_order() {
  local collector share
  rm -f before.hprof after.hprof
  java -Xms256m -Xmx256m -Xmn100m -XX:ParallelGCThreads=1 "${@:3}" -cp classes Orders "$2" before.hprof after.hprof
  for collector in $(printf '%s\n' cheney dfs compressor "$1" | sort -u); do
    share=$(agreement "" "$collector")
    if [[ $collector == "$1" ]]; then ((share >= 90)); else ((share < 60)); fi ||
      fail "$collector has $share% of the neighbours of a $2 collection under ${*:3}"
  done
}

test_hotspots_collectors_leave_the_orders_that_the_manual_gives() {
  javac -d classes "$HERE/Orders.java"
  expect_order cheney young -XX:+UseSerialGC
  expect_order dfs young -XX:+UseG1GC
  expect_order dfs:order=pieces young -XX:+UseG1GC -Darray=true
  expect_order dfs young -XX:+UseParallelGC
  (($(agreement :roots=reversed dfs) < 10)) || fail "the order of the roots makes no difference"
  for collector in Serial Parallel G1 Z Shenandoah; do
    expect_order compressor full "-XX:+Use${collector}GC" -XX:+IgnoreUnrecognizedVMOptions -XX:-ScavengeBeforeFullGC
  done
}

# A dump's ids give away the objects' format. A Tidy has 48 bytes of fields, a Stray 8, and a Cell 4 references.
test_the_original_size_follows_the_jvms_format() {
  javac -d classes "$HERE/Planted.java"
  java -XX:+UseG1GC -cp classes Planted small.hprof
  java -XX:+UseG1GC -XX:-UseCompressedOops -cp classes Planted large.hprof
  run_once -c cheney -w small.hprof:age=0,large.hprof:age=0 --counters none
  expect_json result.json '[.cases[].source.original_bytes] | [.[0] - 1e5 * (2 * 64 + 24 + 32), .[1] - 1e5 * (2 * 64 + 24 + 48)]
    | all(. > 0 and . < 3e6)'
}

run_tests
