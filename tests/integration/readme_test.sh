#!/usr/bin/env bash
# Does what the README tells a new user to do, and checks that the docs' links lead somewhere.
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../support/results.sh"

# block FILE LANGUAGE N: the Nth listing in that language.
block() {
  awk -v fence='```'"$2" -v wanted="$3" '$0 == "```" {inside = 0} inside && n == wanted
    $0 == fence {inside = 1; n++}' "$ROOT/$1"
}

# commands N: runs the README's Nth listing, as if in the checkout.
commands() {
  [[ -e build ]] || ln -s "$BUILD" build
  [[ -e scripts ]] || ln -s "$ROOT/scripts" scripts
  expect_status 0 env XDG_CACHE_HOME="$PWD/cache" bash -ec "$(block README.md sh "$1")"
}

# Sets paper.tex, in which nothing may stick out.
typeset_paper() {
  expect_status 0 pdflatex -halt-on-error -interaction=batchmode paper.tex
  expect_text paper.log "tradeoff-"
  expect_no_text paper.log Overfull
}

test_the_quick_suite_ends_with_a_summary_that_fits_the_screen() {
  expect_status 0 gclab run quick --report -o r.json
  expect_80_columns stdout
  sed -n '/^Summary/,$p' stdout >summary
  (($(wc -l <summary) <= 24)) || fail "too long: $(cat summary)"
  expect_equal "$(grep -c '(aged; traversal: ' summary)" 3
}

test_a_heap_dump_gets_a_verdict_and_its_figure_goes_into_a_paper() {
  commands 2
  sed -n '/^Summary/,$p' stdout >summary
  (($(wc -l <summary) <= 24)) || fail "too long: $(cat summary)"
  for text in "(-XX:+Use" "As dumped" "waits most for" "the original's size" "Shop.customers ("; do
    expect_row summary "$text"
  done
  expect_json results/app.json '[.cases[].layout.after.fingerprint] | length == 4 and (unique | length) == 4'
  expect_equal "$(tail -1 stdout)" "Report: results/app.html"
  commands 3
  block docs/figures.md latex 1 | sed "/includegraphics/c\\$(block README.md latex 1 | sed 's/\\/\\\\/g')" >paper.tex
  typeset_paper
}

test_a_collector_of_ones_own_is_made_checked_and_run() {
  commands 4
  expect_row stdout "cheney and mine leave the same layout."
  expect_equal "$(block README.md sh 5)" ""
}

# anchors FILE: those that GitHub gives its headings.
anchors() { sed -n 's/^#\+ //p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd 'a-z0-9_\n-'; }

test_every_link_in_the_docs_leads_to_a_file_and_a_heading() {
  local page link target
  for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
    while read -r link; do
      target=$(dirname "$page")/${link%%#*}
      [[ $link != \#* ]] || target=$page
      [[ -e $target ]] || fail "$page links to the missing $link"
      [[ $link != *\#* ]] || grep -qx -- "${link#*#}" <(anchors "$target") || fail "$page links to the missing $link"
    done < <(grep -oP '\]\(\K(?!https?:)[^)]+' "$page")
  done
}

run_tests
