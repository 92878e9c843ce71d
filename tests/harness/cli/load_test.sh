#!/usr/bin/env bash
# A user's own collectors and workloads, when they work.
# shellcheck source=tests/support/loading.sh
source "$(dirname "$0")/../../support/loading.sh"
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$ROOT/tests/harness/measure/counters/shim.sh"

FIXTURES=$ROOT/tests/fixtures/api-1

test_the_templates_work_as_they_stand() {
  expect_status 0 gclab new collector my-gc
  expect_text stdout "gclab check --load my-gc.c -c my-gc"
  expect_status 0 gclab new workload cells
  expect_status 0 gclab check --load my-gc.c --load cells.c
  expect_text stdout "ok      my-gc"
  expect_text stdout "ok      cells"
  run_briefly --load my-gc.c --load cells.c -c cheney,my-gc -w cells:reach=5 --size 64K
  expect_json out.json '[.cases[] | [.collector, .status, .heap.live_objects, .workload_options.reach]]
    == [["cheney", "ok", 2048, 5], ["my-gc", "ok", 2048, 5]]'
  expect_status 0 gclab list --load my-gc.c --load cells.c
  expect_text stdout "my own copying collector"
  expect_text stdout "how far back a cell may refer"
  expect_status 0 gclab layout --load my-gc.c --load cells.c -c my-gc -w cells --size 256
}

test_new_overwrites_nothing_and_refuses_bad_names() {
  echo precious >mine.c
  ln -s nowhere link.c
  refuses "exists, and is left as it is" new collector mine
  refuses "exists, and is left as it is" new workload link
  refuses "already has a collector named 'cheney'" new collector Cheney
  refuses "cannot be a name" new collector ../up
  refuses "stands for every" new workload all
  expect_equal "$(cat mine.c)" precious
  expect_equal "$(echo ./*.c)" "./link.c ./mine.c"
}

test_a_copy_of_cheney_has_the_same_model_counts() {
  sed 's/cheney_collector/copy_collector/; s/"cheney"/"copy"/' "$ROOT/collectors/copying/cheney.c" >copy.c
  run_modelled --load copy.c -c cheney,copy -w random-graph:order=scattered,sum --size 128K
  expect_json out.json '[.cases[] | .phases | map_values(.model)]
    | .[0] == .[1] and .[2] == .[3] and .[0].collect.l1d_misses > 1000 and .[2].collect.accesses > 0'
}

test_the_files_of_version_1_still_work() {
  run_modelled --load "$FIXTURES/copiers.c" --load "$FIXTURES/markers.c" --load "$FIXTURES/workloads.c" \
    -c stacked:prefetch=on,own-spaces,sweeper,slider,census,concurrent -w rows,counters:laps=2 --size 64K
  expect_json out.json '.cases | length == 12 and all(.status == "ok" and any(.phases[]; .model.accesses > 0))'
  expect_json out.json 'first(.cases[] | select(.collector == "own-spaces")) | .heap.copied_objects == .heap.live_objects'
}

