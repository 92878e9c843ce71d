#!/usr/bin/env bash
# Real dumps from Chromium, Node and the JDK. shape.js and Shape.java build the same shape, and each of its
# parts holds a tag, an array of a size that nothing else in the heap has:
#   a full binary tree of 6 levels   1231 words for a branch, 1237 for a leaf
#   a ring of 100 links              1249 words each, and one of 1259 that they share
#   Java only: a soft referent       1277 words
#              three ClassValues     1283 words each
#              a weak referent       1289 words
#              two fields and a static  1301, 1302 and 1303 words, as they are declared
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"
HERE=$ROOT/tests/integration/dumps

preorder() {
  if (($1 == 1)); then printf L; else printf 'B%s%s' "$(preorder $(($1 - 1)))" "$(preorder $(($1 - 1)))"; fi
}

# count_tags before|after WORDS
count_tags() { jq "[.$1[] | select(.bytes == 8 * $2)] | length" layout.json; }

# Depth-first copying leaves the tree's tags in preorder, which gives away its whole shape.
expect_shape() {
  gclab layout -c dfs -w "$1" --json >layout.json 2>stderr
  expect_equal "$(jq -j '.after[] | {"1231": "B", "1237": "L"}[.bytes / 8 | tostring] // empty' \
    layout.json)" "$(preorder 6)"
  expect_equal "$(count_tags after 1249)" 100
  expect_equal "$(count_tags after 1259)" 1
}

# take_java_dump FILE JVM_OPTION [JCMD_OPTION...]
take_java_dump() {
  javac -d classes "$HERE/Shape.java"
  coproc JVM { exec java -Xmx256m "$2" -cp classes Shape; }
  local process=$JVM_PID
  read -r <&"${JVM[0]}"
  jcmd "$process" GC.heap_dump "${@:3}" "$PWD/$1" >jcmd.log
  echo >&"${JVM[1]}"
  wait "$process"
}

run_once() { gclab run --repeat 1 --counters none --force -o result.json "$@" >stdout 2>stderr; }

# expect_every_collector_verifies FILE [FEWEST_OBJECTS]
expect_every_collector_verifies() {
  run_once -c all -w "$1"
  expect_equal "$(jq '.cases | length' result.json)" "$(gclab list collectors --json | jq length)"
  expect_equal "$(jq -c '[.cases[] | select(.status != "ok") | {collector, reason}]' result.json)" '[]'
  expect_json result.json "[.cases[].heap.live_objects] | unique | length == 1 and .[0] > ${2:-100000}"
  expect_equal "$(jq -r '.cases[0].source.sha256' result.json)" "$(sha256sum <"$1" | cut -c1-64)"
}

test_a_node_snapshot_has_the_programs_shape() {
  node "$HERE/shape.js" app.heapsnapshot
  expect_shape app.heapsnapshot
}

test_a_packed_node_snapshot_has_the_counts_that_javascript_finds() {
  node "$HERE/shape.js" app.heapsnapshot
  gzip <app.heapsnapshot >unnamed.bin
  run_once -c cheney -w unnamed.bin:orphans=garbage
  expect_equal "$(jq -r '.cases[0] | "\(.source.objects) \(.source.edges) \(.heap.live_objects)"' \
    result.json)" "$(node "$HERE/count.js" app.heapsnapshot)"
}

test_a_java_dump_has_the_programs_shape_under_each_jvm_collector() {
  for collector in Serial G1 Z; do
    take_java_dump "$collector.hprof" "-XX:+Use${collector}GC"
    expect_shape "$collector.hprof"
    expect_equal "$(count_tags after 1277) $(count_tags after 1283) $(count_tags after 1289)" "1 3 0"
  done
  expect_shape G1.hprof:soft=weak
  expect_equal "$(count_tags before 1277) $(count_tags after 1277)" "1 0"
}

test_statics_are_met_last_first_and_fields_as_they_are_declared() {
  take_java_dump shape.hprof -XX:+UseSerialGC
  gclab layout -c dfs -w shape.hprof --json >layout.json 2>stderr
  expect_json layout.json '[.after[].bytes / 8 | select(. > 1300 and . < 1304)] == [1303, 1301, 1302]'
}

