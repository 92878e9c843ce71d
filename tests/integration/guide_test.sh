#!/usr/bin/env bash
# Follows the two guides in docs/architecture.md, in a copy of the source.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

listing() { awk -v wanted="$1" '/```$/ {inside = 0} inside && n == wanted; /```c$/ {inside = 1; n++}' docs/architecture.md; }

test_a_collector_and_a_workload_are_each_one_file_and_one_line() {
  cp -r "$ROOT"/{Makefile,base,collectors,workloads,harness,scripts,tests,docs} .
  listing 1 >collectors/copying/backward.c
  listing 2 >workloads/graphs/ring.c
  sed -i 's/X(none)/X(none) X(backward)/' collectors/table.c
  sed -i 's/X(tree)/X(tree) X(ring)/' workloads/table.c
  expect_status 0 env -u MAKEFLAGS -u BUILD make -j2 CFLAGS='-O1 -Werror'
  expect_status 0 build/gclab check -c backward
  expect_status 0 build/gclab run -c cheney,backward -w lists,ring:order=scattered --size 1M -o out.json
  expect_json out.json '[.cases[] | select(.status == "ok").heap.live_objects] == [43690, 43690, 65536, 65536]'
}

run_tests