test_the_examples_use_every_promised_name() {
  local names name
  # shellcheck disable=SC2016 # the backquotes are Markdown's
  names=$(sed -n '/^## The names/,/^## Other/p' "$ROOT/docs/extending.md" | grep -oE '`[^`]*`' | tr -d '`' | sed 's/^struct //')
  (($(wc -w <<<"$names") > 100))
  sed 's,//.*,,' "$ROOT"/tests/fixtures/api-*/*.c "$ROOT"/api/templates/*.c >code
  for name in $names; do grep -qw "$name" code || fail "no example uses $name"; done
}

test_a_result_records_the_file_and_compare_matches_its_versions() {
  new_collector mine
  run_briefly --load mine.c -c mine -w tree --size 16K
  expect_json out.json ".context.loaded | length == 1 and (.[0] | .name == \"mine.c\" and .collectors == [\"mine\"]
    and .sha256 == \"$(sha256sum mine.c | cut -c1-64)\" and (.compiler | test(\"[0-9]\")) and (.flags | test(\"-O\")))"
  mv out.json old.json
  echo "// edited" >>mine.c
  run_briefly --load mine.c -c mine -w tree --size 16K
  expect_status 0 gclab compare old.json out.json
  cat stdout stderr >output
  expect_text output "the SHA-256 of 'mine.c'"
  grep -q '^mine ' stdout
}

test_the_default_gate_fails_a_collector_that_has_lost_its_prefetch() {
  local run=(--load mine.c -c mine -w tree:order=scattered --size 256K --cache "l1=8K/8,l2=16K/8,llc=32K/16")
  sed 's/cheney_prefetch_collector/mine_collector/; s/"cheney-prefetch"/"mine"/' \
    "$ROOT/collectors/copying/cheney_prefetch.c" >mine.c
  run_modelled "${run[@]}"
  mv out.json old.json
  sed -i 's/prefetch_object(/(void)(/' mine.c
  run_modelled "${run[@]}"
  expect_status 1 gclab compare old.json out.json --fail-above 50% --json
  expect_json stdout '.gate.failures | length > 0 and all(tostring | contains("estimated_cycles"))'
}

test_shards_merge_and_resume_only_with_the_same_code() {
  new_collector mine
  local run=(gclab run --load mine.c -c 'cheney,mine' -w 'tree,lists' --size 16K "${BRIEF[@]}" --counters model)
  expect_status 0 "${run[@]}" -o whole.json
  expect_status 0 "${run[@]}" --shard 1/2 -o 1.json
  expect_status 0 "${run[@]}" --shard 2/2 -o 2.json
  expect_status 0 gclab merge 1.json 2.json -o merged.json
  expect_equal "$(model_counts merged.json)" "$(model_counts whole.json)"
  expect_json merged.json '.context.loaded[0].name == "mine.c"'
  jq '.context.loaded[0].name = "renamed.c"' 2.json >renamed.json
  expect_status 0 gclab merge 1.json renamed.json -o named.json
  expect_status 0 gclab show named.json
  expect_status 0 "${run[@]}" --resume -o whole.json

  echo "// edited" >>mine.c
  expect_status 2 "${run[@]}" --resume -o whole.json
  expect_text stderr mine
  expect_status 0 "${run[@]}" --shard 2/2 -o edited.json
  refuses mine merge 1.json edited.json -o mixed.json
}

test_a_build_is_kept_until_the_file_or_a_header_changes() {
  export XDG_CACHE_HOME=$PWD/cache
  new_collector mine '1i #include "own.h"'
  touch own.h
  builds() { gclab list collectors --load mine.c >/dev/null && stat -c '%n %i' cache/gclab/*.so; }
  local first
  first=$(builds)
  touch mine.c
  expect_equal "$(builds)" "$first"
  echo "enum { CHANGED };" >own.h
  expect_equal "$(builds | wc -l)" 4
  truncate -s 100 cache/gclab/*.so
  expect_status 0 builds
}

test_it_works_without_a_cache_folder() {
  new_collector mine
  touch plain-file
  XDG_CACHE_HOME=$PWD/plain-file HOME=$PWD/plain-file run_briefly --load mine.c -c mine -w tree --size 4K
}

test_nothing_is_built_in_a_folder_that_is_mounted_noexec() {
  new_collector mine
  mkdir -p noexec/cache
  XDG_CACHE_HOME=$PWD/noexec/cache TMPDIR=$PWD/noexec SHIM_NOEXEC=$PWD/noexec \
    expect_status 0 shimmed "$GCLAB" list collectors --load mine.c
  expect_equal "$(find noexec -type f)" ""
  SHIM_NOEXEC=/ expect_status 2 shimmed "$GCLAB" list collectors --load mine.c
  expect_text stderr "mounted noexec"
}

# Each level of `stack` holds a cell in a root. Its answer is laps * levels * (levels + 1) / 2.
write_stack_program() {
  cat >stack.c <<'END'
#include <gclab/workload.h>

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  size_t levels = setting(input->settings, "levels"), hinted = setting(input->settings, "hinted");
  struct outcome outcome = {0};
  for (; outcome.operations < setting(input->settings, "laps"); outcome.operations++) {
    word *frame = frame_enter(heap, levels);
    for (size_t i = 0; i < levels; i++)
      field_write(heap, allocate(heap, frame + i, header_for_fields(127)), 0, as_immediate(i + 1));
    for (size_t i = 0; i < levels; i++) {
      outcome.checksum += as_number(field_read(heap, root_object(frame + i), 0));
      if (i < hinted)
        free_hint(heap, root_object(frame + i));
    }
    frame_leave(heap, frame);
  }
  return outcome;
}

const struct workload stack_workload = {
    .about = {"stack", "a deep stack of roots",
              .options = {INTEGER_OPTION("levels", "1000", 1, 1e6, "roots"),
                          INTEGER_OPTION("laps", "8", 1, 1e6, "how often they are filled"),
                          INTEGER_OPTION("hinted", "1000000", 0, 1e6, "how many get a hint")}},
    .operation = "lap", .run = run};
END
}

test_a_program_may_use_any_number_of_roots() {
  write_stack_program
  run_modelled --load stack.c -c cheney,mark-sweep,generational,malloc -w stack:levels=5000
  expect_json out.json "all(.cases[]; .status == \"ok\" and
    (.checksum | test(\"^0*$(printf %x $((8 * 5000 * 5001 / 2)))$\")))"
}

# 1,000 cells of 1 KiB are live at most. A hundred laps leave more garbage than is taken on trust.
test_a_program_without_free_hints_runs_under_all_but_malloc() {
  write_stack_program
  run_briefly --load stack.c -c cheney,mark-sweep,refcount,malloc \
    -w stack:hinted=0,stack:hinted=500,stack:hinted=0:laps=100
  expect_json out.json '.cases | length == 12 and all(if .collector == "malloc"
    then .status == "skipped" and (.reason | contains("free hint"))
    else .status == "ok" and (.heap.live_bytes / 1024000 | . <= 1 and . >= 15 / 16) end)'
}

test_what_loaded_code_prints_stays_out_of_json() {
  gclab new workload loud >/dev/null
  sed -i 's/^  size_t reach/  __builtin_puts("chatter");\n&/' loud.c
  echo '__attribute__((constructor)) static void greet(void) { __builtin_puts("hello"); }' >>loud.c
  for command in "run -c cheney -w loud --size 1K --repeat 1 -o -" "list --json" \
    "layout -c cheney -w loud --size 256 --json"; do
    # shellcheck disable=SC2086
    expect_status 0 gclab $command --load loud.c
    expect_equal "$(jq -s length stdout)" 1
    expect_text stderr hello
  done
  expect_text stderr chatter
}

test_a_name_never_reaches_a_shell_or_passes_for_a_flag() {
  new_collector mine
  local name
  # shellcheck disable=SC2016 # these must stay as they are
  for name in '$(touch ran); `touch ran` é.c' -o.c @flags.c "it's \"here\"" ; do
    cp mine.c "./$name"
    run_briefly "--load=$name" -c mine -w tree --size 4K
    expect_equal "$(jq -r '.context.loaded[0].name' out.json)" "$name"
  done
  [[ ! -e ran ]]
}

test_no_file_that_was_sent_can_load_code() {
  new_collector mine
  run_briefly --load mine.c -c mine -w tree --size 4K
  printf '#!/bin/sh\ntouch compiled\n' >spy
  chmod +x spy
  export CC=$PWD/spy
  echo '{"load": ["mine.c"], "collectors": ["mine"]}' >suite.json
  refuses load run suite.json
  echo '{"collectors": ["mine.c"], "workloads": ["mine.c"]}' >suite.json
  refuses mine.c run suite.json
  expect_status 0 gclab show out.json
  expect_status 0 gclab report out.json -o out.html
  refuses mine run -c mine -w tree --size 4K "${BRIEF[@]}" --counters none --resume -o out.json
  [[ ! -e compiled ]]
  expect_status 2 gclab list --load mine.c
  [[ -e compiled ]]
}

test_a_file_that_no_case_uses_gets_a_warning() {
  new_collector mine
  expect_status 0 gclab run --load mine.c -c cheney -w tree --dry-run
  expect_text stderr "no case uses mine.c"
  expect_status 0 gclab run --load mine.c -c all -w tree --dry-run
  expect_no_text stderr "no case uses"
}

run_tests
