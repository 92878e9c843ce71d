#!/usr/bin/env bash
# The include rules of `make lint`, on a made-up source tree.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

# check STATUS FILE LINE
check() {
  mkdir -p "${2%/*}"
  echo "$3" >"$2"
  expect_status "$1" "$ROOT/scripts/lint/check-includes" "$2"
}

test_includes_that_point_down_pass() {
  check 0 collectors/copying/a.c '#include "collectors/spaces/blocks.h"'
  check 0 collectors/copying/a.c '#include "collectors/copying/b.h"'
  check 0 harness/measure/trial/a.c '#include "harness/result/result.h"'
  check 0 harness/present/plot/a.c '#include "harness/present/tables/table.h"'
}

test_includes_that_point_up_or_across_fail() {
  check 1 base/a.c '#include "collectors/runtime/object.h"'
  check 1 base/a.c '#include "gclab/parts/object.h"'
  check 1 api/gclab/parts/a.h '#include "collectors/runtime/trace.h"'
  check 1 collectors/runtime/a.c '#include "collectors/spaces/blocks.h"'
  check 1 collectors/spaces/a.c '#include "collectors/copying/b.h"'
  check 1 collectors/counting/a.c '#include "collectors/copying/b.h"'
  check 1 workloads/a.c '#include "collectors/marking/marker.h"'
  check 1 harness/result/a.c '#include "workloads/graph.h"'
  check 1 harness/measure/plan/a.c '#include "harness/present/tables/table.h"'
  check 1 harness/present/plot/a.c '#include "harness/measure/plan/plan.h"'
}

test_no_spelling_gets_round_a_rule() {
  check 1 harness/present/a.c '#include "harness/present/../measure/plan/plan.h"'
  check 1 harness/present/a.c '# include <harness/measure/plan/plan.h>'
  check 1 harness/new/a.c ''
}

test_only_readers_and_writers_of_json_use_jansson() {
  check 0 harness/result/result_file.c '#include <jansson.h>'
  check 1 harness/present/plot/a.c '#include <jansson.h>'
  check 1 harness/present/plot/a.c '#include "base/json_input.h"'
}

run_tests
