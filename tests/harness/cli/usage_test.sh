#!/usr/bin/env bash
# The command line itself: help, flags, mistakes, list, and completion.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

COMMANDS=(run list doctor new check layout show compare plot report export merge)

test_every_command_is_listed_and_has_help_with_an_example() {
  gclab --help >overview
  for command in "${COMMANDS[@]}"; do
    expect_text overview "  $command "
    gclab "$command" --help >text
    expect_text text "Usage: gclab $command"
    grep -A1 '^Example:' text | grep -q "gclab $command"
    gclab help "$command" | cmp - text
    cat text >>overview
  done
  expect_equal "$(awk 'length > 100' overview)" ""
}

test_the_version_is_the_makefiles() {
  expect_equal "$(gclab --version)" "gclab $(sed -n 's/^VERSION := //p' "$ROOT/Makefile")"
}

test_a_mistyped_name_gets_the_nearest_match() {
  refuses "unknown command 'rnu'; did you mean 'run'?" rnu
  refuses "did you mean 'quick'?" run quik
  refuses "did you mean 'size'?" run --sise 4M
  refuses "--collector: unknown collector 'chenye'; did you mean 'cheney'?" run -c chenye
  refuses "--workload: unknown workload 'list'; did you mean 'lists'?" run -w list
  refuses "did you mean 'length'?" run -c vector:lenght=3
  refuses "did you mean 'warm'?" run --cache-state worm
  refuses "did you mean 'collectors'?" list collector
}

test_a_misused_flag_is_named() {
  refuses "no command given"
  refuses "--size needs a value" run --size
  refuses "--collector needs a value" run -c --size 4M
  refuses "--force takes no value" run --force=yes
  refuses "--seed is given twice" run --seed 1 --seed 2
  refuses "unexpected 'b'" run a b
  refuses "usage: gclab show" show
  refuses "give only one" run --resume --force
}

test_a_bad_value_names_its_flag_and_starts_nothing() {
  for pair in size=4X size=0 size=-1M repeat=0 repeat=1.5 seed=-1 timeout=0 cache=l1=big \
    counters=some huge-pages=maybe curves=2 shard=0/2 shard=3/2 shard=2 heap=1Q heap-factor=x; do
    refuses "gclab: --${pair%%=*}: " run -w sum "--$pair"
  done
  refuses "no_such_event" run --events no_such_event
  refuses "apply to programs" run -w lists --heap-factor 2
  refuses "--events needs" run --events page-faults --counters model
  [[ ! -e results ]]
}

test_common_slips_get_their_cure() {
  refuses "put -w before it" run lists
  refuses "put -w before it" run "$ROOT/docs/examples/tian-1-full-tree.json"
  refuses "options are joined with colons" run -c vector:length=64,isa=portable
}

test_an_error_sends_no_control_codes() {
  refuses '\x1b[31m' run -c $'\e[31m'
  expect_no_text stderr $'\e'
}

test_output_that_cannot_be_written_is_an_error() {
  if gclab list >/dev/full 2>stderr; then fail "it succeeded"; fi
  expect_text stderr "cannot write to standard output"
}

test_flags_take_their_values_in_every_usual_way() {
  expect_equal "$(planned -cdfs --collector=cheney -c=none --workload lists --size=1M)" \
    $'dfs on lists, 1 MiB\ncheney on lists, 1 MiB\nnone on lists, 1 MiB'
}

test_sizes_may_be_spelled_in_many_ways() {
  expect_equal "$(planned -c dfs -w lists --size '64M,64m,64MiB,64 MB, 65536k,67108864,0.0625G')" \
    "dfs on lists, 64 MiB"
  run_briefly -c dfs -w lists --size 1.5K
  expect_json out.json '.cases[0].size == 1536'
}

test_names_ignore_letter_case_and_underscores() {
  expect_status 0 gclab RUN -c Hot_Cold:ORDER=Last_First -w HASH_TABLE --size 4K --Cache_State WARM \
    --counters None --repeat 1 -o out.json
  expect_json out.json '.context.settings.cache_state == "warm" and (.cases[0] |
    .collector == "Hot_Cold:ORDER=Last_First" and .collector_name == "hot-cold" and
    .collector_options.order == "last-first" and .workload_name == "hash-table")'
  expect_equal "$(planned Appel_Bendiksen)" "$(planned appel-bendiksen)"
}

test_all_means_what_list_shows_and_a_repeated_name_runs_once() {
  expect_equal "$(planned -c all,dfs -w lists | cut -d' ' -f1)" \
    "$(gclab list collectors --json | jq -r '.[].name')"
  expect_equal "$(planned -c dfs -w all,lists | sed 's/dfs on //; s/,.*//')" \
    "$(gclab list workloads --json | jq -r '.[].name')"
}

test_list_gives_options_with_their_defaults_and_ranges() {
  gclab list --json >all.json
  expect_json all.json 'keys == ["collectors", "suites", "workloads"] and all(.[][]; .summary != "")'
  expect_json all.json '.collectors[] | select(.name == "vector") | .options[0] |
    .name == "length" and .default == "2048" and .minimum == 1'
  gclab list >text
  expect_text text "  length=2048 "
  expect_text text "(depth|breadth|mirror|shuffled|breadth-shuffled|lookup)"
  gclab list events --json >events.json
  expect_json events.json '.[0].name == "l1d_misses" and all(has("event") or has("reason"))'
}

test_the_locale_changes_no_output() {
  localedef -i de_DE -f ISO-8859-1 ./de_DE
  german() { env LOCPATH="$PWD" LC_ALL=de_DE "$@"; }
  expect_equal "$(german printf %.1f 2)" "2,0"
  local flags=("${BRIEF[@]}" -c dfs -w lists:garbage=0.5 --size 1.5K --counters both)
  german "$GCLAB" run "${flags[@]}" -o german.json >german.txt 2>stderr
  gclab run "${flags[@]}" -o plain.json >/dev/null 2>stderr
  expect_json german.json '.cases[0].workload_options.garbage == 0.5'
  model_counts plain.json >expected
  model_counts german.json | cmp - expected
  gclab show german.json >shown
  head -c "$(wc -c <shown)" german.txt | cmp - shown
  german "$GCLAB" list | cmp - <(gclab list)
}

# completions WORD...: what Tab offers for the last word.
completions() {
  # shellcheck source=scripts/packaging/completion.bash
  source "$ROOT/scripts/packaging/completion.bash"
  COMP_WORDS=("$GCLAB" "$@") COMP_CWORD=$# COMPREPLY=()
  _gclab "$GCLAB" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  echo "${COMPREPLY[*]}"
}

test_completion_offers_commands_flags_choices_and_names() {
  expect_equal "$(completions '')" "${COMMANDS[*]} --help --version"
  expect_equal "$(completions run --he)" "--heap-factor --heap --help"
  expect_equal "$(completions run --cache-state '')" "cold warm"
  expect_equal "$(completions run --counters = h)" "hardware"
  expect_equal "$(completions run --force qu)" "quick"
  expect_equal "$(completions run -c dfs,chen)" "dfs,cheney dfs,cheney-prefetch"
  expect_equal "$(completions run --workload ha)" "hash-table"
  expect_equal "$(completions run -o '')" ""
  expect_equal "$(completions new '')" "collector workload"
  expect_equal "$(completions new collector '')" ""
  expect_equal "$(completions list '')" "collectors workloads suites events"
  expect_equal "$(completions check -c '')" "$(gclab list collectors --json | jq -r 'map(.name) | join(" ")')"
}

run_tests
