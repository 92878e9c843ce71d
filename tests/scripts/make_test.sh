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
  expect_no_text stdout "CC "
}

run_tests
