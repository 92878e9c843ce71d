#!/usr/bin/env bash
# Files as the usual tools pack them, and what `run` says about a dump.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

# chain FILE COUNT: a graph of that many objects, which is larger than any buffer.
chain() {
  jq -n --argjson count "$2" '{roots: ["0"],
    objects: [range($count) | {id: tostring, fields: [(. + 1) % $count | tostring]}]}' >"$1"
}

expect_read() {
  run_briefly -c cheney -w "$1"
  expect_json out.json ".cases[0] | .heap.live_objects == 3000 and .source.member == $2 and
    .source.sha256 == \"$(sha256sum <"$1" | cut -c1-64)\""
}

test_every_packing_and_nesting_is_read_whatever_the_file_is_called() {
  chain graph.json 3000
  for tool in gzip bzip2 xz zstd "pzstd -q"; do
    $tool -c graph.json >packed.bin
    expect_read packed.bin null
    tar -cf - graph.json | $tool -c >packed.bin
    expect_read packed.bin '"graph.json"'
  done
  for format in gnu posix ustar; do
    tar --format=$format -cf packed.bin graph.json
    expect_read packed.bin '"graph.json"'
  done
  for flag in -0 -9 -fz; do
    zip -q $flag "packed$flag.zip" graph.json
    expect_read "packed$flag.zip" '"graph.json"'
  done
  gzip graph.json
  zip -q - graph.json.gz | cat >packed.bin
  expect_read packed.bin '"graph.json.gz"'
}

test_a_stream_in_several_pieces_is_read_to_its_end() {
  chain graph.json 3000
  for tool in bzip2 xz zstd; do
    { head -c 1000 graph.json | $tool && tail -c +1001 graph.json | $tool; } >packed.bin
    expect_read packed.bin null
  done
}

test_the_one_heap_in_an_archive_is_found_among_other_files() {
  mkdir -p dump __MACOSX
  chain dump/graph.json 3000
  echo "# Notes" >dump/README.md
  echo '{"taken": "today"}' >dump/about.json
  printf '\0\5\26\7' >__MACOSX/._graph.json
  zip -q some.zip dump dump/README.md dump/about.json dump/graph.json __MACOSX/._graph.json
  expect_read some.zip '"dump/graph.json"'
  expect_text stderr 'Read "dump/graph.json" in "some.zip"'
  chain dump/other.json 5
  tar -cf two.tar dump/graph.json dump/other.json
  refuses "dump/other.json: a second heap, after 'dump/graph.json'" run -w two.tar
  echo '{"snapshot": {' >dump/cut.heapsnapshot
  tar -cf cut.tar dump/graph.json dump/cut.heapsnapshot
  refuses "dump/cut.heapsnapshot: offset 15 after unpacking: the snapshot is cut off" run -w cut.tar
  echo '{"objects": [{"fields": [7]}], "roots": []}' >dump/faulty.json
  tar -cf faulty.tar dump/README.md dump/about.json dump/faulty.json
  refuses "dump/faulty.json: objects[0]" run -w faulty.tar
  echo '{"nodes": [{"id": 1}], "startTime": 0}' | tee dump/app.cpuprofile | xz >profile.xz
  refuses "this is a CPU profile" run -w profile.xz
  zip -q none.zip dump/README.md dump/app.cpuprofile
  refuses "dump/app.cpuprofile: this is a CPU profile" run -w none.zip
}

test_no_other_member_stands_in_the_way_of_the_heap() {
  chain graph.json 3000
  seq 10000 | gzip | head -c 500 >cut.log.gz
  echo log | gzip | gzip | gzip | gzip | gzip >deep.gz
  echo '{"nodes": {"a": 1}}' >nodes.json
  echo '[12:00] started' >start.log
  : >empty.hprof
  zip -q -P secret locked.zip start.log
  for other in cut.log.gz deep.gz nodes.json start.log empty.hprof locked.zip; do
    tar -cf before.tar $other graph.json
    expect_read before.tar '"graph.json"'
    tar -cf after.tar graph.json $other
    expect_read after.tar '"graph.json"'
  done
  zip -q locked.zip graph.json
  expect_read locked.zip '"graph.json"'
}

