#!/usr/bin/env bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

test_plain_make_names_the_missing_package_and_the_command_before_it_compiles() {
  mkdir hidden
  echo '#error this header is as good as missing' >hidden/archive.h
  expect_status 2 env -u MAKEFLAGS make -C "$ROOT" -j2 BUILD="$PWD/build" CPPFLAGS="-I$PWD/hidden"
  expect_text stderr "libarchive-dev"
  expect_no_text stderr "libgc-dev"
  expect_text stderr "run: scripts/install-deps"
  [[ ! -e build/native ]] || fail "it began to compile"
}

test_the_build_is_quiet_unless_it_fails_or_is_asked_to_talk() {
  local make=(env -u MAKEFLAGS -u V make -C "$ROOT" --no-print-directory BUILD="$PWD/build")
  expect_status 0 "${make[@]}" "$PWD/build/native/base/error.o"
  expect_equal "$(cat stdout stderr)" ""
  expect_status 0 "${make[@]}" V=1 "$PWD/build/native/base/shell.o"
  expect_text stdout "-c -o $PWD/build/native/base/shell.o base/shell.c"
  expect_status 2 "${make[@]}" CFLAGS=-Dshell_word=1 "$PWD/build/native/base/shell.o"
  expect_text stderr "base/shell.c"
}

run_tests
