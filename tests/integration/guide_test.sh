#!/usr/bin/env bash
# Follows the guides in docs/architecture.md, in a copy of the source.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

listing() { awk -v wanted="$1" '/```$/ {inside = 0} inside && n == wanted; /```c$/ {inside = 1; n++}' docs/architecture.md; }

# insert LISTING FILE PATTERN: puts the listing after the line that matches.
insert() { listing "$1" | sed -i "/$3/r /dev/stdin" "$2"; }

build() { env -u MAKEFLAGS -u BUILD make -j2 CFLAGS='-O1 -Werror' "$@"; }

add_the_figure() {
  insert 3 harness/result/figures.h 'struct number lower_bound_overhead;'
  insert 4 harness/result/fields.c 'FIELD(program_figures, collections),'
  insert 5 harness/measure/trial/program_trial.c 'program.collections ='
  insert 6 harness/present/tables/workload_tables.c '"GCs"'
}

test_a_collector_a_workload_and_a_figure_can_be_added_as_described() {
  cp -r "$ROOT"/{Makefile,api,base,collectors,workloads,harness,scripts,tests,docs} .
  add_the_figure
  listing 1 >collectors/copying/backward.c
  listing 2 >workloads/graphs/ring.c
  sed -i 's/X(none)/X(none) X(backward)/' collectors/table.c
  sed -i 's/X(tree)/X(tree) X(ring)/' workloads/table.c
  expect_status 0 build all schema
  expect_text docs/schemas/result.schema.json bytes_per_collection
  expect_status 0 build/gclab check -c backward
  expect_status 0 build/gclab run -c cheney,backward -w lists,ring:order=scattered --size 1M -o out.json
  expect_json out.json '[.cases[] | select(.status == "ok").heap.live_objects] == [43690, 43690, 65536, 65536]'

  expect_status 0 build/gclab run -c cheney -w sum --size 256K -o sum.json
  expect_text stdout "per GC"
  expect_json sum.json '.cases[0] | .program.bytes_per_collection * .program.collections / .heap.allocated_bytes - 1 | fabs < 1e-9'
  expect_status 0 build/gclab export sum.json --format csv
  expect_text stdout program.bytes_per_collection

  sed -i 's/bytes_per_collection/bytes_per_colection/' harness/present/tables/workload_tables.c
  expect_status 2 build
  expect_text stderr bytes_per_colection
}

run_tests
