# shellcheck shell=bash
# Shared by the *_test.sh files. Each defines functions named test_*, then calls run_tests.
# A test runs in an empty folder of its own and stops at the first command that fails.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=${BUILD:-$ROOT/build}
GCLAB=${GCLAB:-$BUILD/gclab}

unset COLUMNS LINES # so that output is set for 80 columns and 24 lines

gclab() { "$GCLAB" "$@"; }

is_sanitized() { [[ $BUILD == */sanitize ]]; }

fail() {
  echo "$*" >&2
  exit 1
}

# Tests run side by side, so any run may have to wait for its cores.
forget_waiting() { sed -i '/^Waiting for another gclab/d' "$1"; }

# expect_status STATUS COMMAND...: leaves the command's output in the files stdout and stderr.
expect_status() {
  local expected=$1 status=0
  shift
  "$@" >stdout 2>stderr || status=$?
  forget_waiting stderr
  ((status == expected)) || fail "'$*' exited with $status, not $expected: $(cat stderr)"
}

# expect_text FILE TEXT
expect_text() { grep -qF -- "$2" "$1" || fail "$1 lacks '$2': $(head -c 2000 "$1")"; }

# expect_no_text FILE TEXT
expect_no_text() { if grep -qF -- "$2" "$1"; then fail "$1 holds '$2'"; fi; }

# expect_json FILE JQ_CONDITION
expect_json() { jq -e "$2" "$1" >/dev/null || fail "$1 does not satisfy: $2"; }

# expect_equal ACTUAL EXPECTED
expect_equal() { [[ $1 == "$2" ]] || fail "got '$1', expected '$2'"; }

# Runs every test, or only the one that the variable ONLY names.
run_tests() {
  local name folder status failures=0
  for name in ${ONLY:-$(compgen -A function test_)}; do
    folder=$(mktemp -d)
    (
      set -euo pipefail
      cd "$folder"
      "$name"
    )
    status=$?
    rm -rf "$folder"
    if ((status == 0)); then
      echo "[       OK ] $name"
    else
      echo "[  FAILED  ] $name"
      failures=$((failures + 1))
    fi
  done
  ((failures == 0))
}
