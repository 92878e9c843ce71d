#!/usr/bin/env bash
# Installs gclab in each way that it ships, deletes the source, and uses it as an ordinary user.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../support/runs.sh"

VERSION=$(gclab --version | cut -d' ' -f2)
unset BUILD MAKEFLAGS # the copies build in folders of their own

build() { make -s -j"$(nproc)" "$@" >/dev/null; }

unpack_tarball() {
  build -C "$ROOT" dist BUILD="$PWD"
  tar -xzf "gclab-$VERSION.tar.gz"
  mv "gclab-$VERSION" source
}

as_user() {
  local become=()
  ((EUID != 0)) || become=(setpriv --reuid 65534 --regid 65534 --clear-groups)
  "${become[@]}" env -i HOME="$PWD" PATH="$prefix/bin:/usr/bin:/bin" "$@"
}

# use_installed PREFIX
use_installed() (
  prefix=$1
  rm -rf source
  chmod 755 .
  mkdir -m 777 "un autre dossier é"
  cd "un autre dossier é"
  expect_status 0 as_user gclab run quick --size 64K "${BRIEF[@]}" \
    -w "lists,$prefix/share/gclab/examples/tian-1-full-tree.json"
  expect_status 0 as_user gclab report results/*.json -o report.html
  expect_text report.html "<svg"
  for format in svg png pdf; do
    expect_status 0 as_user gclab plot results/*.json --kind times --format $format -o plots
    head -c 300 plots/times*.$format | grep -qai $format
  done
  expect_status 0 as_user gclab new collector mine
  expect_status 0 as_user gclab check --load mine.c -c mine
  expect_status 0 as_user gclab run --load mine.c -c cheney,mine -w lists --size 64K "${BRIEF[@]}" --report -o mine.json
  expect_json mine.json '[.cases[].status] == ["ok", "ok"]'
  expect_text mine.html "<svg"
  expect_status 0 cc -fsyntax-only -D_GNU_SOURCE -I"$prefix/include" "$ROOT"/tests/fixtures/api-1/*.c
  as_user man --warnings gclab >manual 2>stderr
  expect_equal "$(cat stderr)" ""
  for command in $(gclab --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    expect_text manual "gclab $command"
    for flag in $(gclab "$command" --help | grep -oE -- '--[a-z-]+'); do
      expect_text manual "$flag"
    done
  done
  [[ -x $prefix/share/gclab/sweep/slurm-array && -s $prefix/share/gclab/plots/times.gp ]]
  [[ -s $prefix/share/gclab/schemas/suite.schema.json && -s $prefix/share/doc/gclab/docs/usage.md ]]
  expect_text "$prefix/share/bash-completion/completions/gclab" "complete "
)

test_the_tarball_installs_under_destdir_and_uninstalls_only_itself() {
  unpack_tarball
  local where=(DESTDIR="$PWD/a stage" PREFIX=/opt/tools)
  mkdir -p "a stage/opt/tools/bin"
  touch "a stage/opt/tools/bin/other"
  (umask 077 && build -C source install CFLAGS=-O0 "${where[@]}")
  use_installed "$PWD/a stage/opt/tools"
  build -C "$ROOT" uninstall "${where[@]}"
  expect_equal "$(find "a stage" -type f -o -name '*gclab*')" "a stage/opt/tools/bin/other"
}

test_the_debian_package_works_and_names_what_it_needs() {
  unpack_tarball
  build -C source deb
  dpkg-deb --field source/build/gclab_"$VERSION"_*.deb Depends >depends
  for package in libc6 libpapi libpfm4 libjansson4 libhwloc libgc1 gnuplot-nox; do
    expect_text depends $package
  done
  dpkg-deb --extract source/build/*.deb unpacked
  use_installed "$PWD/unpacked/usr"
}

test_a_clone_installs() {
  unpack_tarball
  git init -q source
  git -C source add -A # so .gitignore has its say
  git -C source -c user.name=test -c user.email=test@localhost commit -qm "All"
  mv source origin
  git clone -q "file://$PWD/origin" source
  rm -rf origin
  build -C source install CFLAGS=-O0 PREFIX="$PWD/local"
  expect_equal "$(git -C source status --porcelain)" ""
  use_installed "$PWD/local"
}

run_tests
