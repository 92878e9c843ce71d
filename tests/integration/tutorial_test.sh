#!/usr/bin/env bash
# Follows docs/tutorial.md: it makes each edit, and runs each command.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../support/runs.sh"

# block LANGUAGE N: the Nth listing in that language.
block() {
  awk -v fence='```'"$1" -v wanted="$2" '$0 == "```" {inside = 0} inside && n == wanted
    $0 == fence {inside = 1; n++}' "$ROOT/docs/tutorial.md"
}

# commands N STATUS
commands() { expect_status "$2" env PATH="$BUILD:$PATH" XDG_CACHE_HOME="$PWD/cache" bash -ec "$(block sh "$1")"; }

# collected RESULT FIGURE: that figure of the model's, for each object, first for cheney and then for mine.
collected() { jq -c "[.cases[] | (.phases.collect.model | $2) / .heap.live_objects]" "$1" >figures; }

test_the_tutorial_goes_as_it_says() {
  commands 1 0
  collected first.json .llc_misses
  expect_json figures '.[0] == .[1] and .[0] > 1'

  block c 1 >mine.c
  commands 2 1
  expect_text stdout "$(block text 1 | paste -sd' ')"

  block c 2 >mended
  sed -i -e '/^static void evacuate/,/^}/{/^}/r mended' -e 'd}' mine.c
  commands 3 0
  cat stdout stderr >output
  expect_text output "the SHA-256 of 'mine.c'"
  expect_text second.html "<svg"
  collected second.json .llc_misses
  expect_json figures 'map(. * 100 | round) == [187, 198]'
  collected second.json .estimated_cycles
  expect_json figures '.[0] > 3 * .[1]'

  commands 4 0
  collected list.json .serial_misses
  expect_json figures 'length == 2 and all(. > 0.5)'
  expect_equal "$(block sh 5)" ""
}

run_tests
