#!/usr/bin/env bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../../support/script.sh"

# The cells of a list are allocated one after another, and glibc gives each 32 bytes. So one
# reference in 128 leaves its page, unless the cells go into holes that the harness has left.
test_the_layout_does_not_depend_on_the_cases_that_were_saved_before() {
  expect_status 0 gclab run -c cheney,dfs,malloc -w tree,records,lists:count=1:garbage=0 --size 16K \
    --repeat 1 --counters model -o out.json
  # AddressSanitizer brings a malloc of its own.
  expect_json out.json '(.context.build.flags | test("sanitize")) or
    (.cases[-1] | .collector == "malloc" and .layout.before.same_page_share > 0.97)'
}

run_tests
