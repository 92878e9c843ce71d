#!/usr/bin/env bash
# A short part of `make validate`: each traced collector, with its default options, on one graph and
# one program.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

build_driver() { make -s -C "$ROOT" BUILD="$BUILD" "$BUILD/counts-driver"; }

# expect_agreement WORKLOAD SIZE
expect_agreement() {
  build_driver
  BUILD=$BUILD WORKLOADS=$1 SIZE=$2 "$ROOT/scripts/validate/against-valgrind" counts >table ||
    fail "$(cat table)"
  for name in $(gclab list collectors --json | jq -r '.[].name'); do
    expect_text table "\`$name\`" # in a row, or among those that are left out
  done
}

test_the_model_sees_every_collector_on_a_graph() { expect_agreement records:order=scattered 512K; }

test_the_model_sees_every_collector_in_a_program() { expect_agreement sessions:turnover=2 256K; }

# It holds for a collector that neither prefetches nor forks.
test_the_driver_has_the_counts_that_a_run_reports() {
  local cache=l2=128K/16,llc=256K/16
  build_driver
  gclab run -c cheney -w records --size 512K --cache $cache --repeat 1 --counters model -o r.json >/dev/null
  expect_equal "$("$BUILD/counts-driver" $cache records 512K cheney)" "$(jq -r '
    ("collect", "traverse_after") as $phase | .cases[0].phases[$phase].model
    | "model cheney records \($phase) \(.l1d_misses) \(.l2_misses) \(.llc_misses)"' r.json)"
}

run_tests
