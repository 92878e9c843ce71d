#!/usr/bin/env bash
# Other processors, under qemu-user, and other versions of the libraries.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

# Every source is compiled, with this machine's copies of the libraries' headers. The traced
# build refers to libgc, which is not there to link with, but never calls it.
test_all_compiles_for_aarch64_and_the_collectors_conform_there() {
  make -s -C "$ROOT" -j"$(nproc)" BUILD="$PWD" CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
    CFLAGS='-O2 -Werror' CPPFLAGS="-idirafter /usr/include -idirafter /usr/include/$(cc -dumpmachine)" \
    LDFLAGS='-static -Wl,--unresolved-symbols=ignore-in-object-files' "$PWD/check-only" >/dev/null
  qemu-aarch64 ./check-only check >stdout || fail "$(cat stdout)"
  expect_equal "$(awk '$1 == "ok" {print $2}' stdout)" \
    "$(gclab list collectors --json | jq -r '.[].name | select(. != "boehm")')"
}

# This machine's headers are edited to declare what libgc 8.0 and Nettle 4 do.
test_it_compiles_with_an_older_libgc_and_a_newer_nettle() {
  mkdir include
  cp -r /usr/include/{gc,nettle} include
  sed -i -E 's/(define GC_TMP_VERSION_MINOR) .*/\1 0/' include/gc/gc_version.h
  sed -i -E 's/GC_(set_markers_count|get_obtained_from_os_bytes)/absent_&/' include/gc/*.h
  echo '#define NETTLE_VERSION_MAJOR 4' >include/nettle/version.h
  sed -i '/^sha256_digest/,/;/{/size_t length/d}' include/nettle/sha2.h
  cc -fsyntax-only -Werror -D_GNU_SOURCE -Iinclude -I"$ROOT" -I"$ROOT/api" "$ROOT"/{base/digest.c,collectors/baselines/*.c}
}

if [[ $(uname -m) == x86_64 ]]; then
  test_the_binary_runs_without_avx_and_the_model_counts_the_same() {
    local flags=(run "${BRIEF[@]}" -c all -w "hash-table,sessions" --size 32K --heap-factor 4)
    expect_status 0 qemu-x86_64 -cpu qemu64 "$GCLAB" "${flags[@]}" --counters both -o old.json
    expect_status 0 gclab "${flags[@]}" --counters model -o new.json
    for name in old new; do
      jq '.cases |= map(select(.phases.collect.model.accesses > 0))' $name.json >modelled.json
      model_counts modelled.json >$name
    done
    diff old new
  }

  test_an_instruction_set_that_the_processor_lacks_is_skipped() {
    expect_status 0 qemu-x86_64 -cpu qemu64 "$GCLAB" run "${BRIEF[@]}" -w lists --size 4K \
      -c vector:isa=avx2,vector:isa=avx512,vector -o out.json
    expect_json out.json '[.cases[].status] == ["skipped", "skipped", "ok"]'
  }
fi

run_tests
