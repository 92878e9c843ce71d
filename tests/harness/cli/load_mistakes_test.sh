#!/usr/bin/env bash
# What a beginner is told about each mistake in a loaded file.
# shellcheck source=tests/support/loading.sh
source "$(dirname "$0")/../../support/loading.sh"

DROPS_REFERENCES='s/store(slot, .*);/store(slot, 0);/'
FOLLOWS_IMMEDIATES='s/if (is_condemned(evacuation, value))/if (value)/'
NEVER_ADVANCES='s/scan += header_words(header);//'
RECURSES='s/^ALWAYS_INLINE/static __attribute__((noinline))/; s/^    store(slot, forward.*/{ \
  word *copy = as_object(forward(evacuation, as_object(value))); \
  visit_fields(copy, load(copy), update_slot, evacuation); store(slot, as_reference(copy)); }/'
BYPASSES='s/word value = load(slot)/word value = *slot/; s/store(slot, \(.*\));/*slot = \1;/'

test_a_file_that_cannot_be_loaded_is_refused_plainly() {
  refuses "No such file" list --load missing.c
  refuses "not a plain file" list --load .
  new_collector typo 's/word value/wrod value/'
  refuses "it does not compile" list --load typo.c
  grep -q 'typo.c:[0-9]*:[0-9]*: error: .*wrod' stderr
  new_collector hidden 's/^const struct collector/static &/'
  refuses "it declares nothing" list --load hidden.c
  new_collector clash 's/"clash"/"dfs"/'
  refuses "gclab already has a collector named 'dfs'" list --load clash.c
  new_collector bare '/SEMISPACE_COLLECTOR/d'
  refuses "it needs .create" list --load bare.c
}

test_two_files_cannot_declare_one_name() {
  new_collector mine
  sed 's/my own/another/' mine.c >other.c
  refuses "mine.c already has a collector named 'mine'" list --load mine.c --load other.c
  expect_status 0 gclab list --load mine.c --load ./mine.c
}

test_a_missing_compiler_is_named() {
  new_collector mine
  CC=no-such-compiler refuses "--load needs a C compiler" list --load mine.c
  expect_status 2 env -u CC PATH="$PWD" "$GCLAB" list --load mine.c
  expect_text stderr "no cc, gcc or clang on the PATH"
}

test_a_damaged_heap_is_shown_on_the_smallest_graph() {
  new_collector mine "$DROPS_REFERENCES"
  expect_status 1 gclab check --load mine.c
  expect_text stdout "at 64 B, the smallest built-in graph that shows it: after the collection"
  local again
  read -ra again < <(sed -n 's/^  repeat with: //p' stdout)
  expect_status 1 "${again[@]}"
  expect_text stderr "the heap is wrong"
}

test_a_crash_fails_its_own_case_and_names_the_phase() {
  new_collector mine "$FOLLOWS_IMMEDIATES"
  expect_status 1 gclab run --load mine.c -c cheney,mine,dfs -w lists --size 64K "${BRIEF[@]}" --counters none -o out.json
  expect_json out.json '[.cases[] | {(.collector): .status}] | add == {cheney: "ok", mine: "failed", dfs: "ok"}'
  expect_json out.json '.cases[] | select(.collector == "mine").reason | test("collect") and test("smallest built-in graph")'
}

# crashes_saying SED_SCRIPT TEXT
crashes_saying() {
  rm -f mine.c
  new_collector mine "$1"
  expect_status 1 gclab run --load mine.c -c mine -w lists:count=1 --size 4M "${BRIEF[@]}" \
    --counters none --force -o -
  expect_json stdout ".cases[0].reason | contains(\"$2\")"
}

test_a_crash_names_its_cause() {
  if is_sanitized; then return; fi # whose own handler explains a crash
  ulimit -s 1024
  crashes_saying "$RECURSES" "the C stack overflowed"
  crashes_saying "$FOLLOWS_IMMEDIATES" "taken a number for a reference"
  crashes_saying 's/if (is_condemned(evacuation, value))/if (value % 2 == 0)/' "followed a null reference"
}

# program_is_told STATEMENTS TEXT: they follow the allocation of `cell`, which has two fields.
program_is_told() {
  cat >slip.c <<END
#include <gclab/workload.h>

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  struct outcome outcome = {0};
  word *root = frame_enter(heap, 1);
  for (; outcome.operations < 1000; outcome.operations++) {
    word *cell = allocate(heap, root, header_for_fields(2));
    $1
  }
  frame_leave(heap, root);
  return outcome;
}
const struct workload slip_workload = {.about = {"slip", "has a mistake"}, .operation = "cell", .run = run};
END
  expect_status 1 gclab run --load slip.c -c cheney -w slip "${BRIEF[@]}" --counters none -o -
  expect_json stdout ".cases[0].reason | contains(\"$2\")"
}