test_the_fillers_of_the_serial_collector_are_named_and_left_dead() {
  java -Xms512m -XX:+UseSerialGC "$HERE/Gaps.java" gaps.hprof
  run_once -c cheney -w gaps.hprof
  expect_text stderr "the fillers that the JVM leaves in gaps"
  expect_no_text stderr orphans=root
}

test_a_packed_java_dump_with_its_garbage_has_the_programs_shape() {
  take_java_dump app.hprof.gz -XX:+UseParallelGC -all -gz=1
  expect_shape app.hprof.gz
  run_once -c cheney -w app.hprof.gz
  expect_json result.json '.cases[0].source | .format == "hprof" and .unreachable_share > 0.1'
  expect_text stderr "jcmd -all"
  expect_text stderr "orphans=root"
  run_once -c cheney -w app.hprof.gz:orphans=root
  expect_json result.json '.cases[0] | .heap.live_objects == .source.objects'
}

# The compiler keeps its caches behind soft references.
test_a_java_heap_that_was_just_collected_is_nearly_all_live() {
  javac -d classes "$HERE/Compiler.java"
  java -cp classes Compiler "$HERE/Shape.java" app.hprof
  run_once -c cheney -w app.hprof
  expect_no_text stderr warning
  run_once -c cheney -w app.hprof:soft=weak
  expect_text stderr "Soft references hold most of them"
}

# heap_of FILE: what gclab makes of it, as JSON.
heap_of() {
  run_once -c cheney -w "$1"
  jq '.cases[0] | .heap + .source.dropped' result.json
}

# expect_growth SMALLER LARGER JQ_CONDITION: holds the condition against the difference of the heaps.
# The engine's own objects differ by some hundreds between snapshots, so a count must allow for that.
expect_growth() {
  jq -n --argjson smaller "$(heap_of "$1")" --argjson larger "$(heap_of "$2")" \
    '$larger | with_entries(.value -= ($smaller[.key] // 0))' >growth.json
  jq -e "$3" growth.json >/dev/null || fail "$2 does not satisfy $3: $(cat growth.json)"
}

points() { echo "globalThis.points = Array.from({length: $1}, (_, i) => ({x: i + 5, y: i + 500000}))"; }

test_points_of_small_integers_are_one_object_each_in_chromium_and_in_node() {
  for count in 20000 120000; do
    node "$HERE/chromium.js" "$(points $count)" "chromium-$count"
    node -e "$(points $count); require('v8').writeHeapSnapshot('node-$count', {exposeNumericValues: true})"
  done
  for engine in chromium node; do
    expect_growth $engine-20000 $engine-120000 \
      '(.live_objects - 100000 | fabs) < 1000 and .value_nodes > 390000'
  done
}

# An element is one of Blink's collected objects, of about 100 bytes; a buffer's bytes are malloc's.
test_chromium_keeps_elements_on_the_heap_and_buffers_off_it() {
  for count in 1000 11000; do
    node "$HERE/chromium.js" "globalThis.buffer = new ArrayBuffer($count * 1000);
      for (let i = 0; i < $count; i++) document.head.append(document.createElement('div'))" $count.bin
  done
  expect_growth 1000.bin 11000.bin \
    '(.off_heap_bytes - 1e7 | fabs) < 1e4 and .live_objects > 1e4 - 1000 and .live_bytes > 80 * 1e4'
  expect_every_collector_verifies 11000.bin 30000
}

test_every_collector_verifies_on_a_node_snapshot() {
  "$ROOT/scripts/dumps/take-dump" 15 shop.heapsnapshot
  expect_every_collector_verifies shop.heapsnapshot
}

test_every_collector_verifies_on_a_java_dump() {
  "$ROOT/scripts/dumps/take-dump" 15 shop.hprof
  expect_every_collector_verifies shop.hprof
}

test_a_cut_off_dump_is_bad_input() {
  node "$HERE/shape.js" whole.heapsnapshot
  take_java_dump whole.hprof -XX:+UseG1GC
  for whole in whole.heapsnapshot whole.hprof; do
    head -c 2000000 "$whole" >part.bin
    expect_status 2 gclab run -c cheney -w part.bin -o result.json
    expect_text stderr "part.bin: offset "
    expect_text stderr "cut off"
  done
}

run_tests