test_a_whole_dump_is_preferred_to_graphs_and_to_dumps_that_are_faulty() {
  local dump=app.heapsnapshot others=(one.json two.json cut.heapsnapshot)
  echo '{"snapshot": {"meta": {"node_fields": ["type", "name", "id", "self_size", "edge_count"],
    "node_types": [["object"]], "edge_fields": ["type", "name_or_index", "to_node"],
    "edge_types": [["element"]]}}, "nodes": [0, 0, 1, 16, 0], "edges": [], "strings": [""]}' >$dump
  chain one.json 3
  chain two.json 3
  head -c 100 $dump >cut.heapsnapshot
  tar -cf before.tar "${others[@]}" $dump
  tar -cf after.tar $dump "${others[@]}"
  for archive in before.tar after.tar; do
    expect_status 0 gclab run -w $archive --dry-run
    expect_text stderr "Read \"$dump\""
  done
  cp $dump other.heapsnapshot
  tar -cf two.tar one.json $dump other.heapsnapshot
  refuses "a second heap, after '$dump'" run -w two.tar
}

test_an_archive_without_a_heap_is_blamed_on_the_member_that_was_meant() {
  echo '{"os": "x"}' >system.json
  echo hello >log.txt
  : >heap.heapsnapshot
  zip -q empty.zip system.json heap.heapsnapshot log.txt
  refuses "heap.heapsnapshot: offset 0 after unpacking: the file is empty" run -w empty.zip
  zip -q none.zip system.json log.txt
  refuses "none.zip: none of its 2 files is" run -w none.zip
}

test_zeros_after_gzip_data_are_padding_but_other_bytes_are_damage() {
  chain graph.json 3000
  { tar -czf - graph.json && head -c 70000 /dev/zero; } >padded.bin
  expect_read padded.bin '"graph.json"'
  echo junk >>padded.bin
  refuses "the gzip data is corrupt" run -w padded.bin
}

test_a_damaged_archive_is_refused_by_its_name() {
  chain graph.json 3000
  for tool in bzip2 xz zstd; do $tool -c graph.json >$tool.bin; done
  zip -q - graph.json >zip.bin
  tar -cf tar.bin graph.json
  for name in bzip2 xz zstd zip tar; do
    head -c $(($(wc -c <$name.bin) / 2)) $name.bin >cut.bin
    refuses "the $name data is cut off" run -w cut.bin
  done
  zip -q -0 stored.zip graph.json
  LC_ALL=C sed -i 's/"id": "77"/"id":"77" /' stored.zip
  refuses "CRC" run -w stored.zip
  zip -q -P secret locked.zip graph.json
  refuses "see what 'unzip' says" run -w locked.zip
}

# snapshot ORPHAN_BYTES: a root of 168 bytes that holds 20 objects of 48, and one orphan.
snapshot() {
  jq -n --argjson bytes "$1" '{snapshot: {meta: {node_fields: ["type", "self_size", "edge_count"],
      node_types: [["object"]], edge_fields: ["type", "to_node"], edge_types: [["property"]]}},
    nodes: ([0, 168, 20] + [range(20) | 0, 48, 0] + [0, $bytes, 0]),
    edges: [range(20) | 0, 3 * . + 3]}' >app.heapsnapshot
}

test_orphans_are_live_in_a_snapshot_and_over_a_tenth_get_a_warning() {
  snapshot 120 # of 1248
  run_briefly -c cheney -w app.heapsnapshot,app.heapsnapshot:orphans=garbage
  expect_json out.json '[.cases[] | .heap.live_objects, .operations, .workload_options.orphans] ==
    [22, 22, "root", 21, 21, "garbage"]'
  expect_no_text stderr warning
  expect_no_text stdout "do not reach"
  snapshot 128 # of 1256
  run_briefly -c cheney -w app.heapsnapshot
  expect_text stderr "1 of the 22 objects, and 10% of the bytes, are unreachable"
  expect_text stderr "left out roots"
  expect_text stdout "roots do not reach 10% of its bytes, which were measured as live"
  expect_status 0 gclab layout -w app.heapsnapshot:orphans=garbage
  expect_text stderr "add :orphans=root"
}

test_a_graph_files_garbage_gets_no_warning() {
  echo '{"objects": [{"id": "a"}, {"id": "b", "bytes": 800}], "roots": ["a"]}' >graph.json
  run_briefly -c cheney -w graph.json,graph.json:orphans=root:copies=2
  expect_json out.json '[.cases[].heap.live_objects] == [1, 4]'
  expect_no_text stderr warning
}

run_tests