test_a_programs_mistake_is_not_blamed_on_a_collector() {
  program_is_told 'field_write(heap, cell, 2, as_immediate(1));' "writes past the end of an object"
  if is_sanitized; then return; fi # which itself reports a use of freed memory
  program_is_told 'free_hint(heap, cell); free_hint(heap, cell);' "a second free hint"
  program_is_told 'field_write(heap, cell, 0, as_immediate(7)); root_write(heap, root, 0);
    allocate(heap, root, header_for_fields(2)); outcome.checksum += field_read(heap, cell, 0);' \
    "no root held"
}

# A collector that never frees. Its argument is what `create` does.
write_idle_collector() {
  cat >idle.c <<END
#include <gclab/collector.h>

static bool take_everything(struct heap *heap) {
  size_t words = heap_bytes_left(heap) / WORD_BYTES;
  heap->cursor = heap_take(heap, words * WORD_BYTES, REGION_HEAP);
  heap->limit = heap->cursor + words;
  return true;
}
static bool create(struct heap *heap, const struct settings *settings) { return $1; }
static void collect(struct heap *heap) {}
static size_t used_bytes(const struct heap *heap) { return heap->config.limit_bytes; }
static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  report_figure(report, "live_objects", 7);
  report_figure(report, "naps", 7);
}
const struct collector idle_collector = {
    .about = {"idle", "does nothing"}, .traits = TRAIT_KEEPS_ORDER | TRAIT_KEEPS_GARBAGE,
    .state_bytes = sizeof(struct heap), .create = create, .collect = collect,
    .used_bytes = used_bytes, .report = report};
END
}

test_a_collector_with_no_way_to_allocate_is_told_so() {
  write_idle_collector true
  expect_status 1 gclab run --load idle.c -c idle -w tree,sum --size 4K "${BRIEF[@]}" -o out.json
  expect_json out.json '.cases | length == 2 and all(.status == "failed" and (.reason | contains("needs .allocate")))'
}

test_a_collectors_figure_cannot_replace_one_of_gclabs() {
  write_idle_collector 'take_everything(heap)'
  run_briefly --load idle.c -c cheney,idle -w tree:garbage=0 --size 4K
  expect_text stderr "a figure called 'live_objects'"
  expect_json out.json '.cases | map(.heap) | .[0].live_objects == .[1].live_objects and .[1].naps == 7'
}

test_a_hang_is_ended() {
  new_collector mine "$NEVER_ADVANCES"
  expect_status 1 gclab check --load mine.c
  expect_text stdout "did not finish in 4 s"
  expect_text stdout "during a collection"
}

test_a_collector_that_bypasses_load_gets_times_but_no_misses() {
  new_collector mine "$BYPASSES"
  expect_status 1 gclab check --load mine.c
  grep -q 'mine.c:[0-9]* uses the heap without load, store' stdout
  run_modelled --load mine.c -c cheney,mine -w tree --size 64K
  expect_text stderr "mine gets no figures from the model"
  expect_json out.json '[.cases[].phases.collect | [.time_ns.median > 0, .model.accesses > 0]] == [[true, true], [true, false]]'
}

test_a_program_that_bypasses_load_is_noticed() {
  sed 's/load(raw_words(old))/*raw_words(old)/; s/= outcome.operations % count/= outcome.operations * 7919 % count/' \
    "$ROOT/tests/fixtures/api-1/workloads.c" >mine.c
  expect_status 1 gclab check --load mine.c
  expect_text stdout "ok      rows"
  grep -q 'FAILED counters.* uses the heap without load' stdout
}

test_the_sanitizers_find_a_read_outside_a_space() {
  # This reads the word before a space, which belongs to nobody.
  new_collector mine 's/  shared->cursor =/  (void)*(volatile word *)(evacuation.from - 1);\n&/'
  expect_status 1 gclab check --sanitize --load mine.c
  expect_text stderr "AddressSanitizer: use-after-poison"
  expect_text stderr "mine.c:"
  expect_text stdout "repeat with: gclab check --sanitize --load mine.c"
  refuses "name it with --load" check --sanitize
}

run_tests
