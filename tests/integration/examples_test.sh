#!/usr/bin/env bash
# Runs the manual's examples on an imaginary machine that has hardware counters. Each run is made
# small, since only its outcome matters here.
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/../harness/measure/counters/shim.sh"

export MEMORY_KIB=2000000

# examples PAGE: its listings, fenced or indented, that start by running gclab or by taking a dump.
examples() {
  awk '/^```/ {fenced = !fenced; started = 0; next}
    !fenced && !/^    / {started = 0; next}
    !started++ {wanted = /^ *((build\/)?gclab |node |parts=|scripts\/dumps\/)/}
    wanted' "$1" | sed 's,build/gclab,gclab,; s/take-dump 50/take-dump 2/'
}

gclab() {
  local words=()
  [[ $1 != run ]] || words=(run --size 32K --repeat 1 --cache-state warm)
  [[ $1 != run ]] || shift
  while (($#)); do
    if [[ $1 == --size || $1 == --repeat ]]; then shift; else words+=("$1"); fi
    shift
  done
  shimmed "$GCLAB" "${words[@]}"
}

follow() {
  mkdir results
  ln -s "$ROOT/results/reference" results/reference
  ln -s "$ROOT/scripts" scripts
  zen5
  export XDG_CACHE_HOME=$PWD/cache SHIM_EVENTS="$SHIM_EVENTS *=1"
  examples "$ROOT/$1" >examples.sh
  export -f gclab shimmed
  export GCLAB BUILD
  expect_status 0 bash -eo pipefail examples.sh
  expect_no_text stderr "not from hardware counters"
}

for page in README.md $(cd "$ROOT" && echo docs/*.md); do
  name=$(basename "$page" .md)
  [[ -z $(examples "$ROOT/$page") ]] || eval "test_the_examples_of_${name//-/_}_work() { follow $page; }"
done

run_tests_if_kernel_counts
