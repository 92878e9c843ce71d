# shellcheck shell=bash
# For tests that read made-up results.
# shellcheck source=tests/support/script.sh
source "$(dirname "${BASH_SOURCE[0]}")/script.sh"

# make_result FILE JQ_PROGRAM [JQ_OPTION...]: the program may use what results.jq defines.
make_result() { jq -n -L "$ROOT/tests/support" "${@:3}" "include \"results\"; $2" >"$1"; }

# expect_row FILE TEXT: as expect_text, whatever the spacing and wrapping.
expect_row() {
  tr -s ' \n' ' ' <"$1" | grep -qF -- "$2" || fail "$1 lacks '$2': $(head -c 4000 "$1")"
}

# count_rows FILE TEXT: how often expect_row would find it.
count_rows() { tr -s ' \n' ' ' <"$1" | grep -oF -- "$2" | wc -l; }

expect_80_columns() { (($(LC_ALL=C.UTF-8 wc -L <"$1") <= 80)) || fail "too wide: $(cat "$1")"; }
