#!/bin/bash
# On seeded random results, every view agrees with `show --json`, and no verdict hangs on a name.
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/harness/present/plot/figures.sh
source "$(dirname "$0")/plot/figures.sh"

SEEDS=${SEEDS:-8}

# random_result SEED: two graphs and two programs, under collectors whose names contain no other's.
random_result() {
  make_result r.json 'include "random_result"; random_cases($seed) | result' \
    -L "$ROOT/tests/harness/present" --argjson seed "$1"
  gclab show r.json --json >verdicts
}

# check FILE JQ_PROGRAM: the program gets each group's verdicts, and the file's text as $text.
check() {
  tr -s ' \n' ' ' <"$1" >text
  jq -e --rawfile text text "all(.groups[]; $2)" verdicts >/dev/null || fail "seed $seed: $1 fails: $2"
}

# A group's sentences name its leaders where anybody is behind, and all that are not ranked.
test_the_summary_names_the_leaders_and_the_exclusions_and_every_page_has_it() {
  local seed file
  for seed in $(seq "$SEEDS"); do
    random_result "$seed"
    check verdicts '.summary as $said | all(.verdicts[];
      ([$said[] | select(startswith("With one") | not) | capture("^(?<who>.*) (collects? fastest|leaves? the best|runs? the|slows? the)").who]) as $leading
      | (.margin == null or (.leaders | length > 4) or (.leaders as $all | any($leading[]; [scan("c[0-9]")] == $all)))
      and all(.unranked[]; .collector as $name | .reason == "no-collection"
        or any($said[]; test("ot ranked: .*\($name)|\($name).* (ran out|failed)"))))'
    check verdicts '([.summary[] | select(test("^(?!With).*(fastest|best layout|work least|least total time).*as fast as"))] | length)
      == ([.verdicts[] | select(.margin)] | length)'
    gclab show r.json >shown
    gclab export r.json --format markdown -o markdown
    without_gnuplot report r.json -o report.html >/dev/null 2>&1
    sed "s/<[^>]*>/ /g; s/&#39;/'/g" report.html >page
    for file in shown markdown page; do
      check "$file" 'all(.summary[]; inside($text))'
    done
  done
}

test_the_tables_of_leaders_and_ratios_agree() {
  local seed
  for seed in $(seq "$SEEDS"); do
    random_result "$seed"
    LINES=16 COLUMNS=120 gclab show r.json --summary | sed -n '/^The leaders/,$p' | sed 's/\*//; s/ (no collection)//' >leaders
    check leaders '.workload as $name | [.verdicts[] | if .margin == null or .phase == "mutate" then "-"
        else .leaders | .[0] + (if length > 1 then " +\(length - 1)" else "" end) end]
      | join(" ") as $cells | $text | test("\($name), [^c-]* \($cells | sub("[+]"; "[+]"; "g")) ")'
    jq -r '.groups[] | .workload as $name | .verdicts[] | select(.margin)
      | "\($name) \(.phase) \(.leaders[0]) \(.margin.over) \(.margin.ratio)"' verdicts |
      while read -r workload phase leader rival ratio; do
        gclab compare r.json --baseline "$leader" --json >compared
        expect_json compared ".comparisons[] | select(.workload == \"$workload\" and .collector == \"$rival\")
          | .ratios[] | select(.phase == \"$phase\") | .verdict == \"higher\" and (.ratio / $ratio - 1 | fabs < 1e-9)"
      done
  done
}

# In a heat map, the cell of a leader is the one that the others are multiples of. Each collector
# that has a row and is not ranked is named in the small print, and nobody else is.
test_the_heat_maps_and_the_front_agree() {
  local seed kind panel
  for seed in $(seq "$SEEDS"); do
    random_result "$seed"
    gclab plot r.json --kind summary,tradeoff --keep -o "$seed" &>/dev/null
    for kind in graph program; do
      [[ -e $seed/summary-${kind}s.data ]] || continue
      for panel in 1 2; do
        awk -v start="\$panel$panel" '$1 == "END" {on = 0} on && NF {print $2, $3, $1 ? $8 : "null"} $1 == start {on = 1}' \
          "$seed/summary-${kind}s.data" | jq -s . >cells
        grep -oP 'name\d+ = "\Kc\d' "$seed/summary-${kind}s.data" | jq -Rs 'split("\n")' >rows
        jq -e --slurpfile cells cells --slurpfile rows rows --arg kind $kind --argjson panel $panel '
          [.groups[] | select(.workload | startswith($kind))] | to_entries | all(.[];
            (.key + 1) as $column | .value.verdicts[$panel - 1] as $verdict
            | [$cells[0] | _nwise(3) | select(.[0] == $column and .[2] == 1) | $rows[0][.[1] - 1]] as $best
            | if $verdict.leaders == [] then $best == [] else $best - $verdict.leaders != $best end)' \
          verdicts >/dev/null || fail "seed $seed: panel $panel of the ${kind}s"
      done
      svg_text "$seed/summary-${kind}s.svg" | tr -s ' \n' ' ' >small_print
      expect_equal "$(grep -oP 'ot (ranked|shown) \([^:]*: [^.]*' small_print | grep -oP 'c\d' | sort -u | xargs)" \
        "$(jq -r --slurpfile rows rows --arg kind $kind '[.groups[] | select(.workload | startswith($kind))
          | .verdicts[].unranked[].collector | select(IN($rows[0][]))] | unique | join(" ")' verdicts)"
    done
    for workload in graph1 graph2; do
      [[ -e $seed/tradeoff-$workload.svg ]] || continue
      svg_text "$seed/tradeoff-$workload.svg" >front
      check front ".workload != \"$workload\" or ([\$text | capture(\"from the left: (?<who>[^.]*)\").who | scan(\"c[0-9]\")] as \$front
        | .verdicts[0] | \$front - [.unranked[].collector] == \$front and (.standing != \"won\" or .leaders - \$front == []))"
    done
  done
}

# The new names are those of built-in collectors that would each be treated in a way of its own.
test_renaming_the_collectors_changes_no_verdict() {
  local seed names='s/c1/none/g; s/c2/cheney/g; s/c3/refcount/g; s/c4/shuffle/g; s/c5/malloc/g; s/c6/immix/g'
  for seed in $(seq "$SEEDS"); do
    random_result "$seed"
    sed "$names" r.json >renamed.json
    diff <(sed "$names" verdicts) <(gclab show renamed.json --json)
    diff <(gclab compare r.json --json | sed "$names") <(gclab compare renamed.json --json)
  done
}

run_tests
