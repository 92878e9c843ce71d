#!/usr/bin/env bash
# Which files each command replaces.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

RELEASE=$ROOT/tests/fixtures/1.1.0
RUN=(run "${BRIEF[@]}" --counters none -c "cheney,dfs" -w lists --size 4K)
FIGURE="times-lists-count-4"

# Each line has a file, and then a command that writes it.
writers() {
  cat <<END
export.csv export r.json -o export.csv
export.md export r.json -o export.md
export.tex export r.json -o export.tex
export.json export r.json --format gbench -o export.json
report.html report r.json --kind times -o report.html
r.html report r.json --kind times
new.html ${RUN[*]} --report -o new.json
$FIGURE.svg plot r.json --kind times -o .
$FIGURE.png plot r.json --kind times --format png -o .
$FIGURE.pdf plot r.json --kind times --format pdf -o .
$FIGURE.gp plot r.json --kind times --keep -o .
$FIGURE.data plot r.json --kind times --keep -o .
END
}

# for_each_writer FUNCTION: calls it with the file and the command, each time in a new folder.
for_each_writer() {
  local words
  while read -ra words; do
    cd "$(mktemp -dp .)"
    cp "$RELEASE/shard-1.json" r.json
    "$1" "${words[@]}"
    cd ..
  done < <(writers)
}

spares_it_until_forced() {
  echo mine >"$1"
  expect_status 2 gclab "${@:2}"
  expect_text stderr "is not gclab's"
  expect_equal "$(cat "$1")" mine
  expect_status 0 gclab "${@:2}" --force
  (($(wc -c <"$1") > 100)) || fail "$1 was not replaced"
}

test_a_users_file_is_replaced_only_by_force() { for_each_writer spares_it_until_forced; }

# replaces FILE COMMAND...
replaces() {
  touch -d 2001-01-01 "$1" old
  rm -f new.json
  expect_status 0 gclab "${@:2}"
  [[ $1 -nt old ]] || fail "$1 was not replaced"
}

replaces_empty_own_and_released() {
  replaces "$@"
  replaces "$@"
  cp "$RELEASE/outputs/$1" "$1" 2>/dev/null || cp "$RELEASE/outputs/report.html" "$1"
  replaces "$@"
}

test_an_empty_file_and_gclabs_own_output_of_any_release_are_replaced() {
  for_each_writer replaces_empty_own_and_released
}

test_a_document_that_merely_includes_an_export_is_the_users() {
  { echo '\documentclass{article}' && cat "$RELEASE/outputs/export.tex"; } >paper.tex
  { echo '# Notes' && cat "$RELEASE/outputs/export.md"; } >README.md
  for file in paper.tex README.md; do
    refuses "is not gclab's" export "$RELEASE/graphs.json" -o $file
  done
}

test_a_figure_that_the_user_drew_with_gnuplot_is_the_users() {
  for format in svg:svg png:pngcairo pdf:pdfcairo; do
    gnuplot -e "set terminal ${format#*:}; set output '$FIGURE.${format%:*}'; plot sin(x)"
    refuses "is not gclab's" plot "$RELEASE/shard-1.json" --kind times --format ${format%:*} -o .
  done
  gnuplot -e "set terminal pdfcairo size 7,3; set output 'as-wide.pdf'; plot sin(x)"
  refuses "is not gclab's" report "$RELEASE/shard-1.json" -o as-wide.pdf
}

test_an_index_that_was_never_named_is_spared() {
  mkdir -p site/r-plots
  echo mine | tee index.html site/index.html >site/r-plots/index.html
  expect_status 0 gclab "${RUN[@]}" --report --force -o site/r.json
  expect_status 0 gclab plot site/r.json --kind times -o .
  refuses "is not gclab's" "${RUN[@]}" --report -o site/index.json
  expect_equal "$(cat {.,site,site/r-plots}/index.html | xargs) $(echo site/*.json)" "mine mine mine site/r.json"
}

test_a_result_gives_way_only_to_another_and_only_by_force() {
  cp "$RELEASE/graphs.json" r.json
  refuses "would replace the result" export r.json --format csv -o r.json --force
  refuses "would replace the result" report r.json -o r.json --force
  refuses "--force" merge "$RELEASE"/shard-[12].json -o r.json
  refuses "--force" "${RUN[@]}" -o r.json
  cmp r.json "$RELEASE/graphs.json"
}

test_force_keeps_the_old_result_until_a_case_has_succeeded() {
  cp "$RELEASE/graphs.json" r.json
  expect_status 1 gclab run "${BRIEF[@]}" --counters none -c cheney -w bubble-sort:sorts=1000000000 \
    --size 4K --timeout 1 --force -o r.json
  expect_text stderr "keeps the earlier result"
  cmp r.json "$RELEASE/graphs.json"
  expect_status 0 gclab "${RUN[@]}" --force -o r.json
  expect_json r.json '[.cases[].size] == [4096, 4096]'
}

run_tests
