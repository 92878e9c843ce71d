# shellcheck shell=bash
# Shared by the tests that measure for real.
# shellcheck source=tests/support/script.sh
source "$(dirname "${BASH_SOURCE[0]}")/script.sh"

# The least that still measures.
BRIEF=(--repeat 1 --cache-state warm --huge-pages off)

# run_briefly ARGUMENT...: measures times only, into out.json.
run_briefly() { expect_status 0 gclab run "${BRIEF[@]}" --counters none --force -o out.json "$@"; }

# refuses TEXT ARGUMENT...: gclab exits with 2, prints nothing, and says TEXT on standard error.
refuses() {
  expect_status 2 gclab "${@:2}"
  expect_text stderr "$1"
  expect_equal "$(cat stdout)" ""
}

# planned ARGUMENT...: prints a line "COLLECTOR on WORKLOAD, SIZE" for each case.
planned() { gclab run --dry-run "$@" | sed -E '1d; $d; s/ +/ on /'; }

# model_counts RESULT: prints all that the model counted, by case, and fails if that is nothing.
model_counts() {
  jq -Se '[.cases[] | {collector, workload, size, heap_setting, model: (.phases | map_values(.model))}]
    | sort | select(length > 0 and all(.model.collect.accesses > 0))' "$1"
}

# eventually COMMAND...: waits until the command succeeds.
eventually() {
  local deadline=$((SECONDS + 120))
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || fail "'$*' never succeeded"
    sleep 0.02
  done
}
