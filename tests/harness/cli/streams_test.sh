#!/usr/bin/env bash
# "-" and the names of descriptors mean the same to every command.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

RESULT=$ROOT/tests/fixtures/1.0.0/merged.json
GRAPH=$ROOT/tests/fixtures/graph-v1.json
SMALL_RUN=(run "${BRIEF[@]}" --counters none -c cheney -w lists --size 1K)

# Each writer, and how what it writes starts.
WRITERS=("${SMALL_RUN[*]} --force" "merge result.json --force" "export result.json --format csv"
  "report result.json --kind tian")
STARTS=('{"format":"gclab-result"' '{"format":"gclab-result"' "label,collector" "<!DOCTYPE html>")

# write NUMBER PATH
write() {
  cp "$RESULT" result.json
  # shellcheck disable=SC2086
  gclab ${WRITERS[$1]} -o "$2"
}

# expect_start FILE TEXT
expect_start() { expect_equal "$(head -c ${#2} "$1")" "$2"; }

test_a_dash_is_standard_output_to_every_writer() {
  for i in "${!WRITERS[@]}"; do
    expect_status 0 write "$i" -
    expect_start stdout "${STARTS[i]}"
    [[ ${STARTS[i]} != "{"* ]] || expect_json stdout '.cases | length > 0'
    [[ ! -e - ]] || fail "${WRITERS[i]} made a file named -"
  done
}

# expect_appended NUMBER: to a log that held "kept", and that is still the same file.
expect_appended() {
  expect_equal "$(head -1 log)" kept
  expect_text log "${STARTS[$1]}"
  [[ log -ef same ]] || fail "${WRITERS[$1]} replaced the log"
  echo kept >log
}

test_the_file_behind_a_descriptor_is_never_replaced() {
  echo kept >log
  ln log same
  ln -s /dev/fd/5 link
  for i in "${!WRITERS[@]}"; do
    for path in /dev/stdout /dev/fd/1 /proc/self/fd/1 /dev/./fd/1; do
      write "$i" $path >>log 2>stderr
      expect_no_text log "Result:"
      expect_appended "$i"
    done
    write "$i" /dev/stderr 2>>log >stdout
    expect_appended "$i"
    for path in /dev/fd/5 link "/proc/$BASHPID/fd/5"; do
      { write "$i" "$path" >stdout 2>stderr; } 5>>log
      expect_appended "$i"
    done
  done
}

test_a_descriptor_is_written_where_it_stands() {
  { echo before && write 2 /dev/fd/1 && echo after; } >log
  expect_equal "$(sed -n '1p; $p' log | xargs)" "before after"
  expect_text log "${STARTS[2]}"
}

test_a_descriptor_that_cannot_be_written_is_refused_and_its_file_stays() {
  echo kept >log
  for i in "${!WRITERS[@]}"; do
    expect_status 2 write "$i" /dev/fd/5 5<log
    expect_text stderr "not open for writing"
    expect_status 2 write "$i" /dev/fd/9 9>&-
    expect_text stderr "not open for writing"
  done
  expect_equal "$(cat log)" kept
}

test_a_dash_is_standard_input_to_every_reader() {
  local command
  for command in "show @" "compare @" "compare $RESULT @" "export @ --format csv" "merge @ -o -" \
    "report @ --kind times -o -" "plot @ --kind times -o plots"; do
    # shellcheck disable=SC2086
    gclab ${command/@/$RESULT} >expected 2>stderr
    # shellcheck disable=SC2086
    expect_status 0 gclab ${command/@/-} < <(cat "$RESULT")
    cmp stdout expected
  done
  expect_status 0 gclab layout -w -:copies=2 --json <"$GRAPH"
  expect_json stdout '.after | length == 6'
  run_briefly -c cheney -w - < <(gzip <"$GRAPH")
  expect_json out.json '.cases[0].heap.live_objects == 3'
  run_briefly - <<<'{"collectors": "dfs", "workloads": "tree", "size": "1K"}'
  expect_json out.json '[.cases[].collector] == ["dfs"]'
}

test_commands_join_into_a_pipeline() {
  gclab "${SMALL_RUN[@]}" -o - 2>stderr | gclab merge - -o - 2>stderr | gclab report - >page
  expect_start page "${STARTS[3]}"
  expect_equal "$(ls -A)" "$(printf 'page\nstderr')"
}

test_no_table_follows_a_result_that_reaches_standard_output_by_another_name() {
  gclab "${SMALL_RUN[@]}" -o /dev/fd/3 3>&1 2>stderr | cat >piped
  expect_json piped '.context.complete'
}

test_what_a_stream_cannot_do_is_explained() {
  refuses "name a folder with -o" plot - <"$RESULT"
  refuses "a stream cannot hold several" plot "$RESULT" -o -
  refuses "standard input: it can be read only once" compare - - <"$RESULT"
  refuses "standard input: the file is empty" show - </dev/null
  refuses "-o must be a file" "${SMALL_RUN[@]}" -o /dev/fd/1 --report
  cp "$RESULT" result.json
  # shellcheck disable=SC2094
  refuses "would replace the result" report - -o result.json <result.json
}

test_a_file_named_dash_is_reached_through_its_folder() {
  gclab merge "$RESULT" -o ./- 2>stderr
  expect_status 0 gclab show ./-
  expect_status 0 gclab export ./- --format csv -o -
}

run_tests
